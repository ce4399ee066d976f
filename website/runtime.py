"""The browser's Python: Pyodide, the libraries and the course's package, all compiled beforehand."""

import json
import shutil
import sys
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from .tools import HERE, ROOT, cached, digest, files_in, node, node_modules, run

EXTENSIONS = Path(sys.prefix, "share/jupyter/labextensions")
KERNEL = "@jupyterlite/pyodide-kernel-extension"
_INTERPRETER = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
_STANDARD = "python_stdlib.zip"
# Large, and needed by few cells. Each is fetched when it is first imported.
_ON_DEMAND = ("et_xmlfile", "mpmath", "networkx", "openpyxl", "sympy")


def libraries() -> Path:
    """A folder of the compiled libraries, and of the compiled standard library."""
    wanted = (HERE / "kernel/requirements.txt").read_text(encoding="utf-8").splitlines()
    wanted = [line for line in wanted if not line.startswith("#")]
    wanted += [f"{name}=={version(name)}" for name in ("anywidget", "ipywidgets")]
    kernel = [p for p in (EXTENSIONS / KERNEL).glob("static/pypi/*.whl") if "widgets" not in p.name]

    def make(folder: Path) -> None:
        with TemporaryDirectory() as downloads:
            python = [
                "--python-version",
                _lock()["info"]["python"],
                "--platform",
                "any",
                "--only-binary",
                ":all:",
            ]
            pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", downloads]
            run([*pip, *python, *wanted], "pip could not fetch its packages. Is the network up? It said")
            archives = [node_modules() / "pyodide" / _STANDARD, *kernel, *Path(downloads).iterdir()]
            node("compile.mjs", [[str(path), str(folder / path.name), False] for path in archives])

    tools = (path.read_bytes() for path in files_in(HERE / "node"))
    return cached("libraries", digest(*wanted, version("jupyterlite-pyodide-kernel"), *tools), make)


def write_runtime(folder: Path, base: Path) -> dict[str, object]:
    """Fill `folder`, which is under JupyterLite's own folder `base`. Returns the kernel's settings."""
    folder.mkdir(parents=True)
    for name in _INTERPRETER:
        shutil.copy(node_modules() / "pyodide" / name, folder)
    shutil.copytree(libraries(), folder, dirs_exist_ok=True)
    archives = {path.name.split("-")[0].lower(): path for path in folder.glob("*.whl")}
    on_demand = {name: archives.pop(name).name for name in _ON_DEMAND}
    archives["spendcon_viz"] = _package(folder, on_demand)
    # The kernel insists on jedi, which is 5 MB. IPython can complete names without it.
    archives["jedi"] = folder / "no-jedi.zip"
    ZipFile(archives["jedi"], "w").close()
    # Pyodide's own lock names wheels that npm does not ship.
    packages = {name.replace("_", "-"): path for name, path in archives.items()}
    lock = json.dumps({"info": _lock()["info"], "packages": {n: _entry(n, p) for n, p in packages.items()}})
    lock_file = folder / f"lock-{digest(lock)}.json"
    lock_file.write_text(lock, encoding="utf-8")
    major, minor, _ = _lock()["info"]["python"].split(".")
    return {
        "pyodideUrl": f"./{(folder / _INTERPRETER[0]).relative_to(base).as_posix()}",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {
            "lockFileURL": f"./{lock_file.relative_to(base).as_posix()}",
            "packages": sorted(packages),
            "env": {"PYTHONSTARTUP": f"/lib/python{major}.{minor}/site-packages/course_kernel/startup.py"},
        },
    }


def _package(folder: Path, on_demand: dict[str, str]) -> Path:
    """The package as it stands, laid out as in its wheel, with the code that starts the kernel."""
    parts = {
        "spendcon_viz": ROOT / "spendcon_viz",
        "spendcon_viz/bundled/data": ROOT / "data",
        "course_kernel": HERE / "kernel",
    }
    files = {
        f"{name}/{path.relative_to(part).as_posix()}": path.read_bytes()
        for name, part in parts.items()
        for path in files_in(part)
    }
    files["course_kernel/on_demand.json"] = json.dumps(on_demand).encode()
    key = digest(libraries().name, *files, *files.values())

    def make(kept: Path) -> None:
        with ZipFile(kept / "source.zip", "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        # The source stays, for readers who want to look at it.
        node("compile.mjs", [[str(kept / "source.zip"), str(kept / "compiled.zip"), True]])

    return Path(shutil.copy(cached("package", key, make) / "compiled.zip", folder / f"course-{key}.zip"))


def _lock() -> dict[str, dict[str, str]]:
    return dict(json.loads((node_modules() / "pyodide/pyodide-lock.json").read_bytes()))


def _entry(name: str, archive: Path) -> dict[str, object]:
    return {
        "name": name,
        "version": archive.name.split("-")[1] if archive.suffix == ".whl" else "0",
        "file_name": archive.name,
        "sha256": sha256(archive.read_bytes()).hexdigest(),
        "install_dir": "site",
        "package_type": "package",
        "depends": [],
        "imports": [],
    }
