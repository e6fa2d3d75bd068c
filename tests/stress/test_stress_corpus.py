"""Real decks, and decks with results from other programs."""

import pytest

import kingpost
from support import assert_case_passes, corpus, corpus_files, run
from support.languages import said
from support.mutation import assert_survives_damage


@pytest.mark.parametrize("name", corpus_files("stress", "*.case.json"))
def test_case(name):
    assert_case_passes(corpus("stress", name))


def test_the_real_portal_notes_its_design_and_assumes_nothing():
    model = kingpost.read(corpus("stress", "real_portal.std"))
    assert "CONCRETE DESIGN" in said(model, "note")[0] and not said(model, "warning")


def test_bare_geometry_converts_and_says_what_it_lacks(tmp_path):
    deck = corpus("stress", "real_geometry_only.std")
    assert run("convert", deck, "-o", tmp_path / "out.json").status == 0
    status, _, err = run("solve", deck)
    assert status == 1 and all(f"no {what}" in err for what in ("section", "material", "supports", "loads"))


@pytest.mark.parametrize(
    ("name", "refused", "counts"),
    [
        ("real_building_floor_load.std", ["in load cases 1 and 2"], (54, 90, 4, 7)),
        ("real_roof_truss_tables.std", ["LD L20203 SP 0.01", "LD L30204 SP 0.01"], (16, 29, 4, 5)),
    ],
)
def test_real_decks_are_refused_for_one_thing_only(name, refused, counts):
    with pytest.raises(kingpost.InputError) as caught:
        kingpost.read(corpus("stress", name))
    assert all(text in message for text, message in zip(refused, said(caught.value, "error"), strict=True))
    model = kingpost.read(corpus("stress", name), allow_loss=True)
    assert tuple(map(len, (model.nodes, model.members, model.load_cases, model.combinations))) == counts


@pytest.mark.parametrize("name", ["staad_space.std", "staad_truss.std", "stress_frame.str", "stress_truss.str"])
def test_damage(tmp_path, name):
    assert_survives_damage(corpus("stress", name).read_bytes(), tmp_path / "damaged.txt", "--allow-loss", rounds=25)
