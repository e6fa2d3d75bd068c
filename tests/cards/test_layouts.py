"""Layouts that users write, for decks in other styles, and the mistakes that they make in them."""

import random
from pathlib import Path

import pytest

import kingpost
from kingpost.model import records
from support import SAMPLES, run
from support.decks import diagnostics, save
from support.mutation import assert_survives_damage, damaged

DATA = Path(__file__).parent / "data"
DECKS = [DATA / "sap.dat", DATA / "textbook.dat", SAMPLES / "warehouse-frame.dat"]
FRAME = DECKS[2].read_text(encoding="ascii").splitlines()
LAYOUT = DECKS[2].with_suffix(".toml").read_text(encoding="ascii")


def read(deck):
    model = kingpost.read(deck, layout=deck.with_suffix(".toml"))
    assert not model.diagnostics
    return model


def test_sap_style():
    """The tip is held up by the beam, 3EI/L³, and the hanger, EA/h. Local y points to node 7, so it is up."""
    model = read(DECKS[0])
    assert [node.x for node in model.nodes[:5]] == [0, 2, 4, 6, 8]
    assert model.members[3].releases_j == ("ry", "rz")
    sideways, down, design = kingpost.solve(model).cases
    assert down.displacement("5")["uz"] == pytest.approx(-10 / (3 * 2e8 * 4e-4 / 8**3 + 2e8 * 5e-6 / 3))
    assert sideways.displacement("5")["uy"] == pytest.approx(2 * 8**3 / (3 * 2e8 * 1e-4))
    assert design.displacement("5")["uz"] == pytest.approx(1.2 * down.displacement("5")["uz"])
    assert model.materials[0].G == 8e7


def test_what_the_layout_refuses_is_a_loss(tmp_path):
    cards = DECKS[0].read_text(encoding="ascii").splitlines()
    cards[1], cards[14:14] = "    7    3    2", ["    6    2", "    1    1    2", "    2    2    3"]
    options = {"layout": DATA / "sap.toml"}
    (error,) = diagnostics(save(tmp_path, cards), **options)
    assert (error.place.line, "plates and solids (2 cards)" in error.message) == (16, True)
    assert kingpost.read(tmp_path / "deck.dat", allow_loss=True, **options) == read(DECKS[0])
    assert "plates and solids" in run("solve", save(tmp_path, cards[:16]), "--layout", DATA / "sap.toml").err


def test_textbook_style():
    model = read(DECKS[1])
    assert [(node.x, node.y) for node in model.nodes] == [(0, 0), (4, 0), (8, 0), (4, 3)]
    areas = {section.id: section.A for section in model.sections}
    bars = [(bar.i + bar.j, areas[bar.section]) for bar in model.members]
    assert bars == [("12", 0.002), ("23", 0.002), ("14", 0.003), ("43", 0.003), ("24", 0.001)]
    assert model.supports == [records.Support("1", ("ux", "uy")), records.Support("3", ("uy",), {"ux": 500})]
    heats = [records.Temperature("1", 25), records.Temperature("2", 25)]
    assert model.load_cases == [
        records.LoadCase("DEAD", [records.NodalLoad("2", fy=-30)]),
        records.LoadCase("SUMMER", temperature=heats, settlements=[records.Settlement("3", uy=-0.01)]),
    ]


def test_frame_with_packed_codes_and_sentinels():
    model = read(DECKS[2])
    assert [support.fixed for support in model.supports] == [("ux", "uy", "rz"), ("ux", "uy")]
    assert [member.section for member in model.members] == ["1", "2", "2", "1"]
    dead, wind = kingpost.solve(model).cases
    assert sum(dead.reaction(node)["fy"] for node in "15") == pytest.approx(12 + 7.5 * 18)
    assert sum(wind.reaction(node)["fx"] for node in "15") == pytest.approx(-(14 + 6 + 2.4 * 6 + 8))


