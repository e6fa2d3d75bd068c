"""The limits on what a file may ask of the machine. Each is well above real use, and `--limit` raises it."""

from dataclasses import dataclass
from typing import Literal

from kingpost.model.diagnostics import InputError, Place

LimitName = Literal["file_size", "unpacked_size", "nesting", "entities", "cells"]


@dataclass(frozen=True)
class Limits:
    file_size: int = 1_000_000_000  # bytes in one input file
    unpacked_size: int = 1_000_000_000  # bytes that a workbook unpacks to
    nesting: int = 100  # depth of brackets, blocks, groups and included files
    entities: int = 5_000_000  # nodes, members or loads that a count, a range or a block may generate
    cells: int = 50_000_000  # rows times columns that one sheet may span

    def require(self, name: LimitName, amount: float, what: str, place: Place | None = None) -> None:
        """Refuses an amount past the limit. Call it before the memory is taken."""
        limit = getattr(self, name)
        if amount > limit:
            shown = f"{amount:,.0f}" if amount < 1e18 else "over 1e18"
            raise InputError.of(
                f"{what}: {shown} is past the limit of {limit:,}",
                place,
                f"if the file is sound, raise the limit with --limit {name}=NUMBER",
            )
