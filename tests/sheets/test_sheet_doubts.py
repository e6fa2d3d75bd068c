"""Where a sheet could mean two things, reading stops and says what settles it."""

import pytest

import kingpost
from support import run
from support.sheets import (
    LOADS,
    MEMBERS,
    NODES,
    SUPPORTS,
    TRIANGLE,
    assert_is_the_triangle,
    refusal,
    text_file,
    warnings_of,
    workbook,
)

FRAME = "Node|x|y|Support\n1|0|0|fixed\n2|3|4|\n\nMember|i|j|E|A|I|{}\n1|1|2|2e8|0.01|1e-4|{}"
KGF = 9.80665e-3  # in kN


@pytest.mark.parametrize(("rows", "held"), [("1|1|1\n2|0|1\n3|0|0", "1"), ("1|0|0\n2|1|0\n3|1|1", "0")])
@pytest.mark.parametrize("headers", ["ux|uy", "BC x|BC y", "dof x|dof y", "Apoyo X|Apoyo Y"])
def test_bare_flags_need_the_option(tmp_path, headers, rows, held):
    path = workbook(tmp_path / "a.xlsx", Data=f"{NODES}{MEMBERS}{LOADS}Node|{headers}\n{rows}")
    message = refusal(path)
    assert "Data!B14" in message
    assert "--held" in message
    assert_is_the_triangle(kingpost.read(path, held=held))


def test_dof_flags_are_believed_only_if_the_loads_agree(tmp_path):
    nodes = "Node|x|y|dof_x|dof_y|Fx|Fy\n1|0|0|{0}|{0}|0|0\n2|4|0|{1}|{0}|0|0\n3|4|3|{1}|{1}|6|-10\n\n"
    assert_is_the_triangle(kingpost.read(text_file(tmp_path / "a.csv", nodes.format(0, 1) + MEMBERS)))
    assert "--held" in refusal(text_file(tmp_path / "a.csv", nodes.format(1, 0) + MEMBERS))


def test_supports_and_columns_are_echoed(tmp_path):
    err = run("solve", text_file(tmp_path / "a.csv", TRIANGLE.replace("Fx", "Horizontal force"))).err
    assert "node 1 pinned (held in x and y); node 2 held in y" in err
    assert "'Horizontal force' as fx" in err


