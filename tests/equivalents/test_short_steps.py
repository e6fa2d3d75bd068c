"""A step that is too short to be an element is never lost in silence."""

import pytest

import kingpost
from support import run
from support.structures import I, beam


def convert(folder, extension, short, share):
    """A cantilever of length 10, whose first `short` has `share` of its I."""
    model = beam(10, "fixed", None)
    model.add_section("weak", A=model.sections[0].A, Iz=I * share)
    model.members[0].section = ""
    model.members[0].segments = (kingpost.Segment(short, "weak"), kingpost.Segment(10 - short, "s"))
    model.add_nodal_load(2, fy=-1)
    kingpost.write(model, folder / "beam.json")
    return run("convert", folder / "beam.json", "-o", folder / f"beam.{extension}")


@pytest.mark.parametrize("extension", ["bdf", "py", "inp"])
def test_a_sliver_that_acts_as_a_hinge_is_refused(extension, tmp_path):
    found = convert(tmp_path, extension, 5e-4, 5e-5)
    # The sum of length over I is (10 + 10) / I with it, and 10 / I without.
    assert found.status != 0
    assert "flexibility of member 1 by 50 %" in found.err


def test_a_sliver_that_hardly_matters_is_warned_of(tmp_path):
    found = convert(tmp_path, "bdf", 5e-4, 0.5)
    assert found.status == 0
    assert "warning: a step of member 1" in found.err
    assert "by 0.005 %" in found.err


def test_a_step_that_is_kept_is_not_mentioned(tmp_path):
    assert "a step of" not in convert(tmp_path, "bdf", 0.1, 0.5).err
