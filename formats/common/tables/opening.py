"""Opens any workbook, text table or folder of text tables as sheets of cells."""

import io
import warnings

from kingpost.formats.common.description import Job
from kingpost.formats.common.source import Source
from kingpost.formats.common.tables.cells import Sheet, damaged, encrypted
from kingpost.formats.common.tables.delimited import read_delimited
from kingpost.model.diagnostics import InputError, KingpostError

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def open_sheets(source: Source, job: Job) -> list[Sheet]:
    """The content decides how the file is read, whatever its ending."""
    if source.is_folder:
        return _folder(source, job)
    if not source.data.startswith((ZIP, COMPOUND)):
        return [read_delimited(source, job)]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of the decoration that it drops
            return _zipped(source, job) if source.data.startswith(ZIP) else _binary(source, job)
    except (KingpostError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # the libraries raise all sorts on damage, and a panic in calamine is no Exception
        raise damaged(source.name) from None


def _zipped(source: Source, job: Job) -> list[Sheet]:
    from zipfile import ZipFile

    with ZipFile(io.BytesIO(source.data)) as archive:
        parts, names = archive.infolist(), set(archive.namelist())
        # No part is ever unpacked beyond its stated size.
        size = sum(part.file_size for part in parts)
        job.limits.require("unpacked_size", size, "bytes that the workbook unpacks to", source.place())
        if any(part.flag_bits & 1 for part in parts):
            raise encrypted(source.name)
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise encrypted(source.name)
        if "content.xml" in names:
            from kingpost.formats.common.tables.ods import read_ods

            return read_ods(archive, source.name, job.limits)
    if "xl/workbook.bin" in names:
        raise InputError.of("a binary .xlsb workbook is not read; save it as .xlsx", source.place())
    if not any(name.startswith("xl/") for name in names):
        raise InputError.of("this archive is not a workbook; unpack it, and name the file inside", source.place())
    from kingpost.formats.common.tables.xlsx import read_xlsx

    return read_xlsx(source, job.limits)


def _binary(source: Source, job: Job) -> list[Sheet]:
    from kingpost.formats.common.tables.xls import read_xls

    return read_xls(source, job.limits)


def _folder(source: Source, job: Job) -> list[Sheet]:
    assert source.path
    try:
        paths = sorted(source.path.iterdir())
    except OSError as problem:
        raise InputError.of(f"the folder cannot be read: {problem.strerror}", source.place()) from None
    paths = [path for path in paths if path.suffix.lower() in (".csv", ".tsv") and path.is_file()]
    paths = [path for path in paths if not path.name.startswith((".", "~"))]
    if not paths:
        raise InputError.of("this folder holds no .csv or .tsv tables; name a file", source.place())
    job.inputs += paths
    return [read_delimited(Source.open(path, job.limits, source.stated_encoding), job) for path in paths]
