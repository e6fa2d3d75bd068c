"""SAF, the Structural Analysis Format: a workbook with one sheet for each sort of object."""

import io
import re

from kingpost.formats.common.description import CERTAIN, Format
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.options import DECIMAL
from kingpost.model.features import ALL_FEATURES, Feature

_SHEET = rb"(?i)name=[\"'] *Structural(PointConnection|CurveMember) *[\"']"
# The parts that name the sheets of an .xlsx and of an .ods, and how much of each is looked at.
_PARTS, _GLANCE = ("xl/workbook.xml", "settings.xml", "content.xml"), 2_000_000
# In an .xls, a sheet's name follows its length and a zero.
_XLS_SHEET = b"\x19\x00StructuralPointConnection"


def recognise(source: Source) -> float:
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        return CERTAIN * (_XLS_SHEET in source.data)
    if not source.data.startswith(b"PK\x03\x04"):
        return 0.0
    from zipfile import ZipFile

    try:
        with ZipFile(io.BytesIO(source.data)) as archive:
            for name in set(_PARTS).intersection(archive.namelist()):
                with archive.open(name) as part:
                    if re.search(_SHEET, part.read(_GLANCE)):
                        return CERTAIN
    except Exception:  # damage raises all sorts; the xlsx format then claims the file, and says so
        return 0.0
    return 0.0


_EQUIVALENTS = {
    Feature.STEPPED: "one member for each step",
    Feature.MISFIT: "a change of temperature",
    Feature.INCLINED_SUPPORTS: "a support in global axes, if one acts alike; any other is refused",
}
_LACKING = {Feature.RIGID_ZONES, Feature.SHEAR_DEFORMATION, Feature.TAPERED, Feature.INEXTENSIBLE}

FORMAT = Format(
    "saf",
    "Structural Analysis Format workbooks",
    borrowed_ending=".xlsx",
    recognise=recognise,
    reader="reading.reader:read",
    model_writer="writing.writer:write_model",
    holds=ALL_FEATURES - {*_EQUIVALENTS, *_LACKING},
    equivalents=_EQUIVALENTS,
    options=(DECIMAL,),
)
