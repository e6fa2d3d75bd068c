"""What is refused, and what is wrong, is named at its line."""

import json

import pytest
from pytest import approx

import kingpost
from support import SAMPLES, run
from support.languages import errors_of, only_error, read_text, said
from support.mutation import assert_survives_damage

PORTAL = (SAMPLES / "warehouse-portal.std").read_text(encoding="utf-8")
STRUDL = """STRUDL 'PROP'\nUNITS M KN DEG\nTYPE SPACE FRAME\nJOINT COORDINATES\n'A' 0. 0. 0. S
2 4. 0. 0.\n3 X 4. Y -3. SUPPORT
JOINT RELEASES\n3 MOMENT Z KFX 500.\nMEMBER INCIDENCES\n1 'A' 2\n2 3 2\nMEMBER RELEASES\n2 END MOMENT Y Z
MEMBER PROPERTIES\n1 TO 2 AX .01 IX 1.E-5 -\n IY 1.E-5 IZ 2.E-5
CONSTANTS\nE 2.E8 ALL BUT 1.E8 2\nBETA 30. 2\nDENSITY 77. ALL
LOADING 1 'LIVE'\nMEMBER LOADS\n1 FORCE Y GLOBAL LINEAR FR -1. -2. .2 .8\nJOINT 2 LOAD FORCE Z 1.
DEAD LOAD 2 DIRECTION -Y\nLOADING COMBINATION 3 COMBINE 1 1.5 2 1.35\nSTIFFNESS ANALYSIS\n"""
TABLES = PORTAL.replace("PRISMATIC AX 98.8 IZ 33740", "TABLE ST IPE450")


def before(mark, text, deck=PORTAL):
    """The deck with the text put before a line, and the number of the text's first line."""
    at = deck.index(f"\n{mark}") + 1
    return f"{deck[:at]}{text}\n{deck[at:]}", deck.count("\n", 0, at) + 1


@pytest.mark.parametrize(
    ("mark", "text", "name"),
    [
        ("SUPPORTS", "MEMBER OFFSET\n2 START 0.2 0 0\n3 END -0.2 0 0", "MEMBER OFFSET (2 times"),
        ("SUPPORTS", "MEMBER TENSION\n2", "MEMBER TENSION (once"),
        ("SUPPORTS", "SLAVE RIGID MASTER 2 JOINT 4", "SLAVE"),
        ("SUPPORTS", "FLOOR DIAPHRAGM\nDIA 1 TYPE RIG HEI 6", "FLOOR DIAPHRAGM"),
        ("SUPPORTS", "MEMBER RELEASE; 2 START MPZ 0.5", "MPZ in a member release"),
        ("SUPPORTS", "BETA ANGLE MEMB 2", "BETA ANGLE"),
        ("UNIT METER KN", "SET Z UP", "SET Z UP"),
        ("LOAD 1", "3 INCLINED 1 1 0 FIXED BUT FX", "INCLINED supports"),
        ("LOAD 1", "DEFINE 1893 LOAD\nZONE 0.16 RF 5\nSELFWEIGHT 1\nMEMBER WEIGHT\n2 UNI 5", "DEFINE 1893 LOAD"),
        ("LOAD 2", "1893 LOAD X 1", "1893 LOAD"),
        ("LOAD 2", "FLOOR LOAD\nYRANGE 0 9 FLOAD -2 GY", "FLOOR LOAD (once, on line 27, in load case 1)"),
        ("LOAD 2", "GROUND MOTION X 1", "GROUND MOTION"),
        ("LOAD 2", "SPECTRUM CQC X 1 ACC\n0.1 2; 0.5 1", "SPECTRUM"),
        ("LOAD 2", "2 UNI GY -1 0 3 0.1", "an eccentric member load"),
        ("LOAD 2", "SELFWEIGHT Y -1 YRANGE 0 3", "a list by YRANGE"),
        ("LOAD 2", "HAIL LOAD\n2 3 HEAVY", "HAIL LOAD"),
        ("PERFORM", "LOAD COMB SRSS 9\n1 1 2 1", "SRSS"),
        ("PERFORM", "PDELTA 5 ANALYSIS", "PDELTA"),
        ("FINISH", "SUPPORTS\n1 FIXED\nPERFORM ANALYSIS", "SUPPORTS between two analyses"),
        ("FINISH", "SELECT ALL\nPERFORM ANALYSIS", "SELECT between two analyses"),
    ],
)
def test_what_changes_the_results_is_refused_by_name_and_else_left_out(tmp_path, mark, text, name):
    deck, line = before(mark, text)
    error = only_error(tmp_path, deck)
    assert name in error.message and error.place.line == line
    skeleton = read_text(tmp_path, deck, allow_loss=True)
    assert name in said(skeleton, "warning")[0]
    assert skeleton == read_text(tmp_path, PORTAL)


def test_a_combination_of_refused_cases_keeps_the_rest(tmp_path):
    deck, _ = before("LOAD COMB", "LOAD GENERATION 5\nTYPE 1 0 0 0 XINC 1", PORTAL.replace("3 0.9", "3 0.9 7 1.0"))
    assert read_text(tmp_path, deck, allow_loss=True) == read_text(tmp_path, PORTAL)


