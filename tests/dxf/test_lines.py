"""Which lines are members, and how they are joined."""

import random
from math import cos, radians, sin

import pytest

import kingpost
from support import corpus, run
from support.drawings import KING_POST, PORTAL, counts, drawing, member_between, node_at, read, said, saved


def points(model):
    return [(round(node.x, 9), round(node.y, 9), round(node.z, 9)) for node in model.nodes]


def box(space, left, bottom, right, top):
    space.add_lwpolyline([(left, bottom), (right, bottom), (right, top), (left, top)], close=True)


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_every_version_reads(version, form, tmp_path):
    model = read(
        saved(drawing(KING_POST, [("RÓTULA", (4, 3)), ("MÓVIL", (8, 0))], version), tmp_path, "a.dat", fmt=form)
    )
    assert points(model) == [(0, 0, 0), (4, 0, 0), (4, 3, 0), (8, 0, 0)]
    assert [(m.id, m.i, m.j) for m in model.members] == [tuple(each) for each in ("112", "213", "323", "424", "534")]
    assert model.supports == [kingpost.Support("4", ("uy",))]


def test_numbering_does_not_depend_on_how_the_lines_were_drawn(tmp_path):
    rng = random.Random(1)
    lines = [rng.sample(line, 2) for line in rng.sample(KING_POST, 4)]
    assert read(saved(drawing(lines), tmp_path)) == read(saved(drawing(KING_POST), tmp_path))


def test_polylines_and_splines_are_in_world_coordinates(tmp_path):
    document = drawing()
    space = document.modelspace()
    space.add_lwpolyline([(0, 0), (4, 0), (4, 3)], close=True, dxfattribs={"extrusion": (1, 0, 0), "elevation": 2})
    space.add_polyline2d([(-2, 0), (-5, 0)], dxfattribs={"extrusion": (0, 0, -1)})
    space.add_polyline3d([(5, 0, 0), (2, 4, 0), (5, 4, 3)])
    space.add_open_spline([(5, 4, 3), (4, 4, 3), (2, 4, 3)], degree=2)
    space.add_spline([(5, 0, 0), (5, 2, 1.5), (5, 4, 3)])
    space.add_open_spline([(2, 0, 0), (3, 1, 5), (5, 4, 3)], degree=2)
    model = read(saved(document, tmp_path))
    assert points(model) == [(2, 0, 0), (2, 4, 0), (2, 4, 3), (5, 0, 0), (5, 4, 3)]
    assert (model.kind, len(model.members)) == ("space_truss", 8)
    assert "1 curve joined to the structure is skipped" in said(model, "warning")


def test_nested_mirrored_scaled_and_arrayed_blocks(tmp_path):
    document = drawing()
    half = document.blocks.new("half", base_point=(1, 1))
    half.add_lwpolyline([(1, 1), (3, 1), (1, 2.5)], close=True)
    whole = document.blocks.new("whole")
    whole.add_blockref("half", (0, 0))
    whole.add_blockref("half", (0, 0), {"xscale": -1})
    whole.add_attdef("MARK")
    insert = document.modelspace().add_blockref("whole", (4, 0), {"xscale": 2, "yscale": 2, "layer": "roof"})
    insert.grid(size=(1, 2), spacing=(0, 8)).add_attrib("MARK", "T1")
    model = read(saved(document, tmp_path))
    assert points(model) == [(0, 0, 0), (4, 0, 0), (4, 3, 0), (8, 0, 0), (12, 0, 0), (12, 3, 0), (16, 0, 0)]
    assert len(model.members) == 10 and {member.group for member in model.members} == {"roof"}


def test_a_symbol_inside_a_block_of_members_is_not_structure(tmp_path):
    document = drawing()
    document.blocks.new("S1").add_lwpolyline([(0, 0), (0.3, -0.5), (-0.3, -0.5)], close=True)
    truss = document.blocks.new("BORDER_TRUSS")
    for line in KING_POST:
        truss.add_line(*line)
    truss.add_blockref("S1", (8, 0))
    document.modelspace().add_blockref("BORDER_TRUSS", (0, 0))
    document.modelspace().add_line((0, 0), (0, -3), {"layer": "Supports"})
    model = read(saved(document, tmp_path))
    assert counts(model) == (4, 5) and "1 line joined to the structure is skipped" in said(model, "warning")


