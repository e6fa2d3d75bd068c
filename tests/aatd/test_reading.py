"""Decks as they survive, and decks with faults in single cards."""

import codecs
from pathlib import Path

import pytest

import kingpost
from support import SAMPLES, assert_case_passes, corpus, corpus_files, run
from support.decks import ROOF, card, diagnostics, save, with_field
from support.mutation import assert_survives_damage

TOWER_FILE = Path(__file__).parent / "data" / "tower-four-cases.aatd"
TOWER = TOWER_FILE.read_text(encoding="ascii").splitlines()
TEXT = "\n".join(ROOF) + "\n"
NUMBERED = [f"{each:72}TECH{k:04}" for k, each in enumerate(ROOF)]


@pytest.mark.parametrize("name", corpus_files("aatd", "*.case.json"))
def test_corpus(name):
    assert_case_passes(corpus("aatd", name))


def test_continuation_cards():
    assert_case_passes(TOWER_FILE.with_suffix(".case.json"))


def test_thesis_roof_gives_the_published_wind_forces():
    model = kingpost.read(SAMPLES / "thesis-roof.aatd")
    wind = kingpost.solve(model).cases[1]
    assert [round(wind.member(str(k)).N, 1) for k in range(1, 6)] == [-180.5, 108.3, 108.3, -180.5, -257.8]
    assert not model.diagnostics


