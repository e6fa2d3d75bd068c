"""The frame of a page: its head, its style sheet and its footer."""

from functools import cache
from pathlib import Path

from kingpost.formats.html.markup import words
from kingpost.model.blocks import Phrase, Text
from kingpost.model.version import VERSION

# The browser itself then refuses any request.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:"


@cache
def asset(name: str) -> str:
    return (Path(__file__).with_name("assets") / name).read_text(encoding="utf-8")


def document(title: Text, body: list[str], lang: str, sort: str = "report") -> str:
    head = [
        '<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{words(title, lang)}</title>",
        '<link rel="icon" href="data:,">',
        f"<style>\n{asset('page.css')}{asset('viewer.css')}</style>",
    ]
    parts = [f'<!DOCTYPE html>\n<html lang="{lang}">', "<head>", *head, "</head>", f'<body class="{sort}">', *body]
    return "\n".join([*parts, "</body>", "</html>", ""])


def page(title: Text, sections: list[tuple[Text, list[str]]], lang: str) -> bytes:
    """Each section is a heading and its markup. A page of several opens with links to them."""
    body = [f"<h1>{words(title, lang)}</h1>"]
    if len(sections) > 2:
        links = (f'<a href="#part-{k}">{words(heading, lang)}</a>' for k, (heading, _) in enumerate(sections))
        body += [f'<nav aria-label="{words(Phrase("page.contents"), lang)}">', *links, "</nav>"]
    body.append("<main>")
    for k, (heading, content) in enumerate(sections):
        body += [f'<section id="part-{k}">', f"<h2>{words(heading, lang)}</h2>", *content, "</section>"]
    body += [f"<footer>{words(Phrase('page.made_by', version=VERSION), lang)}</footer>", "</main>"]
    return document(title, body, lang).encode("utf-8", "replace")
