"""Supports and settlements: by flags, by a word, by their movements, or one row to a freedom."""

import re
from typing import cast

from kingpost.formats.common.tables.building.cases import Cases
from kingpost.formats.common.tables.building.directions import Numbered, direction_codes, direction_in, freedom_in
from kingpost.formats.common.tables.building.draft import Draft
from kingpost.formats.common.tables.building.flags import Sense, flag_of, sense_of
from kingpost.formats.common.tables.building.kind import has_depth, hinge_of, support_word
from kingpost.formats.common.tables.cells import Unusable
from kingpost.formats.common.tables.finding.meaning import legend
from kingpost.formats.common.tables.roles import FLAGS, NONE, SUPPORTING, by_freedom
from kingpost.formats.common.tables.table import Table, label
from kingpost.model.diagnostics import listed
from kingpost.model.kinds import FREEDOMS, Freedom, freedoms_of, is_flat, is_truss
from kingpost.model.records import Settlement, Support
from kingpost.model.units import LENGTH

_SENSES = {
    "1": "1 is held and 0 is free",
    "0": "0 is held and 1 is free",
    "numbering": "0 is held, and the other numbers count the free freedoms",
    "movements": "a number is a held freedom's movement",
}
_SPRINGS, _MOVED = sorted(by_freedom("spring_"), key=lambda r: FREEDOMS.index(r[-2:])), by_freedom("moved_")


def _parts(text: str) -> list[str]:
    """`xy` and `ux, uy` name two freedoms each."""
    return list(text) if re.fullmatch("(?i)x?y?z?", text) else re.split(r"[\s,;+/_]+", text)


