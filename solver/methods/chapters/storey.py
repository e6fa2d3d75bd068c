"""The chapters of a storey shear shared among frames."""

import numpy as np

from kingpost.model.arrays import Floats, without_noise
from kingpost.model.blocks import Cell, Chapter, Column, Paragraph, Text
from kingpost.model.diagnostics import Log
from kingpost.model.geometry import support_axes
from kingpost.model.records import Units
from kingpost.model.units import FORCE, LENGTH, LINE_LOAD, MOMENT, unit_label
from kingpost.solver.methods.chapters.working import Writing, cells
from kingpost.solver.methods.storey import Storey
from kingpost.solver.methods.structure.algebra import largest

Point = tuple[float, float]


def storey_chapters(
    storey: Storey, units: Units, shear: float | None, centre: Point | None, angle: float | None, log: Log
) -> list[Chapter]:
    """With no shear a unit one is shared, and with no centre it passes through the centre of torsion."""
    page = _Page(storey, units, 1.0 if shear is None else shear, centre or storey.centre, log)
    for key, value in (("no_shear", shear), ("no_centre", centre)):
        if value is None:
            page.blocks.append(Paragraph(page.phrase(key), "warning"))
    angles = list(dict.fromkeys([0.0, 90.0, *([] if angle is None else [angle])]))
    page.summary(angles)
    chapters = [Chapter("summary", page.phrase("answer"), page.blocks)]
    page.blocks = []
    page.stiffness()
    page.centre_of_torsion()
    for each in angles:
        page.share(each)
    return [*chapters, Chapter("storey", page.phrase("working"), page.blocks)]


