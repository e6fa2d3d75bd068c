"""What the figures show, checked against closed forms, and whether their text can be read."""

import numpy as np
import pytest

import kingpost
from kingpost.formats.common.figures.compose import picture
from kingpost.formats.common.figures.lettering import number, text_width
from kingpost.formats.common.figures.pictures import figures_of
from kingpost.formats.common.figures.projection import up_axis
from kingpost.formats.common.figures.spatial import scene_data
from kingpost.model.blocks import Figure
from kingpost.model.geometry import Geometry
from support import SAMPLES, every_case, load_case, model_of
from support.figures import beam, building, collisions, frame, rectangle, triangle


def view(model, name, case=None, lang="en"):
    results = kingpost.solve(model)
    return picture(results, Figure("", name, case or results.cases[0].id), lang)


def texts(scene, part):
    return sorted(label.text for label in scene.labels if label.part == part)


def legend(scene):
    return " ".join(label.text for label in scene.labels if label.part == "legend")


def points(scene, part):
    return np.concatenate([shape.points() for shape in scene.shapes if shape.part == part])


def arrow_directions(scene, part):
    heads = [line for shape in scene.shapes if shape.part == part and shape.fill == 1 for line in shape.lines]
    ways = [(tip - (left + right) / 2)[:2] for tip, left, right in heads]
    return sorted(tuple(np.round(way / np.linalg.norm(way), 6) + 0.0) for way in ways)


def assert_readable(scene):
    boxes = []
    for label in scene.labels:
        width = text_width(label.text) * label.height
        centre = np.array([label.at[0] + width / 2 * label.left, label.at[1]])
        boxes.append((label.text, rectangle(centre, width, 1.4 * label.height, label.angle)))
        assert -np.pi / 2 < label.angle <= np.pi / 2
    assert boxes
    assert collisions(boxes) == []


def test_the_check_of_overlap_tells_crossed_text_from_text_that_is_only_near():
    level, slanted = rectangle(np.zeros(2), 6, 1, 0), rectangle(np.zeros(2), 6, 1, 0.8)
    assert collisions([("a", level), ("b", slanted)]) == [("a", "b")]
    assert collisions([("a", slanted), ("b", slanted + np.array([2, 0]))]) == []


@every_case
def test_every_label_is_there_upright_and_clear_of_the_rest(case_file):
    results = kingpost.solve(model_of(load_case(case_file)))
    for figure in figures_of(results):
        if figure.case in (None, results.cases[-1].id):
            scene = picture(results, figure, "es")
            assert_readable(scene)
            assert scene.omitted == 0


def test_the_thesis_roof_shows_all_its_forces():
    results = kingpost.solve(kingpost.read(SAMPLES / "thesis-roof.aatd"))
    scene = picture(results, Figure("", "N", results.cases[1].id), "en")
    assert_readable(scene)
    assert len(texts(scene, "bar-forces")) == 192
    assert {"-180.5", "108.3", "-257.8"} <= set(texts(scene, "bar-forces"))
    assert "not unique" in legend(picture(results, Figure("", "deformed", results.cases[1].id), "en"))
    assert len(points(picture(results, Figure("", "deformed"), "en"), "mechanism")) == 2 * 192


@pytest.mark.parametrize(("origin", "scale"), [((0, 0), 1), ((4e6, 7e5), 1), ((0, 0), 1e-4), ((0, 0), 1e5)])
def test_bars_are_coloured_by_sign_and_each_value_lies_on_its_bar(origin, scale):
    scene = view(triangle(origin, scale), "N")
    assert texts(scene, "bar-forces") == ["-50", "-50", "40"]
    for label in (each for each in scene.labels if each.part == "bar-forces"):
        assert label.pen == ("tension" if label.text == "40" else "compression")
        middles = points(scene, label.pen).reshape(-1, 2, 3).mean(axis=1)
        assert np.linalg.norm(middles - label.at, axis=1).min() < 2
    assert np.ptp(points(scene, "tension")[:, 1]) == 0


@pytest.mark.parametrize("backwards", [False, True])
def test_a_sagging_moment_is_drawn_below_whichever_way_the_member_runs(backwards):
    scene = view(beam(backwards=backwards), "Mz")
    assert texts(scene, "Mz") == ["-45" if backwards else "45"]
    assert points(scene, "Mz")[:, 1].max() < 1e-9
    assert points(scene, "Mz")[:, 1].min() < -3


def test_a_grid_sags_below_too():
    diagram = np.array(scene_data(kingpost.solve(beam(kind="grid")), "en")["cases"][0]["diagrams"]["My"][0])
    peak = diagram[diagram[:, 6].argmax()]
    assert peak[[0, 6]] == pytest.approx([3, 45])
    assert peak[5] < 0


def test_a_finely_divided_beam_is_labelled_at_its_peaks_alone():
    assert texts(view(beam(40), "Mz"), "Mz") == ["45"]
    assert texts(view(beam(40), "Vy"), "Vy") == ["-30", "30"]


def test_both_sides_of_a_jump_are_labelled():
    model = beam()
    model.add_point_moment("m0", "z", 60, a=2, case="couple")
    assert texts(view(model, "Mz", "couple"), "Mz") == ["-40", "20"]
    assert texts(view(model, "Vy", "couple"), "Vy") == ["10"]


