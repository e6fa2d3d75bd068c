"""Reads a deck that a test spells out."""

import pytest

import kingpost


def read_text(folder, text, **options):
    """The name says nothing of the format, so every read tests detection too."""
    path = folder / "input.txt"
    path.write_text(text, encoding="utf-8")
    return kingpost.read(path, **options)


def said(subject, severity):
    """The messages of a model or of an error."""
    return [each.message for each in subject.diagnostics if each.severity == severity]


def errors_of(folder, text, **options):
    with pytest.raises(kingpost.InputError) as caught:
        read_text(folder, text, **options)
    return [each for each in caught.value.diagnostics if each.severity == "error"]


def only_error(folder, text, **options):
    (error,) = errors_of(folder, text, **options)
    return error
