"""Art2D and Art3D input, as text and as notebooks."""

import re

import pytest
from pytest import approx

import kingpost
from support import SAMPLES, assert_case_passes, assert_matches, corpus, load_case, run
from support.languages import errors_of, only_error, read_text, said
from support.mutation import assert_survives_damage

TRUSS = """nudos = 3; barras = 2; e = 2*^7
coordenadas = {{0, 0}, {4, 3},
  {8, 0}}
croquis = {{1, 2, 1}, {2., 3., 1.}}; areas = {0.01}
apoyos = {{1, 0, 0}, {3, 0, 0}}
cargas = {{{2, 0, -6}}}
"""


def notebook(*cells):
    inputs = "".join(f'Cell[BoxData[{cell}], "Input", CellLabel->"In[1]:="],\n' for cell in cells)
    lines = "".join(f'Cell["{line}", "Input"],\n' for line in TRUSS.replace(",\n", ",").splitlines())
    ignored = 'Cell[BoxData[RowBox[{"e", "=", "1"}]], "Output"], Cell["e = 1", "Input", Evaluatable->False]'
    group = f"Cell[CellGroupData[{{{lines}{inputs}{ignored}}}, Open]]"
    return f"(* (* saved *) Notebook[{{ *)\nNotebook[{{\n{group}}}, A:>(#&)]"


def test_the_sample_is_in_equilibrium_with_its_chord():
    model = kingpost.read(SAMPLES / "pratt-footbridge.wl")
    assert not said(model, "warning")
    assert approx(-(3.6 * 6 - 2.4 * 3) / 2.25) == kingpost.solve(model).cases[0].member("6").N


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2.1`*^7", 2.1e7),
        ("0.5`16. 2 (1 + 2)", 3),
        ("5 10^-3", 0.005),
        ("-2^2 + 2^3^2", 508),
        ("1/2 4 - -1", 3),
        ("12/2/3", 2),
        ("2 +\n 3", 5),
        ("2\n - 3", 2),
        ("1 (* a (* nested\n *) one *) + 1", 2),
        ("10 Cos[60 Degree] + Sqrt[16] + Sin[\\[Pi]]", 9),
        ("10 Sin[30°] − 1", 4),
        ("Length[Table[k, {k, 0, 1, 0.1}]] // N", 11),
        ("Last[Flatten[Table[10 i + j, {i, 3}, {j, i}]]]", 33),
        ("Which[1 > 2, 1, 1 < 2 <= 2 && !(1 == 2) || False, 7]", 7),
        ("If[EvenQ[6/3], Mod[-1, 5], 9]", 4),
        ("({{1, 2}, {3, 4}} 2 + 1)[[2, -1]]", 9),
        ("Union[{{2, 1}, {1, 5}}, {{1, -5}}][[2]][[2]]", 5),
        ("Max[Transpose[{{1, 9}, {3, 4}}][[All, 2]]]", 4),
        ("(a = {}; Do[AppendTo[a, k^2], {k, {2, 3}}]; a[[1]] += 1; a[[1]] a[[2]])", 45),
        ("(k = 7; Table[k, {k, 2}]; k)", 7),
        ("1\\\n2", 12),
    ],
)
def test_expressions(tmp_path, expression, value):
    assert approx(value) == read_text(tmp_path, f"{TRUSS}e = {expression}").materials[0].E


