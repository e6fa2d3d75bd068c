"""One triangle, laid out in the ways that people lay out their sheets."""

import pytest

import kingpost
from support.sheets import (
    LOADS,
    MEMBERS,
    NODES,
    SUPPORTS,
    TRIANGLE,
    assert_is_the_triangle,
    text_file,
    warnings_of,
    workbook,
)

LAYOUTS = {
    "stacked": TRIANGLE,
    "stacked with no gaps": TRIANGLE.replace("\n\n", "\n"),
    "a blank row after every row": TRIANGLE.replace("\n", "\n\n"),
    "tables in another order": LOADS + SUPPORTS + MEMBERS + NODES,
    "capitals and stray spaces": TRIANGLE.upper().replace("|", " | "),
    "counts above the tables": "Number of nodes|3\nNumber of loads|1\n\n" + TRIANGLE.replace("Node|X", "Sl. No.|X"),
    "across the sheet": """
Node|1|2|3
X|0|4|4
Y|0|0|3
Support|pin|roller|
Fx|||6
Fy|||-10

Member|1|2|3
Start|1|2|1
End|2|3|3
E|2e8|2e8|2e8
A|0.002|0.002|0.002
""",
    "letters that are header words": """
Joint|x|y
A|0|0
E|4|0
I|4|3

Bar|From|To
AE|A|E
EI|e|i
AI|A|I

Joint|Type
A|Pin
E|Roller

Joint|Px|Py
I|6|-10

E =|2e8
A =|0.002
""",
    "two rows of headers": """
ARMADURA 1

Nudo|Coordenadas||Restricciones (1 = fijo)||Cargas|
|X|Y|X|Y|X|Y
1|0|0|1|1||
2|4|0|0|1||
3|4|3|0|0|6|-10

Barra|Nudos||Área|Módulo de elasticidad
|Inicial|Final||
1|1|2|0.002|2e8
2|2|3|0.002|2e8
3|1|3|0.002|2e8
""",
    "a row of units": """
Nó|X|Y
|(m)|(m)
1|0|0
2|4|0
3|4|3

Elemento|Nó inicial|Nó final|Área|E
-|-|-|cm²|GPa
1|1|2|20|200
2|2|3|20|200
3|1|3|20|200

Apoios
Nó|Restrição X|Restrição Y
1|sim|sim
2|não|sim

Forças
Nó|Fx|Fy
|kN|kN
3|6|-10
""",
    "side by side under titles, at different heights": """
|NODOS||||ELEMENTOS
|N°|X|Y||N°|Ni|Nj|E|A
|1|0|0||1|1|2|2e8|0.002
|2|4|0||2|2|3|2e8|0.002
|3|4|3||3|1|3|2e8|0.002
|
|APOYOS
|Nodo|Rx|Ry||CARGAS
|1|1|1||Nodo|X|Y
|2|0|1||3|6|-10
|||||Total|6|-10
""",
    "touching, from 0, with no ids": """
x|y|n1|n2|EA|Node|BC|Load node|Force X|Force Y
0|0|0|1|4e5|0|xy|2|6|-10
4|0|1|2|4e5|1|y
4|3|0|2|4e5
""",
    "an index with no header": "|x|y\n0|0|0\n1|4|0\n2|4|3\n\n|start|end|E|A\n0|0|1|2e8|0.002\n1|1|2|2e8|0.002\n"
    "2|0|2|2e8|0.002\n\nnode|fix_x|fix_y\n0|True|True\n1|False|True\n\nnode|fx|fy\n2|6|-10",
    "members by their ends, and the rest by points": """
x1|y1|x2|y2|E|A
0|0|4|0|2e8|0.002
4|0|4|3|2e8|0.002
0|0|4.0000000001|3|2e8|0.002

Supports
x|y|Type
0|0|pinned
4|0|roller

Loads
x|y|Fx|Fy
4|3|6|-10
""",
    "worked columns, subheadings, totals and notes": NODES
    + """Elem.|Nodo i|Nodo j|L|cos θ|sen θ|A|E|EA/L|Fuerza axial|Esfuerzo|Observaciones
Cuerda inferior
1|1|2|4|1|0|0.002|2e8|100000|0|0|ok
Alma
2|2|3|3|0|1|0.002|2e8|133333|-14.5|-7250
3|1|3|5|0.8|0.6|0.002|2e8|80000|7.5|3750
4
Total|||12

Nota: todas las barras son de acero

"""
    + SUPPORTS
    + LOADS,
    "one row to a freedom": NODES + MEMBERS + "Restraints\nNode|DOF\n1|1\n1|2\n2|2\n\n"
    "Loads\nNode|Direction|Magnitude\n3|X|6\n3|Y|-4\n3|vertical|-6",
    "prescribed movements": NODES + MEMBERS + "Node|u|v\n1|0|0\n2||0\n\n" + LOADS,
    "a legend that makes 0 held": NODES + MEMBERS + "0 = fixed; 1 = free\nNode|ux|uy\n1|0|0\n2|1|0\n3|1|1\n\n" + LOADS,
    "free flags": NODES + MEMBERS + "Nudo|Libre X|Libre Y\n1|0|0\n2|1|0\n3|1|1\n\n" + LOADS,
    "crosses": NODES + MEMBERS + "Supports\nNode|X|Y\n1|x|x\n2||x\n\n" + LOADS,
    "catalogues": NODES
    + "Material|E\nwood|1e7\nsteel|2e8\n\nSection|Area\nL50|0.002\nL80|0.004\n\n"
    + "Member|Node A|Node B|Section|Material\n1|1|2|L50|Steel\n2|2|3|l50|steel\n3|1|3|L50|steel\n\n"
    + SUPPORTS
    + LOADS,
    "properties by member, and both ends in a cell": NODES
    + "Member|Nodes\n1|1-2\n2|2-3\n3|1-3\n\nMember|A|E\n3|0.002|2e8\n2|0.002|2e8\n1|0.002|2e8\n\n"
    + SUPPORTS
    + LOADS,
    "properties by group": NODES
    + "Member|i|j|Group\n1|1|2|chord\n2|2|3|web\n3|1|3|web\n\nGroup|A|E\nchord|0.001|2e8\nweb|0.002|2e8\n\n"
    + SUPPORTS
    + LOADS,
    "freedoms numbered by hand": "Nudo|x|y|gdl x|gdl y\n1|0|0|4|5\n2|4|0|3|6\n3|4|3|1|2\n\n"
    + MEMBERS
    + "GDL|Fuerza|Desplazamiento\n1|6|\n2|-10|\n3|0|\n4||0\n5||0\n6||0",
    "reactions beside the nodes": TRIANGLE.replace("X|Y\n1|0|0\n2|4|0", "X|Y|Rx|Ry\n1|0|0|-6|-4.5\n2|4|0||14.5"),
    "x and z": TRIANGLE.replace("X|Y", "X|Z").replace("Fy", "Fz"),
    "old results below": TRIANGLE
    + "Node|ux|uy\n1|0|0\n2|0|0\n3|0.0002|-0.0001\n\nReactions\nNode|Fx|Fy\n1|-6|-4.5\n2|0|14.5\n\n"
    + "Member|i|j|Force|Stress\n1|1|2|0|0\n2|2|3|-14.5|-7250\n3|1|3|7.5|3750",
    "counts and values for all": "Number of nodes|3\nNumber of members|3\nUnits: kN, m\nYoung's modulus|200|GPa\n"
    "Area = 20 cm2\n\n" + NODES + "Start node|End node\n1|2\n2|3\n1|3\n\n" + SUPPORTS + LOADS,
    "names cited by number": TRIANGLE.replace("1|0|0\n2|4|0\n3|4|3", "N1|0|0\nN2|4|0\nN3|4|3"),
    "ids with decimals": TRIANGLE.replace("1|1|2|", "1.0|1.0|2.0|"),
    "loads that are numbered": NODES
    + MEMBERS
    + SUPPORTS
    + "Load No.|Node No.|Horizontal load|Vertical load\n1|3|6|-10",
    "a lone E": NODES + "Barra|Desde|Hasta|A||E\n1|1|2|0.002||2e8\n2|2|3|0.002\n3|1|3|0.002\n\n" + SUPPORTS + LOADS,
}


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize("ending", ["xlsx", "csv"])
def test_layout(tmp_path, name, ending):
    path = tmp_path / f"truss.{ending}"
    workbook(path, Sheet1=LAYOUTS[name]) if ending == "xlsx" else text_file(path, LAYOUTS[name])
    model = kingpost.read(path)
    assert_is_the_triangle(model)
    assert [text for text in warnings_of(model) if "EA" not in text] == []


