"""A table of frames becomes the report of how they share a storey shear."""

from collections.abc import Mapping

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.model.blocks import Phrase, Report
from kingpost.model.diagnostics import UnstableError
from kingpost.model.options import Option


def _number(text: str) -> float:
    try:
        if abs(value := float(text)) < 1e30:
            return value
    except ValueError:
        pass
    raise ValueError("give a plain number, with a decimal point")


def _point(text: str) -> tuple[float, float]:
    if len(parts := text.split(",")) != 2:
        raise ValueError("give two numbers, such as 4,3.5")
    return _number(parts[0]), _number(parts[1])


OPTIONS: tuple[Option, ...] = (
    Option("shear", "the storey shear, in the table's unit of force", "V", _number),
    Option("load_centre", "the point that the shear passes through, in the unit of the table's x", "X,Y", _point),
    Option("shear_angle", "a direction of the shear to work besides X and Y, in degrees from X", "DEGREES", _number),
)
_UNSTABLE = {
    "parallel": (
        "all the frames are parallel, so nothing holds the slab across them",
        "add a frame in another direction",
    ),
    "concurrent": (
        "all the frames pass through one point, so the slab can turn about it",
        "add a frame that misses it",
    ),
}


def storey_report(source: Source, job: Job) -> Report:
    from kingpost.formats.common.storey.table import read_storey_table
    from kingpost.solver.methods.chapters.storey import storey_chapters
    from kingpost.solver.methods.storey import Frame, Storey, instability

    table = read_storey_table(source, job)
    frames = [Frame(*row) for row in table.frames]
    if fault := instability(frames):
        job.log.error(_UNSTABLE[fault][0], source.place(), _UNSTABLE[fault][1])
        raise UnstableError(job.log.diagnostics)
    shear = job.options.get("shear", table.settings.get("shear"))
    if shear is None:
        message = "no shear is given, so each frame's share of a unit shear is shown"
        job.log.warning(message, source.place(), "give --shear V, or a column headed shear")
    centre = job.options.get("load_centre") or _load_centre(table.settings, source, job)
    angle = job.options.get("shear_angle", table.settings.get("shear_angle"))
    chapters = storey_chapters(Storey(frames), table.units, shear, centre, angle, job.log)
    return Report(Phrase("storey.title"), chapters)


def _load_centre(settings: Mapping[str, float], source: Source, job: Job) -> tuple[float, float] | None:
    given = [settings[name] for name in ("xc", "yc") if name in settings]
    cure = "give --load-centre X,Y, or columns headed xc and yc"
    if len(given) == 1:
        raise job.log.fatal("the load centre has only one of its two coordinates", source.place(), cure)
    if not given:
        job.log.warning("no load centre is given, so the shear is taken to cause no torsion", source.place(), cure)
    return (given[0], given[1]) if given else None
