"""Fortran's rules for a formatted READ. The expected values are those that gfortran 12.2 gives. `_` is a blank."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kingpost.formats.common.cards import grammar
from kingpost.formats.common.cards.blocks import read_block
from kingpost.formats.common.cards.deck import Deck
from kingpost.formats.common.cards.edits import parse_format
from kingpost.formats.common.cards.free_reading import FreeRead
from kingpost.formats.common.cards.numbers import fit_real, parse_real
from kingpost.formats.common.cards.punching import punch
from kingpost.formats.common.cards.reading import EndOfDeck, Read
from kingpost.formats.common.source import Source
from kingpost.model.diagnostics import InputError, Log

steady = settings(derandomize=True, deadline=None, database=None, max_examples=200)


def deck_of(text):
    return Deck(Source(text.replace("_", " ").replace("|", "\n").encode() + b"\n", "deck"))


def read(format, text, count, **variable):
    """The values, the number of cards used, and the log."""
    log = Log()
    reading = FreeRead(deck_of(text), 0, log) if format == "*" else Read(deck_of(text), 0, parse_format(format), log)
    return [reading.field("V", **variable).value for _ in range(count)], reading.finish(), log


@pytest.mark.parametrize(
    ("format", "text", "values"),
    [
        ("I5.3", "__-12", [-12]),
        ("F5.1,E5.1,E5.1E2,D5.1,G5.1", "___15" * 5, [1.5] * 5),
        ("A3,I1", "a,b7", ["a,b", 7]),
        ("2X,I1,TR1,I1,X,I1", "ab1c2d3", [1, 2, 3]),
        ("T3,I1,TL2,I1,TL9,I1", "123", [3, 2, 1]),
        ("I1/I1//I1", "19|2|9|3", [1, 2, 3]),
        ("2(I1,2(1X,I1))", "1_2_34_5_6", [1, 2, 3, 4, 5, 6]),
        ("10 format ( 1x i 2, 2p f4.0 )", "912_1.5", [12, 0.015]),
        ("(I1,2(I2,1X))", "1_2__3|_4__5|_6", [1, 2, 3, 4, 5, 6]),
        ("(I1,(I2),I3)", "1_2__3|_4__5", [1, 2, 3, 4, 5]),
        ("2I1", "129|34", [1, 2, 3, 4]),
        ("F10.2", "12345|12345E2|1.2345", [123.45, 12345, 1.2345]),
        ("F8.0", "1.5E3|1.5D3|1.5d3|1.5Q3|1.5+3|1.5E_03|1.5-3", [1500] * 6 + [0.0015]),
        ("F8.0", "-|.|E3||", [0] * 5),
        ("I5", "__1__|1_2", [1, 12]),
        ("BZ,I5", "__1__|1_2|__1", [100, 102, 1]),
        ("BZ,F6.0", "1.5E1_", [1.5e10]),
        ("I2,BZ,I2,BN,I2", "1_1_1_", [1, 10, 1]),
        ("I2,BZ", "1_|1_", [1, 10]),
        ("2P,F8.0", "1.5|1.5E0|1.5+0", [0.015, 1.5, 1.5]),
        ("-1PF8.2", "15", [1.5]),
        ("3I5", "1,,3", [1, 0, 3]),
        ("3I5", "12345,2,3", [12345, 0, 2]),
        ("F10.2", "15,", [0.15]),
        ("I4,3F6.0", "___1____0.__-10.-1000.", [1, 0, -10, -1000]),
        ("*", "1\t2.5,_,2*7|_'A_B'_/_9", [1, 2.5, 0, 7, 7, "A B", 0]),
    ],
)
def test_values(format, text, values):
    got, _, log = read(format, text, len(values))
    assert (got, log.errors) == (values, 0)


@pytest.mark.parametrize(
    ("format", "count", "cards"), [("I2", 0, 1), ("I2,/", 1, 2), ("I2,:,/", 1, 1), ("I2,I2,/", 1, 1), ("I2", 2, 2)]
)
def test_cards_used(format, count, cards):
    assert read(format, "1|2|3", count)[1] == cards


def test_the_variable_matters_under_g_and_a():
    assert read("G5.2", "___12", 1, integer=True)[0] == [12]
    assert read("A4", "abcd", 1, length=2)[0] == ["cd"]
    assert read("A,A", "abcd", 2, length=2)[0] == ["ab", "cd"]


@pytest.mark.parametrize(
    ("format", "text"),
    [("I5", text) for text in ("1.", "1E2", "-", "1\t", "١")]
    + [("F8.0", text) for text in ("1.5E", "1.2.3", "1O.", "NaN", "Inf", "\t1.", "1.E999")],
)
def test_errors(format, text):
    assert read(format, text, 1)[2].errors == 1


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("2F5.0", "___1.25"),
        ("2I5", "1_2"),
        ("2I5", "12345,2"),
        ("2F5.0", "__1,5"),
        ("I1,I2", "1_23"),
        ("F4.0,2X,I1", "_1.25_7"),
    ],
)
def test_what_fortran_reads_but_was_hardly_meant_gives_a_warning(format, text):
    assert [each.severity for each in read(format, text, 2)[2].diagnostics] == ["warning"]


def test_the_end_of_the_file_is_no_blank_card():
    with pytest.raises(EndOfDeck):
        read("I2", "1", 2)


def test_text_in_a_format_is_punched_but_not_read():
    assert punch(parse_format("2HA,,'it''s',I2.2,T12,A2/F4.0"), [7, "xyz", 0.5]) == ["A,it's07   xy", " 0.5"]
    with pytest.raises(InputError):
        read("2HAB,I2", "AB12", 1)


@pytest.mark.parametrize("format", ["I5F10.0", "F10", "2(I5", "I0", "0I5", "Z5", "999(999(I5))", "(" * 5000])
def test_bad_formats(format):
    with pytest.raises(ValueError, match=r"\w"):
        parse_format(format)


@pytest.mark.parametrize("format", ["4I10,F10.0,2I10", "I5,6F10.0", "20A4", "F8.3"])
def test_plain_formats_parse_as_the_grammar_would(format):
    assert parse_format(format) == grammar.parse(format)


@pytest.mark.parametrize(
    ("value", "text"),
    [(1 / 3, ".333333333"), (-200, "-200."), (2.1e11, "2.1E11"), (123456789012, "1234568.E5"), (999999999.9, "1.E9")],
)
def test_fitting(value, text):
    assert fit_real(value, 10) == text


@steady
@given(st.floats(-1e300, 1e300), st.integers(8, 20), st.sampled_from(["E", ""]))
def test_a_fitted_number_is_as_close_as_any_standard_form_that_fits(value, width, letter):
    text = fit_real(value, width, letter=letter)
    rivals = [form for d in range(width) for style in "fe" if len(form := f"{value:#.{d}{style}}") <= width]
    assert len(text) <= width
    assert all(abs(parse_real(text) - value) <= abs(float(rival) - value) for rival in rivals)


def test_a_scaled_field_reads_back():
    assert read("2PF10.3,I3", *punch(parse_format("2PF10.3,I3"), [1.5, 4]), 2)[0] == [1.5, 4]


FIELD = st.one_of(
    st.text(" 0123456789.+-ED", max_size=8),
    st.integers(-9999, 99999).map(str),
    st.floats(-1e30, 1e30).map(lambda value: fit_real(value, 8)),
)


@steady
@given(st.lists(st.tuples(FIELD, FIELD, FIELD), min_size=1, max_size=6))
def test_a_block_reads_as_single_cards_do(rows):
    format, deck = parse_format("I8,F8.0,F8.2"), deck_of("|".join("".join(f.rjust(8) for f in row) for row in rows))
    block = read_block(deck, np.arange(len(rows)), format, "ABC", Log())
    for k in range(len(rows)):
        single = Read(deck, k, format, Log(), strict=True)
        assert [single.field(name).value for name in "ABC"] == block.values[k].tolist()
        single.finish()
        assert bool(single.log.errors) == block.faulty[k]
