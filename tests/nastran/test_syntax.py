"""The ways in which one deck can be typed, and the slips that must not pass."""

import pytest

import kingpost
from support import SAMPLES, run
from support.mutation import assert_survives_damage
from support.nastran import CANTILEVER, TIP, complaint, deck, saved, tip


def small(*fields):
    return "".join(f"{field:8}" for field in fields)


def large(head, *fields, mark=""):
    return f"{head:8}{''.join(f'{field:>16}' for field in fields):64}{mark}"


SHEAR = 9 * 4 / (400 * 0.5 * 2)
PBAR = small("PBAR", "1", "1", "2.", "3.", "5.", "7.", "", "")
SAME = {
    "touching fields": {"material": "MAT1           11.0000+3        .2500000"},
    "tabs": {"bar": "CBAR\t1\t1\t1\t2\t0.\t1.\t0."},
    "lower case": {"load": "force,1,2,,.9d1,0.,1.e0,0.  $ begin bulk"},
    "signs": {"load": "FORCE, 1, 2, , -.9+2, 0., -1.-1, 0."},
    "integers for reals": {"load": "FORCE,1,2,0,9,0,1,0", "bar": "CBAR,1,1,1,2,0,1,0"},
    "large": {"grids": "\n".join(["GRID,1", large("GRID*", "2", "", "4.", "0.", mark="*A"), large("*A", "0."), "*"])},
    "large, with a numbered mark": {"grids": f"GRID,1\n{large('GRID*', '2', '', '4.', '', mark='*007')}\n*007"},
    "large and free": {"grids": "GRID,1\nGRID*,2,,4.,0.,*A\n*A,0."},
    "indented": {"load": "            FORCE,1,2,,9.,0.,1.,0."},
    "long line": {"support": "SPC1,1,123456,,,,,,,,,,1"},
    "blank fields in a list": {"support": "SPC1,1,123456\n,,,1"},
    "a range with gaps": {"support": "SPC1,1,123456,-5,THRU,1"},
    "replication": {"grids": "GRID,1,,0.,0.,0.\n=,*1,=,*(4.),=="},
    "replication in columns": {"grids": small("GRID", "1", "", "0.") + "\n" + small("=", "*1", "", "*4.")},
    "steps": {"grids": "GRID,4,,12.\n=(3),*(-1),,%(0.)", "more": "SPC1,1,123456,3,4"},
    "a field by number": {"support": "SPC1,1,123456,9)1"},
    "a skipped card's continuation": {"section": "PBAR,1,1,2.,3.,5.,7.\nEIGRL,1\n,1.\n,.5,.5"},
    "a repeated card": {"more": "GRID,2,,4.,0.,0."},
    "defaults": {"bar": "CBAR,1,,1,2\nBAROR,,1,,,0.,1.,0."},
}


@pytest.mark.parametrize("changes", SAME.values(), ids=SAME)
def test_spellings_of_one_deck(changes, tmp_path):
    assert tip(tmp_path, deck(**changes))["uy"] == pytest.approx(TIP)


@pytest.mark.parametrize(
    "section",
    [
        f"{PBAR}\n+\n$ between\n{small('', '.5')}",
        f"{small('+B', '.5')}\n{PBAR}QA\nPARAM,POST,-1\n{small('+A', *[''] * 8)}+B",
        "PBAR,1,1,2.,3.,5.,7.,,,+1\n+1,,,,,,,,,+2\n+2,.5",
        "PBAR,1,1,2.,3.,5.,7.,,,,,,,,,,,.5",
        "PBAR,1,1,2.,3.,5.,7.\n,\n,.5",
    ],
)
def test_no_continuation_is_dropped(section, tmp_path):
    assert tip(tmp_path, deck(section=section))["uy"] == pytest.approx(TIP + SHEAR)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"more": "+LOST,.5"}, "no card awaits the continuation +LOST"),
        ({"grids": "GRID,1\n" + small("GRID", "2", "", "4.O")}, ":7:25-32: error: GRID 2: X1 is '4.O'"),
        ({"grids": "GRID,1\nGRID 2 4. 0. 0."}, "error"),
        ({"grids": "GRID,1\n" + small("GRID", "2", "", "4. 0.")}, "keeps to its own columns"),
        ({"more": "GRID,2,,5."}, "grid 2 is also defined at"),
        ({"bar": "CBAR,1,8,1,2,0.,1.,0."}, "there is no PBAR or PBARL 8"),
        ({"bar": "CBAR,1,1,1,2,1"}, "orientation vector is zero"),
        ({"material": ""}, "there is no MAT1 1"),
        ({"grids": "GRID,1\nGRID,2,5,4.\nCORD1R,5,1,2,1"}, "defined in terms of itself"),
        ({"more": "GRID,3\n=(999999999),*1"}, "past the limit"),
        ({"more": "RBE2,5,1,123,2\nRBE2,6,1,456,2"}, "RBE2 (2 times, first on line 13): rigid elements"),
        ({"more": "RFORCE,1,1"}, "RFORCE (once"),
        ({"more": "PARAM,INREL,-2"}, "inertia relief"),
        ({"more": "SPCD,1,2,1,.1"}, "does not hold"),
        ({"control": "SPC=1\nLOAD=1\nMPC=4"}, "multipoint constraints"),
    ],
)
def test_faults_are_named_once(changes, words, tmp_path):
    assert words in complaint(tmp_path, deck(**changes))


