"""Real decks, against the results that NASTRAN programs printed for them."""

import pytest

from support import assert_case_passes, corpus, corpus_files, run


@pytest.mark.parametrize("name", corpus_files("nastran", "*.case.json"))
def test_decks_give_the_printed_results(name):
    assert_case_passes(corpus("nastran", name))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("refuse_shell.inp", "CQUAD2 ("),
        ("refuse_stiffened_plate.nas", "CQUAD4 ("),
        ("refuse_solid.nas", "CHEXA ("),
        ("refuse_spc_by_subcase.inp", "the supports differ from one subcase to another"),
    ],
)
def test_what_is_not_modelled_is_refused_but_the_skeleton_converts(name, words, tmp_path):
    status, _, err = run("convert", corpus("nastran", name), "-o", tmp_path / "model.json")
    assert status == 1
    assert words in err
    assert run("convert", corpus("nastran", name), "-o", tmp_path / "model.json", "--allow-loss").status == 0
