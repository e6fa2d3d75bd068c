"""Results on a DXF drawing."""

import ezdxf
import numpy as np
import pytest
from ezdxf import bbox
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import OCS, Vec3

import kingpost
from support import SAMPLES, assert_matches, every_case, load_case, model_of, run
from support.figures import beam, building, collisions, rectangle, triangle

CASE = "KINGPOST_CASE_"


def drawn(tmp_path, model, **options):
    kingpost.write(kingpost.solve(model), tmp_path / "out.dxf", **options)
    return opened(tmp_path / "out.dxf")


def opened(path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    return document


def on(document, layer, types="*"):
    return [each for each in document.modelspace().query(types) if each.dxf.layer == layer]


def words(document, layer):
    return sorted(text.dxf.text for text in on(document, layer, "TEXT"))


def shown_layers(document):
    return {layer.dxf.name for layer in document.layers if layer.is_on() and not layer.is_frozen()}


def box_of(text):
    """In the text's own plane, with every letter as wide as a digit of Arial, or half as wide if it is narrow."""
    height, angle = text.dxf.height, np.radians(text.dxf.rotation)
    width = height * sum(0.39 if letter in " .,:-ijlrtf()" else 0.78 for letter in text.dxf.text)
    if text.dxf.halign:
        return rectangle(np.array(text.dxf.align_point.vec2), width, height, angle)
    centre = text.dxf.insert + Vec3(width / 2, height / 2).rotate(angle)
    return rectangle(np.array(centre.vec2), width, height, angle)


def assert_readable(layout, layers):
    texts = [text for text in layout.query("TEXT") if text.dxf.layer in layers]
    assert texts
    assert all(-90 < text.dxf.rotation <= 90 for text in texts)
    for facing in {text.dxf.extrusion for text in texts}:
        assert collisions([(text.dxf.text, box_of(text)) for text in texts if text.dxf.extrusion == facing]) == []


def assert_each_case_is_readable(document):
    names = {layer.dxf.name for layer in document.layers}
    shared = {name for name in shown_layers(document) if not name.startswith(CASE)}
    stems = [name.removesuffix("LEGEND") for name in names if name.startswith(CASE) and name.endswith("_LEGEND")]
    assert stems
    for stem in stems:
        assert_readable(document.modelspace(), shared | {name for name in names if name.startswith(stem)})
    for name in document.layout_names():
        if name.startswith("kingpost "):
            assert_readable(document.layout(name), names)


def on_screen(view, direction, twist, point):
    """Where a point of the model shows, from the middle of a view that looks at the origin."""
    return OCS(direction.normalize()).from_wcs(Vec3(point)).rotate_deg(twist).vec2 - Vec3(view).vec2


def assert_opens_on(document, points):
    view = document.viewports.get("*Active")[0].dxf
    spots = np.array([on_screen(view.center, view.direction, view.view_twist, point) for point in points])
    assert (np.abs(spots) < np.array([view.aspect_ratio, 1]) * view.height / 2).all()
    assert np.ptp(spots, axis=0).max() > view.height / 6


def points_of(model):
    return [(node.x, node.y, node.z) for node in model.nodes]


@every_case
def test_a_drawing_is_sound_readable_and_reads_back(tmp_path, case_file):
    case = load_case(case_file)
    model = model_of(case)
    # The last load case is enough to draw, and keeps the test short.
    model = model.replace(load_cases=model.load_cases[-1:], combinations=[])
    document = drawn(tmp_path, model)
    assert_each_case_is_readable(document)
    assert_opens_on(document, points_of(model))
    expected = [each for each in case["expected"] if each["id"] == model.load_cases[0].id]
    assert_matches(kingpost.solve(kingpost.read(tmp_path / "out.dxf")), expected, case["tolerance"])


def test_each_case_has_its_layers_and_only_the_first_shows(tmp_path):
    model = triangle()
    model.add_nodal_load("C", fx=8, case="wind")
    document = drawn(tmp_path, model)
    parts = {"TENSION", "COMPRESSION", "BAR_FORCES", "LOADS", "REACTIONS", "DEFORMED", "LEGEND"}
    assert {name for name in shown_layers(document) if name.startswith(CASE)} == {f"{CASE}dead_{p}" for p in parts}
    assert words(document, f"{CASE}dead_BAR_FORCES") == ["-50", "-50", "40"]
    assert words(document, f"{CASE}wind_BAR_FORCES") == ["-5", "4", "5"]
    assert words(document, "KINGPOST_NODE_IDS") == ["A", "B", "C"]
    (tie,) = on(document, f"{CASE}dead_TENSION")
    assert np.array([tie.dxf.start, tie.dxf.end]) == pytest.approx(np.array([(0, 0, 0), (8, 0, 0)]))
    assert "Units: kN, m." in words(document, f"{CASE}dead_LEGEND")


def test_a_frame_has_its_diagrams_with_their_peaks_in_spanish(tmp_path):
    document = drawn(tmp_path, beam(), lang="es")
    assert {"45", "Momento flexionante Mz"} <= set(words(document, f"{CASE}1_MOMENT_MZ"))
    assert {"30", "-30"} <= set(words(document, f"{CASE}1_SHEAR_VY"))
    (curve,) = on(document, f"{CASE}1_DEFORMED", "LWPOLYLINE")
    assert min(point.y for point in curve.vertices_in_wcs()) == pytest.approx(-50 * 0.0084375)
    assert any("escala 50 : 1" in text for text in words(document, f"{CASE}1_LEGEND"))


def test_ids_that_make_one_layer_name_are_kept_apart_and_titles_stay_text(tmp_path):
    model = triangle()
    model.title = "one\n  0\nLINE\n%%c \\P ^J"
    for force, id in enumerate(("a/b", "A:B", "a_b"), 1):
        model.add_nodal_load("C", fy=-6 * force, case=id)
    document = drawn(tmp_path, model)
    layers = [layer.dxf.name for layer in document.layers if layer.dxf.name.endswith("_LOADS")]
    loads = sorted(words(document, layer) for layer in layers if layer.startswith(CASE))
    assert loads == [["12 kN"], ["18 kN"], ["6 kN"], ["60 kN"]]
    (title,) = (text for text in words(document, f"{CASE}dead_LEGEND") if text.startswith("one 0 LINE"))
    assert not any(code in title for code in ("%%", "\\", "^"))


def test_the_thesis_roof_has_every_force_and_four_views(tmp_path):
    document = drawn(tmp_path, kingpost.read(SAMPLES / "thesis-roof.aatd"))
    assert_each_case_is_readable(document)
    forces = words(document, f"{CASE}2_BAR_FORCES")
    assert len(forces) == len(words(document, "KINGPOST_MEMBER_IDS")) == 192
    assert {"-180.5", "108.3", "-257.8"} <= set(forces)
    assert document.layout_names_in_taborder() == ["Model", "kingpost structure", "kingpost 1", "kingpost 2"]
    directions = [port.dxf.view_direction_vector for port in document.layout("kingpost structure").viewports()[1:]]
    assert np.array(directions[:3]) == pytest.approx(np.array([(0, -1, 0), (1, 0, 0), (0, 0, 1)]))
    assert min(map(abs, directions[3])) > 0.3


@pytest.mark.parametrize("up", ["Y", "Z"])
def test_each_viewport_shows_the_nodes_under_their_dots_on_the_paper(tmp_path, up):
    model = building(1, 1, 1, up)
    document = drawn(tmp_path, model)
    assert_opens_on(document, points_of(model))
    layout = document.layout("kingpost structure")
    dots = np.array([each.dxf.center.vec2 for each in layout.query("CIRCLE[layer=='KINGPOST_SHEET_JOINTS']")])
    assert len(layout.viewports()) == 5
    for port in (each.dxf for each in layout.viewports()[1:]):
        for point in points_of(model):
            spot = on_screen(port.view_center_point, port.view_direction_vector, port.view_twist_angle, point)
            spot = np.array(port.center.vec2 + spot * port.height / port.view_height)
            assert np.linalg.norm(dots - spot, axis=1).min() < 1e-6
    # A program that shows model space only from above still has the diagrams to show.
    assert {text.dxf.extrusion for text in on(document, f"{CASE}1_MOMENT_MY", "TEXT")} == {Vec3(0, 0, 1)}


def users_drawing(path, place, version="R2018"):
    """The 3-4-5 truss in millimetres, with a note where the tie's force would go and another where the legend would."""
    document = ezdxf.new(version, units=0 if version == "R12" else 4)
    space = document.modelspace()
    a, b, c = place(0, 0), place(8000, 0), place(4000, 3000)
    for start, end in ((a, b), (a, c), (c, b)):
        space.add_line(start, end, {"layer": "STEEL"})
    normal = (b - a).cross(c - a).normalize()
    notes = [("PIN", 0, -150), ("ROLLER", 8000, -150), ("FY=-60", 4000, 3150), ("Tie to be galvanised", 4000, 120)]
    for text, x, y in [*notes, ("Checked against the survey of the site", 2500, -1900)]:
        note = space.add_text(text, height=120, dxfattribs={"layer": "NOTES", "extrusion": normal})
        note.set_placement(OCS(normal).from_wcs(place(x, y)), align=TextEntityAlignment.MIDDLE_CENTER)
    document.saveas(path)
    path.with_suffix(".json").write_text(
        '{"materials": [{"id": "steel", "E": 200}], "sections": [{"id": "STEEL", "A": 1000}]}'
    )
    return a, b, c


@pytest.mark.parametrize(
    ("place", "version", "flags"),
    [
        (lambda x, y: Vec3(x + 4.2e8, y + 2.1e9), "R2018", ("--units", "kN,m")),
        (lambda x, y: Vec3(x, y, 500), "R12", ()),
        (lambda x, y: Vec3(x, 7000, y), "R2010", ()),
    ],
    ids=["far away and solved in metres", "R12", "drawn in elevation"],
)
def test_annotations_land_on_a_copy_of_the_users_drawing(tmp_path, place, version, flags):
    a, b, c = users_drawing(tmp_path / "in.dxf", place, version)
    flags = ("--with", tmp_path / "in.json", *flags)
    done = run("solve", tmp_path / "in.dxf", "-o", tmp_path / "out.dxf", *flags)
    assert done.status == 0, done.err
    document = opened(tmp_path / "out.dxf")
    assert len(on(document, "STEEL")) == 3
    assert "Tie to be galvanised" in words(document, "NOTES")
    (tie,) = on(document, f"{CASE}1_TENSION")
    assert np.array(sorted([tie.dxf.start.xyz, tie.dxf.end.xyz])) == pytest.approx(np.array([a, b]), abs=1e-3)
    assert_each_case_is_readable(document)
    assert_opens_on(document, (a, b, c))
    # Solved again, it has new annotations in place of the old.
    assert run("solve", tmp_path / "out.dxf", "-o", tmp_path / "again.dxf", *flags).status == 0
    again = opened(tmp_path / "again.dxf")
    assert len(again.modelspace()) == len(document.modelspace())
    assert words(again, f"{CASE}1_BAR_FORCES") == ["-50", "-50", "40"]


def test_symbols_leave_the_users_own_text_readable(tmp_path):
    assert run("solve", SAMPLES / "howe-roof.dxf", "-o", tmp_path / "out.dxf").status == 0
    document = opened(tmp_path / "out.dxf")
    own = [text for text in document.modelspace().query("TEXT") if not text.dxf.layer.startswith("KINGPOST")]
    symbols = on(document, "KINGPOST_SUPPORTS", "LINE LWPOLYLINE CIRCLE") + on(document, f"{CASE}dead_LOADS", "LINE")
    assert own and symbols
    for symbol in symbols:
        box = bbox.extents([symbol])
        covered = rectangle(np.array(box.center.vec2), box.size.x + 1e-6, box.size.y + 1e-6, 0.0)
        for text in own:
            assert collisions([(text.dxf.text, box_of(text)), ("symbol", covered)]) == []


def test_sheets_are_replaced_when_an_annotated_drawing_is_solved_again(tmp_path):
    names = drawn(tmp_path, beam(kind="grid")).layout_names_in_taborder()
    for name in ("one.dxf", "two.dxf"):
        assert run("solve", tmp_path / "out.dxf", "-o", tmp_path / name).status == 0
    assert opened(tmp_path / "one.dxf").layout_names_in_taborder() == names
    assert (tmp_path / "one.dxf").read_bytes() == (tmp_path / "two.dxf").read_bytes()