def test_added_words(tmp_path):
    text = TRIANGLE.replace("Fx|Fy\n3|6|-10", "Empuje|Fy|Hoja\n3|6|-10|7").replace("roller", "carrito")
    path = text_file(tmp_path / "a.csv", text)
    message = refusal(path)
    for part in ("a.csv:B15", "'Empuje', which holds '6'", "--headers", "'carrito'"):
        assert part in message
    words = tmp_path / "words.toml"
    words.write_text('[columns]\nfx = ["empuje"]\nignore = "hoja"\n[supports]\nroller = ["carrito"]')
    assert_is_the_triangle(kingpost.read(path, headers=words))
    words.write_text('[columns]\nfxx = ["empuje"]')
    assert "did you mean 'fx'" in refusal(path, "--headers", words)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TRIANGLE.replace("Fy\n3|6|-10", "Fy|k\n3|6|-10|500"), "'k', which holds '500'"),
        (TRIANGLE.replace("Fy\n3|6|-10", "Fy|Carga de proyecto\n3|6|-10|5"), "Carga de proyecto"),
        (TRIANGLE.replace("3|6|-10", "3|6|-10|4"), "it has no header"),
        (TRIANGLE.replace("Fx|Fy\n3|6|-10", "Load\n3|10"), "by its components"),
        (TRIANGLE.replace("Y\n1|0|0", "Y|Z\n1|0|0|1").replace("Fy", "Vertical load"), "Vertical load"),
        (NODES + MEMBERS + LOADS + "Nudos restringidos\n1\n2\n4", "is not understood"),
        (TRIANGLE.replace("|A\n", "|A|Initial strain\n").replace("0.002", "0.002|1e-4"), "Initial strain"),
        (TRIANGLE + "Thermal\nWho|How much\n1|30", "is not understood"),
        (TRIANGLE + "Cargas de viento\n3|1|0\n2|1|0", "is not understood"),
        (TRIANGLE.replace("2|4|0", "2|4|"), "has no y"),
        (TRIANGLE.replace("3|6|-10", "|6|-10"), "has no node"),
        (TRIANGLE.replace("roller", "roller x"), "moves or is held"),
        (TRIANGLE.replace("Fx", "Fx [furlongs]"), "not a unit"),
        (TRIANGLE.replace("|A\n", "|A [cm]\n"), "where a unit such as"),
        (TRIANGLE.replace("|E|A", "|E [GPa]|A [cm2]"), "--sheet-units"),
        (NODES + MEMBERS + LOADS + "Supports\nNode|Direction\n1|0\n1|1\n2|1", "legend"),
        (NODES + MEMBERS + LOADS + "Node|Xfixed|Yfixed\n1|1|1\n2|0|2", "'2' under 'Yfixed'"),
        (NODES + MEMBERS + LOADS + "Node|BC x|BC y\n1|-1|-1\n2|0|-1\n3|0|0", "could be codes"),
        (NODES + MEMBERS + LOADS + "Reactions\nNode|Rx|Ry\n1|1|1\n2|0|1", "--held"),
        (NODES + MEMBERS + SUPPORTS + "Loads (positive downwards)\nNode|Fx|Fy\n3|6|10", "change their signs"),
        (TRIANGLE.replace("Fy", "Fy (downward)"), "change their signs"),
        (TRIANGLE.replace("Fx|Fy", "F1|F2"), "does not know 'F1' or 'F2'"),
        (NODES + MEMBERS + SUPPORTS + "Node|Load|Direction\n3|-10|down", "has a sign as well"),
        (NODES + MEMBERS + SUPPORTS + "Fx|Fy\n6|-10", "add a Node column"),
        (TRIANGLE + "Loads\nMember|Fy\n1|5", "'Fy', which holds '5'"),
        (TRIANGLE + "DOF|Force\n5|6\n6|-10", "cannot be placed"),
        (TRIANGLE + "Displacements\nNode|ux|uy\n2|0|-0.01", "imposed movements or old results"),
        (NODES + MEMBERS + LOADS + "Supports\nNode|ux|uy\n1|-1|-1\n2|0|-1", "could be codes"),
        (NODES + MEMBERS + LOADS + "Supports\nNode|X|Y\n1|0|0\n2|4|0", "could be codes"),
        (TRIANGLE + "Node|Prescribed displacement X\n3|0", "could be a support at node 3"),
        ("Node|1|2\nX|0|4\nY|0|O\n\nMember|1\nStart|1\nEnd|2", "a.csv:C3"),
        (FRAME.format("wy", -2), "--load-axes"),
        (FRAME.format("w", 2), "which way"),
        (FRAME.format("wy global", -2).replace("Support", "Type").replace("3|4|", "3|4|hinge"), "internal hinge"),
        ("1|0|0\n2|4|0", "Node, X, Y"),
        (SUPPORTS + LOADS, "--with"),
    ],
)
def test_refusal_names_the_cause(tmp_path, text, cause):
    assert cause in refusal(text_file(tmp_path / "a.csv", text))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (TRIANGLE + LOADS, "added to those of an earlier table"),
        (TRIANGLE.rstrip() + "\nWind\n3|1|0", "added to those above"),
        (FRAME.format("wy global", -2) + "\n\nNode|Fx|Fy|Fz\n2|1|0|5", "if that is a moment"),
        (FRAME.format("wy global", -2) + "\n\nNode|Fixed x|Fixed y|Fixed z\n2|1|1|1", "taken for the rotation"),
        (TRIANGLE + "Self weight|1", "is in no table"),
        (TRIANGLE.replace("|A\n", "|A|L\n").replace("0.002", "0.002|4000"), "apart"),
        (TRIANGLE.replace("|A\n", "|A|I\n").replace("0.002", "0.002|1e-6"), "plane frame"),
        (TRIANGLE.replace("X|Y", "X [m]|Y [m]").replace("Fx|Fy", "Fx [kN]|Fy"), "'E' in kN/m²"),
    ],
)
def test_a_doubt_that_may_change_results_is_a_warning(tmp_path, text, doubt):
    assert any(doubt in each for each in warnings_of(kingpost.read(text_file(tmp_path / "a.csv", text))))


