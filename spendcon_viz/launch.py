"""Putting the course in a working folder, and opening it in JupyterLab."""

import os
from collections.abc import Sequence
from pathlib import Path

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


def open_course(folder: Path, options: Sequence[str]) -> None:
    """Run JupyterLab on the first notebook, until it is stopped."""
    from jupyterlab.labapp import LabApp

    first = min(NOTEBOOKS.glob("*.ipynb")).name
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    os.chdir(folder)
    LabApp.launch_instance(
        ["--ServerApp.root_dir=.", f"--LabApp.default_url=/lab/tree/{first}", *as_root, *options]
    )
