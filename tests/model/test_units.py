import pytest

import kingpost
from kingpost import Units
from kingpost.model.examples import example
from kingpost.model.units import in_units, parse_unit, parse_units


@pytest.mark.parametrize(
    ("text", "factor", "dimension"),
    [
        ("kg/cm²", 98066.5, (1, -2)),
        ("Ton/m", 9806.65, (1, -1)),
        ("t-m", 9806.65, (1, 1)),
        ("kNm", 1e3, (1, 1)),
        ("N·mm", 1e-3, (1, 1)),
        ("MN", 1e6, (1, 0)),
        ("cm^4", 1e-8, (0, 4)),
        ("ksi", 6894757.293, (1, -2)),
        ("kip*ft", 1355.817948, (1, 1)),
        ("1/m", 1, (0, -1)),
    ],
)
def test_unit_expressions(text, factor, dimension):
    unit = parse_unit(text)
    assert (unit.factor, unit.dimension) == (pytest.approx(factor, rel=1e-9), dimension)


@pytest.mark.parametrize("text", ["", "furlong", "kN//m", "m99", "x"])
def test_what_is_no_unit(text):
    assert parse_unit(text) is None


def test_pairs():
    assert parse_units("kg-cm") == parse_units("cm, kgf") == Units("cm", "kgf")
    with pytest.raises(kingpost.UsageError, match="kN,m"):
        parse_units("kN")


def test_a_model_in_other_units():
    model = in_units(example("plane_frame"), Units("mm", "N"))
    values = model.materials[0].E, model.sections[0].Iz, model.nodes[2].x, model.load_cases[0].member[0].w1
    assert values == pytest.approx((210_000, 8e7, 6000, -12))