def test_sheets_are_known_by_their_names(tmp_path):
    path = workbook(
        tmp_path / "treliça.xlsx",
        Coordenadas="ID|x|y\n1|0|0\n2|4|0\n3|4|3",
        Barras=MEMBERS,
        Apoios="ID|x|y\n1|1|1\n2|0|1",
        Cargas="ID|x|y\n3|6|-10",
        Reações="Nó|Fx|Fy\n1|-6|-4.5",
    )
    assert_is_the_triangle(kingpost.read(path))


def test_a_folder_of_tables(tmp_path):
    for name, text in {"a.csv": NODES, "bars.tsv": MEMBERS, "supports.csv": SUPPORTS, "loads.CSV": LOADS}.items():
        text_file(tmp_path / name, text, "\t" if name.endswith("tsv") else ";")
    assert_is_the_triangle(kingpost.read(tmp_path))


@pytest.mark.parametrize("name", ["loads", "results", "supports", "case 2"])
def test_the_name_of_a_file_with_all_the_tables_means_nothing(tmp_path, name):
    for path in (text_file(tmp_path / f"{name}.csv", TRIANGLE), workbook(tmp_path / "a.xlsx", **{name: TRIANGLE})):
        model = kingpost.read(path)
        assert_is_the_triangle(model)
        assert model.load_cases[0].id == "1"


