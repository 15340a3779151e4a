"""Serve the manual in `docs/` as pages."""

import re
from itertools import pairwise
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from markdown_it import MarkdownIt

from ..access.rules import allow
from ..models import Role


def _titles() -> dict[str, str]:
    paths = settings.MANUAL_DIR.glob("*.md")
    titles = {path.stem: path.read_text("utf-8").partition("\n")[0].lstrip("# ") for path in paths}
    return dict(sorted(titles.items(), key=lambda pair: (pair[0] != "walk-through", pair[1])))


def _as_html(text: str) -> str:
    markdown = MarkdownIt("commonmark").enable("table")
    # Files outside `docs/` are not served, so a link to one becomes plain text.
    text = re.sub(r"\[([^\]]+)\]\(\.\./[^)]*\)", r"\1", text)
    tokens: list[Any] = markdown.parse(re.sub(r"\]\(([\w-]+)\.md", r"](\1", text))
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", re.sub(r"[^\w -]", "", following.content.lower()).replace(" ", "-"))
    return str(markdown.renderer.render(tokens, markdown.options, {}))


@allow(get=Role.VIEWER)
def page(request: HttpRequest, name: str) -> HttpResponse:
    if name not in (titles := _titles()):
        raise Http404
    body = mark_safe(_as_html((settings.MANUAL_DIR / f"{name}.md").read_text("utf-8")))  # noqa: S308 - our own files
    return render(
        request,
        "manual.html",
        {"titles": titles, "name": name, "title": titles[name], "body": body},
    )


@allow(get=Role.VIEWER)
def picture(request: HttpRequest, name: str) -> HttpResponse:
    if not (path := settings.MANUAL_DIR / "pictures" / f"{name}.png").is_file():
        raise Http404
    return HttpResponse(path.read_bytes(), content_type="image/png")
