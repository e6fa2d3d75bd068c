"""Frame3DD files, against closed forms and the program's own results."""

import re

import pytest
from pytest import approx

import kingpost
from support import SAMPLES, assert_case_passes, corpus, corpus_files, run
from support.languages import errors_of, only_error, read_text, said
from support.mutation import assert_survives_damage

GANTRY = (SAMPLES / "sign-gantry.3dd").read_text(encoding="utf-8")
BLOCKS = ("nodal", "uniform", "trapezoidal", "point", "temperature", "prescribed")


def case(gravity="0 0 0", **rows):
    blocks = [f"{len(rows[name].splitlines())}\n{rows[name]}" if name in rows else "0" for name in BLOCKS]
    return "\n".join([gravity, *blocks])


def cantilever(*cases, tip="4 0 0 0", roll=0, switches="0 0"):
    """E·Iz = 2000, E·Iy = 1000 and G·Asy = 1000."""
    member = f"1 1 2 0.01 1e-5 2e-5 1e-5 5e-6 1e-5 2e8 1e8 {roll} 8"
    head = f"Title\n2\n1 0 0 0 0\n2 {tip}\n1\n1 1 1 1 1 1 1\n1\n{member}\n{switches} 1 1 -1\n{len(cases)}"
    return "\n".join([head, *cases, "0"])


def tips(folder, text):
    return [each.displacement("2") for each in kingpost.solve(read_text(folder, text)).cases]


def test_the_sample_twists_its_post_by_the_wind_on_the_sign():
    model = kingpost.read(SAMPLES / "sign-gantry.3dd")
    assert not model.diagnostics
    assert kingpost.solve(model).cases[1].reaction("1")["mz"] == approx(-2.4 * 3 * 3.5)


@pytest.mark.parametrize(
    ("loads", "freedom", "expected"),
    [
        (case("0 0 -10"), "uz", -0.8 * 256 / 8000),
        (case(uniform="1 0 2 0\n1 0 1 0"), "uy", 3 * 256 / 16000),
        (case(trapezoidal="1 0 0 0 0 0 4 3 0 0 0 0 0"), "uy", 3 * 256 / 30 / 2000),
        (case(point="1 6 0 0 1"), "ux", 6 / 2e6),
        (case(temperature="1 1e-5 0.2 0 10 -10 0 0"), "rz", -1e-5 * 100 * 4),
        (case(prescribed="1 0 0 0 0 0 0.01"), "uy", 0.04),
    ],
    ids=range(6),
)
def test_each_load_moves_the_tip_as_beam_theory_says(tmp_path, loads, freedom, expected):
    assert tips(tmp_path, cantilever(loads))[0][freedom] == approx(expected)


def test_roll_and_shear(tmp_path):
    push = case(nodal="2 0 3 0 0 0 0")
    assert tips(tmp_path, cantilever(push, roll=90))[0]["uy"] == approx(3 * 64 / 3000)
    assert tips(tmp_path, cantilever(push, switches="1 0"))[0]["uy"] == approx(3 * 64 / 6000 + 12 / 1000)


def test_a_column_barely_out_of_plumb_takes_the_axes_of_a_sloping_one(tmp_path):
    assert read_text(tmp_path, cantilever(case(), tip="0 1e-12 4 0")).members[0].y_axis == approx((-1, 0, 0))


def test_each_case_has_its_own_gravity_and_alpha(tmp_path):
    first, second = case("0 0 -10", temperature="1 1e-5 1 1 5 5 5 5"), case("0 0 -2", temperature="1 3e-5 1 1 5 5 5 5")
    moved = tips(tmp_path, cantilever(first, second))
    assert [each[name] for each in moved for name in ("ux", "uz")] == approx([2e-4, -0.0256, 6e-4, -0.00512])


def test_a_second_nodal_load_replaces_the_first_with_a_warning(tmp_path):
    model = read_text(tmp_path, cantilever(case(nodal="2 1 0 0 0 0 0\n2 0 5 0 0 0 0")))
    assert [(load.fx, load.fy) for load in model.load_cases[0].nodal] == [(0, 5)]
    assert "replaces" in said(model, "warning")[0]


def test_second_order_and_radii_warn(tmp_path):
    model = read_text(tmp_path, cantilever(case(), tip="4 0 0 0.2", switches="0 1"))
    geom, radius = said(model, "warning")
    assert "geometric stiffness" in geom and "radius of node 2" in radius and model.members[0].rigid_j == 0.2


def test_line_breaks_commas_and_quotes_mean_nothing(tmp_path):
    title, _, body = re.sub("#.*", "", GANTRY).partition("\n")
    sheet = "\n".join(",".join(f'"{word}"' for word in line.split()) + ",," for line in body.splitlines())
    for text in (f"{title}\n{' '.join(body.split())}", f'"{title}",,\n{sheet}\n_____\nnotes 1 2 3'):
        model = read_text(tmp_path, text)
        assert model == kingpost.read(SAMPLES / "sign-gantry.3dd") and not model.diagnostics


def test_a_missing_number_points_to_the_row_where_the_shift_began(tmp_path):
    error = only_error(tmp_path, GANTRY.replace("  2  0    0  6.5  0", "  2  0    0  6.5"))
    assert "row 3 of the nodes" in error.message and "look at line 6" in error.help


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("6.5  0\n  3", "6.S  0\n  3", "expected z of node 2"),
        ("  3  5.0", "  2  5.0", "node 2 is defined twice"),
        ("  2  2  3 ", "  2  2  4 ", "runs to node 4"),
        ("3            # number of nodes", "999999999", "past the limit"),
        ("-2.0  3.5", "-2.0  5.5", "outside member 2"),
        (GANTRY[GANTRY.index("# Load case 2") :], "", "the file ends before gX of load case 2"),
    ],
    ids=range(6),
)
def test_a_slip_is_named(tmp_path, old, new, message):
    error = errors_of(tmp_path, GANTRY.replace(old, new))[0]
    assert message in error.message and error.place.line


def test_a_row_that_its_count_leaves_out_does_not_pass_for_modal_data(tmp_path):
    text = cantilever(case()).removesuffix("0") + "2 0 -0.01 0 0 0 0\n0"
    assert "a count above may be too small" in said(read_text(tmp_path, text), "warning")[0]


def test_damage_gives_a_model_or_a_diagnostic(tmp_path):
    every_load = case("0 0 -9", nodal="2 1 1 1 1 1 1", temperature="1 1e-5 1 1 5 6 7 8", prescribed="1 0 0 0 0 0 .1")
    for text in (GANTRY, cantilever(every_load, roll=30)):
        assert_survives_damage(text.encode(), tmp_path / "damaged.txt", "--from", "frame3dd")


@pytest.mark.parametrize("name", corpus_files("frame3dd", "*.case.json"))
def test_the_originals_results(name):
    assert_case_passes(corpus("frame3dd", name))


@pytest.mark.parametrize("name", ["exD.3dd", "exJ.3dd"])
def test_a_free_body_made_for_modes_solves_with_a_warning_but_fails_check(name):
    solved = run("solve", corpus("frame3dd", name))
    assert (solved.status, run("check", corpus("frame3dd", name)).status) == (0, 3) and "warning" in solved.err