def test_plates_are_counted_and_their_numbers_do_not_spoil_the_skeleton(tmp_path):
    deck, _ = before("DEFINE MATERIAL", "ELEMENT INCIDENCES SHELL\n11 1 2 4 5; 12 2 3 4;")
    deck, _ = before(
        "CONSTANTS", "ELEMENT PROPERTY\n11 12 THICKNESS 0.1", deck.replace("S275 ALL", "S275 MEMB 1 TO 4 11 12")
    )
    assert [error.message.partition(",")[0] for error in errors_of(tmp_path, deck)] == [
        "ELEMENT INCIDENCES (2 times",
        "ELEMENT PROPERTY (once",
    ]
    assert read_text(tmp_path, deck, allow_loss=True) == read_text(tmp_path, PORTAL)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("MEMBER ECCENTRICITIES\n1 GLOBAL START Y .1", "MEMBER ECCENTRICITIES"),
        ("MEMBER 1 DISTORTIONS UNIFORM DISP X .1", "MEMBER DISTORTIONS"),
        ("JOINT RELEASES\n3 TH1 30. FORCE X", "TH1"),
        ("MEMBER TEMPERATURE LOADS\n1 BENDING Z 2.", "BENDING"),
        ("GENERATE 3 JOINTS ID 5 1 X 0. 2.\nREPEAT 2 ID 3 Y 1.", "GENERATE"),
        ("MEMBER PROPERTIES TABLE 'STEELWF'\n1 '8WF17'", "'STEELWF' '8WF17'"),
    ],
)
def test_strudl_refusals(tmp_path, text, name):
    assert name in only_error(tmp_path, before("DEAD LOAD", text, STRUDL)[0]).message


@pytest.mark.parametrize(
    ("old", "new", "message", "marked"),
    [
        ("2 3 UNI PY -3.6", "2 7 UNI PY -3.6", "there is no member 7", "7"),
        ("2 3 UNI PY -3.6", "2 3 UNI PY -3,6", "-3,6 may be one number or two", "-3,6"),
        ("2 3 UNI PY -3.6", "2 3 UNI -3.6", "expected X, Y, Z, GX", "-3.6"),
        ("2 3 UNI PY -3.6", "2 3 -\nUNI PY 3.6O", "expected the size of the load", "3.6O"),
        ("2 3 UNI PY -3.6", "3 TO 2 UNI PY -3.6", "the range runs backwards", "3 TO 2"),
        ("0; 4 18 6 0;", "0 4 18 6 0 2;", "steps of 2", None),
        ("4 5 4", "4 6 4", "member 4 runs to joint 6", "4 6 4"),
        ("SELFWEIGHT Y -1", "SELFWEIGHT Y -1,2", "may be one number or two", "-1,2"),
        ("3 9 7.5 0;", "3 9.0 7,5;", "may be one number or two", "7,5"),
        ("UNIT CM", "UNIT KILOMETER", "KILOMETER is not a unit", "KILOMETER"),
        ("MATERIAL S275", "MATERIAL STEEL_S275", "there is no material STEEL_S275", "STEEL_S275"),
        ("POISSON 0.3", "POISSON 3", "Poisson's ratio cannot be 3", "3"),
        ("LOAD 3", "LOAD 2", "load case 2 is defined twice", None),
    ],
)
def test_a_slip_is_marked(tmp_path, old, new, message, marked):
    error = errors_of(tmp_path, PORTAL.replace(old, new))[0]
    assert message in error.message
    first, last = error.place.columns
    assert marked in (None, error.place.text[first - 1 : last])


def test_every_slip_is_listed_in_one_run(tmp_path):
    deck = PORTAL.replace("1 5 PINNED", "1 5 HINGED").replace("UNI GX 2.9", "UNI GX").replace("4 UNI", "9 UNI")
    assert len(errors_of(tmp_path, deck)) == 3


@pytest.mark.parametrize("rows", ["9 0 0 0 999999999 1 0 0", "REPEAT ALL 999999999 0 0 1"])
def test_generation_past_the_limit_is_refused(tmp_path, rows):
    assert "past the limit" in only_error(tmp_path, before("MEMBER INC", rows)[0]).message


def test_a_vast_range_costs_nothing(tmp_path):
    assert read_text(tmp_path, PORTAL.replace("S275 ALL", "S275 MEMB 1 TO 999999999999")) == read_text(tmp_path, PORTAL)


def test_a_deck_that_is_cut_short_warns(tmp_path):
    assert "cut short" in said(read_text(tmp_path, PORTAL.partition("LOAD 3")[0]), "warning")[0]


def test_a_table_section_is_named_at_its_line_even_by_convert(tmp_path):
    error = only_error(tmp_path, TABLES)
    assert "ST IPE450" in error.message and "--with" in error.help and "IPE450" in error.place.text
    assert run("convert", tmp_path / "input.txt", "-o", tmp_path / "out.json").status == 1
    assert run("convert", tmp_path / "input.txt", "-o", tmp_path / "out.json", "--allow-loss").status == 0


@pytest.mark.parametrize("name", ["ST IPE450", "IPE450"])
def test_with_supplies_a_table_section_by_name(tmp_path, name):
    sections = [{"id": name, "A": 98.8, "Iz": 33740}]
    side = {"format": "kingpost-model", "version": 1, "kind": "plane_frame", "units": {"length": "cm", "force": "kN"}}
    (tmp_path / "sections.json").write_text(json.dumps(side | {"sections": sections}))
    some_weight = ("SELFWEIGHT Y -1", "SELFWEIGHT Y -1 LIST 1 2")
    supplied = read_text(tmp_path, TABLES.replace(*some_weight), with_file=tmp_path / "sections.json")
    whole = read_text(tmp_path, PORTAL.replace(*some_weight))
    assert not said(supplied, "warning")
    assert kingpost.solve(supplied).cases[3].reaction("1") == approx(kingpost.solve(whole).cases[3].reaction("1"))


@pytest.mark.parametrize("deck", [PORTAL, STRUDL], ids=["STAAD", "STRUDL"])
def test_damage_gives_a_model_or_a_diagnostic(tmp_path, deck):
    assert kingpost.solve(read_text(tmp_path, deck)).cases
    assert_survives_damage(deck.encode(), tmp_path / "damaged.txt", "--from", "stress")