SAVED = {
    "crlf and ctrl-z": TEXT.replace("\n", "\r\n").encode() + b"\x1a",
    "cr": TEXT.replace("\n", "\r").encode(),
    "byte-order mark": codecs.BOM_UTF8 + TEXT.encode(),
    "utf-16": TEXT.encode("utf-16"),
    "unmarked utf-16": TEXT.encode("utf-16-be"),
    "latin-1": "\n".join(NUMBERED).replace("TECH", "AÑO ").encode("latin-1"),
    "utf-8": "\n".join(NUMBERED).replace("TECH", "AÑO ").encode(),
    "ebcdic tape": "".join(NUMBERED).encode("cp037"),
    "ebcdic lines": TEXT.encode("cp037"),
    "ascii tape": "".join(NUMBERED).encode(),
    "blank lines at the end": (TEXT + "\n   \n" + " " * 72 + "TECH9999\n\n").encode(),
    "no last line end": TEXT.rstrip().encode(),
    "bars in any order": "\n".join([ROOF[0], *ROOF[192:0:-1], *ROOF[193:]]).encode(),
    "reals from the left": TEXT.replace("      200.", "200.      ").encode(),
    "other spellings": TEXT.replace("      200.", "      2.+2").replace("    1.E-10", "   -.1D-09").encode(),
    "commas": "\n".join([ROOF[0], "1,1,2,1.E-10,200.,1.E-10,60.", *ROOF[2:]]).encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_deck_reads_the_same_however_it_was_saved(how, tmp_path):
    (tmp_path / "deck").write_bytes(SAVED[how])
    model = kingpost.read(tmp_path / "deck")
    assert model == kingpost.read(SAMPLES / "thesis-roof.aatd")
    assert not model.diagnostics


def test_the_last_continuation_card_may_be_blank(tmp_path):
    model = kingpost.read(save(tmp_path, [*TOWER[:-1], ""]))
    assert [[load.node for load in case.nodal].count("8") for case in model.load_cases] == [0, 0, 0, 0]
    assert "blank line" in model.diagnostics[0].message


FAULTS = {
    "tab": ([ROOF[0], "\t1\t1\t2", *ROOF[2:]], 2, (1, 1), "tab"),
    "letter O": (with_field(ROOF, 1, 4, "2O0."), 2, (41, 50), "letter O"),
    "straddle": ([*ROOF[:29], ROOF[29][:30] + "        200.  1.E-10", *ROOF[30:]], 30, (39, 42), "straddles"),
    "straddling node": ([*ROOF[:5], ROOF[5][:20] + " " + ROOF[5][20:], *ROOF[6:]], 6, (30, 31), "straddles"),
    "cut exponent": ([*ROOF[:29], ROOF[29][:40] + "       1.E-10", *ROOF[30:]], 30, (48, 53), "straddles"),
    "past the last field": ([ROOF[0], ROOF[1][:60] + "        60.5", *ROOF[2:]], 2, (69, 72), "straddles"),
    "decimal comma": (with_field(ROOF, 1, 6, "60,5"), 2, (67, 70), "comma"),
    "inner blank": (with_field(ROOF, 1, 6, "6 0."), 2, (61, 70), "blank inside"),
    "nan": (with_field(ROOF, 1, 6, "NaN"), 2, (61, 70), "not a number"),
    "overflow": (with_field(ROOF, 1, 6, "1.E999"), 2, (61, 70), "too large"),
    "unknown node": (with_field(ROOF, 7, 2, "60"), 8, (21, 30), "node 60"),
    "bar to itself": (with_field(ROOF, 2, 2, "2"), 3, (21, 30), "zero length"),
    "zero length": (with_field(ROOF, 28, 4, "1.E-10"), 29, (31, 60), "zero length"),
    "twin bar": (with_field(ROOF, 7, 0, "6"), 8, (1, 10), "two cards"),
    "bar past the count": (with_field(ROOF, 7, 0, "700"), 8, (1, 10), "no bar 700"),
    "negative area": (with_field(ROOF, 7, 6, "-60."), 8, (61, 70), "negative"),
    "no first area": (with_field(ROOF, 1, 6, ""), 2, (61, 70), "no earlier"),
    "no modulus": (with_field(ROOF, 0, 4, "0."), 1, (41, 50), "zero"),
    "negative modulus": (with_field(ROOF, 0, 4, "-2.E6"), 1, (41, 50), "negative"),
    "missing bar": (ROOF[:57] + ROOF[58:], 1, (11, 20), "none for bar 57"),
    "missing restraint": (ROOF[:193] + ROOF[194:], 1, (31, 40), "NNR"),
    "missing load": (ROOF[:-1], 1, (61, 70), "NNC"),
    "missing continuation": (TOWER[:42] + TOWER[43:], 1, (61, 70), "2 cards to each"),
    "extra bar": ([*ROOF[:193], card(193, 1, 2), *ROOF[193:]], 194, None, "NB"),
    "extra load": ([*ROOF, "    6        1."], len(ROOF) + 1, None, "NNC"),
    "blank card": ([*ROOF[:9], "", *ROOF[9:]], 10, None, "blank"),
    "title": (["ROOF OF THE THESIS", *ROOF], 1, None, "title"),
    "restraint code": ([*ROOF[:193], card(15, 0, 0, 2, width=5), *ROOF[194:]], 194, (16, 20), "code is 2"),
    "twin load": ([*ROOF[:-1], ROOF[-2]], len(ROOF), (1, 5), "two load cards"),
    "load on no node": ([*ROOF[:-1], "   99" + ROOF[-1][5:]], len(ROOF), (1, 5), "does not exist"),
    "a billion bars": (with_field(ROOF, 0, 1, "1000000000"), 1, (11, 20), "limit"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_gives_one_error_at_its_card_and_columns(fault, tmp_path):
    cards, line, columns, words = FAULTS[fault]
    (error,) = diagnostics(save(tmp_path, cards), format="aatd")
    assert (error.place.line, error.place.columns) == (line, columns)
    assert words in error.message
    assert error.help
    status, out, err = run("solve", tmp_path / "deck.dat")
    assert (status, out) == (1, "")
    assert error.message in err


def test_every_fault_is_listed_in_one_run(tmp_path):
    cards = with_field(with_field(with_field(ROOF, 0, 4, "-1."), 7, 2, "60"), 20, 6, "6O.")[:-1]
    assert sorted(error.place.line for error in diagnostics(save(tmp_path, cards))) == [1, 1, 8, 21]


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        (with_field(ROOF, 0, 5, "1"), "is not read"),
        (with_field(ROOF, 1, 6, "60 "), "not at the right"),
        ([*ROOF[:-1], "   59" + ROOF[-1][5:]], "complete support"),
    ],
)
def test_doubtful_cards_give_a_warning(cards, words, tmp_path):
    (warning,) = diagnostics(save(tmp_path, cards), "error", "warning")
    assert warning.severity == "warning"
    assert words in warning.message


def test_explain_marks_and_names_the_fields():
    out = run("check", "--explain", TOWER_FILE).out
    assert "[---][---][---][---]" in out
    assert "Fx of case 3 = 404" in out


@pytest.mark.parametrize("cards", [ROOF, TOWER], ids=["roof", "tower"])
def test_damage(cards, tmp_path):
    assert_survives_damage("\n".join(cards).encode(), tmp_path / "deck", "--from", "aatd")
