"""A small, sound structure of each kind, which `kingpost new` writes for the user to edit."""

from kingpost.model.kinds import Kind, is_truss
from kingpost.model.records import Units
from kingpost.model.structure import Model


def example(kind: Kind) -> Model:
    model = Model(kind, units=Units("m", "kN"))
    if is_truss(kind):
        model.add_material("steel", E=2.1e8)
        model.add_section("bar", A=0.002)
    else:
        model.add_material("steel", E=2.1e8, G=8.1e7)
        sideways = {} if kind == "plane_frame" else {"Iy": 8e-5, "J": 1.2e-4}
        model.add_section("tube", A=0.006, Iz=8e-5, **sideways)
    builders = {"plane_truss": _king_post, "plane_frame": _portal, "grid": _balcony, "space_truss": _tripod}
    builders.get(kind, _canopy)(model)
    return model


def _lay_out(model: Model, title: str, points: list[tuple[float, ...]], ends: list[tuple[int, int]]) -> None:
    model.title = title
    for number, point in enumerate(points, 1):
        model.add_node(number, *point)
    for number, (i, j) in enumerate(ends, 1):
        model.add_member(number, i, j)


def _king_post(model: Model) -> None:
    _lay_out(model, "King-post truss", [(0, 0), (4, 0), (8, 0), (4, 3)], [(1, 2), (2, 3), (1, 4), (4, 3), (2, 4)])
    model.add_support(1, "pinned")
    model.add_support(3, "uy")
    model.add_nodal_load(2, fy=-10, case="dead")
    model.add_nodal_load(4, fy=-20, case="dead")
    model.add_nodal_load(4, fx=8, case="wind")
    model.add_combination("ULS", {"dead": 1.35, "wind": 1.5})


def _portal(model: Model) -> None:
    _lay_out(model, "Portal frame", [(0, 0), (0, 4), (6, 4), (6, 0)], [(1, 2), (2, 3), (4, 3)])
    model.add_support(1, "fixed")
    model.add_support(4, "pinned")
    model.add_distributed_load(2, "Y", -12, case="dead")
    model.add_nodal_load(2, fx=10, case="wind")
    model.add_combination("ULS", {"dead": 1.35, "wind": 1.5})


def _balcony(model: Model) -> None:
    _lay_out(model, "Balcony grid", [(0, 0), (0, 2), (4, 2), (4, 0)], [(1, 2), (2, 3), (4, 3)])
    model.add_support(1, "fixed")
    model.add_support(4, "fixed")
    model.add_distributed_load(2, "Z", -6, case="dead")
    model.add_nodal_load(2, fz=-5, case="live")


def _tripod(model: Model) -> None:
    _lay_out(model, "Tripod", [(0, 0, 0), (4, 0, 0), (2, 3, 0), (2, 1, 4)], [(1, 4), (2, 4), (3, 4)])
    for node in (1, 2, 3):
        model.add_support(node, "pinned")
    model.add_nodal_load(4, fz=-30, case="dead")
    model.add_nodal_load(4, fx=6, case="wind")


def _canopy(model: Model) -> None:
    plan = [(0, 0), (5, 0), (5, 4), (0, 4)]
    ends = [(1, 5), (2, 6), (3, 7), (4, 8), (5, 6), (6, 7), (7, 8), (8, 5)]
    _lay_out(model, "Canopy", [(x, y, z) for z in (0, 3) for x, y in plan], ends)
    for node in (1, 2, 3, 4):
        model.add_support(node, "fixed")
    for beam in (5, 7):
        model.add_distributed_load(beam, "Z", -8, case="dead")
    model.add_nodal_load(5, fx=10, case="wind")
