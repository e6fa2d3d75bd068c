"""Coordinates from projections: loops that close, that nearly close, and that do not."""

from itertools import combinations

import numpy as np
import pytest

import kingpost
from support import SAMPLES
from support.decks import ROOF, ZERO, card, diagnostics, points, projections, save, with_field

SPANS = projections(kingpost.read(SAMPLES / "thesis-roof.aatd"))
ZEROS = [(row, axis) for row in range(2, 193) for axis in range(3) if ROOF[row][30 + 10 * axis :][:10].strip() == ZERO]
NEEDED = [(row, axis) for row, axis in ZEROS if SPANS[row - 2, axis]]


def deck(nodes, supports, bars):
    """Bars are (A, B, X, Y, Z). Node 1 is loaded."""
    cards = [card(k, *bar, "10.") for k, bar in enumerate(bars, 1)]
    return [card(nodes, len(bars), supports, 0, "2.E6", 1, 1), *cards, "    1" + card("3.", "4.", "-50.")]


def punched(at, pairs, decimals):
    """Bars between points, with a field left blank where it repeats."""
    rows = [[f"{v:#.{decimals}f}" if round(v, decimals) else ZERO for v in at[b] - at[a]] for a, b in pairs]
    before = [[None] * 3, *rows]
    return [
        (a + 1, b + 1, *("" if new == old else new for new, old in zip(row, earlier, strict=True)))
        for (a, b), row, earlier in zip(pairs, rows, before, strict=False)
    ]


