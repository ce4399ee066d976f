"""The kernel's way to the site: libraries that are fetched on demand, and stored outputs."""

import json
import sys
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

import js
import pyodide_js
from IPython.core.getipython import get_ipython

from .missing import MissingLibraries


def fetch(name: str) -> bytes:
    """A file of the site, named from Pyodide's folder. An import cannot await, so this blocks."""
    request = js.XMLHttpRequest.new()
    request.open("GET", urljoin(pyodide_js.lockfileBaseUrl, name), False)
    request.responseType = "arraybuffer"
    try:
        request.send()
    except Exception:
        raise OSError(f"{name} could not be fetched. Check the network, and run the cell again.") from None
    if request.status != 200:
        raise OSError(f"{name} could not be fetched: the site answered {request.status}.")
    return bytes(request.response.to_bytes())


class OnDemand:
    """Fetches a library when it is first imported. Pyodide does so only for an import that is written in a cell."""

    def __init__(self, archives: dict[str, str]) -> None:
        self._archives = archives

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if name not in self._archives:
            return None
        archive = Path("/tmp", self._archives[name])
        archive.write_bytes(fetch(archive.name))
        sys.path.append(str(archive))
        return PathFinder.find_spec(name, [str(archive)])


def start() -> None:
    shell: Any = get_ipython()
    shell.Completer.use_jedi = False
    sys.meta_path.append(OnDemand(json.loads(Path(__file__).with_name("on_demand.json").read_bytes())))
    # Each look into the reader's folder is a round trip to the page, so imports should look there last.
    if "" in sys.path:
        sys.path.remove("")
        sys.path.append("")

    def stored() -> Any:
        # Jupyter sends a cell's metadata along with its code.
        name = shell.kernel.get_parent().get("metadata", {}).get("stored")
        try:
            return json.loads(fetch(f"../../stored/{name}.json")) if name else None
        except OSError:
            return None

    MissingLibraries(shell, stored)
