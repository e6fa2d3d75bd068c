import json
import re

import numpy as np
import pytest

import kingpost
from support import CASES, SAMPLES, load_case, model_of, run
from support.browser import chromium, opened

MARKUP = '</script><b id="bold">x</b> & <!-- "$a$" '


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def written(subject, folder, **options):
    kingpost.write(subject, folder / "page.html", **options)
    return folder / "page.html"


def reference(name):
    return model_of(load_case(next(path for path in CASES if path.name.startswith(name))))


def beam():
    """Simply supported over 6, with 10 per unit length in one case and 8 at midspan in the other."""
    model = kingpost.Model("plane_frame")
    model.add_material("steel", E=2e8)
    model.add_section("deep", A=0.01, Iz=1e-4)
    model.add_node("A", 0, 0)
    model.add_node("B", 6, 0)
    model.add_member("span", "A", "B")
    model.add_support("A", "pinned")
    model.add_support("B", "uy")
    model.add_distributed_load("span", "Y", -10, case="dead")
    model.add_point_load("span", "Y", -8, 3, case="hoist")
    return model


def routes(page, part):
    return page.eval_on_selector_all(f".viewer [data-part={part}]", "all => all.map(each => each.getAttribute('d'))")


def points(page, part):
    return np.array(re.findall(r"-?[\d.]+", " ".join(routes(page, part))), dtype=float).reshape(-1, 2)


def point_at(page, spot):
    box = page.locator(".viewer svg").bounding_box()
    page.mouse.move(box["x"] + spot[0], box["y"] + spot[1])
    return page.inner_text(".readout")


def test_pointing_reads_the_values_of_the_case_picked(browser, tmp_path):
    with opened(browser, written(kingpost.solve(beam()), tmp_path)) as page:
        left, right = points(page, "members")
        assert "45 (x = 3)" in point_at(page, (left + right) / 2)
        assert "fy = 30" in point_at(page, right)
        page.select_option("[name=case]", label="hoist")
        assert "12 (x = 3)" in point_at(page, (left + right) / 2)
        assert "fy = 4" in point_at(page, left)


def test_each_view_draws_on_the_right_side(browser, tmp_path):
    with opened(browser, written(kingpost.solve(beam()), tmp_path)) as page:
        level = points(page, "members")[0, 1]
        for view, part, side in (("Mz", "diagram", 1), ("deformed", "deformed", 1), ("loads", "load", -1)):
            page.select_option("[name=view]", view)
            below = side * (points(page, part)[:, 1] - level)
            assert below.max() > 20
            assert below.min() > -8
        assert points(page, "reaction")[:, 1].min() > level


def test_colour_by_section_or_by_force(browser, tmp_path):
    model = reference("five-bar-fan")
    results = kingpost.solve(model)

    def counts(page):
        paths = page.locator(".viewer [data-part=members]").all()
        return [(path.get_attribute("stroke"), path.get_attribute("d").count("M")) for path in paths]

    with opened(browser, written(results, tmp_path)) as page:
        page.select_option("[name=colour]", "force")
        assert sum(count for colour, count in counts(page) if colour == "#1560bd") == (results.cases[0].N > 1e-9).sum()
        assert sum(count for colour, count in counts(page) if colour == "#cc3311") == (results.cases[0].N < -1e-9).sum()
        page.select_option("[name=colour]", "section")
        assert len(dict(counts(page))) == len({member.section for member in model.members})


def test_a_space_structure_turns_and_comes_back(browser, tmp_path):
    with opened(browser, written(kingpost.solve(reference("space-truss-fourteen")), tmp_path)) as page:
        before = points(page, "members")
        page.mouse.move(700, 450)
        page.mouse.down()
        page.mouse.move(800, 480)
        page.mouse.up()
        assert np.ptp(points(page, "members") - before, axis=0).min() > 10
        page.click("[name=reset]")
        assert (points(page, "members") == before).all()