class _Page(Writing):
    def __init__(self, storey: Storey, units: Units, shear: float, centre: Point, log: Log) -> None:
        super().__init__("storey")
        self.storey, self.shear, self.load_centre, self.log = storey, shear, centre, log
        self.length, self.force, self.per_length, self.moment = (
            unit_label(units, each) for each in (LENGTH, FORCE, LINE_LOAD, MOMENT)
        )
        self.reach = largest(storey.x, storey.y)
        self.centre = without_noise(np.array(storey.centre), self.reach).tolist()

    def frames(self, *, summed: bool = False) -> Column:
        return Column(self.phrase("frame"), [frame.id for frame in self.storey.frames] + ["Σ"] * summed)

    def forces(self, header: Text, values: Floats) -> Column:
        return Column(header, cells(values, scale=abs(self.shear)), self.force)

    def quantities(self, key: str, rows: list[tuple[Text, float, str]]) -> None:
        columns = [Column(self.phrase("methods.quantity"), [row[0] for row in rows])]
        columns.append(Column(self.phrase("methods.value"), [row[1] + 0.0 for row in rows]))
        units: list[Cell] = [row[2] for row in rows]
        self.table(key, columns + [Column(self.phrase("methods.unit"), units)] * any(units))

    def summary(self, angles: list[float]) -> None:
        storey = self.storey
        self.say("about")
        rows = [
            ("shear", self.shear, self.force),
            ("xC", self.load_centre[0], self.length),
            ("yC", self.load_centre[1], self.length),
            ("xT", self.centre[0], self.length),
            ("yT", self.centre[1], self.length),
            ("J", storey.J, self.moment),
            ("alpha", storey.alpha, "°"),
            ("K1", storey.K1, self.per_length),
            ("K2", storey.K2, self.per_length),
        ]
        self.quantities("properties", [(self.phrase(key), value, unit) for key, value, unit in rows])
        columns = [
            self.forces(f"V(β = {angle:g}°)", storey.share(self.shear, angle, self.load_centre).shears)
            for angle in angles
        ]
        worst, direction = storey.worst(self.shear, self.load_centre)
        columns += [self.forces(self.phrase("largest"), worst), Column(self.phrase("worst"), direction, "°")]
        self.table("shears", [self.frames(), *columns])

    def stiffness(self) -> None:
        storey, (c, s) = self.storey, self.storey.cosines.T
        arms = without_noise(storey.arms, self.reach)
        columns = [Column("k", storey.k, self.per_length)]
        columns += [Column("x", storey.x, self.length), Column("y", storey.y, self.length)]
        columns += [Column("θ", [float(frame.angle) for frame in storey.frames], "°"), Column("c", c), Column("s", s)]
        self.table("frames", [self.frames(), *columns, Column("r", arms, self.length)])
        products = {"c²": c * c, "s²": s * s, "c s": c * s, "c r": c * arms, "s r": s * arms, "r²": arms * arms}
        columns = [Column(f"k {name}", _summed(storey.k * values)) for name, values in products.items()]
        self.table("sums", [self.frames(summed=True), *columns], totals=1)
        self.matrix("K", ["Fx", "Fy", "Mz"], ["dx", "dy", "φ"], storey.K)

    def centre_of_torsion(self) -> None:
        storey, (x, y) = self.storey, self.centre
        self.heading("centre")
        self.say("about_centre")
        self.formula(
            f"Q = Kxx Kyy − Kxy² = {storey.Q:.6g}\nxT = (B Kxx − A Kxy)/Q = {x:.6g}\nyT = (B Kxy − A Kyy)/Q = {y:.6g}"
        )
        arms = without_noise(storey.own_arms, self.reach)
        columns = [Column("r′", [*arms.tolist(), None], self.length)]
        columns.append(Column("k r′²", _summed(storey.k * arms**2), self.moment))
        self.table("arms", [self.frames(summed=True), *columns], totals=1)
        self.heading("principal")
        self.say("every_direction" if storey.K1 == storey.K2 else "about_principal")
        self.formula(
            f"tan 2α = 2 Kxy/(Kxx − Kyy)      α = {storey.alpha:.6g}°\n"
            f"K1, K2 = (Kxx + Kyy)/2 ± √((Kxx − Kyy)²/4 + Kxy²) = {storey.K1:.6g}, {storey.K2:.6g}"
        )

    def share(self, angle: float) -> None:
        storey = self.storey
        share = storey.share(self.shear, angle, self.load_centre)
        force = self.shear * support_axes(angle)[0, :2]
        arm = largest(storey.own_arms, np.subtract(self.load_centre, storey.centre))
        twists = abs(share.torque) > 1e-11 * abs(self.shear) * arm
        dx, dy = without_noise(share.movement[:2]).tolist()
        self.heading("along", angle=angle)
        steps = (
            ("Fx", force[0], self.force),
            ("Fy", force[1], self.force),
            ("Mz", share.torque * twists, self.moment),
            ("dx", dx, self.length),
            ("dy", dy, self.length),
            ("turn", share.movement[2] * twists, "rad" * bool(self.length)),
        )
        self.say("about_movement")
        self.formula(self.phrase("movement", **{name: f"{value:z.6g} {unit}".strip() for name, value, unit in steps}))
        parts = (("k (c dx + s dy)", share.direct), ("k r′ φ", share.torsional), ("V", share.shears))
        self.table("shares", [self.frames(), *(self.forces(name, values) for name, values in parts)])
        found, wanted = storey.resultant(share, self.load_centre), np.append(force, 0.0)
        scales = abs(self.shear) * np.array([1, 1, arm])
        columns = [Column(self.phrase("methods.quantity"), ["Σ V c", "Σ V s", "Σ V ((x − xC) s − (y − yC) c)"])]
        columns.append(Column(self.phrase("of_frames"), np.where(np.abs(found) > 1e-10 * scales, found, 0.0)))
        self.table("check", [*columns, Column(self.phrase("applied"), wanted + 0.0)])
        if (np.abs(found - wanted) > 1e-6 * scales).any():
            self.blocks.append(Paragraph(self.phrase("unbalanced"), "warning"))
            message = f"the frames' shears do not balance the storey shear at {angle:g}°"
            self.log.warning(message, help="put the origin near the building, and check the stiffnesses")


def _summed(values: Floats) -> list[Cell]:
    return cells(np.append(values, values.sum()))
