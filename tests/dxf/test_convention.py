"""Supports, loads and sections from texts, layers and blocks."""

import pytest
from ezdxf.enums import TextEntityAlignment

import kingpost
from kingpost import NodalLoad, Support
from support import SAMPLES
from support.drawings import KING_POST, PORTAL, counts, drawing, member_between, node_at, read, said, saved

BEAM = [((0, 0), (10, 0))]


def model_of(lines, texts, folder, **options):
    return read(saved(drawing(lines, texts), folder), **options)


@pytest.mark.parametrize(
    "words",
    [
        ("PIN", "ROLLER", "FY=-12", "E=2e8", "A=0.002"),
        ("Apoyo articulado", "rodillo", "Carga Fy = −12,0 (nieve)", "E = 2,0e8", "área=0,002"),
        ("fix ux uy", "FIX=uy", "FX=0, FY=-12000 N", "E=200 GPa", "A=20cm²"),
    ],
)
def test_a_truss_from_plain_text(words, tmp_path):
    places = [(-0.3, -0.5), (8.1, -0.4), (4.1, 3.3), (0, 5), (0, 4.6)]
    model = model_of(KING_POST, [*zip(words, places, strict=True), ("Units: kN, m", (0, 6))], tmp_path)
    assert model.kind == "plane_truss" and not said(model, "warning")
    case = kingpost.solve(model).cases[0]
    # By the joints: each rafter has 6 / (3/5), and the tie 6 / (3/4). By virtual work, the apex sinks ΣN²L / (12 EA).
    assert pytest.approx(-10) == case.member(member_between(model, (0, 0), (4, 3)).id).N
    assert case.displacement("3")["uy"] == pytest.approx(-(2 * 100 * 5 + 64 * 8) / (12 * 4e5))


@pytest.mark.parametrize("height", [0.05, 0.25, 2.5])
@pytest.mark.parametrize("offset", [(0, 0), (0, 0.2), (0.15, 0), (0.1, 0.1), (-0.1, -0.2)])
def test_text_of_any_size_a_little_off_its_place(height, offset, tmp_path):
    lines = [((0, 0), (4, 0)), ((4, 0), (8, 0)), *KING_POST[1:]]
    texts = [("PIN", (0, 0)), ("ROLLER", (8, 0)), ("FY=-10", (4, 0)), ("E=200000", (0, -3))]
    texts += [(f"A=12.{k}", ((a + c) / 2, (b + d) / 2)) for k, ((a, b), (c, d)) in enumerate(lines)]
    texts = [(text, (x + offset[0], y + offset[1])) for text, (x, y) in texts]
    model = read(saved(drawing(lines, texts, version="R12", height=height), tmp_path))
    areas = {section.id: section.A for section in model.sections}
    assert [areas[member_between(model, *line).section] for line in lines] == [12, 12.1, 12.2, 12.3, 12.4]
    assert [support.node for support in model.supports] == ["1", "4"] and all(each.material for each in model.members)
    assert model.load_cases[0].nodal == [NodalLoad("2", fy=-10)]


def test_a_beam_with_supports_and_loads_along_one_line(tmp_path):
    texts = [("PIN", (0, -0.3)), ("ROLLER", (8, 0)), ("FY=-6", (3.1, 0.2)), ("E=1 A=1 I=1", (0, 5))]
    document = drawing(BEAM, [*texts, ("WY=-2", (5, 0.3), "LOADS live"), ("WY=0", (8.8, 0.3), "LOADS live")])
    document.modelspace().add_point((3, 0))
    model = read(saved(document, tmp_path))
    assert model.kind == "plane_frame" and counts(model) == (3, 2)
    results = kingpost.solve(model)
    assert results["1"].reaction("2")["fy"] == pytest.approx(6 * 3 / 8)
    assert results["live"].reaction("2")["fy"] == pytest.approx(8)


def test_one_load_beside_a_split_line_loads_it_all_and_says_so(tmp_path):
    model = model_of(KING_POST, [("QY=-2 Q2=-4", (1.5, -0.4))], tmp_path)
    assert [(load.member, load.w1, load.w2) for load in model.load_cases[0].member] == [("1", -2, -3), ("4", -3, -4)]
    assert "loads the whole line beside it, which is members 1 and 4" in said(model, "warning")


