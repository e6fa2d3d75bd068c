"""The headers of a storey's table, in English and Spanish. Case, accents, spaces and punctuation do not count."""

from kingpost.formats.common.tables.cells import Value
from kingpost.formats.common.tables.headers import fold, split_header
from kingpost.formats.common.tables.numbers import readings


def _vocabulary(**spellings: str) -> dict[str, str]:
    return {fold(word): name for name, words in spellings.items() for word in words.split(",")}


FRAME_COLUMNS = _vocabulary(
    id="frame, frame id, frame no, id, name, no, #, wall, axis, element,"
    "marco, pórtico, muro, eje, elemento, nombre, num",
    k="k, ki, stiffness, storey stiffness, story stiffness, lateral stiffness, stiffness k, rigidez, rigidez k,"
    "rigidez de entrepiso, rigidez lateral",
    kx="kx, kix, stiffness x, rigidez x, rigidez en x",
    ky="ky, kiy, stiffness y, rigidez y, rigidez en y",
    position="position, coordinate, posición, coordenada",
    x="x, xi, x coordinate, coord x, coordenada x, abscisa",
    y="y, yi, y coordinate, coord y, coordenada y, ordenada",
    angle="angle, θ, θi, angle θ, angle deg, angle rad, direction, orientation, ángulo, ángulo θ, ángulo grados,"
    "ángulo rad, teta, α, alfa, dirección, sentido, orientación, inclinación",
    storey="storey, story, floor, level, entrepiso, piso, nivel, planta",
)
MASS_CENTRE = _vocabulary(
    xc="xcm, xm, xg, cmx",
    yc="ycm, ym, yg, cmy",
    centre="centre of mass, center of mass, mass centre, mass center, centro de masa, centro de masas",
)
SETTINGS = MASS_CENTRE | _vocabulary(
    shear="V, shear, shear V, storey shear, story shear, cortante, cortante V, cortante de entrepiso, fuerza cortante",
    shear_angle="β, beta, shear angle, shear direction, ángulo del cortante, dirección del cortante",
    xc="xc, load x, load centre x, load center x, x load centre, x load center, centro de carga x, x centro de carga",
    yc="yc, load y, load centre y, load center y, y load centre, y load center, centro de carga y, y centro de carga",
    centre="load centre, load center, centro de carga, centro de cargas",
)
_DIRECTIONS = {"x": 0.0, "horizontal": 0.0, "y": 90.0, "vertical": 90.0}
TOTALS = {"total", "totals", "totales", "sum", "suma"}


def meaning(cell: Value | None, vocabulary: dict[str, str]) -> str:
    """What a header or label stands for, or ""."""
    if not isinstance(cell, str) or len(cell) > 100:
        return ""
    return vocabulary.get(fold(split_header(cell.replace("β", "beta").rstrip(":= °º")).name), "")


def angle_of(cell: Value | None) -> float | None:
    """The degrees of `X`, `vertical` or `60°`. None for anything else, plain numbers too."""
    if not isinstance(cell, str):
        return None
    if cell.lower() in _DIRECTIONS:
        return _DIRECTIONS[cell.lower()]
    values = set(readings(cell[:-1].strip()).values()) if cell.endswith(("°", "º")) else set()
    return values.pop() if len(values) == 1 and abs(max(values)) < 1e6 else None
