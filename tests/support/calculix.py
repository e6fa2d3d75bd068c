"""Runs CalculiX on a model, and measures how far its displacements are from ours."""

import re
import subprocess

import numpy as np

import kingpost
from kingpost.formats.calculix.lines import LARGEST_ID
from kingpost.formats.common.equivalents.ids import integer_ids
from kingpost.model.features import Feature
from kingpost.model.kinds import all_six
from support import program
from support.random_models import random_model


def printed_displacements(model, folder):
    """[step, node, xyz]"""
    ccx = program("ccx")
    kingpost.write(model, folder / "model.inp")
    done = subprocess.run([ccx, "model"], cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-1000:]
    assert "*ERROR" not in done.stdout, done.stdout[-1000:]
    tags = integer_ids([node.id for node in model.nodes], LARGEST_ID).values()
    steps = []
    for table in re.findall(r"displacements .*\n\n((?: +\d+ .*\n)+)", (folder / "model.dat").read_text()):
        # Fortran drops the E of a three-digit exponent.
        rows = {
            int(row.split()[0]): re.sub(r"(\d)([-+]\d{3})", r"\1E\2", row).split()[1:4] for row in table.splitlines()
        }
        steps.append([rows.get(tag, [0, 0, 0]) for tag in tags])
    return np.array(steps, dtype=float)


def difference(model, folder):
    """The largest, as a share of the largest translation in its case. A turn counts as the sag that it stands for."""
    results, shares = kingpost.solve(model), []
    for case, theirs in zip(results.cases, printed_displacements(model, folder), strict=True):
        ours = all_six(case.displacements, model.kind)
        scale = max(np.abs(ours[:, :3]).max(), np.abs(ours[:, 3:]).max() * np.median(results.geometry.lengths) / 4)
        shares.append(np.abs(theirs - ours[:, :3]).max() / (scale or 1.0))
    return max(shares)


def slender_frame(seed):
    """A random model with only what CalculiX can be given, and with sections that twist as solid ones do."""
    lacking = [Feature.RELEASES, Feature.RIGID_ZONES, Feature.INEXTENSIBLE]
    model = random_model(seed, lacking + [Feature.INCLINED_SUPPORTS] * (seed % 5 != 1))
    for support in model.supports:
        support.fixed += tuple(name for name in support.springs if name.startswith("r"))
        support.springs = {name: rate for name, rate in support.springs.items() if name.startswith("u")}
    for section in model.sections:
        section.Iz, section.Iy = section.Iz / 3, section.Iy / 3
        section.J = 2 * (section.Iz * section.Iy) ** 0.5
        section.Ay, section.Az = 3 * section.Ay, 3 * section.Az
    return model