def test_what_is_not_a_member(tmp_path):
    document = drawing(KING_POST)
    space = document.modelspace()
    document.layers.add("old").freeze()
    document.layers.add("off").off()
    document.layers.add("axes", linetype="CENTER2")
    for layer in ("old", "off", "axes", "Cotas", "S-ANNO-DIMS", "Defpoints", "Supports"):
        space.add_line((4, -2), (4, 6), {"layer": layer})
    space.add_line((-1, 0), (9, 0), {"linetype": "ACAD_ISO04W100"})
    space.add_linear_dim((0, -1), (0, 0), (8, 0)).render()
    space.add_hatch().paths.add_polyline_path([(0, 0), (1, -1), (-1, -1)])
    space.add_circle((4, 3), 0.1)
    document.blocks.new("S1").add_lwpolyline([(0, 0), (0.3, -0.5), (-0.3, -0.5)], close=True)
    space.add_blockref("S1", (0, 0))
    document.paperspace().add_line((0, 0), (100, 100))
    model = read(saved(document, tmp_path))
    assert counts(model) == (4, 5) and not said(model, "warning")
    for words in ("frozen or switched off", "centre line", "1 DIMENSION", "1 HATCH", "1 CIRCLE", "(in a symbol)"):
        assert words in said(model)
    assert counts(read(tmp_path / "drawing.dxf", layers="AX*")) == (2, 1)
    assert "did you mean 'axes'" in run("check", tmp_path / "drawing.dxf", "--layers", "0,axis").err


@pytest.mark.parametrize("sheet", ["border", "double border", "joined block", "loose block", "block alone", "inserted"])
@pytest.mark.parametrize("lines", [KING_POST, PORTAL, [*PORTAL, ((0, 0), (6, 0))], [((0, 0), (8, 0))]])
def test_a_border_and_a_title_block_are_not_structure(sheet, lines, tmp_path):
    document = drawing(lines)
    space = document.blocks.new("A3") if sheet == "inserted" else document.modelspace()
    if sheet != "block alone":
        box(space, -4, -5, 16, 9)
    if sheet == "double border":
        box(space, -4.5, -5.5, 16.5, 9.5)
        space.add_line((6, 9), (6, 9.5))
    if "block" in sheet or sheet == "inserted":
        gap = 0.2 if sheet == "loose block" else 0
        box(space, 10, -5 + gap, 16 - gap, -3)
        space.add_line((10, -4), (16 - gap, -4))
        space.add_line((10.2, -4.7), (10.6, -4.2))
        for text, y in (("Roof truss", -3.6), ("Scale 1:50", -4.6)):
            space.add_text(text, height=0.2, dxfattribs={"insert": (11, y)})
    if sheet == "inserted":
        document.modelspace().add_blockref("A3", (0, 0))
    model = read(saved(document, tmp_path))
    assert points(model) == points(read(saved(drawing(lines), tmp_path)))
    assert "border or title block" in said(model)


def test_a_closed_frame_is_not_taken_for_a_border(tmp_path):
    closed, stray = [*PORTAL, ((0, 0), (6, 0))], ((1, 1), (2, 1))
    assert len(read(saved(drawing([*closed, stray, ((3, 0), (3, 4))]), tmp_path)).members) == 8
    assert len(read(saved(drawing([*closed, stray], [("PIN", (0, 0))]), tmp_path)).members) == 5


def test_arcs_are_counted_or_divided(tmp_path):
    document = drawing([((0, 0), (8, 0))])
    document.modelspace().add_arc((4, 0), 4, 0, 180)
    document.modelspace().add_lwpolyline([(8, 0, -1), (0, 0, 0)], "xyb")
    path = saved(document, tmp_path)
    assert "skipped 1 ARC, 1 curved LWPOLYLINE" in said(read(path)) and counts(read(path)) == (2, 1)
    model = read(path, arcs=6)
    assert counts(model) == (12, 13)
    assert member_between(model, (8, 0), (4 + 4 * cos(radians(30)), -4 * sin(radians(30))))


@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
def test_gaps_close_in_proportion_to_the_structure(scale, tmp_path):
    lines = [((0, 0), (8, 0)), ((0, 0), (4, 3)), ((4 + 5e-6, 3), (8, 0)), ((4, 4e-6), (4, 3))]
    document = drawing([[(1e3 * scale + x * scale, y * scale) for x, y in line] for line in lines])
    document.modelspace().add_text("A notice far away", dxfattribs={"insert": (1e9, 0)})
    model = read(saved(document, tmp_path))
    assert counts(model) == (4, 5) and f"largest gap closed is {5e-6 * scale:.3g}" in said(model)


