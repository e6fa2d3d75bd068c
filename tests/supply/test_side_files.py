"""`--with`: what a side file's names stand for, and that none of them is passed over."""

import json

import ezdxf
import pytest

import kingpost
from kingpost import Material, NodalLoad, Section, Support, Units
from support import SAMPLES, as_cases, assert_matches, corpus, every_case, load_case, run
from support.drawings import KING_POST, PORTAL, assert_audits_clean, drawing, member_between, node_at, read, said, saved

STEEL = {"materials": [{"id": "steel", "E": 2e8}], "sections": [{"id": "bar", "A": 0.002}]}
HELD = {"supports": [{"node": "@0,0", "fixed": ["ux", "uy"]}, {"node": "@8,0", "fixed": ["uy"]}]}
LOADED = {"load_cases": [{"id": "1", "nodal": [{"node": "@4,3", "fy": -12}]}]}
METRES = {"units": {"length": "m", "force": "kN"}}
# By virtual work, for the king-post truss with those parts.
SINKS = (2 * 100 * 5 + 64 * 8) / (12 * 4e5)


def written(document, folder, name="side.json"):
    (folder / name).write_text(json.dumps(document))
    return folder / name


def supplied(main, side, folder, **options):
    path = written(main, folder, "main.json") if isinstance(main, dict) else saved(main, folder)
    return read(path, with_file=written(side, folder), **options)


def in_millimetres(units):
    return drawing([[(1000 * x, 1000 * y) for x, y in line] for line in KING_POST], units=units)


def test_the_side_file_survives_an_edit_that_renumbers_the_drawing(tmp_path):
    for lines in (KING_POST, [*KING_POST, ((2, 1.5), (4, 0))]):
        model = supplied(drawing(lines), STEEL | HELD | LOADED | METRES, tmp_path)
        assert kingpost.solve(model).cases[0].displacement(node_at(model, 4, 3))["uy"] == pytest.approx(-SINKS)
        assert model.units == Units("m", "kN") and not said(model, "warning")
        assert "supplied 1 material, 1 section, 2 supports, 1 load case and 1 load" in said(model)


def test_side_units_are_converted_and_the_drawing_is_never_rescaled(tmp_path):
    side = STEEL | HELD | LOADED | METRES
    model = supplied(in_millimetres(4), side, tmp_path)
    assert model.units == Units("mm", "kN") and not said(model, "warning") and "converted from kN, m" in said(model)
    assert kingpost.solve(model).cases[0].displacement("3")["uy"] == pytest.approx(-1000 * SINKS)
    # Here nothing bears out the header.
    side = STEEL | METRES | {"supports": [{"node": "@8000,0", "fixed": ["uy"]}]}
    assert "on the word of its header alone" in said(supplied(in_millimetres(4), side, tmp_path), "warning")
    assert not said(supplied(in_millimetres(4), side, tmp_path, drawing_unit="mm"), "warning")
    assert "8000 m across" in said(supplied(in_millimetres(0), side, tmp_path), "warning")
    with pytest.raises(kingpost.InputError, match="@8,0 is not at a node"):
        supplied(in_millimetres(0), HELD, tmp_path)
    # A truss 8 mm across is not believed.
    model = supplied(drawing(KING_POST, units=4), STEEL | HELD | METRES, tmp_path)
    assert model.units == Units("m", "kN") and model.sections[0].A == 0.002 and not said(model, "warning")


def test_members_by_layer_id_point_and_all(tmp_path):
    document = drawing(KING_POST[1:], layer="Barras Alma")
    document.modelspace().add_line(*KING_POST[0], {"layer": "Cordón"})
    given = [("3", "c"), ("@6,1.5", "d"), ("cordon", "b"), ("*", "a")]
    side = {
        "sections": [{"id": name, "A": 1} for name in "abcd"],
        "members": [{"id": a, "section": b} for a, b in given],
    }
    assert [member.section for member in supplied(document, side, tmp_path).members] == list("bacbd")
    side = {"sections": [{"id": "CORDON", "A": 1}, {"id": "barras-alma", "A": 2}]}
    assert [member.section[0] for member in supplied(document, side, tmp_path).members] == list("CbbCb")


def test_nodes_by_open_coordinates_rounded_coordinates_and_points(tmp_path):
    document = drawing([*KING_POST, ((4, 3), (10 / 3, 5))])
    document.modelspace().add_point((4, 3), {"layer": "Lamp"})
    loads = [{"node": name, "fy": -1} for name in ("@3.333,5", "lamp", "@ 4,0; 0,0", "@(8, 0, 0)")]
    side = {"supports": [{"node": "@*,0", "fixed": ["uy"]}, {"node": "1", "fixed": ["ux"]}]}
    model = supplied(document, side | {"load_cases": [{"id": "1", "nodal": loads}]}, tmp_path)
    assert model.supports == [Support("1", ("uy", "ux")), Support("3", ("uy",)), Support("5", ("uy",))]
    assert [load.node for load in model.load_cases[0].nodal] == ["2", "4", "3", "5"]