def test_stepped_members_shapes_and_self_weight(tmp_path):
    layout = """
        kind = "plane_frame"
        set.material = { E = 3e7, weight_density = 25 }
        set.case = { id = "'own weight'", self_weight.y = -1 }
        [[card]]
        format = "2F5.0"
        fields = "section.width section.depth"
        set.section.shape = "rectangle"
        repeat = 2
        [[card]]
        format = "F5.0,I2"
        fields = "node.x CODE"
        set.support.fixed = "pick(CODE + 1, '', 'ux uy rz')"
        repeat = 2
        [[card]]
        format = "3I2,4(F4.0,I2)"
        fields = "member.i member.j STEPS"
          [[card.card]]
          fields = "segment.length segment.section"
          repeat = "STEPS"
    """
    deck = save(tmp_path, ["   .3   .6", "   .3   .4", "   0. 1", "   5.", " 1 2 2  2. 1  3. 2"])
    model = kingpost.read(deck, layout=save(tmp_path, [layout], "layout.toml"))
    assert kingpost.solve(model).cases[0].reaction("1")["fy"] == pytest.approx(25 * 0.3 * (2 * 0.6 + 3 * 0.4))


@pytest.mark.parametrize(
    ("cards", "line", "words"),
    [
        ([*FRAME[:2], FRAME[2].replace("111", "121"), *FRAME[3:]], 3, "1 for held"),
        ([*FRAME[:2], FRAME[2].replace(" 111", "1111"), *FRAME[3:]], 3, "not 3 codes"),
        ([*FRAME[:3], FRAME[2], *FRAME[4:]], 4, "node 1 is given twice"),
        ([*FRAME[:14], "    2    3      -7.5", *FRAME[15:]], 15, "KIND is 3"),
        (FRAME[:-1], 23, "M == 999"),
        ([FRAME[0], "   -5    4    2", *FRAME[2:]], 2, "cannot be -5"),
    ],
)
def test_faults_in_the_deck(cards, line, words, tmp_path):
    (error,) = diagnostics(save(tmp_path, cards), layout=DECKS[2].with_suffix(".toml"))
    assert (error.place.line, words in error.message) == (line, True)


def test_a_deck_that_lacks_its_closing_blank_card_may_be_cut_short(tmp_path):
    cards = DECKS[0].read_text(encoding="ascii").splitlines()[:-3]
    layout = (DATA / "sap.toml").read_text(encoding="ascii").rpartition("[[card]]")[0]
    (warning,) = diagnostics(save(tmp_path, cards), "warning", layout=save(tmp_path, [layout], "layout.toml"))
    assert "cut short" in warning.message


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ('repeat = "NJ"', 'repeats = "NJ"', "did you mean 'repeat'"),
        ('repeat = "NJ"', 'repeat = "NJJ"', "did you mean 'NJ'"),
        ('repeat = "NJ"', "repeat = NJ", "not valid TOML"),
        ('repeat = "NJ"', "repeat = \"__import__('os')\"", "no function"),
        ('repeat = "NJ"', 'repeat = "NJ.real.imag()"', "not a formula"),
        ('"M == 999"', '"M = 999"', "not a formula"),
        ("node.x", "joint.x", "did you mean 'node'"),
        ('section.Iz"\nrepeat', 'section.Iz section.Izz"\nrepeat', "did you mean 'Iz'"),
        ("I5,2F10.0,I5", "I5,2F10,I5", "FORMAT is wrong"),
        ('"plane_frame"', '"frame"', "plane_frame"),
        ("packed.KODE", "packed.CODE", "did you mean 'KODE'"),
    ],
)
def test_a_mistake_in_the_layout_is_shown_at_its_line(right, wrong, words, tmp_path):
    (error,) = diagnostics(DECKS[2], layout=save(tmp_path, [LAYOUT.replace(right, wrong)], "layout.toml"))
    assert error.place.line == LAYOUT[: LAYOUT.index(right)].count("\n") + 1
    assert words in str(error)


