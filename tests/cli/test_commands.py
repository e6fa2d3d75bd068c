import os
import random
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import kingpost
from kingpost.converters import files
from kingpost.model.examples import example
from support import SAMPLES, load_case, run

ROOF = SAMPLES / "thesis-roof.aatd"
PROGRAM = [sys.executable, "-m", "kingpost"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and devices")


@pytest.fixture
def portal(tmp_path):
    kingpost.write(example("plane_frame"), tmp_path / "pórtico de año.json")
    return tmp_path / "pórtico de año.json"


def test_version_and_help():
    assert run("--version").out == f"kingpost {kingpost.__version__}\n"
    for command in ([], ["solve"], ["convert"], ["check"], ["formats"], ["new"], ["storey"], ["samples"]):
        assert "examples:\n  kingpost " in run(*command, "--help").out


@pytest.mark.parametrize(
    "words",
    [
        [],
        ["solve"],
        ["convert", ROOF],
        ["solve", ROOF, "-o", "x.what"],
        ["solve", ROOF, "--from", "atd"],
        ["solve", ROOF, "--from", "listing"],
        ["convert", ROOF, "-o", "-", "--to", "art"],
        ["solve", ROOF, "--lang", "fr"],
        ["solve", ROOF, "--steps", "kani"],
        ["solve", ROOF, "--units", "kN"],
        ["solve", ROOF, "--limit", "size=3"],
        ["solve", ROOF, "--cases", "9"],
    ],
)
def test_a_wrong_command_line_exits_2(words):
    status, out, err = run(*words)
    assert (status, out) == (2, "")
    assert "error" in err


@pytest.mark.parametrize(
    ("content", "words"),
    [(None, "no such file"), (b"", "empty"), (b" \r\n", "empty"), (random.Random(1).randbytes(5000), "no format")],
)
def test_what_is_no_model_gets_one_line(content, words, tmp_path):
    if content is not None:
        (tmp_path / "a b.dat").write_bytes(content)
    status, _, err = run("solve", tmp_path / "a b.dat")
    assert (status, err.count("\n")) == (1, 1)
    assert words in err


def test_an_empty_folder_and_a_missing_one(portal, tmp_path):
    (tmp_path / "empty").mkdir()
    for words, cause in (
        ([tmp_path / "empty"], "no files"),
        ([portal, "-o", tmp_path / "no" / "x.lst"], "does not exist"),
    ):
        status, _, err = run("solve", *words)
        assert (status, err.count("\n")) == (1, 1)
        assert cause in err


def test_the_input_is_never_overwritten(portal):
    before = portal.read_bytes()
    assert run("solve", portal, "-o", portal.parent / "." / portal.name).status == 1
    assert portal.read_bytes() == before


def test_one_refused_output_leaves_every_earlier_file(portal, tmp_path):
    (tmp_path / "old.lst").write_text("earlier")
    status, _, err = run("solve", portal, "-o", tmp_path / "old.lst", "-o", tmp_path / "frame.aatd")
    assert status == 1
    assert "cannot hold frame members" in err
    assert (tmp_path / "old.lst").read_text() == "earlier"
    assert {path.name for path in tmp_path.iterdir()} == {"old.lst", portal.name}


@pytest.mark.parametrize("stop", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_write_that_is_cut_short_leaves_nothing(stop, tmp_path, monkeypatch):
    whole = Path.write_bytes

    def half(path, data):
        whole(path, data[:2])
        if data == b"second":
            raise stop

    (tmp_path / "a").write_text("earlier")
    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises(kingpost.OutputError if isinstance(stop, OSError) else KeyboardInterrupt):
        files.write_all({tmp_path / "a": b"first", tmp_path / "b": b"second"}, ())
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "earlier")]


def test_strict_fails_on_a_warning_and_writes_nothing(tmp_path):
    assert run("solve", ROOF, "--strict", "-o", tmp_path / "x.lst").status == 1
    assert not list(tmp_path.iterdir())
    assert run("check", ROOF).status == 3


def test_units_and_cases(portal, tmp_path):
    assert run("convert", portal, "--units", "N,mm", "--cases", "wind", "-o", tmp_path / "mm.json").status == 0
    document = load_case(tmp_path / "mm.json")
    assert document["units"] == {"length": "mm", "force": "N"}
    assert document["load_cases"] == [{"id": "wind", "nodal": [{"node": "2", "fx": 10000}]}]


def test_new_and_samples_overwrite_nothing(portal, tmp_path):
    assert run("new", portal).status == 1
    (tmp_path / ROOF.name).write_text("mine")
    assert run("samples", tmp_path).status == 0
    assert (tmp_path / ROOF.name).read_text() == "mine"
    assert run("solve", tmp_path / "portal.json").status == 0


@pytest.mark.parametrize("name", ["listing", "json", "aatd", "nastran"])
def test_the_same_bytes_in_any_locale_and_on_every_run(name):
    command = [*PROGRAM, "solve", ROOF, "--lang", "es", "--to", name, "--units", "kgf,cm"]
    settings = [{"PYTHONHASHSEED": "1"}, {"PYTHONHASHSEED": "2", "LC_ALL": "C", "PYTHONIOENCODING": "ascii"}]
    first, second = (
        subprocess.run(command, env=os.environ | each, capture_output=True, check=True) for each in settings
    )
    assert first.stdout.decode("utf-8") == second.stdout.decode("utf-8") != ""


@posix_only
def test_a_file_name_that_the_locale_cannot_decode_keeps_its_accents(portal):
    bare = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    listing, book = portal.with_name("x.lst"), portal.with_name("x.xlsx")
    subprocess.run([*PROGRAM, "solve", portal, "-o", listing, "-o", book], env=bare, capture_output=True, check=True)
    assert portal.name in listing.read_text(encoding="utf-8")
    assert len(kingpost.read(book).members) == len(example("plane_frame").members)


def test_the_program_starts_before_numpy_and_every_public_name_loads_later():
    script = "import sys, kingpost.cli.program; print('numpy' in sys.modules); from kingpost import *; print(Node)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["False", str(kingpost.Node)]


def test_a_small_deck_loads_no_heavy_library(tmp_path):
    script = "import sys; from kingpost.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "solve", ROOF, "-o", tmp_path / "x.lst"], capture_output=True, text=True
    )
    loaded = set(done.stdout.split())
    assert "numpy" in loaded
    assert not loaded & {"scipy", "ezdxf", "openpyxl", "xlsxwriter", "PIL"}


@posix_only
def test_a_closed_pipe_and_a_full_device_give_no_traceback(portal):
    with subprocess.Popen(
        [*PROGRAM, "solve", portal, "-o", "-"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as program:
        program.stdout.close()
        assert (program.stderr.read(), program.wait()) == (b"", 141)
    if Path("/dev/full").exists():
        assert (
            run("solve", portal, "--to", "listing", "-o", "/dev/full").err
            == "/dev/full: error: cannot be written: No space left on device\n"
        )


@posix_only
def test_ctrl_c_ends_it_cleanly(tmp_path):
    os.mkfifo(tmp_path / "slow")
    command = [*PROGRAM, "solve", tmp_path / "slow", "-o", tmp_path / "x.lst"]
    # Opening the pipe waits until kingpost is reading it.
    with (
        subprocess.Popen(
            command, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        ) as program,
        (tmp_path / "slow").open("wb"),
    ):
        program.send_signal(signal.SIGINT)
        assert (program.stderr.read(), program.wait()) == (b"interrupted\n", 130)
    assert not (tmp_path / "x.lst").exists()
