"""What the cards mean, against closed forms for a cantilever."""

from math import pi

import pytest

import kingpost
from support.nastran import TIP, complaint, deck, saved, tip

BEAM = "CBEAM,1,1,1,2,0.,1.,0."
SHEAR = 9 * 4 / (400 * 2)
HEAT = "SPC=1\nTEMP(LOAD)=1"
DECKS = {
    "I2 resists z": ({"load": "FORCE,1,2,,3.,0.,0.,3."}, "uz", TIP * 3 / 5),
    "a grid for the vector": ({"bar": "CBAR,1,1,1,2,3\nGRID,3,,1.,0.,1."}, "uy", TIP * 3 / 5),
    "torsion": ({"load": "MOMENT1,1,2,7.,1,2"}, "rx", 7 * 4 / (400 * 7)),
    "a normal to two lines": ({"load": "FORCE2,1,2,9.,1,3,1,2\nGRID,3,,0.,0.,5."}, "uy", TIP),
    "E from G and NU": ({"material": "MAT1,1,,400.,.25"}, "uy", TIP),
    "PBEAM has shear by default": ({"bar": BEAM, "section": "PBEAM,1,1,2.,3.,5.,,7."}, "uy", TIP + SHEAR),
    "PBEAM with NO": ({"bar": BEAM, "section": "PBEAM,1,1,2.,3.,5.,,7.\n,NO,1.,2.\n,0.,0."}, "uy", TIP),
    "PBEAM with YES": (
        {"bar": BEAM, "section": "PBEAM,1,1,2.,3.,5.,,7.\n,1.\n,YES,1.\n,1.\n,.5"},
        "uy",
        TIP + 2 * SHEAR,
    ),
    "a blank P2 is 0": ({"load": "PLOAD1,1,1,FYE,FR,0.,9.,1."}, "uy", 9 * 4**4 / (30 * 3000)),
    "an offset": ({"bar": "CBAR,1,1,1,2,0.,1.,0.\n,,,1."}, "uy", TIP * (3 / 4) ** 3),
    "a spring": ({"more": "CELAS2,5,100.,2,2\nCELAS1,6,,,,2,2\nPELAS,6,50."}, "uy", 9 / (150 + 9 / TIP)),
    "a spring to a held grid": ({"more": "CELAS2,5,100.,2,2,1,2"}, "uy", 9 / (100 + 9 / TIP)),
    "lumped weight": ({"section": "PBAR,1,1,2.,3.,5.,7.,4.5", "load": "GRAV,1,,2.,0.,1.\nPARAM,WTMASS,.5"}, "uy", TIP),
    "coupled weight": (
        {"section": "PBAR,1,1,2.,3.,5.,7.,9.", "load": "GRAV,1,,1.,0.,1.\nPARAM,COUPMASS,1"},
        "uy",
        9 * 4**4 / (8 * 3000),
    ),
    "an offset mass": ({"load": "GRAV,1,,3.,0.,1.\nCONM2,9,2,,3.,0.,0.,-2."}, "rx", 18 * 4 / 2800),
    "a mass by its place": ({"load": "GRAV,1,,3.,0.,1.\nCONM2,9,2,-1,3.,4.,0.,-2."}, "rx", 18 * 4 / 2800),
    "grid temperatures": ({"control": HEAT, "load": "TEMP,1,2,30.\nTEMPD,1,10."}, "ux", 1e-3 * 20 * 4),
    "an initial temperature": ({"control": HEAT + "\nTEMP(INIT)=2", "load": "TEMPD,1,30.,2,5."}, "ux", 1e-3 * 25 * 4),
    "a gradient": ({"control": HEAT, "load": "TEMPRB,1,1,0.,0.,2.,2."}, "uy", -1e-3 * 2 * 4**2 / 2),
    "a rod that twists": (
        {"bar": "CROD,1,1,1,2", "section": "PROD,1,1,2.,7.", "load": "MOMENT,1,2,,7.,1."},
        "rx",
        7 * 4 / 2800,
    ),
    "no J, I2 or G": ({"section": "PBAR,1,1,2.,3.", "material": "MAT1,1,1000."}, "uy", TIP),
    "no A": ({"section": "PBAR,1,1,,3.,5.,7."}, "uy", TIP),
    "torsion freed at both ends": ({"bar": "CBAR,1,1,1,2,0.,1.,0.\n,4,4"}, "uy", TIP),
    "a roller at 45 degrees": (
        {"grids": "GRID,1\nGRID,2,,4.,,,5,1", "more": "CORD2R,5,,0.,0.,0.,0.,0.,1.\n,1.,1."},
        "uy",
        9 / (9 / TIP + 500),
    ),
    "a movement in turned axes": (
        {"grids": "GRID,1,,,,,5\nGRID,2,,4.", "load": "SPCD,1,1,3,.5\nCORD2R,5,,0.,0.,0.,0.,3.,4.\n,1."},
        "uy",
        0.3,
    ),
}


