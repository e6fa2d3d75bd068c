"""The ways in which input for a student's or teacher's own program is commonly laid out."""

import pytest

import kingpost
from kingpost.model.kinds import KINDS
from support import run
from support.sheets import (
    LOADS,
    MEMBERS,
    NODES,
    SUPPORTS,
    TRIANGLE,
    assert_is_the_triangle,
    refusal,
    warnings_of,
    workbook,
)

BARE_MEMBERS = "Member|i|j\n1|1|2\n2|2|3\n3|1|3\n\n"
GEOMETRY = NODES + MEMBERS
LAYOUTS = {
    "ends under any headers": TRIANGLE.replace("|i|j|", "|J1|J2|"),
    "one end under any header": TRIANGLE.replace("|i|j|", "|Nodo de inicio|Nodo extremo|"),
    "headers in two halves": TRIANGLE.replace("|X|Y", "|Node_X_Coord|Node_Y_Coord").replace(
        "|E|A", "|Young's Modulus of Elasticity|Area_A"
    ),
    "ends under A and B": TRIANGLE.replace("|i|j|E|A", "|A|B|E|Area"),
    "ends under Node twice": TRIANGLE.replace("|i|j|", "|Node|Node|"),
    "members named by their ends": "Joint|X|Y|Support|Fx|Fy\nA|0|0|pin\nB|4|0|roller\nC|4|3||6|-10\n\n"
    "Member|Area|E\nAB|0.002|2e8\nBC|0.002|2e8\nAC|0.002|2e8",
    "labelled cells just above the headers": "E =|2e8\nA =|0.002\n\n" + NODES + BARE_MEMBERS + SUPPORTS + LOADS,
    "a name, a symbol and a value": NODES + BARE_MEMBERS + "Módulo de Young|E|2e8\nÁrea|A|0.002\n\n" + SUPPORTS + LOADS,
    "an id and a name": "ID|Nombre|E\n1|Acero|2e8\n\n"
    + NODES
    + "Member|i|j|Material|A\n1|1|2|1|0.002\n2|2|3|Acero|0.002\n3|1|3|1|0.002\n\n"
    + SUPPORTS
    + LOADS,
    "a row for every node": GEOMETRY + "Fixed x|Fixed y\n1|1\n0|1\n0|0\n\nFx|Fy\n0|0\n0|0\n6|-10",
    "ways in words": GEOMETRY + SUPPORTS + "Node|Load|Direction\n3|10|Down\n3|8|right\n3|2|izquierda",
    "a value in a unit of force": GEOMETRY + SUPPORTS + "Node|Direction|Magnitude (kN)\n3|x|6\n3|y|-10",
    "two directions in a cell": GEOMETRY + LOADS + "Supports\nNode|Direction\n1|xy\n2|y",
    "support codes": GEOMETRY + LOADS + "Node|Support type (1=pin, 2=roller)\n1|1\n2|2",
    "columns that count rows": GEOMETRY + "Apoyo|Nudo|Tipo\n1|1|fijo\n2|2|rodillo\n\nCarga|Nudo|Fx|Fy\n1|3|6|-10",
    "one legend for two tables": GEOMETRY
    + "Supports\nNode|DOF (0 = x, 1 = y)\n1|0\n1|1\n2|1\n\nLoads\nNode|DOF|Value\n3|1|-10\n3|0|6",
    "zero for held, among freedom numbers": MEMBERS + LOADS + "Node|X|Y|GDL X|GDL Y\n1|0|0|0|0\n2|4|0|1|0\n3|4|3|2|3",
    "AE is a rigidity": NODES + "Member|i|j|AE\n1|1|2|4e5\n2|2|3|4e5\n3|1|3|4e5\n\n" + SUPPORTS + LOADS,
    "units in a note": "All dimensions in m, loads in kN\n\n"
    + TRIANGLE.replace("E|A", "E (GPa)|A (mm2)").replace("2e8|0.002", "200|2000"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(tmp_path, name):
    assert_is_the_triangle(kingpost.read(workbook(tmp_path / "a.xlsx", Data=LAYOUTS[name])))


@pytest.mark.parametrize("supports", ["Fixed DOFs\n1\n2\n4", "DOF|Value\n1|0\n2|0\n4|0"])
def test_freedoms_counted_node_by_node(tmp_path, supports):
    model = kingpost.read(workbook(tmp_path / "a.xlsx", Data=GEOMETRY, BC=supports, Loads="DOF|Value\n5|6\n6|-10"))
    assert_is_the_triangle(model)
    assert "node by node" in warnings_of(model)[0]


@pytest.mark.parametrize(
    "loads",
    [
        "Distributed loads\nElement|Fx|Fy\n1|0|-5",
        "Distributed loads\nID|Fx|Fy\n1|0|-5",
        "Cargas distribuidas\nElemento|Carga\n1|-5",
        "Node i|Node j|wy\n1|2|-5",
        "Elemento|Wi|Wf|Dirección\n1|5|5|Gravedad",
    ],
)
def test_uniform_load_on_a_cantilever(tmp_path, loads):
    beam = "Node|x|y|Support\n1|0|0|fixed\n2|4|0\n\nMember|i|j|E|A|I\n1|1|2|2e8|0.01|1e-4\n\n"
    (case,) = kingpost.solve(kingpost.read(workbook(tmp_path / "a.xlsx", Data=beam + loads))).cases
    assert case.displacement("2")["uy"] == pytest.approx(-5 * 4**4 / (8 * 2e4))


def test_a_rigidity_goes_with_the_cited_material_and_section(tmp_path):
    beam = "Node|x|y|Support|Fx|Fy\n1|0|0|fixed\n2|4|0||8|-3\n\nMember|i|j|Section|EA\n1|1|2|S|2e6\n\nSection|I\nS|1e-4"
    assert "without E" in refusal(workbook(tmp_path / "a.xlsx", Data=beam))
    model = kingpost.read(workbook(tmp_path / "a.xlsx", Data=beam + "\n\nMaterial|E\nsteel|2e8"))
    tip = kingpost.solve(model).cases[0].displacement("2")
    assert (tip["ux"], tip["uy"]) == pytest.approx((8 * 4 / 2e6, -3 * 4**3 / (3 * 2e4)))


@pytest.mark.parametrize("note", ["P = 10 kN at node 3", "A diagonals|0.001"])
def test_input_outside_the_tables_is_warned_of(tmp_path, note):
    (warning,) = warnings_of(kingpost.read(workbook(tmp_path / "a.xlsx", Data=TRIANGLE, Extra="Checked\n\n" + note)))
    assert "is in no table" in warning


@pytest.mark.parametrize("ending", ["xlsx", "csv", "json"])
@pytest.mark.parametrize("kind", KINDS)
def test_spanish_examples_have_spanish_names(tmp_path, kind, ending):
    run("new", path := tmp_path / f"a.{ending}", "--kind", kind, "--lang", "es")
    model = kingpost.read(path)
    assert (model.load_cases[0].id, model.materials[0].id) == ("muerta", "acero")
    assert not warnings_of(kingpost.solve(model))
