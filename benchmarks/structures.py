"""The benchmark's structures, as plain lists that kingpost's input files and the peers' scripts are both made from."""

import json
import random
from collections.abc import Iterator
from itertools import product
from typing import Any

Structure = dict[str, Any]


def roof(bays: int) -> Structure:
    """A square-on-square double-layer grid of 8 × bays² bars, held along its edge, with two load cases.

    Bars and node numbers are shuffled, so that no solver gains from the numbering. Held nodes come last, as AATD asks.
    """
    top = [(200 * r, 200 * c, 150) for r, c in product(range(bays + 1), repeat=2)]
    low = [(200 * r + 100, 200 * c + 100, 0) for r, c in product(range(bays), repeat=2)]
    held = [p for p in top if {p[0], p[1]} & {0, 200 * bays}]
    free = sorted(set(top + low) - set(held))
    shuffle = random.Random(bays).shuffle
    shuffle(free)
    number = {p: k for k, p in enumerate(free + held, 1)}
    steps = [(200, 0, 0, 60), (0, 200, 0, 60)] + [(x, y, 150, 35) for x in (-100, 100) for y in (-100, 100)]
    bars = [
        (k, number[end], area)
        for (x, y, z), k in number.items()
        for dx, dy, dz, area in steps
        if (end := (x + dx, y + dy, z + dz)) in number
    ]
    shuffle(bars)
    loaded = [k for k, p in enumerate(free[:99999], 1) if p[2]]  # a load card has five columns for its node
    cases = [{"nodal": [(k, *force) for k in loaded], "uniform": []} for force in ((0, 0, -1), (0.5, 0.25, 0))]
    return {
        "E": 2.1e6,
        "points": free + held,
        "held": list(range(len(free) + 1, len(number) + 1)),
        "members": bars,
        "cases": cases,
    }


def building(bays: int, storeys: int) -> Structure:
    """A rigid frame of bays × bays × storeys, fixed at its base, with ten cases of beam loads and wind."""
    grid = list(product(range(storeys + 1), range(bays + 1), range(bays + 1)))
    number = {p: k for k, p in enumerate(grid, 1)}
    columns = [(k, number[end]) for (s, r, c), k in number.items() if (end := (s + 1, r, c)) in number]
    beams = [
        (k, number[end])
        for (s, r, c), k in number.items()
        for end in ((s, r + 1, c), (s, r, c + 1))
        if s and end in number
    ]
    draw = random.Random(bays).uniform
    cases = [
        {
            "nodal": [
                (k, round(draw(0, 9), 2), round(draw(-3, 3), 2), 0) for (s, r, _), k in number.items() if s and not r
            ],
            "uniform": [(len(columns) + k, round(draw(-30, -5), 2)) for k in range(1, len(beams) + 1)],
        }
        for _ in range(10)
    ]
    section = {"A": 0.16, "J": 0.0036, "Iy": 0.0032, "Iz": 0.0021}
    points = [(6 * r, 6 * c, 3.5 * s) for s, r, c in grid]
    held = list(range(1, (bays + 1) ** 2 + 1))
    return {
        "E": 3e7,
        "G": 1.25e7,
        "section": section,
        "points": points,
        "held": held,
        "members": columns + beams,
        "cases": cases,
    }


def as_deck(truss: Structure) -> Iterator[str]:
    points, bars, (first, second) = truss["points"], truss["members"], (case["nodal"] for case in truss["cases"])
    held = len(truss["held"])
    yield f"{len(points) - held:10}{len(bars):10}{held:10}{0:10}{truss['E']:10.1f}{2:10}{len(first):10}\n"
    for k, (i, j, area) in enumerate(bars, 1):
        spans = (
            f"{b - a:10.1f}" if a != b else "    1.E-10" for a, b in zip(points[i - 1], points[j - 1], strict=True)
        )
        yield f"{k:10}{i:10}{j:10}{''.join(spans)}{area:10.1f}\n"
    for one, two in zip(first, second, strict=True):
        yield f"{one[0]:5}" + "".join(f"{force:10.2f}" for force in (*one[1:], *two[1:])) + "\n"


def as_document(frame: Structure) -> Iterator[str]:
    cases = [
        {
            "id": str(number),
            "nodal": [{"node": str(k), "fx": fx, "fy": fy} for k, fx, fy, _ in case["nodal"]],
            "member": [{"member": str(k), "type": "distributed", "dir": "Z", "w1": w} for k, w in case["uniform"]],
        }
        for number, case in enumerate(frame["cases"], 1)
    ]
    members = enumerate(frame["members"], 1)
    yield json.dumps(
        {
            "kind": "space_frame",
            "units": {"length": "m", "force": "kN"},
            "materials": [{"id": "c", "E": frame["E"], "G": frame["G"]}],
            "sections": [{"id": "s", **frame["section"]}],
            "nodes": [{"id": str(k), "x": x, "y": y, "z": z} for k, (x, y, z) in enumerate(frame["points"], 1)],
            "members": [
                {"id": str(k), "i": str(i), "j": str(j), "material": "c", "section": "s"} for k, (i, j) in members
            ],
            "supports": [{"node": str(k), "fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]} for k in frame["held"]],
            "load_cases": cases,
        }
    )
