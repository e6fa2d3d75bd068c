"""An input file: its bytes and, for the text formats, the one place where they are decoded."""

import codecs
import re
from functools import cached_property
from pathlib import Path

from kingpost.model.diagnostics import InputError, Place, UsageError
from kingpost.model.limits import Limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 65536
_CARD = 80
_EBCDIC, _WINDOWS = "cp037", "cp1252"


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    """A byte that the encoding lacks stays one character, so that the columns after it stay in place."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("kingpost", _as_latin_1)


class Source:
    """A file, read whole. A folder has no bytes: its reader opens the files in it."""

    def __init__(self, data: bytes, name: str, path: Path | None = None, encoding: str | None = None) -> None:
        self.data, self.name, self.path = data, name, path
        self.stated_encoding = encoding

    @classmethod
    def open(cls, path: Path, limits: Limits, encoding: str | None = None) -> "Source":
        place = Place(str(path))
        try:
            if path.is_dir():
                return cls(b"", str(path), path, encoding)
            size = path.stat().st_size
            limits.require("file_size", size, "bytes in the file", place)
            with path.open("rb") as file:
                # A pipe states no size.
                data = file.read() if size else file.read(limits.file_size + 1)
        except FileNotFoundError:
            raise InputError.of("there is no such file; check its name and folder", place) from None
        except PermissionError:
            raise InputError.of("the file is locked or not yours to read; close it in other programs", place) from None
        except (OSError, ValueError) as problem:
            raise InputError.of(f"cannot be read: {getattr(problem, 'strerror', problem)}", place) from None
        limits.require("file_size", len(data), "bytes in the file", place)
        return cls(data, str(path), path, encoding)

    @property
    def is_folder(self) -> bool:
        return self.path is not None and not self.data and self.path.is_dir()

    @cached_property
    def encoding(self) -> str:
        """What the file marks; else UTF-16 or EBCDIC by the look of it, UTF-8, and last the Windows code page."""
        if marked := next((name for mark, name in _MARKS if self.data.startswith(mark)), None):
            return marked
        if self.stated_encoding:
            try:
                b" ".decode(self.stated_encoding, "replace")
            except (LookupError, ValueError):
                raise UsageError.of(
                    f"{self.stated_encoding!r} is not an encoding", help="try cp1252 or cp850"
                ) from None
            return self.stated_encoding
        sample = self.data[:_SAMPLE]
        even, odd = sample[::2].count(0), sample[1::2].count(0)
        if max(even, odd) > len(sample) / 3 and min(even, odd) < len(sample) / 50:
            return "utf-16-be" if even > odd else "utf-16-le"
        if sample.count(0x40) > len(sample) / 10 and sample.count(0x20) < len(sample) / 200:
            return _EBCDIC
        if self.data.isascii():
            return "utf-8"
        text = self.data.decode("utf-8", "replace")
        faults = text.count("\ufffd") - self.data.count("\ufffd".encode())
        # A file that is mostly UTF-8 has had a few bytes pasted into it.
        return "utf-8" if len(text) - len(text.encode("ascii", "ignore")) > 3 * faults else _WINDOWS

    @property
    def is_guessed(self) -> bool:
        """Whether the text was taken to be in the Windows code page for want of any sign."""
        return "text" in vars(self) and self.encoding == _WINDOWS and not self.stated_encoding

    @cached_property
    def text(self) -> str:
        """The text, with every line end as a newline, and with no Ctrl-Z or padding at its end."""
        text = self.data.decode(
            self.encoding, "kingpost" if self.encoding in ("utf-8", _WINDOWS) else "replace"
        ).lstrip("\ufeff")
        if self.encoding == _EBCDIC:
            text = text.replace("\x85", "\n")
        if "\r" in text:
            text = re.sub("\r*\n|\r", "\n", text)
        if (end := text.find("\x1a")) >= 0 and not text[end:].strip("\x1a\x00 \n"):
            text = text[:end]
        text = text.rstrip("\x00")
        if self._is_tape_image(text.rstrip("\n")):
            return "\n".join(text[k : k + _CARD] for k in range(0, len(text.rstrip("\n")), _CARD))
        return text

    def _is_tape_image(self, text: str) -> bool:
        """Whether the text is 80-column cards with no line ends between them."""
        if "\n" in text or len(text) <= _CARD:
            return False
        return self.encoding == _EBCDIC or (
            len(text) % _CARD == 0 and text.count("   ") > len(text) / 20 and "{" not in text
        )

    @cached_property
    def lines(self) -> list[str]:
        lines = self.text.split("\n")
        return lines if lines[-1] else lines[:-1]

    @cached_property
    def head(self) -> str:
        """The start of the text, to recognise a format by. It is "" for a binary file."""
        if self.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return ""
        # A large file is judged by its start, so that junk is not decoded whole.
        start = self if len(self.data) <= _SAMPLE else Source(self.data[:_SAMPLE], "", None, self.stated_encoding)
        controls = len(re.findall("[\x00-\x08\x0e-\x19\x1b-\x1f]", start.text))
        return "" if controls > len(start.text) / 50 else self.text[:_SAMPLE]

    def place(self, line: int = 0, first: int = 0, last: int = 0) -> Place:
        """The file, one of its lines, or columns of a line. All count from 1."""
        text = self.lines[line - 1] if line and line <= len(self.lines) else None
        return Place(self.name, line, (first, max(first, last)) if first else None, text)
