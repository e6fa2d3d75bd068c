"""SVG and PNG files."""

import io
import json
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import kingpost
from kingpost.formats.common.figures import fonts
from kingpost.formats.common.figures.pictures import png_of
from kingpost.formats.common.figures.spatial import scene_data
from kingpost.model.blocks import Figure
from support import program, require_module, run
from support.figures import beam, building, collisions, triangle

SVG = "{http://www.w3.org/2000/svg}"


def written(tmp_path, command, model, *flags):
    kingpost.write(model, tmp_path / "model.json")
    done = run(command, tmp_path / "model.json", "-o", tmp_path / "figure.svg", *flags)
    assert done.status == 0, done.err
    return ElementTree.parse(tmp_path / "figure.svg").getroot()


def words(root):
    return [each.text for each in root.iter(f"{SVG}text")]


def test_solve_writes_every_figure_in_the_language_asked_for(tmp_path):
    found = words(written(tmp_path, "solve", beam(), "--lang", "es"))
    assert {"Estructura", "Momento flexionante Mz", "Configuración deformada", "45", "R = 30 kN"} <= set(found)


def test_convert_draws_the_model_and_its_loads_alone(tmp_path):
    found = words(written(tmp_path, "convert", beam()))
    assert {"Structure", "Loads", "10 kN/m", "m0"} <= set(found)
    assert "R = 30 kN" not in found


def test_convert_draws_bare_geometry(tmp_path):
    model = kingpost.Model("space_frame")
    model.add_node("foot"), model.add_node("head", z=3), model.add_member("mast", "foot", "head")
    assert {"foot", "head", "mast"} <= set(words(written(tmp_path, "convert", model)))


def test_titles_and_ids_stay_text(tmp_path):
    model = triangle()
    model.title = "</text><script>alert(1)</script> & {0} 100%\x0b\ufffe"
    model.members[0].id = '<a b="c">'
    root = written(tmp_path, "solve", model)
    assert {each.tag.removeprefix(SVG) for each in root.iter()} == {"svg", "title", "rect", "g", "path", "text"}
    assert {"</text><script>alert(1)</script> & {0} 100%", '<a b="c">'} <= set(words(root))


def test_the_same_model_gives_the_same_bytes(tmp_path):
    for name in ("one.svg", "two.svg"):
        kingpost.write(kingpost.solve(building(1, 1, 1)), tmp_path / name)
    assert (tmp_path / "one.svg").read_bytes() == (tmp_path / "two.svg").read_bytes()


def test_no_text_overlaps_or_leaves_the_page_as_a_browser_sets_it(tmp_path):
    require_module("playwright")
    from playwright.sync_api import sync_playwright

    root = written(tmp_path, "solve", building(2, 1, 2), "--lang", "es")
    script = """() => [...document.querySelectorAll("text")].map(text => {
        const box = text.getBBox(), inset = 0.12 * box.height;
        const [left, right, top, bottom] = [box.x, box.x + box.width, box.y + inset, box.y + box.height - inset];
        const corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
        const placed = corners.map(([x, y]) => new DOMPoint(x, y).matrixTransform(text.getCTM()));
        return [text.textContent, placed.map(p => [p.x, p.y])];
    })"""
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=program("chromium")).new_page()
        page.goto((tmp_path / "figure.svg").as_uri())
        texts = page.evaluate(script)
    assert len(texts) == len(words(root))
    assert collisions(texts) == []
    corners = np.array([each for _, each in texts])
    assert (corners >= 0).all()
    assert (corners <= (float(root.get("width")), float(root.get("height")))).all()


def test_a_png_shows_tension_below_and_compression_above_on_white():
    png = png_of(kingpost.solve(triangle()), Figure("", "N", "dead"), "en", titled=False)
    pixels = np.array(Image.open(io.BytesIO(png.data)).convert("RGB")).astype(int)
    assert pixels.shape[:2] == (png.height * png.density, png.width * png.density)
    assert pixels[0, 0].tolist() == [255, 255, 255]
    redness = pixels[:, :, 0] - pixels[:, :, 2]
    assert np.nonzero(redness > 120)[0].mean() < np.nonzero(redness < -120)[0].mean() - 100


@pytest.mark.parametrize("installed", [True, False])
def test_accents_and_powers_show_with_or_without_a_system_font(monkeypatch, installed):
    if not installed:
        monkeypatch.setattr(fonts, "_system_font", lambda: None)
    letters = "aáeéiíoóuúünñNÑ2²3³·°\uffff"
    assert len({fonts.lettered(letter, 18)[0].tobytes() for letter in letters}) == len(letters)


def test_the_data_for_a_page_is_plain_json():
    data = json.loads(json.dumps(scene_data(kingpost.solve(beam()), "en"), allow_nan=False))
    (case,) = data["cases"]
    assert [(each["sort"], each["sizes"], each["direction"]) for each in case["loads"]] == [
        ("spread", [-1, -1], [0, 1, 0])
    ]
    assert [each["text"] for each in case["reactions"]] == ["R = 30 kN"] * 2
    assert min(y for _, y, _ in case["deformed"]["lines"][0]) == pytest.approx(-0.0084375 * case["deformed"]["scale"])