@pytest.mark.parametrize(
    ("boxes", "value"),
    [
        ('RowBox[{"e", "=", RowBox[{"6", "/", FractionBox[RowBox[{"1", "+", "2"}], "4"]}]}]', 8),
        ('RowBox[{"e", "=", RowBox[{"2", SuperscriptBox["10", RowBox[{"-", "1"}]], SqrtBox["9"]}]}]', 0.6),
        ('{RowBox[{"\\[Alpha]", "=", "3"}], "\\[IndentingNewLine]", RowBox[{"e", "=", "\\[Alpha]"}]}', 3),
        ('RowBox[{"e", "=", "Max", "[", "(", "\\[NoBreak]", GridBox[{{"1", "12\\\n3"}}, A->{1}], ")", "]"}]', 123),
        ('RowBox[{"(*", ButtonBox["a"], "\\"", "*)", "e", "=", StyleBox["5", Bold]}]', 5),
        ("\\(\\(e = 2.1\\ \n 10\\^\\(-1\\);\\)\\)", 0.21),
        ("\\(e = 6/\\(1 + 2\\)\\/4\\)", 8),
        ("\\(\\(a = \\@\\(7 + 9\\)\\)\\n\\(e = a\n + 1\\)\\)", 5),
        ('RowBox[{"e", "=", "Max", "[", GridBox[{{"1", \\(-\\(-5\\)\\)}}], "]"}]', 5),
    ],
)
def test_boxes(tmp_path, boxes, value):
    assert approx(value) == read_text(tmp_path, notebook(boxes)).materials[0].E


def test_zero_is_held_one_is_free_and_the_rest_are_springs(tmp_path):
    model = read_text(tmp_path, f"{TRUSS}apoyos = {{{{1, 0, 1}}, {{3, 500, 0}}}}")
    assert [(each.fixed, each.springs) for each in model.supports] == [(("ux",), {}), (("uy",), {"ux": 500})]


@pytest.mark.parametrize(("second", "kept", "total"), [(-4, 4, 10), (-6, 6, 12)])
def test_the_last_row_for_a_node_wins_unless_the_user_asks_for_the_sum(tmp_path, second, kept, total):
    text = f"{TRUSS}cargas = {{Union[{{{{2, 0, {second}}}}}, cargas[[1]]]}}"
    original, added = read_text(tmp_path, text), read_text(tmp_path, text, add_repeated_loads=True)
    assert len(said(original, "warning")) == 1 and not said(added, "warning")
    assert [kingpost.solve(model).cases[0].reaction("1")["fy"] for model in (original, added)] == approx(
        [kept / 2, total / 2]
    )


def test_a_plot_is_left_out_when_loss_is_allowed(tmp_path):
    text = f"{TRUSS}Graphics[Point[#] & /@ coordenadas]\n% // Show\ne = 5"
    assert len(errors_of(tmp_path, text)) == 2
    assert read_text(tmp_path, text, allow_loss=True).materials[0].E == 5


def test_a_missing_comma_between_rows_warns(tmp_path):
    model = read_text(tmp_path, TRUSS.replace("{2, 0, -6}", "{2, 0, -6} {1, 0, -1}"))
    assert "multiplies" in said(model, "warning")[0]


def test_random_loads_are_the_same_each_time_and_warn_once(tmp_path):
    text = f"{TRUSS}cargas = {{{{{{2, Random[Real, {{3, 7}}], RandomReal[{{3, 7}}]}}}}}}"
    model = read_text(tmp_path, text)
    (load,) = model.load_cases[0].nodal
    assert 3 <= load.fx <= 7 and 3 <= load.fy <= 7 and load.fx != load.fy
    assert model == read_text(tmp_path, text) and len(said(model, "warning")) == 1


@pytest.mark.parametrize(
    "reading",
    [
        'ReadList["puntos.dat", Number, RecordLists -> True]',
        'ReadList["C:\\\\Art\\\\" <> "Puntos.dat", {Number, Number}]',
        'Import[FileNameJoin[{NotebookDirectory[], "puntos.dat"}], "Table"]',
    ],
)
def test_tables_come_from_files_beside_the_input(tmp_path, reading):
    (tmp_path / "puntos.dat").write_bytes(b"0 0\r\n\r\n4.\t.3E1\r\n8 0")
    assert read_text(tmp_path, f"{TRUSS}coordenadas = {reading}") == read_text(tmp_path, TRUSS)