@pytest.mark.parametrize(
    ("side", "why"),
    [
        ({"supports": [{"node": "@8.2,0", "fixed": ["uy"]}]}, r"not at a node(.|\n)*nearest is node 4, @8,0"),
        ({"supports": [{"node": "@8", "fixed": ["uy"]}]}, "not a point"),
        ({"supports": [{"node": "99", "fixed": ["uy"]}]}, "no node 99"),
        ({"nodes": [{"id": "1", "x": 1, "y": 1}]}, "not at a node"),
        ({"members": [{"id": "chords", "type": "truss"}]}, "no member, layer or group chords"),
        ({"members": [{"id": "@4,0", "type": "truss"}]}, "lies on members"),
        ({"members": [{"id": "x", "i": "1", "j": "4"}]}, "no member between"),
        ({"members": [{"id": "1", "section": "a"}, {"id": "1", "section": "b"}]}, "twice"),
        ({"load_cases": [{"id": "1", "misfit": [{"member": "77", "dL": 1}]}]}, "no member, layer or group 77"),
        ({"combinations": [{"id": "c", "factors": {"snow": 1}}]}, "snow, which is not a load case"),
    ],
)
def test_what_matches_nothing_is_an_error_in_the_side_file(side, why, tmp_path):
    with pytest.raises(kingpost.InputError, match=why) as caught:
        supplied(drawing(KING_POST), side, tmp_path)
    assert "side.json:1" in str(caught.value)


def test_a_catalogue_may_hold_more_than_is_used_but_a_misprint_is_an_error(tmp_path):
    main = {"kind": "plane_truss", "sections": [{"id": "W12X26"}, {"id": "chords"}]}
    catalogue = [{"id": "W12X26", "A": 1}, {"id": "W12X30", "A": 2}]
    model = supplied(main, {"sections": [*catalogue, {"id": "chords", "A": 3}]}, tmp_path)
    assert model.sections == [Section("W12X26", 1), Section("chords", 3)]
    assert "no member uses section W12X30" in said(model, "note")
    with pytest.raises(kingpost.InputError, match="did you mean 'chords'"):
        supplied(main, {"sections": [*catalogue, {"id": "cords", "A": 3}]}, tmp_path)


def test_properties_fill_in_and_override_by_a_forgiving_id(tmp_path):
    main = {
        "kind": "plane_truss",
        "materials": [{"id": "Steel", "E": 1, "alpha": 2}],
        "sections": [{"id": "ST W12X26"}, {"id": "L 2.5", "A": 9}, {"id": "L 25", "A": 3}],
    }
    side = {
        "materials": [{"id": "steel", "E": 5, "G": 2}],
        "sections": [{"id": "w12x26", "A": 7}, {"id": "L2.5", "shape": "circle", "diameter": 2}],
    }
    model = supplied(main, side, tmp_path)
    assert model.materials == [Material("Steel", 5, 2, 2)] and "overrides material Steel: E from 1 to 5" in said(model)
    assert model.sections == [Section("ST W12X26", 7), Section("L 2.5", shape="circle", diameter=2), Section("L 25", 3)]


def test_a_section_is_matched_without_the_name_of_its_table(tmp_path):
    main = [{"id": "'STEELWF' '8WF17'"}, {"id": "UPTABLE 1 BOX"}, {"id": "a", "A": 8}, {"id": "A", "A": 9}]
    side = [{"id": "8WF17", "A": 1}, {"id": "box", "A": 2}, {"id": "a", "A": 3}]
    model = supplied({"kind": "plane_truss", "sections": main}, {"sections": side}, tmp_path)
    assert [section.A for section in model.sections] == [1, 2, 3, 9]


def test_a_side_file_adds_to_what_the_drawing_has_and_says_so(tmp_path):
    model = supplied(drawing(KING_POST, [("PIN", (8, 0)), ("FX=1", (4, 3))]), HELD | LOADED, tmp_path)
    assert model.supports == [Support("4", ("uy",)), Support("1", ("ux", "uy"))]
    assert model.load_cases[0].nodal == [NodalLoad("3", fx=1), NodalLoad("3", fy=-12)]
    assert "overrides the support of node 4" in said(model) and "are added to them" in said(model, "warning")


def test_a_side_file_makes_a_bare_drawing_a_frame(tmp_path):
    side = {"sections": [{"id": "s", "A": 1, "Iz": 1}], "supports": [{"node": "@0,0", "fixed": ["ux", "uy", "rz"]}]}
    assert supplied(drawing(PORTAL), side, tmp_path).kind == "plane_frame"
    assert supplied(drawing(PORTAL), {"kind": "plane_frame"} | STEEL, tmp_path).kind == "plane_frame"
    assert supplied(drawing(PORTAL), side, tmp_path, kind="plane_truss").kind == "plane_truss"
    assert supplied(drawing(PORTAL), side | {"kind": "plane_truss"}, tmp_path).kind == "plane_truss"


