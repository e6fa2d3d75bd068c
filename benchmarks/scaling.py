"""Times each reader and writer on a roof, and on one ten times the size: whole processes, time and peak memory.

uv run python benchmarks/scaling.py [FORMAT...]
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from structures import Structure, as_deck, roof
from timing import KINGPOST, cost_of

from kingpost.converters.registry import formats

BAYS = (35, 111)  # 9,800 and 98,568 bars
READ = [sys.executable, "-c", "import kingpost, sys; kingpost.read(*sys.argv[1:])"]


def as_art(truss: Structure) -> Iterator[str]:
    tables = {
        "coordenadas": truss["points"],
        "croquis": [(i, j, 1 + (area == 60)) for i, j, area in truss["members"]],
        "areas": [35, 60],
        "apoyos": [(k, 0, 0, 0) for k in truss["held"]],
        "cargas": [case["nodal"] for case in truss["cases"]],
    }
    yield "e = 2100000;\n"
    for name, table in tables.items():
        yield f"{name} = {str(table).translate(str.maketrans('([])', '{{}}'))};\n"


def as_staad(truss: Structure) -> Iterator[str]:
    yield "STAAD TRUSS\nUNIT CM KG\nJOINT COORDINATES\n"
    yield from (f"{k} {x} {y} {z}\n" for k, (x, y, z) in enumerate(truss["points"], 1))
    yield "MEMBER INCIDENCES\n"
    yield from (f"{k} {i} {j}\n" for k, (i, j, _) in enumerate(truss["members"], 1))
    yield "MEMBER PROPERTY\n"
    yield from (f"{k} PRIS AX {area}\n" for k, (_, _, area) in enumerate(truss["members"], 1))
    yield f"CONSTANTS\nE 2100000 ALL\nSUPPORTS\n{truss['held'][0]} TO {truss['held'][-1]} PINNED\nLOAD 1\nJOINT LOAD\n"
    yield from (f"{k} FZ {fz}\n" for k, _, _, fz in truss["cases"][0]["nodal"])
    yield "PERFORM ANALYSIS\nFINISH\n"


def as_frame3dd(truss: Structure) -> Iterator[str]:
    loads = truss["cases"][0]["nodal"]
    yield f"Roof\n{len(truss['points'])}\n"
    yield from (f"{k} {x} {y} {z} 0\n" for k, (x, y, z) in enumerate(truss["points"], 1))
    yield f"{len(truss['held'])}\n"
    yield from (f"{k} 1 1 1 0 0 0\n" for k in truss["held"])
    yield f"{len(truss['members'])}\n"
    yield from (f"{k} {i} {j} {A} 1 1 9 9 9 2.1e6 8e5 0 1e-6\n" for k, (i, j, A) in enumerate(truss["members"], 1))
    yield f"0 0 1 1 -1\n1\n0 0 0\n{len(loads)}\n"
    yield from (f"{k} {fx} {fy} {fz} 0 0 0\n" for k, fx, fy, fz in loads)
    yield "0\n0\n0\n0\n0\n0\n"


def as_stap(truss: Structure) -> Iterator[str]:
    held, loads = set(truss["held"]), truss["cases"][0]["nodal"]
    yield f"Roof\n{len(truss['points']):5}{1:5}{1:5}{1:5}\n"
    for k, point in enumerate(truss["points"], 1):
        yield f"{k:5}" + f"{k in held:5}" * 3 + "".join(f"{value:10.1f}" for value in point) + "\n"
    yield f"{1:5}{len(loads):5}\n"
    yield from (f"{k:5}{3:5}{fz:10.1f}\n" for k, _, _, fz in loads)
    yield f"{1:5}{len(truss['members']):5}{2:5}\n{1:5}{2.1e6:10.1f}{35:10.1f}\n{2:5}{2.1e6:10.1f}{60:10.1f}\n"
    yield from (f"{k:5}{i:5}{j:5}{1 + (area == 60):5}\n" for k, (i, j, area) in enumerate(truss["members"], 1))


# The formats that kingpost reads but does not write.
TEXTS = {"art": as_art, "stress": as_staad, "frame3dd": as_frame3dd, "cards": as_stap}


def commands(name: str, truss: Structure, folder: Path) -> Iterator[tuple[str, list[object]]]:
    chosen, deck, written = formats()[name], folder / "roof.aatd", folder / "written"
    deck.write_text("".join(as_deck(truss)))
    output = [deck, "--units", "kgf,cm", "--to", name, "-o"]
    if name in TEXTS:
        written.write_text("".join(TEXTS[name](truss)))
    elif chosen.reader or not chosen.results_writer:
        yield "write a model", [*KINGPOST, "convert", *output, written]
    if chosen.reader:
        yield "read", [*READ, written, name]
    if chosen.results_writer:
        yield "solve and write", [*KINGPOST, "solve", *output, folder / "results"]


if __name__ == "__main__":
    trusses = [roof(bays) for bays in BAYS]
    with TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or formats():
            small, large = (
                {job: cost_of(words) for job, words in commands(name, each, Path(scratch))} for each in trusses
            )
            for job in small:
                ratios = "{:4.1f} times the time, {:4.1f} times the memory".format(*np.divide(large[job], small[job]))
                print(f"{name:9} {job:16} {small[job]!s:>18} {large[job]!s:>20}   {ratios}", flush=True)