def test_titled_load_tables_are_separate_cases(tmp_path):
    loads = "Dead\nNode|Fx|Fy\n3|0|-10\n\nWind\nNode|Fx|Fy\n3|6|0\n\nCombination|Dead|Wind\nULS|1.2|1.5"
    results = kingpost.solve(kingpost.read(text_file(tmp_path / "a.csv", NODES + MEMBERS + SUPPORTS + loads)))
    posts = {case.id: case.member("2").N for case in results.cases}
    assert posts == pytest.approx({"Dead": -10, "Wind": -4.5, "ULS": -18.75})


def test_a_case_that_is_named_once_covers_its_rows(tmp_path):
    loads = "Caso|Nudo|Fx|Fy\nCM|3|0|-4\n|3|0|-6\nViento|3|6|0"
    results = kingpost.solve(kingpost.read(text_file(tmp_path / "a.csv", NODES + MEMBERS + SUPPORTS + loads)))
    assert {case.id: case.member("2").N for case in results.cases} == pytest.approx({"CM": -10, "Viento": -4.5})


BEAM = "Node|x|y|Support\n1|0|0|fixed\n2|6|0|fixed\n\n"
BEAMS = {
    "a column of the members": BEAM + "Member|I|J|E|A|I|wy\n1|1|2|2e8|0.01|1e-4|-10",
    "typed rows": BEAM + "Barra|Ni|Nj|E|b|h\n1|1|2|2e7|0.3|0.5\n\n"
    "Barra|Tipo|Dirección|Valor|a|b\n1|uniforme|Y global|-10|0|2\n1|distribuida|y local|-10|2|",
    "two triangles": BEAM + "Member|i|j|E|Ix|A\n1|1|2|2e8|1e-4|0.01\n\nMember|q1|q2\n1|-10|0\n1|0|-10",
    "x alone": "Node|x|Support\n1|0|fixed\n2|6|fixed\n\nMember|i|j|E|A|I|UDL\n1|1|2|2e8|0.01|1e-4|-10",
}


@pytest.mark.parametrize("name", BEAMS)
def test_a_uniform_load_on_a_fixed_beam(tmp_path, name):
    (case,) = kingpost.solve(kingpost.read(text_file(tmp_path / "a.csv", BEAMS[name]))).cases
    assert case.reaction("1") == pytest.approx({"fx": 0, "fy": 30, "mz": 10 * 6**2 / 12})