def test_subheadings_name_cases_and_a_case_may_be_called_total(tmp_path):
    for loads in ("Node|Fy\nCase A\n3|-10\nCase Total\n3|-6", "Case|Node|Fy\nA|3|-10\nTotal|3|-6"):
        results = kingpost.solve(kingpost.read(text_file(tmp_path / "a.csv", NODES + MEMBERS + SUPPORTS + loads)))
        assert {case.id: case.member("2").N for case in results.cases} == pytest.approx({"A": -10, "Total": -6})


@pytest.mark.parametrize(("axes", "reaction"), [("global", (0, 10)), ("local", (-8, 6))])
def test_load_axes(tmp_path, axes, reaction):
    by_option = kingpost.read(text_file(tmp_path / "a.csv", FRAME.format("wy", -2)), load_axes=axes)
    by_header = kingpost.read(text_file(tmp_path / "a.csv", FRAME.format(f"wy ({axes})", -2)))
    for model in (by_option, by_header):
        found = kingpost.solve(model).cases[0].reaction("1")
        assert (found["fx"], found["fy"]) == pytest.approx(reaction, abs=1e-9)


def test_units_that_differ_by_column(tmp_path):
    text = (
        "Nudo|X (cm)|Y (m)\n1|0|0\n2|400|0\n3|400|3\n\nBarra|i|j|E [kg/cm²]|A (x10^3 mm2)\n"
        + "".join(f"{k}|{i}|{j}|{2e4 / KGF}|2\n" for k, i, j in ((1, 1, 2), (2, 2, 3), (3, 1, 3)))
        + f"\n{SUPPORTS}Nudo|Fx (Ton)|Fy en kg\n3|{6e-3 / KGF}|{-10 / KGF}"
    )
    path = text_file(tmp_path / "a.csv", text)
    assert_is_the_triangle(kingpost.read(path), force=1e-3 / KGF, length=100)
    assert_is_the_triangle(kingpost.read(path, units="kN,m"))


def test_the_units_of_columns_that_state_none(tmp_path):
    text = TRIANGLE.replace("|E|A", "|E [GPa]|A [cm2]").replace("2e8|0.002", "200|20")
    assert_is_the_triangle(kingpost.read(text_file(tmp_path / "a.csv", text), sheet_units="kN,m"))


GEOMETRY = NODES + "Member|i|j|Layer\n1|1|2|chord\n2|2|3|web\n3|1|3|web"
SIDES = [
    "E|A\n2e8|0.002\n\n" + SUPPORTS + LOADS,
    "layer|A|E\nchord|0.001|2e8\nweb|0.002|2e8\n\nx|y|support\n0|0|ux\n*|0|uy\n\nx|y|Fx|Fy\n4|3|6|-10",
    "Units|kN|m\nE [GPa]|200\n\nMember|A [cm2]\n*|20\n1|10\n\n" + SUPPORTS + LOADS,
]


@pytest.mark.parametrize("side", SIDES)
def test_geometry_converts_and_a_side_file_completes_it(tmp_path, side):
    main, side = workbook(tmp_path / "main.xlsx", Sheet1=GEOMETRY), text_file(tmp_path / "side.csv", side)
    assert run("convert", main, "-o", tmp_path / "a.json", "--strict").status == 0
    for lack in ("no section", "no material", "no loads", "no supports"):
        assert lack in refusal(main)
    assert run("convert", main, "--with", side, "-o", tmp_path / "b.json", "--strict").status == 0
    assert_is_the_triangle(kingpost.read(tmp_path / "b.json"))


def test_a_side_file_makes_a_frame(tmp_path):
    main = text_file(tmp_path / "main.csv", "Node|x|y|Support\n1|0|0|fixed\n2|3|0\n\nMember|i|j\n1|1|2")
    side = text_file(tmp_path / "side.csv", "Kind|plane frame\n\nE|A|I\n2e8|0.01|1e-4\n\nNode|Fy\n2|-10")
    assert run("convert", main, "--with", side, "-o", tmp_path / "a.json").status == 0
    (case,) = kingpost.solve(kingpost.read(tmp_path / "a.json")).cases
    assert case.displacement("2")["uy"] == pytest.approx(-10 * 27 / (3 * 2e4))


