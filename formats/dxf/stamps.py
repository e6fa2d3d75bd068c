"""The extended data on what kingpost draws. It keeps ids, and yields to whatever the user then does in CAD."""

from typing import Literal

import msgspec
from ezdxf.entities.dxfentity import DXFEntity

from kingpost.formats.dxf.naming import APPLICATION, escaped, unescaped
from kingpost.model.records import Vector

_CHUNK = 250


class Stamp(msgspec.Struct, omit_defaults=True, gc=False):
    # A member's line, or a node's point.
    id: str = ""
    i: str = ""
    j: str = ""
    material: str = ""
    section: str = ""
    type: Literal["truss", "frame"] | None = None
    y_axis: Vector | None = None
    group: str = ""
    layer: str = ""
    # Where the model differs from what its lines show: nodes that share a point with another, nodes that the member
    # passes without a joint, and a member that shares both ends with another.
    apart: tuple[str, ...] = ()
    passes: tuple[str, ...] = ()
    twin: bool = False
    # A block: where it was put, and what it was put on. `span` holds the member's ends, measured from the block.
    at: Vector | None = None
    upward: Vector | None = None
    turn: float = 0.0
    node: str = ""
    member: str = ""
    a: float | None = None
    span: tuple[Vector, Vector] | None = None
    # It came from a side file, and overrides the drawing's own text. `swap` exchanges the member's ends.
    supplied: bool = False
    swap: bool = False


_DECODER = msgspec.json.Decoder(Stamp)


def stamp_of(entity: DXFEntity) -> Stamp | None:
    if entity.xdata is None or not entity.has_xdata(APPLICATION):
        return None
    text = "".join(value for code, value in entity.xdata.get(APPLICATION) if code == 1000)
    try:
        return _DECODER.decode(unescaped(text))
    except (msgspec.MsgspecError, RecursionError, UnicodeError):
        return None


def put_stamp(entity: DXFEntity, stamp: Stamp) -> None:
    text = escaped(msgspec.json.encode(stamp).decode(), also=" \x80-\uffff")
    entity.set_xdata(APPLICATION, [(1000, text[k : k + _CHUNK]) for k in range(0, len(text), _CHUNK)])
