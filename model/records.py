"""The records that a model is made of. Their fields are the keys of the model document.

An absent number is 0, so a property that is 0 has not been given.
"""

from typing import Literal

from msgspec import Struct

from kingpost.model.kinds import Direction, Freedom

Vector = tuple[float, float, float]
ShapeName = Literal["rectangle", "circle", "pipe", "box", "I", "T", "channel"]


# No record refers back to its model, so the garbage collector need not track a million of them.
class Record(Struct, omit_defaults=True, repr_omit_defaults=True, forbid_unknown_fields=True, gc=False):
    pass


class Units(Record):
    """The units of every number in the model. A drawing may state a length alone."""

    length: str = ""
    force: str = ""


class Material(Record):
    """Fy is the yield stress, which gives the plastic and yield moments of a section with a shape."""

    id: str
    E: float = 0.0
    G: float = 0.0
    alpha: float = 0.0
    weight_density: float = 0.0
    Fy: float = 0.0


class Section(Record):
    """A section by its properties, or by a shape and its dimensions. A stated property overrides the shape's."""

    id: str
    A: float = 0.0
    Iz: float = 0.0
    Iy: float = 0.0
    J: float = 0.0
    Ay: float = 0.0
    Az: float = 0.0
    Mp: float = 0.0
    M_yield: float = 0.0
    shape: ShapeName | None = None
    depth: float = 0.0
    width: float = 0.0
    web: float = 0.0
    flange: float = 0.0
    diameter: float = 0.0
    wall: float = 0.0
    shear_deformation: bool = False


class Node(Record):
    """A joint, in global axes."""

    id: str
    x: float = 0.0
    y: float = 0.0
    z: float = 0.0


class Segment(Record):
    """One step of a stepped member. With section_j it tapers."""

    length: float
    section: str
    section_j: str = ""


class Member(Record):
    """A straight member from node i to node j.

    With section_j it tapers: the dimensions of its shape vary linearly or, if taper is "properties", A, I and J do.
    The group is a name that members share, such as their layer in a drawing.
    """

    id: str
    i: str = ""
    j: str = ""
    material: str = ""
    section: str = ""
    type: Literal["truss", "frame"] | None = None
    y_axis: Vector | None = None
    releases_i: tuple[Freedom, ...] = ()
    releases_j: tuple[Freedom, ...] = ()
    rigid_i: float = 0.0
    rigid_j: float = 0.0
    inextensible: bool = False
    segments: tuple[Segment, ...] = ()
    section_j: str = ""
    taper: Literal["dimensions", "properties"] = "dimensions"
    group: str = ""


class Support(Record):
    """The angle, in degrees, turns the support's own axes about Z."""

    node: str
    fixed: tuple[Freedom, ...] = ()
    springs: dict[Freedom, float] = {}
    angle: float = 0.0


class NodalLoad(Record):
    """Forces and moments on a node, in global axes."""

    node: str
    fx: float = 0.0
    fy: float = 0.0
    fz: float = 0.0
    mx: float = 0.0
    my: float = 0.0
    mz: float = 0.0


class SpreadLoad(Record, tag_field="type"):
    """Varies linearly from w1 at a to w2 at b. By default it is uniform, and covers the whole member."""

    member: str
    dir: Direction
    w1: float = 0.0
    w2: float | None = None
    a: float = 0.0
    b: float | None = None


class DistributedLoad(SpreadLoad, tag="distributed"):
    """A force per unit of member length or, if projected, of length normal to dir."""

    projected: bool = False


class DistributedMoment(SpreadLoad, tag="distributed_moment"):
    """A moment about dir, per unit of member length."""


class ConcentratedLoad(Record, tag_field="type"):
    """Acts at distance a from node i."""

    member: str
    dir: Direction
    value: float = 0.0
    a: float = 0.0


class PointLoad(ConcentratedLoad, tag="point"):
    """A force along dir, at distance a from node i."""


class PointMoment(ConcentratedLoad, tag="moment"):
    """A moment about dir, at distance a from node i."""


MemberLoad = DistributedLoad | DistributedMoment | PointLoad | PointMoment


class Settlement(Record):
    """An imposed movement of fixed freedoms, in the support's own axes."""

    node: str
    ux: float = 0.0
    uy: float = 0.0
    uz: float = 0.0
    rx: float = 0.0
    ry: float = 0.0
    rz: float = 0.0


class Temperature(Record):
    """A uniform rise, and the rise per unit length along local y and z."""

    member: str
    dT: float = 0.0
    gradient_y: float = 0.0
    gradient_z: float = 0.0


class Misfit(Record):
    """The member was made too long by dL."""

    member: str
    dL: float = 0.0


class LoadCase(Record):
    """Actions that are applied together. self_weight holds factors along X, Y and Z."""

    id: str
    nodal: list[NodalLoad] = []
    member: list[MemberLoad] = []
    settlements: list[Settlement] = []
    temperature: list[Temperature] = []
    misfit: list[Misfit] = []
    self_weight: Vector | None = None
    title: str = ""


class Combination(Record):
    """A factored sum of load cases."""

    id: str
    factors: dict[str, float] = {}
    title: str = ""
