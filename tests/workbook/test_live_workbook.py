import io
import random

import numpy as np
import openpyxl
import pytest

import kingpost
from kingpost.formats.common.description import Job
from kingpost.formats.xlsx.report import writer
from kingpost.formats.xlsx.report.live import answers
from kingpost.formats.xlsx.report.live.formulas import Live, sqrt, text_of
from kingpost.model.blocks import Chapter
from kingpost.model.geometry import Geometry
from kingpost.model.records import DistributedMoment, PointMoment, SpreadLoad
from support import CASES, SAMPLES, as_cases, assert_matches, every_case, load_case, model_of
from support.office import converted
from support.random_models import random_model

SOUND = "Up to date with the model, and in equilibrium."
NOT_COVERED = {"grid-member-loads", "space-frame-every-feature", "space-frame-member-loads"}


def reference(name):
    return model_of(load_case(next(path for path in CASES if path.name.startswith(name))))


def workbook_of(model, methods=("stiffness",), lang="en", data_only=False, job=None):
    """With no figures, tables of cases or printed working, which take most of the time."""
    results = kingpost.solve(model)
    results.working = [Chapter(method, method) for method in methods]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(writer, "figures_to_draw", lambda _: ([], 0))
        patch.setattr(writer, "stacked", lambda _: [])
        data = writer.write_results(results, job or Job(lang=lang))
    return openpyxl.load_workbook(io.BytesIO(data), data_only=data_only, read_only=data_only)


def live_results(workbook):
    """In the shape of a results document's cases."""
    sorts = {"Displacements": "displacements", "Member forces": "members", "Reactions": "reactions"}
    cases, table, headers = {}, None, None
    for label, *values in workbook["Live results"].iter_rows(min_row=5, values_only=True):
        sort, _, case = str(label).partition(": ")
        if sort in sorts:
            table = cases.setdefault(case, {"id": case}).setdefault(sorts[sort], {})
        elif label in ("Node", "Member"):
            headers = [header.split()[::-1] for header in values if header]
        elif values[0] is not None:
            for (*end, name), value in zip(headers, values, strict=False):
                row = table.setdefault(label, {})
                (row.setdefault(end[0], {}) if end else row)[name] = value
    return list(cases.values())


def expected_of(model):
    cases = as_cases(kingpost.solve(model))
    for case in cases if model.kind != "plane_frame" else ():
        case["members"] = {id: {"N": member["N"]} for id, member in case["members"].items()}
    return cases


def covered(model):
    """The model, less what the formulas are documented not to cover."""
    for member in model.members:
        member.y_axis = None
        for end in "ij":
            setattr(member, f"releases_{end}", tuple(set(getattr(member, f"releases_{end}")) - {"ux"}))
    for case in model.load_cases if model.kind == "space_truss" else ():
        forces = (load for load in case.member if not isinstance(load, PointMoment | DistributedMoment))
        case.member = [load for load in forces if load.dir not in "yz"]
    return model


def changed(original, seed):
    """A copy in which every coordinate, property and load differs."""
    model, rng = original.checked_copy(), random.Random(seed)

    def vary(records, *names):
        for record in records:
            for name in names:
                if getattr(record, name, None):
                    setattr(record, name, getattr(record, name) * rng.uniform(0.85, 0.99))

    shortest = Geometry(model).lengths.min()
    for node in model.nodes:
        for axis in "xyz" if model.kind == "space_truss" else "xy":
            setattr(node, axis, 1.3 * getattr(node, axis) + rng.uniform(-0.05, 0.05) * shortest)
    for member, stretch in zip(model.members, Geometry(model).lengths / Geometry(original).lengths, strict=True):
        for step in member.segments:
            step.length *= float(stretch)
    vary(model.materials, "E", "G", "alpha", "weight_density")
    vary(model.sections, "A", "Iz", "Ay", "depth", "width")
    vary(model.members, "rigid_i", "rigid_j")
    vary(model.supports, "angle")
    for support in model.supports:
        support.springs = {name: 2 * stiffness for name, stiffness in support.springs.items()}
    for case in model.load_cases:
        vary(case.nodal, "fx", "fy", "fz", "mz")
        vary(case.member, "w1", "w2", "value", "a")
        for load in (each for each in case.member if isinstance(each, SpreadLoad) and each.b):
            load.b *= 1.05
        vary([*case.settlements, *case.temperature, *case.misfit], "ux", "uy", "uz", "rz", "dT", "gradient_y", "dL")
        case.self_weight = case.self_weight and tuple(1.1 * factor for factor in case.self_weight)
    for combination in model.combinations:
        combination.factors = {case: factor + 0.2 for case, factor in combination.factors.items()}
    return model


def yellow_cells(sheet):
    return [area.coord for rule in sheet.conditional_formatting for area in rule.sqref.ranges]


def edited(model, new, methods):
    """The workbook of the model, with the new one's numbers typed into its yellow cells."""
    workbook, other = workbook_of(model, methods), workbook_of(new, ())
    for sheet in (each for each in workbook if "not read as input" not in str(each["A1"].value)):
        for cell in yellow_cells(sheet):
            sheet[cell] = other[sheet.title][cell].value
    return workbook


def cell_under(sheet, header, row):
    title = next(cell for cells in sheet.iter_rows(max_row=6) for cell in cells if str(cell.value).split()[0] == header)
    return sheet.cell(title.row + row, title.column)


