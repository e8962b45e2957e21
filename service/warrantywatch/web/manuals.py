"""The runbook and the API reference."""

from functools import cache
from pathlib import Path

from fastapi import APIRouter, Request, Response
from markdown_it import MarkdownIt
from markupsafe import Markup

from warrantywatch.web.render import page

router = APIRouter()


@cache
def _runbook() -> tuple[Markup, list[str]]:
    """The text, and its entries. Each heading is its own anchor, as alerts link to it."""
    markdown = MarkdownIt("commonmark", {"html": False})
    tokens = markdown.parse((Path(__file__).parent / "runbook.md").read_text(encoding="utf-8"))
    entries = []
    for index, token in enumerate(tokens):
        if token.type == "heading_open" and token.tag == "h2":
            entries.append(tokens[index + 1].content)
            token.attrSet("id", entries[-1])
    return Markup(markdown.renderer.render(tokens, markdown.options, {})), entries


@router.get("/runbook")
def runbook(request: Request) -> Response:
    text, entries = _runbook()
    return page(request, "runbook.html", text=text, entries=entries)


@router.get("/docs")
def api_reference(request: Request) -> Response:
    return page(request, "reference.html")
