"""Marks: the texts, blocks and points that may say something about the structure, and what each says."""

import re
from dataclasses import dataclass, field

import numpy as np

from kingpost.formats.dxf import vocabulary as words
from kingpost.formats.dxf.stamps import Stamp
from kingpost.formats.dxf.statements import Misread, Statement, parse
from kingpost.formats.dxf.vocabulary import KEYS, plain, words_of
from kingpost.model.arrays import Floats


@dataclass(eq=False)
class Mark:
    """`at` is its insertion point, in the drawing. A text runs from `start` to `end` through its middle.

    `upward` is the direction of a block's own Y. `fault` is why the lines in `unread` were not understood.
    """

    sort: str
    text: str
    layer: str
    at: Floats
    start: Floats
    end: Floats
    height: float = 0.0
    upward: Floats | None = None
    stamp: Stamp | None = None
    statements: list[Statement] = field(default_factory=list)
    fault: Misread | None = None
    unread: str = ""

    @property
    def quoted(self) -> str:
        text = " ".join(self.text.split())
        return f"the {self.sort} {text[:60] + '...' * (len(text) > 60)!r}"

    @property
    def is_supplied(self) -> bool:
        return bool(self.stamp and self.stamp.supplied)

    @property
    def samples(self) -> Floats:
        return self.start + np.linspace(0, 1, 7)[:, None] * (self.end - self.start)

    def copy_at(self, point: Floats) -> "Mark":
        other = Mark(self.sort, self.text, self.layer, point, point, point)
        other.read(self.text.split("\n"))
        return other

    def read(self, lines: list[str]) -> None:
        case = None
        for line in filter(str.strip, lines):
            try:
                statement = parse(line)
            except Misread as fault:
                self.unread += line + "\n"
                if not self.fault or (fault.key and not self.fault.key):
                    self.fault = fault
                continue
            # A case that stands on a line of its own heads the loads below it, or closes those above.
            if statement.head == "case" and not statement.values and len(lines) > 1:
                if case is None and all(line.strip() == "" for line in lines[lines.index(line) + 1 :]):
                    for before in self.statements:
                        before.values.setdefault("case", statement.name)
                case = statement.name
                self.statements.append(statement)
            elif self.statements and statement.continues(last := self.statements[-1]):
                last.values |= statement.values
                last.units |= statement.units
            else:
                if case is not None and not statement.head:
                    statement.values.setdefault("case", case)
                self.statements.append(statement)
        # `SECTION A-A` and `CASE 1` are only captions.
        self.statements = [each for each in self.statements if each.values or each.factors]

    def read_block(self, name: str, attributes: list[tuple[str, str]]) -> None:
        """An attribute is a key by its tag, or holds a text of the convention. The name may tell of a support."""
        lines, others = [], []
        for tag, value in attributes:
            key = KEYS.get(plain(tag))
            if key and key.form in ("name", "names") and key.topic != "support" and '"' not in value:
                value = value if key.name in ("units", "segment", "releases_i", "releases_j") else f'"{value.strip()}"'
            if key and key.form == "flag":
                lines += [tag] if plain(value.strip()) not in ("0", "NO", "N", "FALSE", "-") else []
            elif key and "=" not in value.split('"')[0] and not (key.name == "type" and support_named(value)):
                lines.append(f"{tag}={value}")
            elif plain(tag) in ("DATA", "DATOS", "TEXT", "TEXTO") or _is_statement(value.strip('"')):
                lines.append(value.strip('"') if key else value)
            else:
                others.append(tag)
        self.read(lines)
        acts = any(each.about("support", "hinge", *words.ACTIONS) for each in self.statements)
        sort = support_named(name)
        # A title block has a TITLE and a MATERIAL too, among much else.
        if (others and not acts and not _has_numbers(self.statements)) or (not acts and is_title_block(name)):
            self.statements = []
            self.fault = self.fault if self.fault and self.fault.key and self.fault.key.topic in words.ACTIONS else None
        if sort and not any(each.values.keys() & {"pin", "roller", "fixed", "fix"} for each in self.statements):
            self.statements.append(Statement(values={sort: True}))


def _has_numbers(statements: list[Statement]) -> bool:
    return any(each.values.keys() & {"E", "A", "Iz"} for each in statements)


def _is_statement(text: str) -> bool:
    try:
        return bool(parse(text).values)
    except Misread as fault:
        return fault.key is not None


def is_title_block(name: str) -> bool:
    return bool(set(words_of(name)) & {"TITLE", "TITLEBLOCK", "CAJETIN", "ROTULO", "MEMBRETE", "CARATULA"})


def support_named(name: str) -> str:
    """`pin`, `roller`, `fixed` or `hinge` for a block or layer such as `support_hinged` or `Apoyo móvil`; else ""."""
    found = [word for word in words_of(name) if word != "KP"]
    others = [word for word in found if word not in words.SUPPORT_NOUNS]
    if found in (["HINGE"], ["ROTULA"], ["HINGES"], ["ROTULAS"]):
        return "hinge"
    sorts = words.SUPPORT_SORTS if len(others) < len(found) else words.SUPPORT_WORDS
    names = {sorts.get(word) or sorts.get(word.removesuffix("S"), "") for word in others}
    # A roller is often called a pinned roller.
    names -= {"pin"} if "roller" in names else set()
    return names.pop() if len(names) == 1 else ""


def layer_statement(layer: str) -> Statement | None:
    """What a layer's name says. AutoCAD allows no = in it, so `A_12.5` stands for `A=12.5`."""
    if sort := support_named(layer):
        return Statement(values={sort: True})
    text = re.sub(r"(?<=[A-Za-z])_(?=[+-]?\.?\d)", "=", layer)
    try:
        statement = parse(re.sub(r"(?<=\d)_(?=[A-Za-z])", " ", text)) if "=" in text else None
    except Misread:
        return None
    return statement if statement and not statement.head else None


def case_of_layer(layer: str) -> str:
    """`LOADS wind` and `Cargas-viento` name a load case."""
    match = re.fullmatch(r"(?i)(?:KP_)?(?:loads?|cargas?|case|caso)[ _-](.+)", layer)
    return match[1].strip() if match else ""