def test_the_deformed_shape_is_curved_and_drawn_to_its_stated_scale():
    scene = view(beam(), "deformed")
    assert "scale 50 : 1" in legend(scene)
    assert float(texts(scene, "deformed")[0].split()[2]) == pytest.approx(0.0084375, abs=6e-7)
    curve = points(scene, "deformed")
    assert curve[:, 1].min() / np.ptp(curve[:, 0]) == pytest.approx(-50 * 0.0084375 / 6)


def test_peaks_between_stations_are_exact():
    model = beam()
    model.add_distributed_load("m0", "Y", 0, w2=-100, case="triangle")
    model.add_distributed_load("m0", "Y", 38, w2=-82, case="reversing")
    # A triangular load sags most at 0.5193 L, by 0.006522 wL⁴/EI.
    assert texts(view(model, "deformed", "triangle"), "deformed") == ["d = 0.04226 m"]
    # The shear starts at 6, and rises by 38 * 1.9 / 2 to where the load is 0.
    assert texts(view(model, "Vy", "reversing"), "Vy") == ["-126", "42.1", "6"]


def test_rounding_is_not_drawn_as_a_force():
    model = beam(3)
    model.nodes[1].y, model.nodes[2].y, model.nodes[3].y = 0.7, 1.4, 2.1
    model.add_temperature("m1", 30, case="heat")
    for quantity in ("N", "Vy", "Mz"):
        assert f"{quantity} is zero in every member" in legend(view(model, quantity, "heat"))
    assert texts(view(model, "loads", "heat"), "reactions") == []
    assert texts(view(model, "loads", "heat"), "loads") == ["dT = 30°"]


def test_arrows_point_as_the_forces_act_and_a_combination_is_factored():
    model = triangle()
    model.add_nodal_load("C", fx=8, fy=10, case="wind")
    model.add_combination("both", {"dead": 1.5, "wind": -1})
    scene = view(model, "loads", "both")
    assert texts(scene, "loads") == ["100 kN", "8 kN"]
    assert arrow_directions(scene, "loads") == [(-1, 0), (0, -1)]
    assert texts(scene, "reactions") == ["R = 47 kN", "R = 53 kN", "R = 8 kN"]
    assert arrow_directions(scene, "reactions") == [(0, 1), (0, 1), (1, 0)]
    assert "Combination both = 1.5 dead - 1 wind" in legend(scene)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_moment_turns_by_the_right_hand_rule(sign):
    model = frame()
    model.add_node("wall"), model.add_node("tip", 3), model.add_member("arm", "wall", "tip")
    model.add_support("wall", "fixed")
    model.add_nodal_load("tip", mz=5 * sign)
    scene = view(model, "loads")
    for part, sense in (("loads", sign), ("reactions", -sign)):
        (arc,) = (line for shape in scene.shapes if shape.part == part for line in shape.lines if len(line) > 3)
        (head,) = (line for shape in scene.shapes if shape.part == part for line in shape.lines if len(line) == 3)
        assert np.sign(np.cross(arc[1] - arc[0], arc[2] - arc[1])[2]) == sense
        assert np.linalg.norm(head[0] - arc[-1]) < np.linalg.norm(head[0] - arc[0])


def test_a_load_that_changes_sign_has_arrows_both_ways():
    model = beam()
    model.add_distributed_load("m0", "y", 4, w2=-6, case="twist")
    scene = view(model, "loads", "twist")
    assert texts(scene, "loads") == ["4 kN/m", "6 kN/m"]
    assert set(arrow_directions(scene, "loads")) == {(0, 1), (0, -1)}


def test_an_inclined_roller_bears_along_the_direction_that_it_holds():
    model = triangle()
    model.supports[1].angle = 30
    scene = picture(model, Figure("", "structure"), "en")
    node = points(scene, "members")[1]
    wheels = np.concatenate([shape.points() for shape in scene.shapes if shape.part == "supports" and shape.radius])
    way = wheels.mean(axis=0) - node
    assert way[:2] / np.linalg.norm(way) == pytest.approx([0.5, -(0.75**0.5)])
    assert texts(scene, "supports") == ["30°"]


def test_values_of_bars_on_one_line_carry_their_ids():
    model = triangle()
    model.add_member("twin", "A", "B")
    assert texts(view(model, "N"), "bar-forces") == ["-50", "-50", "tie: 20", "twin: 20"]


@pytest.mark.parametrize(("up", "axis"), [("Y", 1), ("Z", 2)])
def test_a_space_frame_stands_upright(up, axis):
    assert up_axis(Geometry(building(1, 1, 2, up))) == axis


def test_a_large_structure_keeps_its_largest_values_and_says_what_it_left_out():
    results = kingpost.solve(building(9, 9, 6))
    scene = picture(results, Figure("", "N", "1"), "en")
    assert_readable(scene)
    assert f"Labels left out for lack of room: {scene.omitted}." in legend(scene)
    assert number(results["1"].N.min()) in texts(scene, "N")


@pytest.mark.parametrize(
    ("value", "text"),
    [(-0.0, "0"), (12.3456, "12.35"), (9999.7, "10000"), (1234567.8, "1234568"), (2.5e-7, "2.5e-7"), (3e12, "3e12")],
)
def test_numbers(value, text):
    assert number(value) == text
