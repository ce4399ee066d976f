"""Markdown as HTML, with its mathematics typeset during the build."""

import json
from collections.abc import Sequence
from html import escape

from bs4 import BeautifulSoup, Tag
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode

from .tools import node


class _Renderer(IPythonRenderer):
    """Marks each formula, so that nothing has to look for dollar signs again."""

    def inline_math(self, body: str) -> str:
        return f'<span class="math">{escape(body)}</span>'

    def block_math(self, body: str) -> str:
        return f'<span class="math displayed">{escape(body)}</span>'

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")


def markdown(source: str, cell: NotebookNode | None = None) -> str:
    pictures = cell.get("attachments") if cell else None
    renderer = _Renderer(escape=False, exclude_anchor_links=True, attachments=pictures)
    return MarkdownWithMath(renderer=renderer).render(source)


def parsed(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")


def typeset(formulas: Sequence[Tag]) -> list[str]:
    """Put KaTeX's HTML into each `.math` element. Returns the formulas that it could not read."""
    sources = [(formula.get_text(), "displayed" in formula["class"]) for formula in formulas]
    results = json.loads(node("typeset.mjs", sources))
    for formula, html in zip(formulas, results, strict=True):
        formula.clear()
        formula.append(parsed(html))
    return [tex for (tex, _), html in zip(sources, results, strict=True) if "#cc0000" in html]