@pytest.mark.parametrize(
    ("text", "at", "why"),
    [
        ("FY=-10", (2.6, 4.2), "at no node|as near to one node"),
        ("FY=-10", (1.7, 4.1), "at no node"),
        ("FY=-10", (30, 30), "at no node"),
        ("FY=-1O", (0, 4), "not a number"),
        ("FY=1,250", (0, 4), "may be 1250 or 1.250"),
        ("FY=10 (down)", (0, 4), "not understood"),
        ("FY=__import__('os')", (0, 4), "not a number"),
        ("FY=-10 kN/m", (0, 4), "not one for FY"),
        ("FY=-10 dead", (0, 4), "'dead' is not one of its words"),
        ("WY=-3 kN/m", (3, 4), "unit of (force|length) is not known"),
        ("WY=-3", (30, 30), "beside no member"),
        ("FY=-3 WY=-3", (3, 4), "two texts"),
    ],
)
def test_a_load_in_doubt_is_refused(text, at, why, tmp_path):
    with pytest.raises(kingpost.InputError, match=why):
        model_of(PORTAL, [(text, at)], tmp_path)


def test_other_text_is_passed_over_and_what_looks_like_a_load_is_named(tmp_path):
    notes = ["SECTION A-A", "MATERIAL: S275", "CASE 1", "TRUSS", "Scale 1:50", "L=6.00", "B", "Escala 1/50", "NOTES"]
    model = model_of(PORTAL, [(text, (3, 4.2)) for text in notes] + [("FIXED", (0, 0)), ("FIXED", (6, 0))], tmp_path)
    assert not (model.sections or model.materials or model.load_cases or said(model, "warning"))
    model = model_of(PORTAL, [("P=10 kN", (0, 4.2)), ("point_load(Fy=-1)", (6, 4))], tmp_path)
    assert "2 texts or blocks may give supports or loads" in said(model, "warning") and not model.load_cases


def test_properties_by_layer_by_name_and_beside_a_member(tmp_path):
    texts = [("SECTION IPE 300 A=5 I=7", (10, 9)), ("MATERIAL acero E=3", (10, 8)), ("CAPA posts A=2 I=4", (10, 7))]
    document = drawing(PORTAL[::2], [*texts, ("A=9", (6.2, 2)), ("ipe 300", (-2.5, 3.6))], layer="Posts")
    document.modelspace().add_line(*PORTAL[1], {"layer": "IPE 300"})
    document.modelspace().add_line((6, 4), (9, 4), {"layer": "A_1.5"})
    document.modelspace().add_line((-4, 4), (0, 4))
    model = read(saved(document, tmp_path))
    sections = {each.id: (each.A, each.Iz) for each in model.sections}
    lines = [*PORTAL, ((6, 4), (9, 4)), ((-4, 4), (0, 4))]
    assert [sections[member_between(model, *line).section] for line in lines] == [
        (2, 4),
        (5, 7),
        (9, 4),
        (1.5, 7),
        (5, 7),
    ]
    assert {member.material for member in model.members} == {"acero"}


def test_paragraphs_leaders_and_aligned_text(tmp_path):
    document = drawing(PORTAL)
    space = document.modelspace()
    space.add_mtext(r"{\fArial|b1;CASO viento}\P{\C1;FX=5}\PFY=-2", {"insert": (6.2, 4.5), "char_height": 0.15})
    space.add_mtext(r"SECTION col\PA=2\PI=3\PCOMBINATION ULS viento=1,5", {"insert": (12, 9), "char_height": 0.15})
    space.add_text("EMPOTRADO", height=0.2).set_placement((0, -0.2), align=TextEntityAlignment.TOP_CENTER)
    note = space.add_mtext("MZ=4", {"insert": (3, 8)})
    space.add_leader([(0, 4), (3, 8)]).dxf.annotation_handle = note.dxf.handle
    model = read(saved(document, tmp_path))
    assert {case.id: case.nodal for case in model.load_cases} == {
        "viento": [NodalLoad("4", 5, -2)],
        "1": [NodalLoad("2", mz=4)],
    }
    assert model.sections == [kingpost.Section("col", 2, 3)] and model.combinations[0].factors == {"viento": 1.5}
    assert model.supports == [Support("1", ("ux", "uy", "rz"))]


