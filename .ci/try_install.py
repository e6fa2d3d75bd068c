"""Run by the Python of a fresh install, in an empty folder: every file that the package needs must be in it."""

import subprocess
import sys
from pathlib import Path

import kingpost


def run(*words: str) -> None:
    subprocess.run([Path(sys.executable).with_name("kingpost"), *words], check=True, stdout=subprocess.DEVNULL)


assert Path(kingpost.__file__).is_relative_to(sys.prefix)
run("samples", "samples")
run("solve", "samples/thesis-roof.aatd", "-o", "roof.lst", "-o", "roof.xlsx", "-o", "roof.dxf")
steps = "stiffness,assembly,force,unit-load,slope-deflection,cross,gauss-seidel,plastic"
run("solve", "samples/portal.json", "--steps", steps, "--lang", "es", "-o", "p.html", "-o", "p.svg", "-o", "p.xlsx")
run("convert", "samples/portal.json", "-o", "p.py", "-o", "p.bdf", "-o", "p.inp", "-o", "p.csv", "--allow-loss")
run("storey", "samples/storey-frames.csv")
formats = set()
for sample in Path("samples").iterdir():
    try:
        formats.add(kingpost.read(sample).origin.format)
    except kingpost.InputError:
        continue  # a side file, a layout or a storey table
expected = {"json", "aatd", "cards", "art", "stress", "nastran", "frame3dd", "xlsx", "csv", "saf", "dxf"}
assert formats == expected, f"no sample could be read for {expected - formats}"