def test_a_point_load_and_a_hinge(tmp_path):
    text = BEAM + "Member|i|j|E|A|I|Hinge j\n1|1|2|2e8|0.01|1e-4|yes\n\nMember|P|Distance\n1|-16|3"
    (case,) = kingpost.solve(kingpost.read(text_file(tmp_path / "a.csv", text))).cases
    assert case.reaction("1") == pytest.approx({"fx": 0, "fy": 11, "mz": 3 * 16 * 6 / 16})


@pytest.mark.parametrize(
    "supports",
    [
        "Node|Fixed X|Fixed Y|Fixed Z\n1|1|1|1\n2|1|1|0",
        "Supports\nNode|Ux|Uy|Uz\n1|yes|yes|yes\n2|yes|yes|no",
        "Nudo|Apoyo\n1|Empotrado\n2|Fijo",
    ],
)
def test_the_supports_of_a_propped_cantilever(tmp_path, supports):
    text = f"Node|x|y\n1|0|0\n2|6|0\n\nMember|i|j|E|A|I|wy\n1|1|2|2e8|0.01|1e-4|-10\n\n{supports}"
    (case,) = kingpost.solve(kingpost.read(text_file(tmp_path / "a.csv", text))).cases
    assert case.reaction("1")["mz"] == pytest.approx(10 * 6**2 / 8)


def test_a_settlement_among_the_supports(tmp_path):
    text = "Node|x|y\n1|0|0\n2|6|0\n\nMember|i|j|E|A|I\n1|1|2|2e8|0.01|1e-4\n\n"
    text += "Supports\nNode|ux|uy|rz\n1|0|0|0\n2|0|-0.01|0"
    (case,) = kingpost.solve(kingpost.read(text_file(tmp_path / "a.csv", text))).cases
    assert case.reaction("1")["mz"] == pytest.approx(6 * 2e4 * 0.01 / 36)


@pytest.mark.parametrize(
    ("plain", "other"),
    [
        ("Member|i|j|E|A", "elem_id|n_start|n_end|youngs_mod|cs_area"),
        ("Member|i|j|E|A", "Member No|Near Node|Far Node|Modulus of Elasticity (E)|Area, A"),
        ("Member|i|j|E|A", "ELEMENTNO|STARTNODE|ENDNODE|E_VALUE|AREA"),
        ("Member|i|j|E|A", "Nº Barra|Nudo de origen|Nudo de llegada|Mód. Elasticidad|Sección"),
        ("Member|i|j|E|A", "Número do elemento|Nó de início|Nó de fim|Módulo de Young|Área da seção"),
        ("Member|i|j|E|A", "e|n1|n2|E|A"),
        ("Node|X|Y", "Unnamed: 0|x|y"),
        ("Node|Fx|Fy", "Node|ext_force_x|Y Magnitude"),
        ("1|pinned\n2|roller", "1|segundo género\n2|primer género"),
        ("Node|Support\n1|pinned\n2|roller", "Node|Prescribed displacement X|Prescribed displacement Y\n1|0|0\n2|-|0"),
        ("Node|X|Y", "Pto|Xi|Yi"),
        ("Node|X|Y", "Joint #|X Co-ordinate|y_loc"),
        ("Node|Fx|Fy", "Loaded node|Force in X direction|Applied force y"),
        ("Node|Fx|Fy\n3|6|-10", "Node|Load|Angle (deg)\n3|6|0\n3|10|270"),
        ("1|pinned\n2|roller", "1|Fijo\n2|Apoyo de rodillo"),
        ("Node|Support\n1|pinned\n2|roller", "Node|is_fixed_x|Vertical restraint\n1|1|1\n2|0|1"),
        ("Node|Support\n1|pinned\n2|roller", "Node|X (0 if fixed)|Y (0 if fixed)\n1|0|0\n2|1|0"),
        ("Node|Support\n1|pinned\n2|roller", "Support|Node|Support X|Support Y\n1|1|1|1\n2|2|0|1"),
    ],
)
def test_other_words(tmp_path, plain, other):
    assert_is_the_triangle(kingpost.read(text_file(tmp_path / "a.csv", TRIANGLE.replace(plain, other), "\t")))
