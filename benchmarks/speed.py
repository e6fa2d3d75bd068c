"""Times `kingpost solve` beside OpenSeesPy and PyNite, whole processes in one run, and checks that the forces agree.

uv run --group peers python benchmarks/speed.py [NAME...]
"""

import pickle
import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from structures import as_deck, as_document, building, roof
from timing import KINGPOST, best_costs

import kingpost
from kingpost.solver.factoring.cholesky import PARDISO_FREEDOMS

HERE = Path(__file__).parent
# The structure, its input file, the peers to try, and how many runs to take the best of.
# The OpenSees solvers that are left out of a row are slower there.
BENCHMARKS = {
    "roof-1k": (partial(roof, 11), as_deck, ["PyNite", "SparseSYM"], 5),
    "roof-10k": (partial(roof, 35), as_deck, ["SparseSYM", "Mumps", "UmfPack"], 5),
    "roof-100k": (partial(roof, 112), as_deck, ["SparseSYM", "Mumps", "UmfPack"], 5),
    "building": (partial(building, 15, 27), as_document, ["Mumps", "BandSPD"], 2),
    "roof-1m": (partial(roof, 354), as_deck, ["Mumps"], 2),
}
AGREEMENT = 1e-6
WITHOUT_EXTRA = "import sys; sys.modules['pypardiso'] = None; from kingpost.cli.program import run; run()"


def start_up(folder: Path) -> None:
    solve = [*KINGPOST, "solve", HERE.parent / "samples" / "thesis-roof.aatd", "-o", folder / "roof.lst"]
    ours, bare = best_costs({"kingpost": solve, "numpy": [sys.executable, "-c", "import numpy"]}, 15).values()
    print(f"thesis roof to a listing: {ours}; import numpy: {bare}; ratio {ours.seconds / bare.seconds:.2f}")


def compare(name: str, folder: Path) -> None:
    make, as_input, peers, rounds = BENCHMARKS[name]
    structure, given, pickled = make(), folder / "input", folder / "structure"
    with given.open("w") as file:
        file.writelines(as_input(structure))
    pickled.write_bytes(pickle.dumps(structure))
    results = kingpost.solve(kingpost.read(given))
    forces, is_large = np.array([case.N for case in results]), results.unknowns > PARDISO_FREEDOMS
    del results
    ours = {"kingpost": [sys.executable, "-c", WITHOUT_EXTRA, "solve", given]}
    if is_large and find_spec("pypardiso"):
        ours["kingpost[fast]"] = [*KINGPOST, "solve", given]
    theirs = {peer: [sys.executable, HERE / "peers.py", peer, pickled, folder / peer] for peer in peers}
    costs = best_costs(ours | theirs, rounds)
    print(f"{name}, {len(structure['members']):,} members: " + "; ".join(f"{each} {costs[each]}" for each in ours))
    for peer in peers:
        difference = np.abs(forces - pickle.loads((folder / peer).read_bytes())).max() / np.abs(forces).max()
        print(f"    {peer}: {costs[peer]}; forces differ by {difference:.0e}")
        for each in ours:
            time, memory = np.divide(costs[peer], costs[each])
            print(f"        {time:.2f} times the time of {each}, and {memory:.2f} times the memory", flush=True)
        if not difference < AGREEMENT:
            sys.exit("the forces do not agree")


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or ["start-up", *BENCHMARKS]:
            start_up(Path(scratch)) if name == "start-up" else compare(name, Path(scratch))