def test_flaws_are_reported_where_they_are(tmp_path):
    lines = [
        *KING_POST[:3],
        ((4, 0.01), (4, 3)),
        ((8, 0), (4, 3)),
        ((2, 0), (8, 0)),
        ((1, 1), (1, 1)),
        ((20, 0), (24, 0)),
    ]
    path = saved(drawing(lines), tmp_path)
    model = read(path)
    warned = said(model, "warning")
    assert "layer 0 at (4, 0.01): warning: near miss" in warned and "is 0.01 from" in warned
    assert "dropped along 2 members" in warned and "2 separate parts" in warned
    assert "3 free ends, with no support or load: (4, 0.01), (20, 0) and (24, 0)" in warned
    assert "1 line of zero length dropped: (1, 1)" in said(model)
    assert "near miss" not in said(read(path, tolerance=0.015))


def test_crossings_are_joined_only_on_request(tmp_path):
    path = saved(drawing([*PORTAL, ((0, 0), (6, 4)), ((6, 0), (0, 4))]), tmp_path)
    assert counts(read(path)) == (4, 5) and "1 crossing with no joint: (3, 2)" in said(read(path))
    assert counts(model := read(path, join_crossings=True)) == (5, 7) and node_at(model, 3, 2)


def test_long_lines_split_at_every_end_on_them(tmp_path):
    lines = [((0, y), (500, y)) for y in (0, 1)] + [((x, 0), (x, 1)) for x in range(501)]
    lines += [((250, 200), (x + 0.5, 1)) for x in range(500)]
    assert counts(read(saved(drawing(lines), tmp_path))) == (1503, 500 + 1000 + 501 + 500)


@pytest.mark.parametrize("turn", [0, 90, 35])
def test_an_elevation_gives_a_plane_model(turn, tmp_path):
    def placed(x, y):
        return x * cos(radians(turn)) - 7 * sin(radians(turn)), x * sin(radians(turn)) + 7 * cos(radians(turn)), y

    path = saved(drawing([(placed(*a), placed(*b)) for a, b in KING_POST], [("FZ=-10", placed(4, 3))]), tmp_path)
    model = read(path)
    assert model.kind == "plane_truss" and points(model) == [(0, 0, 0), (4, 0, 0), (4, 3, 0), (8, 0, 0)]
    assert model.load_cases[0].nodal == [kingpost.NodalLoad("3", fy=-10)] and "flat, but not in X-Y" in said(model)
    assert node_at(read(path, kind="space_truss"), *placed(4, 3))


def test_a_plane_kind_needs_a_flat_drawing(tmp_path):
    with pytest.raises(kingpost.InputError, match="not flat"):
        read(saved(drawing([*KING_POST, ((4, 3), (4, 3, 2))]), tmp_path), kind="plane_frame")


@pytest.mark.parametrize(
    ("code", "scale", "unit"), [(4, 1000, "mm"), (6, 1, "m"), (4, 1, ""), (6, 1000, ""), (0, 1, "")]
)
def test_the_header_unit_is_only_a_hint(code, scale, unit, tmp_path):
    path = saved(drawing([[(x * scale, y * scale) for x, y in line] for line in KING_POST], units=code), tmp_path)
    model = read(path)
    assert model.units == (kingpost.Units(unit) if unit else None) and model.nodes[-1].x == 8 * scale
    assert f"measures {8 * scale} × {3 * scale}" in said(model)
    assert read(path, drawing_unit="ft").units == kingpost.Units("ft")


@pytest.mark.parametrize(
    ("name", "nodes", "members", "plane"),
    [
        ("bridge-r12", 20, 37, True),
        ("bridge-dimensioned", 7, 11, True),
        ("bridge-overlap", 7, 11, True),
        ("stayed-canopy", 9, 14, True),
        ("storey-frame-text", 21, 32, True),
        ("polyline-and-blocks", 6, 6, True),
        ("space-truss-frames-joints", 5, 9, False),
        ("transmission-tower", 193, 625, False),
        ("gridshell-gaps", 223, 382, False),
        ("gridshell-splines", 223, 382, False),
    ],
)
def test_real_drawings(name, nodes, members, plane):
    model = read(corpus("dxf", f"{name}.dxf"))
    assert counts(model) == (nodes, members) and model.kind.startswith("plane") == plane


def test_real_drawings_that_are_ambiguous():
    bracket = read(corpus("dxf", "bracket-with-symbols.dxf"))
    assert bracket.units is None
    assert all(words in said(bracket, "warning") for words in ("duplicate", "5 free ends", "near miss"))
    trestle = read(corpus("dxf", "trestle-survey.dxf"))
    assert counts(trestle) == (94, 80) and "14 separate parts" in said(trestle, "warning")
    assert all(words in said(trestle) for words in ("Wireframe", "SDIL - Poteaux", "3DFACE", "20 CIRCLE"))