@pytest.mark.parametrize(("changes", "freedom", "expected"), DECKS.values(), ids=DECKS)
def test_closed_forms(changes, freedom, expected, tmp_path):
    assert tip(tmp_path, deck(**changes))[freedom] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("shape", "A", "Iz", "Iy", "J"),
    [
        ("ROD\n,2.", 4 * pi, 4 * pi, 4 * pi, 8 * pi),
        ("TUBE\n,2.,1.", 3 * pi, 15 * pi / 4, 15 * pi / 4, 15 * pi / 2),
        ("TUBE2\n,2.,.5", 1.75 * pi, 175 * pi / 64, 175 * pi / 64, 175 * pi / 32),
        ("BAR\n,1.,2.", 2, 2 / 3, 1 / 6, 0.4578),
        ("BOX\n,4.,6.,1.,.5", 12, 56, 23, 2 * 17.5**2 / (3.5 / 1 + 5 / 0.5)),
        ("I\n,6.,3.,3.,.5,.5,.5", 5.5, 27.958, 2.3021, 11.5 / 24),
        ("T\n,6.,7.,1.,1.", 12, 55.25, 18.5, 12.5 / 3),
        ("CHAN\n,3.,6.,1.,1.", 10, (3 * 6**3 - 2 * 4**3) / 12, 7.2333, 10 / 3),
    ],
)
def test_standard_shapes(shape, A, Iz, Iy, J, tmp_path):
    section = kingpost.read(saved(tmp_path, deck(section=f"PBARL,1,1,,{shape}"))).sections[0]
    assert [section.A, section.Iz, section.Iy, section.J] == pytest.approx([A, Iz, Iy, J], rel=1e-4)


def test_extra_mass_follows_the_last_dimension(tmp_path):
    text = deck(bar=BEAM, section="PBEAML,1,1,,BAR\n,1.,2.,4.5,YES,1.,1.,2.", load="GRAV,1,,1.,1.")
    assert tip(tmp_path, text)["ux"] == pytest.approx(9 * 4 / 2000)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"section": "PBARL,1,1,,HAT\n,1.,2.,3.,4."}, "of shape HAT"),
        ({"section": "PBAR,1,1,2.,3.,5.,7.\n,\n,,,1."}, "product of inertia"),
        ({"bar": BEAM, "section": "PBEAM,1,1,2.,3.,5.,,7.\n,\n,\n,,,,,,.01,,.01"}, "off the shear centre"),
        ({"control": "SPC=1\nSUBCASE 1\nLOAD=1\nSUBCASE 2\nLOAD=1\nSTATSUB=1"}, "preload"),
        ({"bar": BEAM, "section": "PBEAM,1,1,2.,3.,5.,,7.\n,YESA,1.,2.,4."}, "tapered"),
        ({"bar": BEAM, "section": "PBEAML,1,1,,ROD\n,1.,,YES,1.,2."}, "tapered"),
        ({"bar": BEAM, "section": "PBEAML,1,1,,CHAN\n,3.,6.,1.,1."}, "off the shear centre"),
        ({"bar": BEAM, "section": "PBEAM,1,1,2.,3.,5.,,7.", "material": "MAT1,1,1000."}, "neither G nor NU"),
        ({"bar": "CBAR,1,1,1,2,0.,1.,0.\n,,,0.,.5"}, "with offsets"),
        ({"bar": "CBAR,1,1,1,2,0.,1.,0.\n,4,4", "load": "PLOAD1,1,1,MX,FR,.5,1."}, "no stiffness, or no hold"),
        ({"more": "GRID,3\nCELAS2,5,1.,2,2,3,2"}, "between two grids"),
        ({"grids": "GRID,1\nGRID,2,,4.,,,5,3\nCORD2R,5,,0.,0.,0.,0.,3.,4.\n,1."}, "skew"),
        ({"control": HEAT, "load": "TEMPRB,1,1,0.,0.,2.,3."}, "unequal gradients"),
        ({"control": HEAT, "load": "TEMP,1,2,30."}, "no temperature for element 1"),
        ({"load": "GRAV,1,,1.,1.\nCMASS2,4,1.,2,1"}, "CMASS2 (once"),
    ],
)
def test_what_would_change_the_results_is_refused(changes, words, tmp_path):
    assert words in complaint(tmp_path, deck(**changes))


def test_a_direction_with_no_stiffness_is_held_unless_it_is_loaded(tmp_path):
    rod = {"grids": "GRID,1\nGRID,2,,0.,0.,4.", "bar": "CROD,1,1,1,2", "section": "PROD,1,1,2."}
    model = kingpost.read(saved(tmp_path, deck(**rod, load="FORCE,1,2,,9.,0.,0.,1.")))
    assert (model.kind, model.supports[1].fixed) == ("space_truss", ("ux", "uy"))
    assert "unstable" in complaint(tmp_path, deck(**rod), status=3)


def test_torsion_freed_at_both_ends_is_noted(tmp_path):
    model = kingpost.read(saved(tmp_path, deck(bar="CBAR,1,1,1,2,0.,1.,0.\n,4,4")))
    assert (model.members[0].releases_i, model.members[0].releases_j) == ((), ("rx",))
    assert "End A is kept held" in model.diagnostics[0].message


@pytest.mark.parametrize(
    ("held", "load", "kind"),
    [
        (345, "0.,1.", "plane_frame"),
        (126, "0.,0.,1.", "grid"),
        (345, "0.,1.,1.", "space_frame"),
        (3, "0.,1.", "space_frame"),
    ],
)
def test_the_kind_is_the_simplest_that_loses_nothing(held, load, kind, tmp_path):
    assert kingpost.read(saved(tmp_path, deck(more=f"GRDSET,,,,,,,{held}", load=f"FORCE,1,2,,9.,{load}"))).kind == kind