def blamed(errors):
    return sorted((error.place.line - 1, (error.place.columns[0] - 31) // 10) for error in errors)


@pytest.mark.parametrize(("row", "axis"), NEEDED)
def test_each_forgotten_zero_is_named(row, axis, tmp_path):
    (error,) = diagnostics(save(tmp_path, with_field(ROOF, row, 3 + axis, "")))
    assert blamed([error]) == [(row, axis)]
    assert error.message.endswith("need 0")
    assert "punch 1.E-10" in error.help


def test_forgotten_zeros_are_all_named_in_one_run(tmp_path):
    assert len(NEEDED) == 3
    for pair in combinations(NEEDED, 2):
        cards = ROOF
        for row, axis in pair:
            cards = with_field(cards, row, 3 + axis, "")
        assert blamed(diagnostics(save(tmp_path, cards))) == sorted(pair)


@pytest.mark.parametrize("row", range(1, 97, 7))
def test_a_wrong_value_is_named_with_the_right_one(row, tmp_path):
    axis = row % 3
    right = SPANS[row - 1, axis]
    (error,) = diagnostics(save(tmp_path, with_field(ROOF, row, 3 + axis, f"{right + 9:.1f}")), "error", "warning")
    assert blamed([error]) == [(row, axis)]
    assert error.message.endswith(f"need {right:g}")


def test_a_fault_that_another_card_could_have_is_told_as_such(tmp_path):
    """Bars 97 to 192 join the two layers, so either part of them may have the wrong depth."""
    (error,) = diagnostics(save(tmp_path, with_field(ROOF, 113, 5, "129.")))
    assert blamed([error]) == [(97, 2)]
    assert "bar 113 would leave the same gaps" in error.help


def test_swapped_and_wrong_nodes(tmp_path):
    a, b = ROOF[150][10:20], ROOF[150][20:30]
    (error,) = diagnostics(save(tmp_path, with_field(with_field(ROOF, 150, 1, b), 150, 2, a)))
    assert (error.place.line, "swapped" in error.help) == (151, True)
    (error,) = diagnostics(save(tmp_path, with_field(ROOF, 6, 2, "40")))
    assert (error.place.line, error.help) == (7, "node B may be wrong: the projections fit node 12")


def lattice(size, seed=1):
    """Uneven points, each joined to its neighbours in a plane grid."""
    at = np.array([(r * 300, c * 300, 0) for r in range(size) for c in range(size)], float)
    at += np.random.default_rng(seed).uniform(-60, 60, at.shape)
    steps = ((0, 1), (1, 0), (1, 1))
    cells = [(r, c, r + down, c + across) for r in range(size) for c in range(size) for down, across in steps]
    return at, [(r * size + c, s * size + t) for r, c, s, t in cells if max(s, t) < size]


@pytest.mark.parametrize(("size", "decimals"), [(4, 0), (8, 1), (8, 4), (30, 0)])
def test_rounding_is_spread_and_reported(size, decimals, tmp_path):
    at, pairs = lattice(size)
    model = kingpost.read(save(tmp_path, deck(len(at) - 3, 3, punched(at, pairs, decimals))))
    assert np.abs(projections(model) - [at[b] - at[a] for a, b in pairs]).max() < 10.0**-decimals
    (report,) = model.diagnostics
    assert "rounding" in report.message


@pytest.mark.parametrize("size", [8, 30])
def test_a_slip_is_found_among_rounded_values(size, tmp_path):
    at, pairs = lattice(size)
    right = at[pairs[70][1], 1] - at[pairs[70][0], 1]
    cards = with_field(deck(len(at) - 1, 1, punched(at, pairs, 1)), 71, 4, f"{right + 2:.1f}")
    (error,) = diagnostics(save(tmp_path, cards))
    assert blamed([error]) == [(71, 1)]
    assert float(error.message.split()[-1]) == pytest.approx(right, abs=0.15)


@pytest.mark.parametrize(("third", "closes"), [("200.1", True), ("200.2", False)])
def test_three_roundings_explain_a_gap_of_three_half_units(third, closes, tmp_path):
    bars = [(1, 2, "100.0", "80.0", ZERO), (2, 3, "100.0", "-80.0", ZERO), (1, 3, third, ZERO, ZERO)]
    assert bool(diagnostics(save(tmp_path, deck(3, 0, bars)))) != closes


def test_whole_metres_are_no_rounding(tmp_path):
    bars = [(1, 2, "4.", ZERO, ZERO), (2, 3, ZERO, "3.", ZERO), (1, 3, "5.", "3.", ZERO)]
    assert "does not close" in diagnostics(save(tmp_path, deck(3, 0, bars)))[0].message


def test_a_true_zero_stays_exact_when_gaps_are_spread(tmp_path):
    bars = [(1, 2, "100.1", ZERO, ZERO), (2, 3, ZERO, "80.", ZERO), (1, 3, "100.", "80.", ZERO)]
    at = points(kingpost.read(save(tmp_path, deck(3, 0, bars))))
    assert at["2"][0] == at["3"][0] != 100


TRIPOD = [("300.", ZERO, "-400."), ("-300.", "300.", "-400."), ("-200.", "-300.", "-400.")]


def test_one_support_number_for_several_points(tmp_path):
    model = kingpost.read(save(tmp_path, deck(1, 1, [(1, 2, *span) for span in TRIPOD])))
    assert [support.node for support in model.supports] == ["2", "2_2", "2_3"]
    assert projections(model).tolist() == [[300, 0, -400], [-300, 300, -400], [-200, -300, -400]]
    assert [each.severity for each in model.diagnostics] == ["warning"]


def test_a_forgotten_zero_on_a_bar_to_a_support_is_no_split(tmp_path):
    bars = [(1, 2, "400.", ZERO, ZERO), (1, 3, "400.", ZERO, "-300."), (2, 3, "", ZERO, "-300.")]
    assert blamed(diagnostics(save(tmp_path, deck(2, 1, bars)))) == [(3, 0)]
    bars[2] = (2, 3, "400.", ZERO, "-300.")
    assert [each.severity for each in diagnostics(save(tmp_path, deck(2, 1, bars)), "error", "warning")] == ["warning"]


def test_a_forgotten_zero_beside_a_shared_support_is_pointed_out(tmp_path):
    bars = [(1, 4, *span) for span in TRIPOD]
    bars += [(1, 2, "400.", ZERO, ZERO), (1, 3, "400.", ZERO, "-300."), (2, 3, "", ZERO, "-300.")]
    warnings = diagnostics(save(tmp_path, deck(2, 2, bars)), "warning")
    assert blamed([each for each in warnings if "1.E-10" in each.help]) == [(6, 0)]


def test_a_repeat_that_no_loop_checks_is_told(tmp_path):
    bars = [(1, 2, "300.", ZERO, "-400."), (1, 3, "", "300.", "-400."), (1, 4, "-300.", "-300.", "-400.")]
    (note,) = diagnostics(save(tmp_path, deck(1, 3, bars)), "note")
    assert "the X projection of bar 2 is taken as 300" in note.message


def test_parts_are_placed_apart(tmp_path):
    bars = [(top, 3 * top + k, *span) for top in (1, 2) for k, span in enumerate(TRIPOD)]
    model = kingpost.read(save(tmp_path, deck(2, 6, bars)))
    at = points(model)
    assert max(at[id][0] for id in "1345") < min(at[id][0] for id in "2678")
    assert "2 separate parts" in model.diagnostics[0].message


def test_parts_on_one_ground_number(tmp_path):
    model = kingpost.read(save(tmp_path, deck(2, 1, [(top, 3, *span) for top in (1, 2) for span in TRIPOD])))
    assert len({tuple(point) for point in points(model).values()}) == 8
    assert projections(model)[3:].tolist() == projections(model)[:3].tolist()
