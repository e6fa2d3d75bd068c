"""A deck reaches only the files in and below its own folder."""

import pytest

from kingpost.formats.common.description import Job
from kingpost.formats.common.includes import Includes
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import InputError
from kingpost.model.limits import Limits


@pytest.fixture
def deck(tmp_path):
    (tmp_path / "job" / "Parts").mkdir(parents=True)
    (tmp_path / "job" / "Parts" / "Frame.INC").write_text("inside")
    (tmp_path / "job" / "beside.inc").write_text("beside")
    (tmp_path / "other.inc").write_text("outside")
    return Source(b"deck", "deck", tmp_path / "job" / "deck.dat")


@pytest.mark.parametrize(
    ("name", "text"),
    [("parts\\frame.inc", "inside"), ("Parts/../beside.inc", "beside"), ("D:\\OLD DISK\\BESIDE.INC", "beside")],
)
def test_names_from_windows_are_found(deck, name, text):
    job = Job()
    source = Includes(deck, job).open(name, deck.place())
    assert source.text == text and job.inputs == [source.path]


def test_a_file_outside_needs_the_users_leave(deck, tmp_path):
    for name in ("../other.inc", "..\\other.inc", str(tmp_path / "other.inc")):
        job = Job()
        assert Includes(deck, job).open(name, deck.place()) is None
        assert "outside" in job.log.diagnostics[0].message and "--include-from" in job.log.diagnostics[0].help
        assert Includes(deck, Job(options={"include_from": tmp_path})).open(name, deck.place()).text == "outside"


def test_a_link_does_not_lead_outside(deck, tmp_path):
    try:
        (tmp_path / "job" / "link.inc").symlink_to(tmp_path / "other.inc")
    except OSError:
        pytest.skip("this system does not allow links")
    assert Includes(deck, Job()).open("link.inc", deck.place()) is None


@pytest.mark.parametrize("name", ["", "missing.inc", "Parts", "a\x00b", "x" * 5000])
def test_what_is_no_file_is_one_error(deck, name):
    job = Job()
    assert Includes(deck, job).open(name, deck.place()) is None
    assert job.log.errors == 1


def test_depth_is_limited(deck):
    with pytest.raises(InputError, match="depth of included files"):
        Includes(deck, Job(limits=Limits(nesting=2))).open("beside.inc", deck.place(), [deck] * 3)
