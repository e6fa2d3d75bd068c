"""What each format can do and hold, in words. It reads the same table as the loss check."""

from textwrap import wrap

from kingpost.converters import registry
from kingpost.formats.common.description import Format
from kingpost.model.features import ALL_FEATURES, Feature


def _ordered() -> list[Format]:
    return sorted(registry.formats().values(), key=lambda each: (not each.reader, not each.model_writer, each.name))


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def abilities() -> list[list[str]]:
    rows = [["format", "endings", "reads", "writes", "what it is"]]
    for each in _ordered():
        writes = [what for what, writer in (("model", each.model_writer), ("results", each.results_writer)) if writer]
        endings = " ".join(each.endings) or (f"{each.borrowed_ending} (--to)" if each.borrowed_ending else "any")
        rows.append([each.name, endings, "yes" if each.reader else "no", ", ".join(writes) or "no", each.title])
    return rows


def holdings() -> list[list[str]]:
    """The formats that cannot hold every feature as it is."""
    limited = [each for each in _ordered() if each.model_writer and each.holds != ALL_FEATURES]
    rows = [["feature", *(each.name for each in limited)]]
    for feature in Feature:
        marks = ("yes" if feature in f.holds else "equivalent" if feature in f.equivalents else "no" for f in limited)
        rows.append([feature.value, *marks])
    return rows


def catalogue() -> list[str]:
    whole = ", ".join(
        each.name for each in _ordered() if each.model_writer and each.reader and each.holds == ALL_FEATURES
    )
    intro = f"These hold every feature: {whole}. The others write an exact equivalent, or refuse:"
    return [
        *_aligned(abilities()),
        "",
        intro,
        "",
        *_aligned(holdings()),
        "",
        "`kingpost formats NAME` tells more of one.",
    ]


def details(chosen: Format) -> list[str]:
    lines = _aligned([row[:-1] for row in abilities() if row[0] in ("format", chosen.name)])
    paragraphs = []
    if chosen.model_writer:
        held = [feature.value for feature in Feature if feature in chosen.holds]
        refused = [each.value for each in Feature if each not in chosen.holds and each not in chosen.equivalents]
        paragraphs += [
            f"{verb}: {', '.join(names)}" for verb, names in (("holds", held), ("refuses", refused)) if names
        ]
        paragraphs += [f"writes {feature.value}: {how}" for feature, how in chosen.equivalents.items()]
        paragraphs += [f"--verify accepts a difference of {chosen.tolerance:g}"] if chosen.reader else []
    paragraphs += [f"{option.flag} {option.metavar}".rstrip() + f": {option.help}" for option in chosen.options]
    return [
        chosen.title,
        "",
        *lines,
        "",
        *(line for each in paragraphs for line in wrap(each, 100, subsequent_indent="    ")),
    ]
