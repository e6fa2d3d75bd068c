import pytest

import kingpost
from kingpost.model.examples import example
from kingpost.model.units import METRES, NEWTONS


@pytest.mark.parametrize("lang", ["en", "es"])
def test_a_unit_or_title_that_is_also_a_header_word_reads_back(lang, tmp_path):
    model = example("plane_truss")
    titles = ["A", "Node", "Load", "E", "x", "Area", "Member", "Fy"]
    for length, force, title in zip(METRES, NEWTONS, titles, strict=True):
        model.title, model.units = title, kingpost.Units(length, force)
        kingpost.write(model, tmp_path / "m.csv", lang=lang)
        assert kingpost.read(tmp_path / "m.csv") == model


def test_two_areas_for_one_member_get_a_warning(tmp_path):
    nodes = "Node,x,y\n1,0,0\n2,4,0\n3,2,2\n"
    members = "Member,Start,End,A,Area,E\n1,1,2,0.001,0.002,2e8\n2,2,3,0.001,0.002,2e8\n"
    (tmp_path / "m.csv").write_text(f"{nodes}\n{members}")
    with pytest.warns(kingpost.KingpostWarning, match="member 1 has one A in its own row and another"):
        kingpost.read(tmp_path / "m.csv")


@pytest.mark.parametrize("name", ["N", "t", "grados"])
def test_a_load_case_named_like_a_unit_keeps_its_place(name, tmp_path):
    model = example("grid")
    model.load_cases.insert(0, kingpost.LoadCase(name))
    kingpost.write(model, tmp_path / "m.xlsx")
    assert kingpost.read(tmp_path / "m.xlsx") == model
