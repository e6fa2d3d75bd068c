"""The commands, their flags and their help."""

from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from kingpost.converters import storey
from kingpost.converters.options import file_options
from kingpost.formats.common.language import LANGUAGES
from kingpost.model.kinds import KINDS
from kingpost.model.options import Option
from kingpost.model.version import VERSION
from kingpost.solver import methods

_EXAMPLES = {
    "solve": [
        "solve roof.aatd                           a summary on the screen",
        "solve roof.aatd -o roof.lst -o roof.xlsx -o roof.dxf",
        "solve tower.dxf --with loads.csv -o forces.dxf",
        "solve portal.xlsx --steps stiffness,cross --lang es -o informe.html",
    ],
    "convert": [
        "convert roof.aatd -o roof.json -o roof.bdf --verify",
        "convert deck.dat --layout mine.toml -o model.xlsx",
        "convert old/ -o new/ --to json            every file in a folder",
    ],
    "check": ["check drawing.dxf -o problems.dxf", "check deck.dat --layout mine.toml --explain"],
    "formats": ["formats", "formats nastran                           what one format can hold"],
    "new": ["new portal.xlsx --kind plane_frame", "new truss.dxf"],
    "storey": ["storey frames.csv --lang es -o entrepiso.html"],
    "samples": ["samples my-samples"],
}
_STATUS = """exit status:
  0 done   1 the input is wrong, or cannot be written in that format
  2 the command line is wrong   3 the structure is unstable"""


def _epilog(examples: Iterable[str]) -> str:
    return "examples:\n" + "".join(f"  kingpost {example}\n" for example in examples) + f"\n{_STATUS}"


def _limit(text: str) -> tuple[str, int]:
    name, _, number = text.partition("=")
    try:
        return name.replace("-", "_"), int(float(number))
    except (ValueError, OverflowError):
        raise ArgumentTypeError("give NAME=NUMBER, such as entities=2e7") from None


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="kingpost",
        description="Reads, solves and converts trusses and frames. `kingpost COMMAND --help` tells more.",
        epilog=_epilog(example for name in ("solve", "convert", "check") for example in _EXAMPLES[name][:2]),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"kingpost {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, does: str) -> ArgumentParser:
        style: dict[str, Any] = {"formatter_class": RawDescriptionHelpFormatter, "allow_abbrev": False}
        return commands.add_parser(name, help=does, description=does, epilog=_epilog(_EXAMPLES[name]), **style)

    solve = command("solve", "analyse a model, and write reports; with no -o, print a summary")
    convert = command("convert", "write a model in other formats, with no analysis")
    check = command("check", "list every problem in a model, and test its stability")
    for each in (solve, convert, check):
        _add_input_and_output(each, output_required=each is convert)
        _add_model_flags(each)
        each.add_argument("--table", type=Path, metavar="FILE", help="for a folder: save the table of outcomes too")
        _add_options(each, "options of particular formats", file_options())
    for each in (solve, convert):
        each.add_argument("--verify", action="store_true", help="read each output back, solve both, and compare")
    solve.add_argument("--steps", action="append", default=[], metavar="METHOD[,METHOD...]", help=_STEPS)
    _add_options(solve, "options of the hand methods", methods.OPTIONS)
    check.add_argument("--explain", action="store_true", help="print each card with its fields marked and named")

    formats = command("formats", "list the formats, their endings, and what each can hold")
    formats.add_argument("name", nargs="?", metavar="NAME", help="a format to describe in full")

    new = command("new", "write a small, filled example to edit")
    new.add_argument(
        "file", type=Path, metavar="FILE", help="a .xlsx, .csv, .dxf or .json file that does not exist yet"
    )
    new.add_argument("--kind", choices=KINDS, default="plane_truss", help="the kind of structure (default plane_truss)")
    new.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of its headers and notes")

    shear = command("storey", "share a storey shear among frames under a rigid slab")
    _add_input_and_output(shear, output_required=False)
    _add_options(shear, "the shear", storey.OPTIONS)
    _add_options(shear, "reading the table", [each for each in file_options() if each.name in ("encoding", "decimal")])

    samples = command("samples", "copy the sample files, one for each input format, into a folder")
    samples.add_argument("folder", type=Path, metavar="FOLDER", help="where to put them")
    return parser


_STEPS = f"show the working of hand methods: {', '.join(methods.METHODS)}"


def _add_input_and_output(parser: ArgumentParser, *, output_required: bool) -> None:
    parser.add_argument("input", type=Path, metavar="INPUT", help="the file to read; its content tells its format")
    parser.add_argument(
        "-o",
        "--output",
        dest="outputs",
        action="append",
        default=[],
        required=output_required,
        metavar="OUTPUT",
        help="a file to write, in the format of its ending; repeat it for several; - is standard output",
    )
    parser.add_argument(
        "--to", dest="output_format", metavar="NAME", help="the outputs' format, whatever their endings"
    )
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of reports (default en)")
    parser.add_argument("--strict", action="store_true", help="fail on any warning")
    parser.add_argument("-q", "--quiet", action="store_true", help="leave out the notes; keep warnings and errors")
    parser.add_argument(
        "--limit",
        dest="limits",
        type=_limit,
        action="append",
        default=[],
        metavar="NAME=NUMBER",
        help="raise a limit: file_size, unpacked_size, nesting, entities or cells",
    )


def _add_model_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--from", dest="input_format", metavar="NAME", help="the input's format, whatever its content")
    parser.add_argument(
        "--with",
        dest="side_files",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a second file that supplies what the input lacks: sections, supports, loads",
    )
    parser.add_argument("--cases", metavar="ID[,ID...]", help="keep only these load cases and combinations")
    parser.add_argument("--units", metavar="FORCE,LENGTH", help="the units of the output, such as kN,m")
    parser.add_argument("--allow-loss", action="store_true", help="go on without what cannot be read or written")


def _add_options(parser: ArgumentParser, title: str, options: Iterable[Option]) -> None:
    group = parser.add_argument_group(title)
    for option in options:
        words = option.help.replace("%", "%%") + (f" ({', '.join(option.choices)})" if option.choices else "")
        takes: dict[str, Any] = {"metavar": option.metavar} if option.metavar else {"action": "store_true"}
        group.add_argument(option.flag, dest=f"option {option.name}", help=words, **takes)
