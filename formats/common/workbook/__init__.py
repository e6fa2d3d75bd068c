"""Writing Excel workbooks. Importing this loads XlsxWriter."""

from kingpost.formats.common.workbook.book import Book
from kingpost.formats.common.workbook.sheet import Placed, Sheet
from kingpost.formats.common.workbook.styles import Style

__all__ = ["Book", "Placed", "Sheet", "Style"]