@pytest.mark.parametrize("name", ["space-frame-every", "grid", "plane-truss-heat", "plane-frame-heat"])
def test_every_view_of_every_case_draws(browser, tmp_path, name):
    with opened(browser, written(kingpost.solve(reference(name)), tmp_path, lang="es")) as page:
        drawings = page.evaluate("""() => {
            const drawings = [];
            const [cases, views] = ["case", "view"].map((name) => document.querySelector(`[name=${name}]`));
            const choose = (menu, option) => { menu.value = option.value; menu.dispatchEvent(new Event("input")); };
            for (const each of cases.options) for (const view of views.options) {
                choose(cases, each);
                choose(views, view);
                drawings.push(document.querySelector(".viewer").innerHTML);
            }
            return drawings;
        }""")
        assert len(set(drawings)) >= 4
        assert not any(re.search("NaN|undefined|null", drawing) for drawing in drawings)


def test_check_shows_the_mechanism_moving(browser, tmp_path):
    assert run("check", SAMPLES / "thesis-roof.aatd", "-o", tmp_path / "check.html").status == 3
    with opened(browser, tmp_path / "check.html") as page:
        assert "spin about Z" in page.inner_text("main")
        moving = "document.querySelector('[data-part=mechanism]').getAttribute('d')"
        page.wait_for_function(f"first => {moving} !== first", arg=page.evaluate(moving))
        page.click("[name=pause]")
        still = routes(page, "mechanism")
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        assert routes(page, "mechanism") == still


def test_check_draws_what_it_can_of_a_faulty_model(browser, tmp_path):
    document = load_case(next(path for path in CASES if path.name.startswith("portal-ext")))["model"]
    document["members"][0]["j"] = "nowhere"
    (tmp_path / "bad.json").write_text(json.dumps(document))
    assert run("check", tmp_path / "bad.json", "-o", tmp_path / "check.html").status == 1
    with opened(browser, tmp_path / "check.html") as page:
        assert "nowhere" in page.inner_text(".problem.error")
        assert len(points(page, "members")) == 2 * (len(document["members"]) - 1)


def marked_up():
    model = kingpost.Model("plane_truss", title=MARKUP)
    model.add_material(MARKUP, E=1)
    model.add_section(MARKUP, A=1)
    model.add_node(MARKUP, 0, 0)
    model.add_node("B", 1, 0)
    model.add_member(MARKUP, MARKUP, "B")
    model.add_support(MARKUP, "pinned")
    model.add_support("B", "uy")
    model.add_nodal_load("B", fx=1, case=MARKUP)
    return model


@pytest.mark.parametrize("solved", [False, True])
def test_titles_and_ids_stay_text(browser, tmp_path, solved):
    with opened(browser, written(kingpost.solve(marked_up()) if solved else marked_up(), tmp_path)) as page:
        assert page.text_content("h1") == MARKUP
        assert MARKUP.strip() in point_at(page, points(page, "members").mean(axis=0))
        assert page.locator("#bold").count() == 0


def test_printing_shows_whole_tables_within_the_page(browser, tmp_path):
    results = kingpost.solve(reference("two-storey"), steps=["stiffness"])
    with opened(browser, written(results, tmp_path)) as page:
        page.set_viewport_size({"width": 688, "height": 1000})  # A4, less its margins
        page.emulate_media(media="print")
        assert not page.is_visible(".viewer")
        assert page.evaluate("document.documentElement.scrollWidth") == 688
        assert page.eval_on_selector_all(
            ".scroll", "all => all.every((box) => box.scrollHeight <= box.clientHeight + 1)"
        )


def test_a_notebook_can_show_two_and_keeps_its_own_style(browser, tmp_path):
    views = kingpost.solve(beam())._repr_html_() + marked_up()._repr_html_()
    (tmp_path / "notebook.html").write_text(f'<meta charset="utf-8"><link rel="icon" href="data:,">{views}', "utf-8")
    with opened(browser, tmp_path / "notebook.html") as page:
        assert page.locator("style, script, [id]").count() == 0
        first, second = (page.frame_locator("iframe").nth(k) for k in (0, 1))
        assert "45" in first.locator(".legend").inner_text()
        assert second.locator("[name=case]").text_content() == MARKUP