def test_recipes_of_the_manual(tmp_path):
    layout = """
        kind = "plane_frame"
        set.material.E = 2e8
        [[card]]
        format = "I2,2F4.0,I2"
        fields = "node.id node.x node.y MORE"
        last = "MORE == 0"
        generate = true
        [[card]]
        format = "4I2"
        fields = "member.id member.i member.j H"
        until = "member.id == 0"
        set.member.releases_j.rz = "H in (2, 3)"
        [[card]]
        format = "I2,2F6.0"
        fields = "member.id section.A section.Iz"
        repeat = 2
        [[card]]
        format = "3I1"
        fields = "support.ux support.uy support.rz"
        repeat = 3
        [[card]]
        format = "I2,3F4.0"
        fields = "M SHARE P1 P2"
        until = "end"
          [[card.card]]
          repeat = 2
          counter = "L"
          set.point = { member = "M", case = "L", dir = "Y", value = "-pick(L, P1, P2)", a = "SHARE * length(M)" }
    """
    cards = [" 1  0.  0. 1", " 3  8.  0.", " 1 1 2 2", " 2 2 3", "", " 2   .01 .0001", " 1   .02 .0002"]
    cards += ["111", "000", "010", " 2 .25 20. 40."]
    model = kingpost.read(save(tmp_path, cards), layout=save(tmp_path, [layout], "layout.toml"))
    assert [section.A for section in model.sections] == [0.02, 0.01]
    assert [case.reaction("3")["fy"] for case in kingpost.solve(model).cases] == pytest.approx([5, 10])


def test_a_layout_says_whether_a_generated_node_is_held_as_the_one_before(tmp_path):
    layout = """
        kind = "plane_truss"
        [[card]]
        format = "3I2,2F4.0"
        fields = "node.id support.ux support.uy node.x node.y"
        until = "end"
    """
    deck = save(tmp_path, [" 1 1 1  0.  0.", " 3 0 1  8.  0."])

    def held(rule):
        model = kingpost.read(deck, layout=save(tmp_path, [layout + rule], "layout.toml"))
        doubts = [each for each in model.diagnostics if "node 2 is generated" in each.message]
        return [support.node for support in model.supports], len(doubts)

    assert held("generate = true") == (["1", "2", "3"], 1)
    assert held('generate.copy = "earlier"') == (["1", "2", "3"], 0)
    assert held("generate.set = { support.ux = 0, support.uy = 0 }") == (["1", "3"], 0)


def test_oversights_are_pointed_out(tmp_path):
    layout = LAYOUT.replace("case.title", "HEADING")
    note, warning = diagnostics(DECKS[2], "note", "warning", layout=save(tmp_path, [layout], "layout.toml"))
    assert "reads HEADING" in note.message
    assert "add up in one load case" in warning.message


def test_an_unknown_layout():
    status, _, err = run("solve", DECKS[2], "--layout", "stapp")
    assert (status, "stap, fr1" in err) == (2, True)


def test_explain_goes_as_far_as_the_fault(tmp_path):
    deck = save(tmp_path, [*FRAME[:14], "    2    3      -7.5", *FRAME[15:]])
    status, out, _ = run("check", "--explain", deck, "--layout", DECKS[2].with_suffix(".toml"))
    assert status == 1
    for words in (
        "[---][--------][--------][---]",
        "sets support.ux = 1",
        "repeats section.A",
        "KIND = 3",
        "not reached",
    ):
        assert words in out


@pytest.mark.parametrize("deck", DECKS, ids=lambda path: path.stem)
def test_damage(deck, tmp_path):
    assert_survives_damage(deck.read_bytes(), tmp_path / "deck", "--layout", deck.with_suffix(".toml"), rounds=40)
    for seed in range(40):
        (tmp_path / "layout.toml").write_bytes(damaged(deck.with_suffix(".toml").read_bytes(), random.Random(seed)))
        assert run("check", "--explain", deck, "--layout", tmp_path / "layout.toml").status in (0, 1, 3)
