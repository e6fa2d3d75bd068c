"""Workbooks and text files of tables share one reader."""

from kingpost.formats.common.tables.reader import read

__all__ = ["read"]
