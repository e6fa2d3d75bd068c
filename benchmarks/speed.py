"""Times `kingpost solve` beside OpenSeesPy and PyNite, whole processes in one run, and checks that the forces agree.

uv run --group peers python benchmarks/speed.py [NAME...]
"""

import pickle
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from structures import as_deck, as_document, building, roof
from timing import KINGPOST, cost_of

import kingpost

HERE = Path(__file__).parent
# The structure, its input file, the peers to try, and how many runs to take the best of.
# The OpenSees solvers that are left out of a row are several times slower there.
BENCHMARKS = {
    "roof-1k": (partial(roof, 11), as_deck, ["PyNite", "SparseSYM"], 3),
    "roof-10k": (partial(roof, 35), as_deck, ["SparseSYM", "Mumps", "UmfPack"], 3),
    "roof-100k": (partial(roof, 112), as_deck, ["SparseSYM", "Mumps", "UmfPack"], 2),
    "building": (partial(building, 15, 27), as_document, ["Mumps", "BandSPD"], 1),
    "roof-1m": (partial(roof, 354), as_deck, ["Mumps"], 1),
}
AGREEMENT = 1e-6


def start_up(folder: Path) -> None:
    ours = cost_of([*KINGPOST, "solve", HERE.parent / "samples" / "thesis-roof.aatd", "-o", folder / "roof.lst"], 15)
    bare = cost_of([sys.executable, "-c", "import numpy"], 15)
    print(f"thesis roof to a listing: {ours}; import numpy: {bare}; ratio {ours.seconds / bare.seconds:.2f}")


def compare(name: str, folder: Path) -> None:
    make, as_input, peers, repeats = BENCHMARKS[name]
    structure, given, pickled, found = make(), folder / "input", folder / "structure", folder / "forces"
    with given.open("w") as file:
        file.writelines(as_input(structure))
    pickled.write_bytes(pickle.dumps(structure))
    ours = cost_of([*KINGPOST, "solve", given], max(repeats, 2))
    print(f"{name}, {len(structure['members']):,} members: kingpost {ours}", flush=True)
    forces = np.array([case.N for case in kingpost.solve(kingpost.read(given))])
    for peer in peers:
        theirs = cost_of([sys.executable, HERE / "peers.py", peer, pickled, found], repeats)
        difference = np.abs(forces - pickle.loads(found.read_bytes())).max() / np.abs(forces).max()
        ratios = "{:.1f} times the time, {:.2f} times the memory".format(*np.divide(theirs, ours))
        print(f"    {peer}: {theirs}; {ratios}; forces differ by {difference:.0e}", flush=True)
        if not difference < AGREEMENT:
            sys.exit("the forces do not agree")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or ["start-up", *BENCHMARKS]:
            start_up(Path(scratch)) if name == "start-up" else compare(name, Path(scratch))
