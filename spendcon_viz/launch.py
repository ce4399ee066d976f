"""Putting the course in a working folder, and opening it in JupyterLab."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .bundled import DATA, NOTEBOOKS
from .files.write import write_bytes
from .model.errors import MarketError


def copy_course(folder: Path) -> list[Path]:
    """Copy the notebooks and markets that `folder` lacks, and list them. What is there stays as it is."""
    if folder.resolve() == NOTEBOOKS:
        return []
    sources = {folder / p.name: p for p in NOTEBOOKS.iterdir() if p.suffix in (".ipynb", ".md")}
    sources |= {folder / "data" / p.name: p for p in DATA.iterdir() if p.suffix in (".json", ".csv", ".txt")}
    try:
        (folder / "data").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MarketError(f"{folder}: cannot be used as a folder: {error.strerror}.") from None
    missing = sorted(target for target in sources if not os.path.lexists(target))
    for target in missing:
        write_bytes(target, sources[target].read_bytes())
    return missing


def outdated(folder: Path) -> list[Path]:
    """The course's notebooks in `folder` that lack some of today's prose. A student's answers do not count."""
    pairs = ((folder / ours.name, ours) for ours in sorted(NOTEBOOKS.glob("*.ipynb")))
    return [copy for copy, original in pairs if not _prose(original) <= _prose(copy)]


def _prose(path: Path) -> set[str]:
    try:
        cells = json.loads(path.read_bytes())["cells"]
        return {"".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown"}
    except (OSError, ValueError, LookupError, TypeError):
        return set()


def open_course(folder: Path, options: Sequence[str], notice: str = "") -> None:
    """Run JupyterLab on the first notebook, until it is stopped. What we set lasts for this run only."""
    from jupyterlab.labapp import LabApp

    from .opening import add_player

    first = min(NOTEBOOKS.glob("*.ipynb")).name
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    os.chdir(folder)
    server = LabApp.initialize_server(
        ["--ServerApp.root_dir=.", f"--LabApp.default_url=/lab/tree/{first}", *as_root, *options]
    )
    mark_trusted_cells = server.contents_manager.mark_trusted_cells

    def on_reading(notebook: Any, path: str = "") -> None:
        mark_trusted_cells(notebook, path)
        if path.strip("/") == first:
            try:
                add_player(notebook)
            except Exception:  # the notebook must still open, with its picture
                server.log.exception("The opening player could not be made.")

    # Wrapping the method keeps whichever contents manager she has chosen.
    server.contents_manager.mark_trusted_cells = on_reading
    server.web_app.settings["page_config_hook"] = _without_news
    if notice:  # after JupyterLab's own lines, which would push it off the screen
        server.io_loop.add_callback(print, notice, flush=True)
    server.start()


def _without_news(handler: object, config: dict[str, Any]) -> dict[str, Any]:
    """JupyterLab's question about news would cover the player."""
    news = "@jupyterlab/apputils-extension:announcements"
    return config | {"disabledExtensions": [*config.get("disabledExtensions", ()), news]}
