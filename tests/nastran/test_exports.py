"""Decks as pre-processors and other solvers write them. Each is the cantilever, whose tip moves by PL³/3EI."""

import pytest

import kingpost
from support.nastran import TIP, complaint, deck, saved

# A meshed symmetric section leaves rounding in I12 and in the neutral axis.
FEMAP = """INIT MASTER(S)
NASTRAN SYSTEM(442)=-1,SYSTEM(319)=1
ID Femap,Femap
SOL SESTATIC
CEND
  DISPLACEMENT(PLOT) = ALL
  FORCE(PLOT,CORNER) = ALL
  SPC = 1
  LOAD = 1
BEGIN BULK
PARAM,AUTOSPC,YES
CORD2C         1       0      0.      0.      0.      0.      0.      1.+FEMAPC1
+FEMAPC1      1.      0.      1.
FORCE          1       2       0      1.      0.      9.      0.
SPC1           1  123456       1
PBEAM          1       1      2.      3.      5.  2.1E-8      7.      0.+
+             0.      0.      0.      0.      0.      0.      0.      0.+
+           YESA      1.      2.      3.      5.      0.      7.      0.+
+             0.      0.                                    12.3    12.3+
+             0.      0.      0.      0.      0. 1.2E-16      0. 1.2E-16
MAT1           1   1000.             .25      0.      0.      0.
GRID           1       0      0.      0.      0.       0
GRID           2       0      4.      0.      0.       0
CBEAM          1       1       1       2      0.      1.      0.
ENDDATA 5c7a21b3
"""
HYPERMESH = """$$  Optistruct Input Deck
$HMNAME LOADSTEP               1"tip"       1
SUBCASE       1
  LABEL tip
  ANALYSIS STATICS
  SPC =        1
  LOAD =        2
BEGIN BULK
GRID           1        0.0     0.0     0.0
GRID           2        4.0     0.0     0.0
CBAR           1       1       1       20.0     1.0     0.0
PBAR           1       12.0     3.0     5.0     7.0
MAT1           11000.0          0.25
SPC            1       1  1234560.0
FORCE          2       2       01.0     0.0     9.0     0.0
ENDDATA
"""
BY_GRID = "CBAR,1,1,1,2,3\nGRID,3,,0.,5.,0."
CLEAN = {
    "Femap": FEMAP,
    "HyperMesh": HYPERMESH,
    "MYSTRAN": deck("STRN=ALL\nDISPLACEMENTS=ALL\nELDATA(4,PRINT)=ALL\nSPC=1\nLOAD=1", more="PARVEC1,V,1,2"),
    "BEGIN alone": deck().replace("BEGIN BULK", "BEGIN"),
    "BEGIN BULK with a sequence number": deck().replace("BEGIN BULK", f"{'BEGIN BULK':72}00000050"),
    "the main superelement": deck().replace("BEGIN BULK", "BEGIN SUPER = 0"),
    "a grid that orients": deck(bar=BY_GRID),
    "a held grid that orients": deck(bar=BY_GRID, more="SPC1,1,123456,3"),
    "a grid that aims a force": deck(load="FORCE1,1,2,9.,1,3\nGRID,3,,0.,5.,0."),
    "grids that define axes": deck(load="FORCE,1,2,7,9.,0.,0.,1.\nCORD1R,7,1,3,2\nGRID,3,,0.,5.,0."),
    "a grid that grounds a spring": deck(more="GRID,3,,4.,0.,0.,,123456\nCELAS2,5,100.,2,3,3,3"),
    "OptiStruct's comments": deck(more="# one\n// another"),
    "free fields with a sequence number": deck(
        load=f"{'FORCE,1,2,,9.,0.,1.':72}00000012", more=f"{'SPC1,1,3,1':72}00000002"
    ),
    "free fields with a mark in column 73": deck(section=f"{'PBAR,1,1,2.,3.':72}+1", more="+1,0.,0."),
    "a buckling subcase": deck("SUBCASE 1\nSPC=1\nLOAD=1\nSUBCASE 2\nMETHOD=3\nSTATSUB=1", more="EIGRL,3,,,4"),
}


@pytest.mark.parametrize("text", CLEAN.values(), ids=CLEAN)
def test_an_ordinary_deck_gives_the_closed_form_and_no_warning(text, tmp_path):
    assert "warning" not in complaint(tmp_path, text, status=0)
    results = kingpost.solve(kingpost.read(saved(tmp_path, text)))
    assert [node.id for node in results.model.nodes] == ["1", "2"]
    assert [case.displacement(2)["uy"] for case in results.cases] == pytest.approx([TIP])
    assert [support.node for support in results.model.supports if support.fixed] == ["1"]
    assert not results.cases[0].displacement(2).get("uz")


def test_values_separated_by_blanks_are_named_as_such(tmp_path):
    assert "this FORCE start before column 9" in complaint(tmp_path, deck(load="FORCE 1 2 0 9. 0. 1. 0."))


def test_a_grid_that_orients_is_named_when_it_is_left_out_and_kept_when_it_is_loaded(tmp_path):
    assert "to ground a spring: grid 3" in complaint(tmp_path, deck(bar=BY_GRID), status=0)
    assert "unstable" in complaint(tmp_path, deck(bar=BY_GRID, more="FORCE,1,3,,1.,1."), status=3)


def test_a_grid_that_nothing_names_is_still_warned_of(tmp_path):
    assert "no member touches node 3" in complaint(tmp_path, deck(more="GRID,3,,0.,5.,0."), status=0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"control": "SPC=1\nLOAD=1\nANALYSIS=NLSTAT"}, "warning: ANALYSIS NLSTAT is not linear statics"),
        ({"more": "FORCE,1,2,,1.,0.,0.,0."}, "warning: FORCE 1 has no direction"),
    ],
)
def test_what_may_be_a_mistake_is_warned_of(changes, words, tmp_path):
    assert words in complaint(tmp_path, deck(**changes), status=0)


def test_a_card_is_not_called_harmless_when_what_selects_it_is_refused(tmp_path):
    tie = "MPC,4,2,2,1.,2,3,-1."
    assert "no effect on the results: MPC" in complaint(tmp_path, deck(more=tie), status=0)
    assert "no effect" not in complaint(tmp_path, deck("SPC=1\nLOAD=1\nMPC=4", more=tie))
