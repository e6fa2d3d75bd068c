"""An apostrophe before a cell's text keeps it text, as in a spreadsheet: `'=A1` is the id =A1, and `'1.0` is not 1."""


def guarded(text: str) -> str:
    """A closing apostrophe keeps spaces at the end."""
    return f"'{text}'" if text != text.rstrip() or text.endswith(("'", "\u200b", "\ufeff")) else f"'{text}"


def unguarded(text: str) -> str:
    return text[1:].removesuffix("'") if text.startswith("'") and len(text) > 1 else text
