"""Turns a chapter's Markdown into a page.

Every language has the same headings in the same order. Each heading takes its anchor from the
English one, so that one address leads to the same part in any language.
"""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from django.templatetags.static import static
from django.urls import reverse
from django.utils.text import slugify
from markdown_it import MarkdownIt
from markdown_it.token import Token

TEXT = Path(__file__).parent / "text"
CHAPTERS = (
    "soldier",
    "sergeant",
    "admin",
    "changes",
    "absences",
    "months",
    "advice",
    "tally",
    "queue",
    "paperwork",
    "rosters",
    "importing",
    "notices",
)

_markdown = MarkdownIt("commonmark", {"html": False}).enable("table")


class Section(NamedTuple):
    anchor: str
    title: str


class Chapter(NamedTuple):
    name: str
    title: str
    summary: str
    sections: list[Section]
    html: str


def source_of(name: str, language: str) -> str:
    return (TEXT / language / f"{name}.md").read_text(encoding="utf-8")


def address_of(part: str) -> str:
    """Where the site shows a part such as `months` or `months#repairs`."""
    name, mark, anchor = part.partition("#")
    return reverse("help_chapter", args=[name]) + mark + anchor


@cache
def chapter(name: str, language: str) -> Chapter:
    """The chapter, whose file opens with its title and a one-paragraph summary."""
    tokens = _markdown.parse(source_of(name, language))
    title, summary, body = tokens[1].content, tokens[4].content, tokens[6:]
    english = _headings(_markdown.parse(source_of(name, "en"))[6:])
    sections = []
    for (tag, text), (_, english_text) in zip(_headings(body), english, strict=True):
        anchor = slugify(english_text)
        tag.attrSet("id", anchor)
        if tag.tag == "h2":
            sections.append(Section(anchor, text))
    for token in body:
        if token.type == "table_open":
            token.attrSet("tabindex", "0")  # A wide table scrolls, also by keyboard.
        for child in token.children or []:
            _point_at_the_site(child)
    html = _markdown.renderer.render(body, _markdown.options, {})
    return Chapter(name, title, summary, sections, html)


def _headings(tokens: list[Token]) -> list[tuple[Token, str]]:
    return [
        (token, tokens[index + 1].content)
        for index, token in enumerate(tokens)
        if token.type == "heading_open"
    ]


def _point_at_the_site(token: Token) -> None:
    """Links and pictures are written as paths between files, so that the source reads well too."""
    if token.type == "image":
        _, _, picture = str(token.attrs["src"]).partition("/static/")
        token.attrSet("src", static(picture))
    elif token.type == "link_open":
        target = str(token.attrs["href"])
        if not target.startswith("#"):
            token.attrSet("href", address_of(target.replace(".md", "")))