def test_a_side_file_does_not_set_the_unit_of_the_coordinates_by_an_area(tmp_path):
    main = text_file(tmp_path / "main.csv", GEOMETRY)
    side = text_file(tmp_path / "side.csv", f"E [GPa]|A [cm2]\n200|20\n\n{SUPPORTS}Node|Fy [kN]\n3|-10")
    assert "unit of the coordinates" in refusal(main, "--with", side)


@pytest.mark.parametrize("header", ["Fy ↓", "-Fy", "Force -Y", "Fy-", "↓ Fy [kN]"])
def test_a_header_that_reverses_its_axis_is_not_read_as_the_axis(tmp_path, header):
    assert "against its axis" in refusal(text_file(tmp_path / "a.csv", TRIANGLE.replace("Fy", header)))


@pytest.mark.parametrize("headers", ["Fx →|Fy ↑", "X-force|Y-force", "Force - X|Force-Y"])
def test_a_hyphen_or_an_arrow_along_the_axis_is_no_sign(tmp_path, headers):
    assert_is_the_triangle(kingpost.read(text_file(tmp_path / "a.csv", TRIANGLE.replace("Fx|Fy", headers))))


def test_a_sign_may_stand_on_the_direction_or_the_load_but_not_on_both(tmp_path):
    text = NODES + MEMBERS + SUPPORTS + "Node|Load|Direction\n3|6|+X\n3|10|-Y"
    assert_is_the_triangle(kingpost.read(text_file(tmp_path / "a.csv", text)))
    assert "a sign as well" in refusal(text_file(tmp_path / "a.csv", text.replace("10|-Y", "-10|-Y")))


def test_an_unknown_force_is_a_reaction_only_where_the_node_is_held(tmp_path):
    nodes = "Node|x|y|u|v|Fx|Fy\n1|0|0|0|0|?|?\n2|4|0|?|0|0|unknown\n3|4|3|?|?|6|-10\n\n"
    assert_is_the_triangle(kingpost.read(text_file(tmp_path / "a.csv", nodes + MEMBERS)))
    assert "a.csv:F4" in refusal(text_file(tmp_path / "a.csv", nodes.replace("|6|", "|?|") + MEMBERS))


@pytest.mark.parametrize(
    ("headers", "ids"),
    [
        ("Node|Case 1||Case 2\n|Fx|Fy|Fx|Fy", ["1", "2"]),
        ("|Dead||Wind\nNode|Fx [kN]|Fy [kN]|Fx [kN]|Fy [kN]", ["Dead", "Wind"]),
        ("Node|Fx (dead)|Fy (dead)|Fx (wind)|Fy (wind)", ["dead", "wind"]),
    ],
)
def test_load_cases_side_by_side(tmp_path, headers, ids):
    model = kingpost.read(text_file(tmp_path / "a.csv", f"{NODES}{MEMBERS}{SUPPORTS}{headers}\n3|0|-10|6|0"))
    assert [case.id for case in model.load_cases] == ids
    assert [case.member("2").N for case in kingpost.solve(model)] == pytest.approx([-10, -4.5])


@pytest.mark.parametrize("loads", ["Node|Fx|Fy|Fx|Fy\n3|0|-10|6|0", "Node|Fx|Fy|Fy\n3|6|-10|5", "Node|Fy|Fy\n3|-10|5"])
def test_repeated_loads_with_no_names_are_refused(tmp_path, loads):
    text = NODES + MEMBERS + SUPPORTS + loads
    assert "repeats an earlier column" in refusal(text_file(tmp_path / "a.csv", text))


