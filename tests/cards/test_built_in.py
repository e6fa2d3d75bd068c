"""The layouts that ship with kingpost."""

import pytest

import kingpost
from support import SAMPLES, assert_case_passes, corpus, corpus_files, run
from support.decks import card, diagnostics, save
from support.mutation import assert_survives_damage

BRIDGE = (SAMPLES / "footbridge-stap.dat").read_text(encoding="ascii").splitlines()
# Two spans of 10, clamped at the left, with fixed-end actions of a uniform load of 12 on the first.
BEAM = [
    card(1, 1, 1, width=4),
    card(2, 4, 3, width=4) + "    10000.",
    "   1   10.  100.",
    "   2   10.  100.",
    "   1   1   1",
    "   2   1   0",
    "   3   1   0",
    "   0   1",
    "   1" + card("60.", "100.", "60.", "-100.", width=8),
]
# A cantilever 10 long, with E = 1000 and Iz = 100. Its second load card replaces the first.
CANTILEVER = [
    card(2, 3, 1, width=4),
    card(1, 2, 3, 1, width=4) + "   1000.",
    "   1    0.    0.",
    "   2   10.    0.",
    "   1   1   2    5.  100.",
    "   1   1   1   1",
    "   2   0",
    "   2    0.  -99.",
    "   2    0.   -3.",
]
STACKED = ["   2", *BEAM, *CANTILEVER]


def forces(path, **options):
    case = kingpost.solve(kingpost.read(path, **options)).cases[0]
    return [case.member(id).N for id in ("5", "10")]


@pytest.mark.parametrize("name", corpus_files("cards", "*.case.json"))
def test_corpus(name):
    assert_case_passes(corpus("cards", name))
    assert not diagnostics(corpus("cards", name.replace(".case.json", ".dat")), "warning")


def test_generated_bridge_agrees_with_statics():
    """The midspan moment is 162 on a depth of 2. The end diagonal carries a shear of 36 at a slope of 2 in 2.5."""
    assert forces(SAMPLES / "footbridge-stap.dat") == pytest.approx([81, -45])


@pytest.mark.parametrize("ending", [[], ["stop"], ["LAST ONE, 1976", "    0"], [""] * 5])
def test_closing_cards(ending, tmp_path):
    path = save(tmp_path, BRIDGE[:-2] + ending)
    assert forces(path) == pytest.approx([81, -45])
    assert not diagnostics(path, "warning")


def test_a_case_with_no_loads_swallows_a_card(tmp_path):
    cards = [BRIDGE[0], card(11, 1, 2, 1, width=5), *BRIDGE[2:12], "    2    0", "    3    2     -500.", *BRIDGE[12:]]
    assert [len(case.nodal) for case in kingpost.read(save(tmp_path, cards)).load_cases] == [4, 0]


@pytest.mark.parametrize("gap", ["\t", " "])
def test_a_deck_with_no_columns(gap, tmp_path):
    rows = ["2 1 1 1", "1 1 1 1 0 0 0", "2 0 1 1 2.0 0 0", "1 1", "2 1 30", "1 1 1", "1 1E3 0.5", "1 1 2 1"]
    results = kingpost.solve(kingpost.read(save(tmp_path, ["A BAR", *(row.replace(" ", gap) for row in rows)])))
    assert results.cases[0].displacement("2")["ux"] == pytest.approx(30 * 2 / 500)


def test_continuous_beam(tmp_path):
    """By moment distribution, the middle support takes 3/7 of the fixed-end moment of 100."""
    case = kingpost.solve(kingpost.read(save(tmp_path, ["   1", *BEAM]))).cases[0]
    assert case.member("2").i["mz"] == pytest.approx(300 / 7)
    assert case.reaction("1")["mz"] == pytest.approx(100 + 200 / 7)


def test_one_structure_is_chosen_from_several(tmp_path):
    path = save(tmp_path, STACKED)
    assert "2 structures" in diagnostics(path, "warning")[0].message
    model = kingpost.read(path, structure=2)
    assert kingpost.solve(model).cases[0].displacement("2")["uy"] == pytest.approx(-3 * 10**3 / (3 * 1000 * 100))
    assert "no structure 3" in diagnostics(path, structure=3)[0].message


@pytest.mark.parametrize(
    ("cards", "line", "words"),
    [
        (BRIDGE[:-3], 17, "the deck ends"),
        ([*BRIDGE[:-2], "   20    1    4    1"], 19, "does not account"),
        ([*BRIDGE[:8], BRIDGE[8].replace("-18.", "-1B."), *BRIDGE[9:]], 9, "not a number"),
        ([*BRIDGE[:8], "    3    4      -18.", *BRIDGE[9:]], 9, "direction"),
        ([*BRIDGE[:12], "    2   19    2", *BRIDGE[13:]], 13, "TYPE == 1"),
        ([*BRIDGE[:17], "   19   10   12    2"], 18, "node 12"),
        (BRIDGE[:8] + BRIDGE[9:], 12, "direction"),
    ],
)
def test_a_damaged_deck_is_still_recognised(cards, line, words, tmp_path):
    error = diagnostics(save(tmp_path, cards))[0]
    assert (error.place.line, words in error.message) == (line, True)


def test_another_programs_deck_asks_for_a_layout():
    status, _, err = run("solve", SAMPLES / "warehouse-frame.dat")
    assert (status, "--layout" in err) == (1, True)


def test_a_huge_generation_is_refused(tmp_path):
    cards = [BRIDGE[0], "9999,1,1,1", "1,0,0,0,0.,0.,0.,1", "9999,0,0,0,1."]
    assert "limit" in diagnostics(save(tmp_path, cards), layout="stap", limits={"entities": 1000})[0].message


@pytest.mark.parametrize(("cards", "layout"), [(BRIDGE, "stap"), (STACKED, "fr1")], ids=["stap", "fr1"])
def test_damage(cards, layout, tmp_path):
    assert_survives_damage("\n".join(cards).encode(), tmp_path / "deck", "--layout", layout)
    assert_survives_damage("\n".join(cards).encode(), tmp_path / "deck", rounds=20)