def test_a_bad_card_brings_no_errors_in_its_wake(tmp_path):
    assert complaint(tmp_path, deck(grids="GRID,1\nGRID,2,,4.O", material="MAT1,1,X")).count("error:") == 2


def test_case_control(tmp_path):
    control = """SPC = 1\nLOAD = 1\nSPCFORCE = ALL\nOLOAD = 7\nSET 1 = 1,\n 2\nFORCE = ALL
        SUBC 35\n LABEL = Snow, \n SUBCASE 8\n LOAD = 2\n SUBCOM 9\n SUBSEQ = 2.,\n -1.+0"""
    text = deck(control, more="LOAD,2,2.,1.5,3\nLOAD,3,1.,1.,1\nRFORCE,7,1")
    assert run("solve", saved(tmp_path, text), "--strict").status == 0
    results = kingpost.solve(kingpost.read(tmp_path / "deck.dat"))
    assert results.model.load_cases[0].title == "Snow,"
    assert {case.id: case.displacement(2)["uy"] / TIP for case in results} == pytest.approx({"35": 1, "8": 3, "9": -1})


@pytest.mark.parametrize(
    ("control", "words"),
    [
        ("SPC=1\nLOAD=1\nDEFORM=4", "no DEFORM set 4"),
        ("SPC=1\nLOAD=6", "no load set 6"),
        ("SPC=1\nLOAD=1\nLAOD=2", "not known"),
    ],
)
def test_a_doubtful_selection_warns(control, words, tmp_path):
    assert words in complaint(tmp_path, deck(control), status=0)


def test_bulk_data_alone(tmp_path):
    text = "\n".join([*CANTILEVER.values(), "$ BEGIN BULK", "LOAD,5,2.,1.,1", "MOMENT,6,2,,1.,1."])
    assert "no case control" in complaint(tmp_path, text, status=0)
    assert [case.id for case in kingpost.read(tmp_path / "deck.dat").load_cases] == ["5", "6"]
    assert tip(tmp_path, text)["uy"] == pytest.approx(2 * TIP)


def test_a_long_preamble_does_not_hide_the_format(tmp_path):
    assert tip(tmp_path, "$ a remark, and another\n" * 4000 + deck())["uy"] == pytest.approx(TIP)


def test_included_files(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "grids.blk").write_text(CANTILEVER["grids"])
    (tmp_path / "bar.blk").write_text(CANTILEVER["bar"])
    assert tip(tmp_path, deck(grids="INCLUDE 'parts\\\n   grids.blk'", bar="include bar.blk"))["uy"] == pytest.approx(
        TIP
    )
    (tmp_path / "bar.blk").write_text("\nCBAR,1,1,1,9")
    assert "bar.blk:2: error: CBAR 1: there is no grid 9" in complaint(tmp_path, deck(bar="READFILE bar.blk"))
    (tmp_path / "bar.blk").write_text(CANTILEVER["bar"] + "\nENDDATA")
    assert "ends the whole deck" in complaint(tmp_path, deck(bar="INCLUDE 'bar.blk'"))
    assert "includes itself" in complaint(tmp_path, deck(more="INCLUDE 'deck.dat'"))
    assert "outside the deck's folder" in complaint(tmp_path / "parts", deck(bar="INCLUDE '../bar.blk'"))


def test_the_sample_is_clean_and_carries_its_load():
    assert run("solve", SAMPLES / "crane-gantry.bdf", "--strict").status == 0
    lifted = kingpost.solve(kingpost.read(SAMPLES / "crane-gantry.bdf"))["2"]
    # Half the load at each end, shared by two legs, and tilted by the sideways pull.
    assert lifted.reaction(2)["fz"] == pytest.approx(5000 + 500 * 3.2 / 1.8)


def test_damage_gives_a_model_or_a_message(tmp_path):
    assert_survives_damage((SAMPLES / "crane-gantry.bdf").read_bytes(), tmp_path / "deck.bdf")
    more = """CORD2C,5,,0.,0.,0.,0.,0.,1.,+A\n+A,1.\nGRID,3,5,4.,30.,0.,5\n=(1),*1,=,*(1.),==\nCBEAM,2,2,2,3,4\n,456,,.1
        PBEAML,2,1,,BOX\n,1.,2.,.1,.1\nCELAS2,7,9.,3,2\nTEMPD,2,5.\nTEMPRB,2,1,1.,2.,3.,3.\nDEFORM,1,1,.1\nSPCD,1,1,2,.1
        PLOAD1,1,1,FY,FR,0.,1.,.5,2.\nLOAD,4,1.,2.,1\nSPCADD,2,1\nCONROD,8,1,3,1,1.,1."""
    control = "SPC=2\nSUBCASE 1\nLOAD=1\nDEFORM=1\nSUBCASE 2\nLOAD=4\nTEMP(LOAD)=2\nSUBCOM 3\nSUBSEQ=1.,2."
    text = deck(control, more=more.replace("\n,456,,.1", "\n,5").replace("2,3,4", "2,3,0.,0.,1."))
    complaint(tmp_path, text, status=0)
    assert_survives_damage(text.encode(), tmp_path / "deck.bdf")
