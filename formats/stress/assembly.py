"""What the deck has said becomes a model."""

from msgspec.structs import replace

from kingpost.formats.stress.assumptions import warn_of_assumptions
from kingpost.formats.stress.axes import direction, local_axes, y_is_up
from kingpost.formats.stress.deck import Bar, Deck
from kingpost.formats.stress.materials import assign_materials
from kingpost.model.diagnostics import named
from kingpost.model.kinds import COMPONENTS, FREEDOMS, KINDS, Freedom, Kind, freedoms_of, is_flat, is_truss
from kingpost.model.records import DistributedMoment, Member, Node, PointMoment, Section, Support, Units
from kingpost.model.structure import Model

_NOTHING = 1e-9


def assemble(deck: Deck, units: Units | None) -> Model:
    for bar in deck.bars.values():
        bar.kind = bar.kind or deck.first_kind or "space_frame"
        bar.is_truss |= is_truss(bar.kind)
    cases = [case.loads for case in deck.cases.values() if not case.is_reference]
    turned = {load.member for case in cases for load in case.member if load.dir in "yz"}
    kind, held = _kind(deck, turned)
    model = Model(kind, deck.title, units, load_cases=cases, combinations=list(deck.combinations.values()))
    marks = deck.marks
    model.origin.mark_all([record for record, _ in marks], lambda k: marks[k][1].place())
    model.nodes = [Node(id, *point) for id, point in deck.points.items()]
    model.members = [_member(deck, id, bar, kind, id in turned) for id, bar in deck.bars.items()]
    _mark_geometry(deck, model)
    _hold_torsion(deck, model)
    _add_supports(deck, model, held)
    _add_sections(deck, model, held)
    assign_materials(deck, model)
    warn_of_assumptions(deck, model, turned)
    for combination in model.combinations:
        if not combination.factors:
            message = f"combination {combination.id} has no factors"
            deck.job.log.warning(message, model.origin.place(combination), "give its cases and their factors")
    return model


def _mark_geometry(deck: Deck, model: Model) -> None:
    joints, members = list(deck.joint_statements.values()), [bar.statement for bar in deck.bars.values()]
    model.origin.mark_all(model.nodes, lambda k: joints[k].place())
    model.origin.mark_all(model.members, lambda k: members[k].place())


def _kind(deck: Deck, turned: set[str]) -> tuple[Kind, tuple[Freedom, ...]]:
    """The kind of the model, and the freedoms that it must hold at every node to act as the deck's own type."""
    if deck.is_floor:
        return "space_frame", ("ux", "uz", "ry")
    kinds = {bar.kind for bar in deck.bars.values() if bar.kind} or {deck.first_kind or "space_frame"}
    needed = {k for each in kinds for k in COMPONENTS[each]}
    kind = next(each for each in KINDS if needed <= set(COMPONENTS[each]))
    if deck.dialect == "STAAD" and kind == "space_truss" and not _leaves_the_plane(deck):
        return "plane_truss", ()
    oriented = (bar for id, bar in deck.bars.items() if bar.turned and (id in turned or not bar.is_truss))
    if is_flat(kind) and not is_truss(kind) and any(abs(local_axes(deck, bar)[1][2]) > _NOTHING for bar in oriented):
        return "space_frame", tuple(name for name in FREEDOMS if name not in freedoms_of(kind))
    return kind, ()


def _leaves_the_plane(deck: Deck) -> bool:
    if any(point[2] for point in deck.points.values()):
        return True
    for case in deck.cases.values():
        loads = case.loads
        parts = [load.fz for load in loads.nodal] + [each.uz for each in loads.settlements]
        parts += [weight.factors[2] for weight in case.weights] + [(loads.self_weight or (0, 0, 0))[2]]
        for load in loads.member:
            bar = deck.bars[load.member]
            parts += [bar.beta % 180] if load.dir in "yz" else []
            parts += [] if isinstance(load, PointMoment | DistributedMoment) else [direction(deck, bar, load.dir)[2]]
        if any(parts):
            return True
    return False