def test_forces_under_reactions_or_restraints_are_no_loads(tmp_path):
    headers = "Node|x|y|Restraints (1 = fixed)||Loads||Reactions\n|||Fx|Fy|Fx|Fy|Fx|Fy\n"
    rows = "1|0|0|1|1|0|0|-6|-4.5\n2|4|0|0|1|0|0|0|14.5\n3|4|3|0|0|6|-10\n\n"
    model = kingpost.read(text_file(tmp_path / "a.csv", headers + rows + MEMBERS))
    assert_is_the_triangle(model)
    assert kingpost.solve(model).cases[0].reaction("2")["fy"] == pytest.approx(14.5)


CANTILEVER = "Node|x|y|Support\n1|0|0|fixed\n2|4|0|\n\nMember|i|j|E|A|I\n1|1|2|2e8|0.01|1e-4\n\n"


@pytest.mark.parametrize(
    "loads", ["Direction\n1|3|down", "Direction\n1|-3|global Y", "Direction\n1|-3|local", "L\n1|-3|4"]
)
def test_what_stands_beside_a_member_load_counts(tmp_path, loads):
    model = kingpost.read(text_file(tmp_path / "a.csv", f"{CANTILEVER}Member|wy|{loads}"))
    assert kingpost.solve(model).cases[0].reaction("1")["fy"] == pytest.approx(12)


@pytest.mark.parametrize(
    ("loads", "why"),
    [
        ("Direction\n1|-3|X", "is not the axis of 'wy'"),
        ("Direction\n1|-3|down", "a sign as well"),
        ("Length\n1|-3|2", "not the length of member 1"),
        ("Angle\n1|-3|30", "'Angle', which holds '30'"),
        ("T\n1|-3|25", "'T', which holds '25'"),
        ("Fy\n1|-3|25", "'Fy', which holds '25'"),
        ("wy\n1|-3|-2", "'wy', which holds '-2'"),
    ],
)
def test_what_would_change_a_member_load_is_not_passed_over(tmp_path, loads, why):
    assert why in refusal(text_file(tmp_path / "a.csv", f"{CANTILEVER}Member|wy|{loads}"))


def test_a_lone_w_and_tension_only_are_no_old_results(tmp_path):
    nodes = "Node|X|Y|W\n1|0|0|2.5\n2|4|0|2.5\n3|4|3|5\n\n"
    assert "under 'W'" in refusal(text_file(tmp_path / "a.csv", nodes + MEMBERS + SUPPORTS + LOADS))
    members = MEMBERS.replace("|A", "|A|Tension only").replace("0.002", "0.002|yes")
    assert "'Tension only'" in refusal(text_file(tmp_path / "a.csv", NODES + members + SUPPORTS + LOADS))


@pytest.mark.parametrize(
    ("loads", "why"),
    [
        ("Member|Type|wy|a\n1|point|-3|1", "does not go with a point load"),
        ("Member|P|Position (%)\n1|-3|2", "'%' is not a unit"),
        ("Clockwise moments are positive\n\nNode|M\n2|8", "makes clockwise moments positive"),
    ],
)
def test_a_load_that_means_something_else_is_refused(tmp_path, loads, why):
    assert why in refusal(text_file(tmp_path / "a.csv", CANTILEVER + loads))


@pytest.mark.parametrize(
    ("loads", "reaction", "why"),
    [
        ("Member|wy|P|a\n1|-3|-10|1", 22, "covers the member"),
        ("Member|wy1|wy2\n1|-3|", 12, "makes the load uniform"),
        ("Gravity loads\nNode|Fy|M\n2|8|1", -8, "act upward"),
        ("Node|Fy|M\n2|-8|1\n\nInclude self weight|yes", 8, "no self weight is added"),
        ("Node|Fy|M\n2|-8|1\n\nInclude self weight|no", 8, ""),
        ("Counter-clockwise is positive\n\nNode|Fy|M\n2|-8|1\n\nSelf weight is neglected", 8, ""),
    ],
)
def test_a_load_that_may_mean_something_else_is_pointed_out(tmp_path, loads, reaction, why):
    model = kingpost.read(text_file(tmp_path / "a.csv", CANTILEVER + loads))
    assert kingpost.solve(model).cases[0].reaction("1")["fy"] == pytest.approx(reaction)
    assert [why in each for each in warnings_of(model)] == [True] * bool(why)