class Supports:
    def __init__(self, draft: Draft, cases: Cases) -> None:
        self.draft, self.cases = draft, cases
        self.by_node: dict[str, Support] = {}
        self.hinges: set[str] = set()
        self.settled: list[tuple[Table, int, str, dict[str, float]]] = []
        self._words_in: dict[Table, set[str]] = {}

    def read(self) -> None:
        for table in self.draft.of_sort("nodes", "at nodes"):
            if "direction" in table.roles and not table.first_of("load", "force"):
                self._by_direction(table)
            elif set(table.roles) & SUPPORTING:
                self._by_columns(table)
        self._question_zero_movements()

    def _question_zero_movements(self) -> None:
        """A prescribed movement of 0 may be a support. If no others are given, it can be nothing else."""
        draft, is_unsupported = self.draft, not self.by_node
        for table in () if draft.is_ours or draft.job.main else draft.of_sort("nodes", "at nodes"):
            roles = [role for role in table.roles if role in _MOVED]
            given = [(row, role) for role in roles for row, _ in table.filled(table.roles[role])]
            if len(given) >= len(roles) * len(draft.nodes.ids) or table.roles.keys() & FLAGS:
                continue  # zeros only fill it
            for row, role in given:
                node, flag = draft.node_in(table, row), flag_of(draft, table.value(row, role))
                if is_unsupported and node and flag in ("0", "1", "number"):
                    self.hold(table, row, node, [role[-2:]])
                elif flag == "0" and node not in self.by_node and draft.once(table, "zero"):
                    message = f"{table.quoted(row, role)} could be a support at node {node}, or no movement to impose"
                    cure = "list that node among the supports, or clear the cell"
                    draft.log.error(message, table.place(row, role), cure)

    def _at(self, table: Table, row: int, node: str) -> Support:
        if node not in self.by_node:
            self.by_node[node] = self.draft.marked(Support(node), table, row)
            self.draft.model.supports.append(self.by_node[node])
        return self.by_node[node]

    def hold(self, table: Table, row: int, node: str, freedoms: list[str]) -> None:
        own = freedoms_of(self.draft.model.kind)
        # A side file may yet make the structure a frame, so a held rotation is kept while the kind is only a guess.
        may_turn = is_truss(self.draft.model.kind) and not self.draft.kind_is_stated
        turns = ("rz",) if is_flat(self.draft.model.kind) else FREEDOMS[3:]
        kept = [name for name in freedoms if name in own or self.draft.is_ours or (may_turn and name in turns)]
        if kept:
            support = self._at(table, row, node)
            support.fixed = tuple(name for name in FREEDOMS if name in kept or name in support.fixed)

    def _by_columns(self, table: Table) -> None:
        self._third_flag_as_rotation(table)
        draft, senses = self.draft, self._senses(table)
        for row in table.rows:
            if not (node := draft.node_in(table, row)):
                continue
            held = [role[-2:] for role, sense in senses.items() if self._is_held(table, row, role, sense)]
            held += self._by_word(table, row, node)
            self.hold(table, row, node, held)
            springs = draft.numbers_in(table, row, _SPRINGS)
            springs = {role: k for role, k in springs.items() if k or draft.is_ours}
            if springs or (draft.is_ours and senses):
                self._at(table, row, node).springs |= {cast(Freedom, role[-2:]): k for role, k in springs.items()}
            self._turn(table, row, node)
            moving = [role for role in table.roles if role in _MOVED or senses.get(role) == "movements"]
            moves = {
                role[-2:]: self._movement(table, row, role, role[-2:])
                for role in moving
                if role in _MOVED or role[-2:] in held
            }
            if any(moves.values()) or (draft.is_ours and moving):
                self.settled.append((table, row, node, moves))

    def _third_flag_as_rotation(self, table: Table) -> None:
        """A plane frame has no movement along z, and people head its three freedoms X, Y and Z."""
        draft, role = self.draft, table.first_of("uz", "held_uz", "free_uz", "dof_uz")
        if (
            not role
            or draft.model.kind != "plane_frame"
            or any(each[-2:] == "rz" for each in FLAGS & table.roles.keys())
        ):
            return
        name, place = label(table.roles[role]), table.place(None, role)
        if has_depth(draft):
            message = f"{name} is taken for a movement along z, which a plane frame lacks: it holds no rotation"
            draft.log.warning(message, place, "to hold a rotation, add a column such as 'fixed rz'")
        else:
            table.recast(role, role.replace("uz", "rz"))
            message = f"{name} is taken for the rotation, since a plane frame has no movement along z"
            draft.log.warning(message, place, "head it 'fixed rz' to confirm that, or remove it")

    def _senses(self, table: Table) -> dict[str, Sense]:
        senses: dict[str, Sense] = {}
        for prefix in ("held_", "free_", "dof_", ""):
            if not (roles := [prefix + name for name in FREEDOMS if prefix + name in table.roles]):
                continue
            sense, names = sense_of(self.draft, table, roles), listed([label(table.roles[role]) for role in roles])
            flags = {flag_of(self.draft, value) for role in roles for _, value in table.filled(table.roles[role])}
            if sense == "results":
                self.draft.log.note(f"{names} hold old results, and are skipped", table.place(None, roles[0]))
                for role in roles:
                    table.recast(role, "ignore")
            elif sense != "unknown":
                senses |= dict.fromkeys(roles, sense)
                if flags & {"0", "1", "number"}:
                    meaning = _SENSES[sense] if "1" in flags or sense != "0" else "0 is held"
                    self.draft.log.note(f"under {names}, {meaning}", table.place(None, roles[0]))
        return senses

    def _is_held(self, table: Table, row: int, role: str, sense: Sense) -> bool:
        value = table.value(row, role)
        flag = flag_of(self.draft, value)
        if flag in ("0", "1", "number") and sense in ("movements", "numbering"):
            return sense == "movements" or flag == "0"
        if flag in ("yes", "no") and not role.startswith("dof_"):
            return (flag == "yes") != role.startswith("free_")
        if flag == "" and role.startswith("free_") and self.draft.once(table, role):
            self.draft.log.error(
                f"{table.quoted(row, role)} could mean held or free", table.place(row, role), "write held or free"
            )
        if isinstance(value, Unusable):
            self.draft.text(table, row, role)
        elif flag in ("?", "number", "yes", "no"):
            self.draft.unknown_code(table, row, role, "flags", ("held", "free"))
        return flag in ("held", sense)

    def _by_word(self, table: Table, row: int, node: str) -> list[str]:
        draft, role = self.draft, table.first_of("support", "type")
        text = draft.text(table, row, role)
        if text.isdecimal() and len(text) == 1:
            text = self._legend(table, role).get(int(text), text)
        if text in ("", "0") and (
            text == "" or not any(flag_of(draft, v) in ("1", "number") for _, v in table.filled(table.roles[role]))
        ):
            return []
        own = freedoms_of(draft.model.kind)
        meaning = support_word(draft, text)
        is_held = not meaning and len(text) > 1 and draft.words.meaning("flags", text) == "held"
        if is_held and (is_truss(draft.model.kind) or self._is_pin_by_contrast(table, role, text)):
            meaning = "pinned"
        if meaning == "hinge" and role == "type" and table.sort == "nodes" and not is_truss(draft.model.kind):
            message = f"{table.quoted(row, role)} could be a support, or a hinge between the members"
            draft.log.error(message, table.place(row, role), "write pinned or internal hinge")
        if meaning == "joint_hinge":
            self.hinges.add(node)
            return []
        if meaning == "roller":
            return [self._upright()]
        if meaning == "fixed":
            return list(own) if draft.is_ours else list(FREEDOMS)
        if meaning:
            return [name for name in own if name[0] == "u" and meaning in ("pinned", "hinge")]
        parts = _parts(text)
        names = [draft.words.meaning("directions", part) for part in parts]
        if all(names):
            return names
        if any(other in table.roles for other in by_freedom("", "held_", "free_")) and not text[:1].isdigit():
            return []  # a description of what the flags say
        if len(names) > 1 and draft.words.meaning("supports", parts[0]) == "roller":
            cure = "write the freedom that it holds, such as uy"
            draft.log.error(
                f"{table.quoted(row, role)} could be the way that the roller moves or is held",
                table.place(row, role),
                cure,
            )
        else:
            draft.unknown_code(table, row, role, "supports", ("fixed", "pinned", "roller", "free"))
        return []

    def _is_pin_by_contrast(self, table: Table, role: str, text: str) -> bool:
        """In a frame, "fijo" may be either. Beside "empotrado" it is short for "apoyo fijo"."""
        if table not in self._words_in:
            self._words_in[table] = {support_word(self.draft, str(v)) for _, v in table.filled(table.roles[role])}
        in_full = (self.draft.words.meaning("supports", f"{word} {text}") for word in self.draft.words.parts["support"])
        return "fixed" in self._words_in[table] and "pinned" in in_full

    def _legend(self, table: Table, role: str) -> dict[int, str]:
        """Such as `1 = pin, 2 = roller`, in the header or the title."""
        text = f"{table.roles[role].hints} ; {table.title}"
        return legend(text, "supports", self.draft.words)

    def _upright(self) -> str:
        kind = self.draft.model.kind
        if not is_flat(kind) and self.draft.once("roller"):
            self.draft.log.warning(
                "a roller is taken to hold uz alone", self.draft.file, "write the freedoms held, such as uy"
            )
        return "uy" if kind.startswith("plane") else "uz"

    def _turn(self, table: Table, row: int, node: str) -> None:
        if angle := self.draft.number(table, row, "angle"):
            support = self._at(table, row, node)
            if support.angle not in (0.0, angle):
                self.draft.log.error(
                    f"the support of node {node} has two angles", table.place(row, "angle"), "give it one"
                )
            support.angle = angle

    def _movement(self, table: Table, row: int, role: str, freedom: str) -> float:
        if flag_of(self.draft, table.value(row, role)) in ("held", "free", "yes", "no"):
            return 0.0
        return self.draft.number(table, row, role, LENGTH if freedom[0] == "u" else NONE) or 0.0

    def hold_moved(self, table: Table, row: int, node: str, freedom: str, role: str) -> None:
        if table.topic != "settlements":
            self.hold(table, row, node, [freedom])
        if movement := self._movement(table, row, role, freedom):
            self.settled.append((table, row, node, {freedom: movement}))

    def _by_direction(self, table: Table) -> None:
        codes, role = direction_codes(self.draft, table), table.first_of("movement", "value")
        if self._may_be_flags(table, role):
            return
        for row in table.rows:
            node, parts = self.draft.node_in(table, row), _parts(self.draft.text(table, row, "direction"))
            freedoms = [self.draft.words.meaning("directions", part) for part in parts]
            if len(freedoms) < 2 or not all(freedoms) or self.draft.words.meaning("directions", " ".join(parts)):
                freedoms = [direction_in(self.draft, table, row, codes)]
            for freedom in filter(None, freedoms) if node else ():
                self.hold_moved(table, row, node, freedom, role)
                self._turn(table, row, node)

    def by_number(self, table: Table, numbered: Numbered) -> None:
        role = table.first_of("freedom_held", "movement")
        if self._may_be_flags(table, "movement"):
            return
        for row, value in table.filled(table.roles[role]) if role else ():
            if flag_of(self.draft, value) != "free" and (found := freedom_in(self.draft, table, row, numbered)):
                self.hold_moved(table, row, *found, "movement")

    def _may_be_flags(self, table: Table, role: str) -> bool:
        if role not in table.roles or "value" not in table.roles[role].meanings:
            return False
        values = {flag_of(self.draft, value) for _, value in table.filled(table.roles[role])}
        if doubt := "1" in values and values <= {"0", "1"}:
            message = f"1 under {label(table.roles[role])} could be a flag or a movement"
            cure = "list only what is held, with 0 for its movement; or head the column Displacement"
            self.draft.log.error(message, table.place(None, role), cure)
        return doubt

    def finish(self) -> None:
        draft = self.draft
        for table, row, node, moves in self.settled:
            self.cases.of(table, row).settlements.append(draft.marked(Settlement(node, **moves), table, row))
        own = set(freedoms_of(draft.model.kind))
        held = sum(own <= set(support.fixed) for support in draft.model.supports)
        if held == len(draft.model.nodes) > 2 and not draft.is_ours and not self.settled:
            cure = "check what the supports were taken for, and leave free nodes blank"
            draft.log.warning("every node is held in every direction", draft.file, cure)
        if not is_truss(draft.model.kind) and self.hinges:
            for member in draft.model.members:
                if member.i in self.hinges:
                    member.releases_i = hinge_of(draft.model.kind)
                if member.j in self.hinges:
                    member.releases_j = hinge_of(draft.model.kind)
            draft.log.note(
                f"every member is hinged at {listed(sorted(self.hinges, key=lambda id: (len(id), id)))}", draft.file
            )
