"""Small decks with answers in closed form."""

import kingpost
from support import run

# A cantilever along X, of length 4, with E = 1000 and G = 400.
CANTILEVER = {
    "grids": "GRID,1,,0.,0.,0.\nGRID,2,,4.,0.,0.",
    "bar": "CBAR,1,1,1,2,0.,1.,0.",
    "section": "PBAR,1,1,2.,3.,5.,7.",
    "material": "MAT1,1,1000.,,.25,,1.-3",
    "support": "SPC1,1,123456,1",
    "load": "FORCE,1,2,,9.,0.,1.,0.",
}
# PL³/3EI
TIP = 9 * 4**3 / (3 * 1000 * 3)


def deck(control="SPC = 1\nLOAD = 1", **changes):
    bulk = "\n".join((CANTILEVER | changes).values())
    return f"SOL 101\nCEND\n{control}\nBEGIN BULK\n{bulk}\nENDDATA\n"


def saved(folder, text):
    (folder / "deck.dat").write_text(text, encoding="utf-8")
    return folder / "deck.dat"


def tip(folder, text, case=0):
    return kingpost.solve(kingpost.read(saved(folder, text))).cases[case].displacement(2)


def complaint(folder, text, status=1):
    found = run("solve", saved(folder, text))
    assert found.status == status, found.err
    return found.err