@pytest.mark.parametrize(("side", "at"), [({}, (4, 3)), ({"kind": "space_truss"}, (4, 7, 3))])
def test_an_elevation_is_named_by_the_drawings_own_coordinates(side, at, tmp_path):
    document = drawing([[(x, 7, y) for x, y in line] for line in KING_POST])
    model = supplied(document, side | {"supports": [{"node": "@4,7,3", "fixed": ["ux"]}]}, tmp_path)
    assert model.supports[0].node == node_at(model, *at)


@every_case
def test_a_whole_model_supplies_its_own_bare_drawing(case_file, tmp_path):
    """The drawing numbers and directs its members in its own way, so all must be matched by position."""
    case = load_case(case_file)
    at = {node["id"]: tuple(node.get(axis, 0) for axis in "xyz") for node in case["model"]["nodes"]}
    document = drawing([(at[member["i"]], at[member["j"]]) for member in case["model"]["members"]], version="R12")
    if case_file.name.startswith("four-springs"):
        with pytest.raises(kingpost.InputError, match=r"between nodes|twice"):
            supplied(document, case["model"], tmp_path)
        return
    model = supplied(document, case["model"], tmp_path)
    members = {each["id"]: member_between(model, at[each["i"]], at[each["j"]]).id for each in case["model"]["members"]}
    nodes = {name: node_at(model, *point) for name, point in at.items()}
    expected = [
        {"id": each["id"]}
        | {
            key: {ids[k]: v for k, v in each.get(key, {}).items()}
            for key, ids in (("members", members), ("reactions", nodes))
        }
        for each in case["expected"]
    ]
    assert_matches(kingpost.solve(model), expected, case["tolerance"])


@pytest.mark.parametrize("flags", [(), ("--units", "N,mm"), ("--layers", "0")])
@pytest.mark.parametrize("upright", [False, True])
def test_an_annotated_drawing_holds_what_was_supplied(flags, upright, tmp_path):
    placed = (lambda x, y: (x, 7, y)) if upright else (lambda x, y: (x, y))
    document = drawing([[placed(*end) for end in line] for line in KING_POST], [("FX=2 CASE=wind", placed(4, 3))])
    document.modelspace().add_circle((20, 20), 1)
    if "--layers" in flags:
        document.modelspace().add_line(placed(20, 0), placed(25, 0), {"layer": "fence"})
    side = STEEL | HELD | LOADED | METRES | {"members": [{"id": "post", "i": "@4,3", "j": "@4,0", "rigid_i": 0.5}]}
    side["load_cases"] = [
        *side["load_cases"],
        {"id": "2", "member": [{"member": "post", "type": "point", "dir": "y", "value": 3, "a": 1}]},
    ]
    path, out = saved(document, tmp_path), tmp_path / "forces.dxf"
    assert run("solve", path, "--with", written(side, tmp_path), "-o", out, *flags).status == 0
    assert_audits_clean(out)
    assert ezdxf.readfile(out).query('CIRCLE[layer=="0"]')
    first = read(path, with_file=tmp_path / "side.json", layers="0")
    assert_matches(kingpost.solve(read(out)), as_cases(kingpost.solve(first)), 1e-10)
    again = read(out, with_file=tmp_path / "side.json")
    assert_matches(kingpost.solve(again), as_cases(kingpost.solve(first)), 1e-10)


def test_a_drawing_with_repeated_handles_is_still_the_one_annotated(tmp_path):
    lines = "".join(f"0\nLINE\n5\nA\n8\nown\n10\n{a}\n20\n{b}\n11\n{c}\n21\n{d}\n" for (a, b), (c, d) in KING_POST)
    (tmp_path / "in.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{lines}0\nENDSEC\n0\nEOF\n")
    run("solve", tmp_path / "in.dxf", "--with", written(STEEL | HELD | LOADED, tmp_path), "-o", tmp_path / "out.dxf")
    assert len(ezdxf.readfile(tmp_path / "out.dxf").query('LINE[layer=="own"]')) == 4
    assert_audits_clean(tmp_path / "out.dxf")


def test_the_sample_footbridge():
    model = read(SAMPLES / "footbridge.dxf", with_file=SAMPLES / "footbridge-loads.json")
    top = member_between(model, (7.5, 2), (10.5, 2)).id
    results = kingpost.solve(model)
    assert pytest.approx(-20 * 18 / 4 / 2) == results["cart"].member(top).N
    assert pytest.approx(-5 * 18**2 / 8 / 2) == results["crowd"].member(top).N


def test_a_real_tower_solves_with_a_few_lines(tmp_path):
    side = STEEL | METRES | {"supports": [{"node": "@*,*,0", "fixed": ["ux", "uy", "uz"]}]}
    side["load_cases"] = [{"id": "cables", "nodal": [{"node": "00x01x01x00x00", "fz": -10}]}]
    model = read(corpus("dxf", "transmission-tower.dxf"), with_file=written(side, tmp_path))
    results = kingpost.solve(model)
    assert len(model.supports) == 4 and not results.mechanisms
    assert sum(results.cases[0].reaction(each.node)["fz"] for each in model.supports) == pytest.approx(20)
