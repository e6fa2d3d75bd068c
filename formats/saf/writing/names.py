"""Ids as SAF's names. A name cannot hold the `;` that parts a list, nor begin or end with a space."""

from collections.abc import Iterable

from kingpost.formats.common.equivalents.ids import unused
from kingpost.model.structure import Model

_LONGEST = 255


def _legal(ids: Iterable[str]) -> dict[str, str]:
    names = dict.fromkeys(ids, "")
    taken = set(names)
    for id in names:
        name = "".join(letter if letter.isprintable() and letter != ";" else "_" for letter in id[:_LONGEST]).strip()
        # Spreadsheets write a control character as _x0009_, and some readers undo that twice.
        name = name.replace("_x0", "_X0")
        names[id] = id if name == id else unused(name or "_", taken)
        taken.add(names[id])
    return names


class Names:
    """A SAF section has a material, so `sections` goes by the pair of section and material that members use."""

    def __init__(self, model: Model) -> None:
        self.nodes, self.members = _legal(each.id for each in model.nodes), _legal(each.id for each in model.members)
        self.materials = _legal(each.id for each in model.materials)
        self.cases = _legal([each.id for each in model.load_cases] + [each.id for each in model.combinations])
        plain = _legal(each.id for each in model.sections)
        self.sections: dict[tuple[str, str], str] = {}
        taken, seen = set(plain.values()), set()
        for pair in dict.fromkeys((member.section, member.material) for member in model.members):
            name = plain[pair[0]]
            self.sections[pair] = unused(f"{name} {self.materials[pair[1]]}", taken) if name in seen else name
            taken.add(self.sections[pair])
            seen.add(name)

    def changes(self) -> list[str]:
        groups = {"node": self.nodes, "member": self.members, "material": self.materials, "case": self.cases}
        lines = [f"{noun} {id!r} is {new}" for noun, group in groups.items() for id, new in group.items() if new != id]
        return lines + [f"section {id!r} in {of!r} is {new}" for (id, of), new in self.sections.items() if new != id]
