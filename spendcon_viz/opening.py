"""A live player at the top of the first notebook, before anything has been run.

Notebooks are stored with pictures only. As the server reads one, a cell whose code is exactly `OPENING` gets
that code's output. What runs is the constant below and never a file's text, only the new output is trusted, and
nothing is written.
"""

from functools import cache
from typing import Any

import nbformat

OPENING = """\
import spendcon_viz as sv

sv.play(sv.trace(sv.load("clog")), hide=["network", "run", "ladder", "race", "code", "quiz", "future"])"""

# On a small screen the player starts below the fold. The page is still settling, so this takes a few tries.
_SCROLL = """<script>(() => {
const output = document.currentScript?.closest(".jp-OutputArea-output");
if (!output || window.svScrolled) return;
window.svScrolled = true;
let tries = 15;
const timer = setInterval(() => {
  for (const part of output.querySelectorAll(".sv-player, .sv-play")) part.scrollIntoView({ block: "nearest" });
  if (output.offsetHeight && --tries === 0) clearInterval(timer);
}, 200);
for (const kind of ["wheel", "pointerdown", "keydown"])
  addEventListener(kind, () => clearInterval(timer), { capture: true, once: true });
})();</script>"""


def add_player(notebook: Any) -> None:
    """Change the notebook in memory. Call this after the server has marked which cells it trusts."""
    cell = next((cell for cell in notebook.cells if cell.cell_type == "code"), None)
    if cell is not None and cell.source == OPENING and not cell.metadata.get("trusted"):
        data, metadata = _output()
        cell.outputs = [nbformat.v4.new_output("display_data", data, metadata=metadata)]
        cell.metadata["trusted"] = True


@cache
def _output() -> tuple[dict[str, str], dict[str, Any]]:
    setup, _, last_line = OPENING.rpartition("\n")
    names: dict[str, Any] = {}
    exec(setup, names)
    data, metadata = eval(last_line, names)._repr_mimebundle_()
    return data | {"text/html": data["text/html"] + _SCROLL}, metadata
