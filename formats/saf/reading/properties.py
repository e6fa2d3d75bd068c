"""Materials and cross-sections. A stated number is used; else the shape's; else the user is asked for it."""

from collections import defaultdict
from contextlib import suppress

from kingpost.formats.common.tables.headers import fold
from kingpost.formats.saf.layout import MATERIALS, SECTIONS
from kingpost.formats.saf.reading.profiles import KNOWN_SHAPES, Profile, profile_of
from kingpost.formats.saf.reading.rows import BadRow, Row, Workbook
from kingpost.model.diagnostics import named
from kingpost.model.records import Material, Section
from kingpost.model.shapes import by_properties, shape_fault
from kingpost.model.structure import Model


class Properties:
    """`upright` is the local axis along a section's height, y or z."""

    def __init__(self, book: Workbook, model: Model, upright: str) -> None:
        self.book, self.model, self.upright = book, model, upright
        self.materials: dict[str, Row] = {}
        self.sections: dict[str, Row] = {}
        self.material_of: dict[str, str] = {}
        self.profiles: dict[str, Profile] = {}
        self._computed: list[str] = []
        for sheet, read in ((MATERIALS, self._material), (SECTIONS, self._section)):
            for row in book.rows(sheet):
                with suppress(BadRow):
                    read(row)
        if self._computed:
            message = f"what the workbook does not state of {named('section', self._computed)} comes from the shape"
            book.log.note(message, self.sections[self._computed[0]].place("Shape"))
        book.job.after_supply.append(self._require_numbers)

    def _material(self, row: Row) -> None:
        self.materials[row.name] = row
        E, G = row.number("E modulus", 0.0), row.number("G modulus", 0.0)
        if not G and row.has("Poisson coefficient"):
            if (poisson := row.number("Poisson coefficient")) <= -1:
                raise row.fault("Poisson coefficient", "Poisson coefficient must be above -1", "or give G modulus")
            G = E / (2 * (1 + poisson))
        material = Material(row.name, E, G, row.number("Thermal expansion", 0.0), row.number("Unit mass", 0.0))
        self.model.materials.append(material)
        self.model.origin.mark(material, row.place())

    def _section(self, row: Row) -> None:
        self.sections[row.name] = row
        A, Iy, Iz, J = stated = [row.number(column, 0.0) for column in ("A", "Iy", "Iz", "It")]
        if profile := self._profile(row, needed=not all(stated)):
            self.profiles[row.name] = profile
            about_y, about_z = (profile.Iz, profile.Iy) if self.upright == "z" else (profile.Iy, profile.Iz)
            A, Iy, Iz, J = A or profile.A, Iy or about_y, Iz or about_z, J or profile.J
            self._computed += [] if all(stated) else [row.name]
        self.model.sections.append(Section(row.name, A=A, Iz=Iz, Iy=Iy, J=J))
        self.model.origin.mark(self.model.sections[-1], row.place())
        names = [row.text("Material")] if row.text("Material") in self.materials else row.names("Material") or [";"]
        self.material_of[row.name] = row.reference("Material", self.materials, MATERIALS, names[0])
        if len(set(names)) > 1:
            row.refuse("Material", "a section of several materials", "a member has one material, here the first")

    def _profile(self, row: Row, needed: bool) -> Profile | None:
        shape = fold(row.label("Shape"))
        if shape not in KNOWN_SHAPES or fold(row.label("Cross-section Type")) not in ("parametric", ""):
            return None
        profile = profile_of(shape, row.numbers("Parameters")) if needed or row.has("Parameters") else None
        if needed and not profile:
            message = f"the parameters {row.label('Parameters')[:60]!r} make no {row.label('Shape')}"
            raise row.fault("Parameters", message, "check their number and order, or give A, Iy, Iz and It")
        return profile

    def _require_numbers(self, model: Model) -> None:
        """Names what only a catalogue could tell, unless a side file has supplied it."""
        by_section, by_material = defaultdict(list), {member.material for member in model.members}
        bent = {member.section for member in model.members if not model.is_bar(member)}
        for member in model.members:
            by_section[member.section].append(member.id)
        for k, section in enumerate(model.sections):
            if (row := self.sections.get(section.id)) and section.id in by_section:
                if section.shape and self.upright == "z" and not shape_fault(section):
                    # A side file's shape has its depth along y, and the workbook's members expect it along z.
                    model.sections[k] = by_properties(section, "grid")
                    self.book.log.note(f"the depth of section {section.id} is taken along local z", row.place())
                elif not (section.shape or section.A):
                    self._ask_for_section(row, by_section[section.id], section.id in bent)
                elif section.id in bent and (fold(row.label("Shape")) in ("lsection", "angle")):
                    row.warn_once("Shape", "an angle is taken to bend about its legs, not its principal axes")
        for material in model.materials:
            if (row := self.materials.get(material.id)) and material.id in by_material and not material.E:
                message = f"material {material.id} ({row.label('Quality') or 'no grade'}) has no E modulus"
                cure = f'--with FILE supplies it: give a material "{material.id}" with E and G'
                self.book.log.loss(f"{message}, and kingpost has no catalogue", row.place(), cure)

    def _ask_for_section(self, row: Row, members: list[str], bent: bool) -> None:
        what = row.label("Profile") or row.label("Shape") or "no profile"
        message = f"section {row.name} ({what}; {named('member', members)}) has no properties in the workbook"
        needs = f"A, Iy, Iz and J, where I{'y' if self.upright == 'z' else 'z'} is the strong axis" if bent else "A"
        self.book.log.loss(message, row.place(), f'--with FILE supplies them: give a section "{row.name}" with {needs}')
