"""Bytes become an ezdxf document, and a document becomes the same bytes on every run."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

import ezdxf
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info, new, read
from ezdxf.lldxf.tagger import binary_tags_loader

from kingpost.formats.common.source import Source
from kingpost.formats.dxf import BINARY, is_dwg
from kingpost.formats.dxf.naming import is_annotation
from kingpost.model.diagnostics import InputError, Log

# With no handler of its own, ezdxf's log would be printed.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_SAVE_AGAIN = "open it in a CAD program, and save it again as DXF"


def load(source: Source, log: Log) -> Drawing:
    if is_dwg(source):
        cure = "save it as DXF in your CAD program (SAVEAS or DXFOUT), and give that file"
        raise log.fatal("this is a DWG drawing, which kingpost does not read", source.place(), cure)
    binary = source.data.startswith(BINARY)
    # On a damaged file, ezdxf raises whatever its parser meets.
    try:
        document = Drawing.load(binary_tags_loader(source.data)) if binary else read(io.StringIO(_text(source)))
        document.modelspace()
    except Exception as problem:
        if binary:
            raise log.fatal(f"the drawing is damaged: {reason(problem)}", source.place(), _SAVE_AGAIN) from None
        return _recovered(source, reason(problem), log)
    return document


def _text(source: Source) -> str:
    """A drawing older than 2007 names its code page, but many programs write UTF-8 whatever they name."""
    text = source.text.lstrip("\n")
    if source.encoding in ("cp1252", "latin-1") and not source.stated_encoding:
        page = dxf_stream_info(io.StringIO(text)).encoding
        if page.startswith("cp") or page == "gbk":
            text = re.sub("\r*\n|\r", "\n", source.data.decode(page, "replace")).lstrip("\n")
    # An editor may pad the lines, and a padded LINE would be an unknown entity.
    return (
        re.sub(r"(?m)^[ \t]+(?=[^\d\s-])|[ \t]+$", "", text)
        if re.search(r"SECTION[ \t]|[ \t]SECTION\n", text[:200])
        else text
    )


def _narrow(source: Source) -> bytes:
    """The file with one byte to each ASCII letter, which an editor's UTF-16 or UTF-32 does not have."""
    if source.data.startswith(BINARY) or not codecs.lookup(source.encoding).name.startswith(("utf-16", "utf-32")):
        return source.data
    return source.text.encode()


def _recovered(source: Source, why: str, log: Log) -> Drawing:
    try:
        document, _ = recover.read(io.BytesIO(_narrow(source)))
        found = len(document.modelspace())
    except Exception:
        found = 0
    if not found:
        raise log.fatal(f"the drawing is damaged past recovery: {why}", source.place(), _SAVE_AGAIN)
    message = f"the drawing is damaged ({why}); it was recovered, but lines may be missing or misplaced"
    log.warning(message, source.place(), f"compare the counts below with the drawing, or {_SAVE_AGAIN}")
    return document


def reason(problem: Exception) -> str:
    words = " ".join(str(problem).split())[:120].rstrip(".")
    return words if words and isinstance(problem, ezdxf.lldxf.const.DXFError) else "it is cut short or out of order"


@contextmanager
def _undated() -> Iterator[None]:
    """ezdxf otherwise stamps a drawing with the time, and with random ids."""
    options = ezdxf._options.options
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def new_document() -> Drawing:
    with _undated():
        return new("R2010", units=0)


def load_copy(source: Source) -> Drawing:
    """The user's drawing, fit to be added to and written."""
    with _undated():
        document = load(source, Log())
        if document.dxfversion < "AC1015":
            document.dxfversion = "AC1015"
        if not states_unit(source):
            document.header["$INSUNITS"] = 0
        try:
            _renew_handles(document)
            document.audit()
            document.ezdxf_metadata()
        except Exception as problem:
            raise InputError.of(f"the drawing is damaged: {reason(problem)}", source.place(), _SAVE_AGAIN) from None
    return document


def states_unit(source: Source) -> bool:
    """ezdxf answers metres for a file that says nothing."""
    return b"$INSUNITS" in _narrow(source)


def _renew_handles(document: Drawing) -> None:
    """Some programs repeat handles, and the audit would drop the entities that share one."""
    known = document.entitydb
    for block in document.blocks:
        for entity in block:
            if known.get(entity.dxf.handle) is not entity:
                entity.dxf.handle = known.next_handle()
                known.add(entity)


def to_bytes(document: Drawing) -> bytes:
    stream = io.StringIO()
    with _undated():
        # ezdxf lists the classes in the order of a set, which differs from run to run.
        document.classes.add_required_classes(document.dxfversion)
        document.classes.classes = dict(sorted(document.classes.classes.items()))
        try:
            document.write(stream)
        except ezdxf.lldxf.const.DXFError as problem:
            message = f"the input drawing is too damaged to be copied: {reason(problem)}"
            raise InputError.of(message, help=_SAVE_AGAIN) from None
    return document.encode(stream.getvalue())


def purge_annotation(document: Drawing) -> None:
    """Erases what an earlier run added as pictures."""
    for layout in document.layouts:
        for entity in layout:
            if entity.dxf.is_supported("layer") and is_annotation(entity.dxf.layer) and entity.dxftype() != "VIEWPORT":
                entity.destroy()
        layout.purge()  # type: ignore[no-untyped-call]
    for name in [layer.dxf.name for layer in document.layers if is_annotation(layer.dxf.name)]:
        document.layers.remove(name)
    if is_annotation(document.header.get("$CLAYER", "0")):
        document.header["$CLAYER"] = "0"