def test_blocks_by_name_and_by_attributes_and_points_by_layer(tmp_path):
    document = drawing(KING_POST)
    space = document.modelspace()
    for name in ("Apoyo_Móvil", "anything", "sheet"):
        document.blocks.new(name).add_lwpolyline([(0, 0), (1, -1), (-1, -1)] if name != "sheet" else [], close=True)
    space.add_blockref("Apoyo_Móvil", (8, 0), {"rotation": 30, "xscale": -1})
    load = space.add_blockref("anything", (4, 3))
    title = space.add_blockref("sheet", (20, 0))
    for insert, values in (
        (load, {"FX": "2", "FY": "-3", "MZ": "", "CASE": "high wind"}),
        (title, {"MATERIAL": "S275", "DATE": "May"}),
    ):
        for tag, value in values.items():
            insert.add_attrib(tag, value)
    space.add_point((0, 0), {"layer": "PIN"})
    space.add_point((4, 0), {"layer": "FY_-7"})
    model = read(saved(document, tmp_path))
    assert counts(model) == (4, 5) and not model.materials
    assert model.supports == [Support("4", ("uy",), angle=30), Support("1", ("ux", "uy"))]
    assert {case.id: case.nodal for case in model.load_cases} == {
        "high wind": [NodalLoad("3", 2, -3)],
        "1": [NodalLoad("2", fy=-7)],
    }


def test_a_three_hinged_portal(tmp_path):
    texts = [("PIN", (0, 0)), ("PIN", (6, 0)), ("HINGE", (3, 4)), ("FY=-8", (3, 4)), ("E=1 A=1 I=1 ALL", (0.1, 2))]
    model = model_of(PORTAL, texts, tmp_path)
    assert kingpost.solve(model).cases[0].reaction("1")["fx"] == pytest.approx(8 * 6 / (4 * 4))


def test_springs_settlements_and_self_weight(tmp_path):
    texts = [("ROLLER X KY=50", (0, 0)), ("UY=-0.01", (6, 0)), ("peso propio", (9, 9)), ("DT=20 °C", (3, 4.1))]
    model = model_of(PORTAL, texts, tmp_path)
    assert model.supports == [Support("1", ("ux",), {"uy": 50}), Support("3", ("uy",))]
    (case,) = model.load_cases
    assert (case.self_weight, case.settlements[0].uy, case.temperature[0].dT) == ((0, -1, 0), -0.01, 20)


def test_the_kind_and_the_up_axis(tmp_path):
    assert model_of(PORTAL, [("FIXED", (0, 0)), ("FZ=-1", (6, 4))], tmp_path).kind == "grid"
    assert model_of(PORTAL, [("FIXED", (0, 0)), ("FX=1 FZ=-1", (6, 4))], tmp_path).kind == "space_frame"
    assert model_of(PORTAL, [("ESTRUCTURA=pórtico", (9, 9))], tmp_path).kind == "plane_frame"
    tripod, texts = [*KING_POST, ((4, 3), (4, 0, 2))], [("ROLLER", (4, 0, 2)), ("SELF WEIGHT", (9, 9))]
    for options, held, weight in (({}, "uz", (0, 0, -1)), ({"up": "y"}, "uy", (0, -1, 0))):
        model = model_of(tripod, texts, tmp_path, **options)
        assert (
            model.supports == [Support(node_at(model, 4, 0, 2), (held,))] and model.load_cases[0].self_weight == weight
        )


def test_a_load_on_a_hidden_layer_is_not_lost_in_silence(tmp_path):
    document = drawing(KING_POST, [("FY=-1", (4, 3), "snow")])
    document.layers.add("snow").off()
    model = read(saved(document, tmp_path))
    assert not model.load_cases and "switched off" in said(model, "warning")


def test_the_sample_agrees_with_statics():
    model = read(SAMPLES / "howe-roof.dxf")
    assert not said(model, "warning")
    # Five loads of 12 kN on a span of 12 m, with a rise of 3 m: the reaction is 30, and the end tie 30 × 6 / 3.
    assert pytest.approx(60) == kingpost.solve(model)["dead"].member(member_between(model, (0, 0), (2, 0)).id).N