def edits():
    """By name: an edited workbook, and the model that it now holds."""
    names = ["ten-bar-truss-inclined", "space-truss-fourteen", "portal-inext", "plane-frame-shear", "plane-frame-heat"]
    models = [*map(reference, names), *(covered(random_model(seed)) for seed in (3, 1))]
    for k, model in enumerate(models):
        new = changed(model, k)
        yield f"follows {k}", edited(model, new, [("stiffness",), ("assembly",)][k % 2]), new
    model = reference("nine-bar")
    rewired, longer, flat = (workbook_of(model) for _ in range(3))
    rewired["Members"].cell(rewired["Members"].max_row, 2).value = "elsewhere"
    longer["Nodal loads"].append([cell.value for cell in longer["Nodal loads"][longer["Nodal loads"].max_row]])
    for row in range(len(model.nodes)):
        cell_under(flat["Nodes"], "x", row + 1).value = 0.3 * row
        cell_under(flat["Nodes"], "y", row + 1).value = 0.7 * row
    yield from (("rewired", rewired, None), ("longer", longer, None), ("flat", flat, None))


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """openpyxl drops the stored values, so every number here is one that LibreOffice worked out."""
    folder, models = tmp_path_factory.mktemp("live"), {}
    for name, workbook, model in edits():
        workbook.save(folder / f"{name}.xlsx")
        models[name] = model
    paths = converted([folder / f"{name}.xlsx" for name in models], "xlsx", folder)
    return {
        path.stem: (openpyxl.load_workbook(io.BytesIO(path.read_bytes()), True, data_only=True), models[path.stem])
        for path in paths
    }


@pytest.mark.parametrize("k", range(7))
def test_libreoffice_gets_the_solvers_results_for_the_changed_model(recalculated, k):
    workbook, model = recalculated[f"follows {k}"]
    assert_matches(live_results(workbook), expected_of(model), 1e-8)
    assert workbook["Live results"]["A3"].value == SOUND


@pytest.mark.parametrize(
    ("name", "alarm"), [("rewired", "OUT OF DATE"), ("longer", "OUT OF DATE"), ("flat", "NOT VALID")]
)
def test_an_edit_that_the_formulas_cannot_follow_is_announced(recalculated, name, alarm):
    workbook, _ = recalculated[name]
    assert workbook["Live results"]["A3"].value.startswith(alarm)


@every_case
def test_the_stored_values_are_the_published_results(case_file):
    case = load_case(case_file)
    model = model_of(case)
    workbook = workbook_of(model, data_only=True)
    if case_file.name.removesuffix(".case.json") in NOT_COVERED:
        assert "Live results" not in workbook.sheetnames
        return
    for each in case["expected"] if model.kind != "plane_frame" else ():
        each["members"] = {id: {"N": member["N"]} for id, member in each.get("members", {}).items()}
    assert_matches(live_results(workbook), case["expected"], case["tolerance"])


def test_the_working_is_matrix_formulas_stored_with_their_values():
    model = reference("four-springs")
    formulas, values = (workbook_of(model, data_only=stored)["Live solution"] for stored in (False, True))
    arrays = " ".join(cell.value.text for row in formulas.iter_rows() for cell in row if hasattr(cell.value, "text"))
    assert all(name in arrays for name in ("MMULT", "MINVERSE", "TRANSPOSE"))
    top = next(cell.row for cell in formulas["A"] if "K = aᵀ k a" in str(cell.value)) + 3
    K = list(values.iter_rows(top, top + 1, 2, 3, values_only=True))
    assert np.allclose(K, [[3, -2], [-2, 3]])


def test_a_model_that_is_not_covered_says_why():
    job = Job()
    workbook = workbook_of(kingpost.read(SAMPLES / "thesis-roof.aatd"), job=job)
    assert not any(name.startswith("Live") for name in workbook.sheetnames)
    assert any("no live formulas" in str(cell.value) for cell in workbook["Summary"]["A"])
    assert [each.severity for each in job.log.diagnostics if "not formulas" in each.message] == ["note"]


def test_formulas_that_disagree_with_the_solver_are_not_written(monkeypatch):
    monkeypatch.setattr(answers.Answers, "_reaction", lambda *_: [0.0, 0.0])
    assert "Live results" not in workbook_of(reference("nine-bar")).sheetnames


def test_the_spanish_workbook_names_its_own_sheets():
    workbook = workbook_of(reference("nine-bar"), lang="es")
    assert any("Nudos" in str(cell.value) for cell in workbook["Barras en vivo"]["B"])


def test_a_formula_keeps_the_order_of_its_arithmetic():
    a, b, c = (Live(value, name) for value, name in ((2, "A1"), (3, "B1"), (5, "C1")))
    formulas = {
        "A1-(B1-C1)": (a - (b - c), 4),
        "A1/(B1*C1)": (a / (b * c), 2 / 15),
        "-(A1^2)": (-(a**2), -4),
        "(-A1)^2": ((-a) ** 2, 4),
        "A1-B1*C1": (a + -b * c, -13),
        "SQRT((A1+B1)*C1)": (sqrt((a + b) * c + 0 * a), 5),
    }
    assert {text_of(live): float(live) for live, _ in formulas.values()} == {k: v for k, (_, v) in formulas.items()}
