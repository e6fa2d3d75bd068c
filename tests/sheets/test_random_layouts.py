"""One frame under names that are also header words or units, in layouts drawn at random."""

import os
from itertools import combinations, zip_longest
from random import Random

import pytest

import kingpost
from support.sheets import text_file, workbook

POINTS = [(0, 0), (4, 0), (8, 0), (4, 3), (6, 4)]
ROUNDS = 25 * int(os.environ.get("KINGPOST_FUZZ", "1"))


def node_names(random):
    return random.choice(
        [
            random.sample("ABCDEFGHIJKLMNPQRSTUVWXYZ", 5),
            random.sample("abcdefghijklmn", 5),
            list("ABCDE"),
            random.sample("ghijk", 5),
            *([f"{prefix}{k}" for k in range(1, 6)] for prefix in ("N", "n", "P", "J", "")),
            list("01234"),
        ]
    )


def member_tables(random, bars):
    prefix = random.choice(["M", "m", "B", "e", "E", "L", "", None])
    ids = [f"{i}-{j}" if prefix is None else f"{prefix}{k}" for k, (i, j) in enumerate(bars, 1)]
    material = random.choice(["steel", "Acero", "S275", "M1", "A36", "1"])
    sections = random.choice([("beam", "column"), ("S1", "S2"), ("A1", "A2"), ("A", "B"), ("viga", "barra"), "12"])
    rows = [[id, i, j, material, sections[k % 2]] for k, (id, (i, j)) in enumerate(zip(ids, bars, strict=True))]
    headers = ["Member", *random.choice([("Node i", "Node j"), ("Start", "End"), ("i", "j")]), "Material", "Section"]
    members = [headers, *rows]
    tables = {
        "Materials": [["Material", "E"], [material, 2e8]],
        "Sections": [["Section", "A", "I"], [sections[0], 0.01, 1e-4], [sections[1], 0.02, 1e-4]],
    }
    if random.random() < 0.3:
        tables["Member properties"] = [[row[0], row[4]] for row in members]
        members = [row[:3] for row in members]
    return ids, tables | {"Members": members}


def action_tables(random, nodes, members, cases):
    a, b, c, d, e = nodes
    supports = [
        [["Node", "Support"], [a, "pin"], [b, "roller"], [c, "roller"]],
        [["Node", "ux", "uy"], [a, "fixed", "fixed"], [b, "free", "fixed"], [c, "free", "fixed"]],
        [["Node", "Direction"], [a, "x"], [a, "y"], [b, "y"], [c, "y"]],
        [["Node", "Fixed x", "Fixed y"], [a, "Y", "Y"], [b, "N", "Y"], [c, "N", "Y"]],
        [["Node", "Fixed x", "Fixed y"], [a, "x", "x"], [b, "", "x"], [c, "", "x"]],
        [["Node", "Fixed x", "Fixed y"], [a, 1, 1], [b, 0, 1], [c, 0, 1]],
    ]
    return {
        "Supports": random.choice(supports),
        "Loads": [["Load case", "Node", "Fx", "Fy"], [cases[0], d, 1, -2], [cases[1], e, "", -1]],
        "Member loads": [["Load case", "Member", "wy global"], [cases[0], members[0], -5], [cases[1], members[1], -7]],
    }


def laid_out(random, tables, folder):
    layout = random.choice(["stacked", "sheets", "side by side", "touching"])
    apart = layout != "touching"
    titled, gaps = apart and random.random() < 0.5, apart * random.choice([0, 0.3])
    blocks = {
        title: [[title]] * titled + [each for row in rows for each in [row] + [[]] * (random.random() < gaps)]
        for title, rows in random.sample(sorted(tables.items()), len(tables))
    }

    def text(rows):
        return "\n".join("|".join(map(str, row)) for row in rows)

    match layout:
        case "stacked":
            return text_file(folder / "a.csv", "\n\n".join(map(text, blocks.values())))
        case "sheets":
            return workbook(folder / "a.xlsx", **{title: text(rows) for title, rows in blocks.items()})
    widths = [len(tables[title][0]) + apart for title in blocks]
    rows = (
        [cell for part, width in zip(parts, widths, strict=True) for cell in (part + [""] * width)[:width]]
        for parts in zip_longest(*blocks.values(), fillvalue=[])
    )
    return text_file(folder / "a.csv", text(rows))


@pytest.mark.parametrize("seed", range(8))
def test_no_row_is_lost(seed, tmp_path):
    random = Random(seed)
    for _ in range(ROUNDS):
        nodes = node_names(random)
        bars = random.sample(list(combinations(nodes, 2)), 10)
        cases = random.choice([("D", "L"), ("W", "E"), ("dead", "live"), ("CM", "CV"), ("G", "Q"), "12"])
        members, tables = member_tables(random, bars)
        tables["Nodes"] = [["Node", "x", "y"], *([name, *point] for name, point in zip(nodes, POINTS, strict=True))]
        tables |= action_tables(random, nodes, members, cases)
        model = kingpost.read(laid_out(random, tables, tmp_path))
        areas = {section.id: section.A for section in model.sections}
        assert [(node.x, node.y) for node in model.nodes] == POINTS
        assert [(member.i, member.j) for member in model.members] == bars
        assert [areas.get(member.section) for member in model.members] == [0.01, 0.02] * 5
        assert [(support.node, support.fixed) for support in model.supports] == [
            (nodes[0], ("ux", "uy")),
            (nodes[1], ("uy",)),
            (nodes[2], ("uy",)),
        ]
        assert [(case.id, case.nodal[0].fy, case.member[0].w1) for case in model.load_cases] == [
            (cases[0], -2, -5),
            (cases[1], -1, -7),
        ]


def test_the_headers_i_and_j_under_a_title_are_no_member_between_nodes_of_those_names(tmp_path):
    nodes, members = "Node|x|y\nh|0|0\ni|4|0\nj|4|3", "Members\nMember|i|j\nm1|h|i\nm2|h|j"
    model = kingpost.read(workbook(tmp_path / "a.xlsx", Nodes=nodes, Members=members))
    assert [(member.i, member.j) for member in model.members] == [("h", "i"), ("h", "j")]