def _member(deck: Deck, id: str, bar: Bar, kind: Kind, has_local_load: bool) -> Member:
    member = Member(id, bar.i, bar.j, section=bar.section.id if bar.section else "")
    if bar.is_truss and not is_truss(kind):
        member.type = "truss"
    if (has_local_load or not bar.is_truss) and (y_is_up(deck, bar) or bar.turned) and deck.length(id):
        member.y_axis = local_axes(deck, bar)[1]
    if any(bar.releases):
        # A truss member is hinged already.
        own = ("ux",) if bar.is_truss else freedoms_of(kind)
        member.releases_i, member.releases_j = (tuple(name for name in own if name in end) for end in bar.releases)
    return member


def _hold_torsion(deck: Deck, model: Model) -> None:
    """A member that is free to twist at both ends could spin. Held at one, it still carries no torque."""
    twisted = set()
    for load in (load for case in model.load_cases for load in case.member):
        if isinstance(load, PointMoment | DistributedMoment):
            bar = deck.bars[load.member]
            pairs = zip(direction(deck, bar, load.dir), direction(deck, bar, "x"), strict=True)
            if abs(sum(a * b for a, b in pairs)) > _NOTHING:
                twisted.add(load.member)
    loose = [m for m in model.members if "rx" in m.releases_i and "rx" in m.releases_j and m.id not in twisted]
    for member in loose:
        member.releases_i = tuple(name for name in member.releases_i if name != "rx")
    if loose:
        what = named("member", [member.id for member in loose])
        message = f"torsion is released at both ends of {what}; the start is kept held, which changes no force"
        deck.job.log.note(message, model.origin.place(loose[0]))


def _add_supports(deck: Deck, model: Model, held: tuple[Freedom, ...]) -> None:
    own = freedoms_of(model.kind)
    stated = []
    for id in deck.points if held else deck.supports:
        old = deck.supports.get(id) or Support(id)
        springs = {name: k for name, k in old.springs.items() if name in own and name not in held}
        fixed = tuple(name for name in own if name in old.fixed or name in held)
        if fixed or springs:
            model.supports.append(Support(id, fixed, springs))
            stated.append(old)
    model.origin.inherit(model.supports, stated)
    if held:
        why = "a FLOOR lies in X-Z" if deck.is_floor else "BETA turns a section out of the plane"
        deck.note(f"{why}, so the model is a space frame with {', '.join(held)} held at every node", None)


def _add_sections(deck: Deck, model: Model, held: tuple[Freedom, ...]) -> None:
    used = {member.section for member in model.members}
    sections = {section.id: section for section in deck.sections.values() if section.id in used}
    if held:
        _fill_idle_properties(deck, model, sections)
    model.sections = list(sections.values())


def _fill_idle_properties(deck: Deck, model: Model, sections: dict[str, Section]) -> None:
    """A plane structure that is held in space lacks properties which a space frame needs, and which do nothing here."""
    is_grid = deck.is_floor or deck.first_kind == "grid"
    normal = 1 if deck.is_floor else 2
    working: dict[str, set[str]] = {id: {"J"} if is_grid else set() for id in sections}
    for member in model.members:
        if member.section and not model.is_bar(member):
            _, y, z = local_axes(deck, deck.bars[member.id])
            # A frame bends about the normal to its plane, and a grid about axes in its plane.
            shares = {"Iy": abs(y[normal]), "Iz": abs(z[normal])}
            working[member.section] |= {name for name, share in shares.items() if abs(share - is_grid) > _NOTHING}
    for id, section in sections.items():
        idle = [name for name in ("J", "Iy", "Iz") if name not in working[id] and not getattr(section, name)]
        if idle and not section.shape and (stand_in := max(section.Iy, section.Iz)):
            sections[id] = replace(section, **dict.fromkeys(idle, stand_in))
            model.origin.inherit([sections[id]], [section])
            deck.note("a J, Iy or Iz that is absent and has no effect is set to the section's other inertia", None)
