"""How a code cell appears on a page."""

import ast
import gzip
import re
from base64 import b64decode, b64encode
from dataclasses import dataclass
from html import escape
from pathlib import Path

from nbformat import NotebookNode

from .tools import digest
from .widgets import WIDGET

_CHECK = re.compile(r"\bcheck\(")
_SHORT = 3  # statements, apart from imports, in a cell that only asks for a picture
_LARGE = 60_000  # bytes of an output that is fetched only when the reader comes near it


@dataclass(frozen=True)
class Assets:
    """The site's folder of pictures and players. A file is named for its content, so no cache can be stale."""

    site: Path

    def add(self, content: bytes, suffix: str) -> str:
        name = f"assets/{digest(content)}{suffix}"
        (self.site / "assets").mkdir(exist_ok=True)
        (self.site / name).write_bytes(content)
        return name

    def picture(self, encoded: str, kind: str = "png") -> str:
        return self.add(b64decode(encoded), f".{kind}")

    def html(self, html: str, words: str = "") -> str:
        """An HTML output. One with a script gets a file of its own, which book.js fetches and unpacks."""
        html = re.sub(r"data:image/png;base64,([\w+/=]+)", lambda found: self.picture(found[1]), html)
        if "<script" not in html:
            return html
        # A page that is opened from disk may load a script, but may not fetch anything else.
        packed = b64encode(gzip.compress(html.encode(), mtime=0))
        source = self.add(b'document.currentScript.packed = "%s";' % packed, ".js")
        marks = ["player" if '"openings":' in html else "", "large" if len(packed) > _LARGE else ""]
        marks.append("folded" if html.startswith("<details") else "")
        return (
            f'<div class="{" ".join(["waiting", *filter(None, marks)])}" data-source="{source}">'
            f'<p class="stand-in">{escape(words)}</p></div>'
        )


def role(cell: NotebookNode) -> str:
    """One of "lab" and "exercise" for a cell that needs Python, "figure" for one that draws, or else "code"."""
    data = [output.get("data", {}) for output in cell.outputs]
    if any(WIDGET in each for each in data):
        return "lab"
    if _CHECK.search(cell.source):
        return "exercise"
    drawn = ("image/png" in each or re.search("<script|<img", each.get("text/html", "")) for each in data)
    return "figure" if any(drawn) else "code"


def shown_outputs(cell: NotebookNode) -> list[NotebookNode]:
    """All but what speaks only to a reader in Jupyter: "Your turn", and a lab's picture for a dead kernel."""

    def for_jupyter(data: dict[str, str]) -> bool:
        unanswered = role(cell) == "exercise" and data.get("text/plain", "").startswith("… Your turn")
        return unanswered or 'class="sv-resting"' in data.get("text/html", "")

    return [output for output in cell.outputs if not for_jupyter(output.get("data", {}))]


def code_is_folded(cell: NotebookNode) -> bool:
    """Whether the code only imports, or only asks for a picture or a table, so that a book would leave it out."""
    try:
        statements = ast.parse(cell.source).body
    except SyntaxError:  # IPython's own syntax
        return False
    work = [s for s in statements if not isinstance(s, ast.Import | ast.ImportFrom)]
    if not work:
        return True
    rich = any(set(output.get("data", ())) - {"text/plain"} for output in cell.outputs)
    simple = len(work) <= _SHORT and all(isinstance(s, ast.Expr | ast.Assign) for s in work)
    return rich and simple and role(cell) != "exercise"
