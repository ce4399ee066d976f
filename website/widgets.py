"""A lab's picture on a page, drawn by the lab's own script from its saved state. Its controls are left out."""

from collections.abc import Iterator
from html import escape
from typing import Any

from nbformat import NotebookNode

from spendcon_viz.views.web import literal

WIDGET = "application/vnd.jupyter.widget-view+json"
_STATE = "application/vnd.jupyter.widget-state+json"
_PICTURE = """<div class="{classes}"><script>(async (el, state) => {{
  el.append(Object.assign(document.createElement("style"), {{ textContent: state._css }}));
  const widget = await import("data:text/javascript," + encodeURIComponent(state._esm));
  widget.default.render({{ el, model: {{ get: (name) => state[name], set() {{}}, save_changes() {{}}, on() {{}} }} }});
}})(document.currentScript.parentNode, {state});</script></div>"""


def draw_labs(notebook: NotebookNode) -> None:
    """Give each lab of a notebook that has been run an HTML output, which fits a phone as the live lab does."""
    models = notebook.metadata.pop("widgets", {}).get(_STATE, {}).get("state", {})
    for output in (output for cell in notebook.cells for output in cell.outputs):
        if view := output.get("data", {}).get(WIDGET):
            states = list(_states(models, view["model_id"]))
            picture = next((state for state in states if "_esm" in state and "content" in state), None)
            if picture and "sv-lab" in (classes := states[0].get("_dom_classes", ())):
                output.data["text/html"] = _PICTURE.format(
                    classes=escape(" ".join(classes)), state=literal(picture)
                )


def _states(models: dict[str, Any], name: str) -> Iterator[dict[str, Any]]:
    """The state of a widget, and then those of all that it holds."""
    state = models.get(name, {}).get("state", {})
    yield state
    for child in state.get("children", ()):
        yield from _states(models, child.removeprefix("IPY_MODEL_"))
