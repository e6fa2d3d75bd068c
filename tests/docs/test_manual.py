"""The manual's commands and Python examples run, its links lead somewhere, and its tables match the program."""

import re
import shlex
import shutil

import pytest

from kingpost.cli.arguments import build_parser
from kingpost.converters.catalogue import holdings
from kingpost.converters.options import file_options
from kingpost.converters.storey import OPTIONS as STOREY_OPTIONS
from kingpost.model.limits import Limits
from kingpost.solver.methods import OPTIONS as METHOD_OPTIONS
from support import ROOT, SAMPLES, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks_of(page):
    return re.findall(r"^```(sh|python|json)\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks_of(page)], ids=lambda page: page.stem)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in blocks_of(page):
        if language == "python":
            exec(block, names)
        elif language == "json" and '"kingpost-model"' in block:
            (tmp_path / "shown.json").write_text(block, encoding="utf-8")
            assert run("check", "shown.json").status == 0
        for line in block.splitlines() if language == "sh" else ():
            words = shlex.split(line.removeprefix("pip install uv && ").removeprefix("uv run "), comments=True)
            if words == ["pytest"]:
                continue
            expected = re.search(r"# exit (\d)", line)
            status, _, err = run(*words[1:])
            assert (words[0], status) == ("kingpost", int(expected[1]) if expected else 0), f"{line}\n{err}"


@every_page
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text_of(page)):
        name, _, anchor = target.partition("#")
        linked = page.parent / name if name else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings], target


def test_every_command_flag_and_limit_is_in_the_manual():
    manual = "".join(map(text_of, PAGES))
    for option in (*file_options(), *METHOD_OPTIONS, *STOREY_OPTIONS):
        assert option.flag in manual
    for command in re.findall(r"^    (\w+)  ", build_parser().format_help(), re.MULTILINE):
        assert f"`{command} " in text_of(ROOT / "docs" / "commands.md")
    for name, value in vars(Limits()).items():
        assert f"| `{name}` | {value:,} |" in manual


def test_the_table_of_features_is_the_one_that_the_loss_check_uses():
    page = text_of(ROOT / "docs" / "formats.md")
    assert [row for row in holdings() if f"| {' | '.join(row)} |" not in page] == []