def test_a_file_outside_the_folder_is_not_read(tmp_path):
    (tmp_path / "job").mkdir()
    (tmp_path / "puntos.dat").write_text("0 0\n4 3\n8 0")
    text = f'{TRUSS}SetDirectory[".."]; coordenadas = ReadList["../puntos.dat", Number, RecordLists -> True]'
    assert "outside" in only_error(tmp_path / "job", text).message


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("nudos = 4", "nudos is 4, but coordenadas has 3 items"),
        ("e = Integrate[x, x]; areas = {e}", "Integrate (once, on line 7)"),
        ("f[x_] := x", "SetDelayed (once"),
        ("areas = Sqrt /@ areas", "Map (once"),
        ("<< otros.m", "Get (once"),
        ("areas = {5e-3}", "5e-3 is not a number"),
        ("e = 21.000.000", "21.000.000 is not a number"),
        ("e = 2,1", "',' cannot stand here"),
        ("e = 1/0", "has no value for 1 and 0"),
        ("e = 9^9^9^9", "has no value"),
        ("cargas = {hipo[2]}", "hipo[2] has no value"),
        ("cargas = {{{2, 0, -6,5}}}", "row 1 of load case 1 is {2, 0, -6, 5}"),
        ("cargas = {{Which[False, 1]}}", "row 1 of load case 1 is Null"),
        ("croquis = {{1, 2, 1}, {2, 3, 2}}", "type 2, which does not exist"),
        ("areas = {0.01", "this { is never closed"),
        ("(* open", "never closed"),
        ("a = Table[0, {10^9}]", "past the limit"),
        ("a = Table[Table[0, {3000}], {3000}]", "past the limit"),
        ("a = Table[{0, 0, 0, k}, {k, 4999999}]", "past the limit"),
        ("a = {1}; Do[a = {a, a}, {60}]; Flatten[a]", "past the limit"),
        ("a = {1}; Do[a = Join[a, a], {60}]", "past the limit"),
        ("a = " + "{" * 100_000, "past the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_is_named_at_its_line(tmp_path, line, message):
    error = only_error(tmp_path, TRUSS + line)
    assert message in error.message
    assert error.place.line == 7


@pytest.mark.parametrize(
    "text", ["Notebook[{" + "RowBox[{" * 100_000, notebook()[:-40], TRUSS + "e = " + "- " * 5000 + "1"], ids=len
)
def test_deep_or_cut_files_give_one_error(tmp_path, text):
    assert len(errors_of(tmp_path, text)) == 1


@pytest.mark.parametrize(
    "text",
    [(SAMPLES / "pratt-footbridge.wl").read_text("utf-8"), notebook("\\(e = 1\\/\\@2\\)", 'GridBox[{{SqrtBox["2"]}}]')],
    ids=["text", "notebook"],
)
def test_damage_gives_a_model_or_a_diagnostic(tmp_path, text):
    assert_survives_damage(text.encode(), tmp_path / "damaged.txt", "--from", "art")


@pytest.mark.parametrize("name", ["book", "art2d/entradas", "art3d/entradas"])
def test_the_originals_results(name):
    assert_case_passes(corpus("art", f"{name}.case.json"))


def test_art3d_warns_of_the_seven_snow_loads_that_it_loses():
    warnings = said(kingpost.read(corpus("art", "art3d", "entradas.nb")), "warning")
    assert [int(re.search(r"case 3 .* on node (\d+)", each)[1]) for each in warnings] == [13, 14, 15, 19, 20, 21, 25]


def test_the_dome_carries_its_snow_but_its_wind_moves_a_mechanism():
    path, case = corpus("art", "dome", "entradas.nb"), load_case(corpus("art", "dome", "entradas.case.json"))
    model = kingpost.read(path)
    assert_matches(kingpost.solve(model.replace(load_cases=model.load_cases[:1])), case["expected"], case["tolerance"])
    assert "62, 73, 86 and 97" in run("solve", path).err
