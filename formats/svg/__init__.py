"""The figures alone, on one sheet."""

from kingpost.formats.common.description import Format

FORMAT = Format(
    "svg",
    "figures of the structure, its loads and its results",
    (".svg",),
    model_writer="writer:write",
    results_writer="writer:write",
)
