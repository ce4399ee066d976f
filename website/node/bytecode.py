"""Runs in Pyodide during the build, so that no reader has to wait while the libraries are compiled."""

import py_compile
import re
from importlib.util import cache_from_source
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

# Tests, type stubs, and the widgets' JavaScript, which JupyterLite serves itself.
UNUSED = re.compile(r"/(tests|benchmarks|nbextension|labextension)/|\.data/|\.pyi$|/$")


def compile_archive(archive: str, target: str, keep_source: bool) -> None:
    with ZipFile(archive) as old, ZipFile(target, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            if UNUSED.search(name):
                continue
            if keep_source or not name.endswith(".py"):
                new.writestr(name, old.read(name))
            if name.endswith(".py"):
                new.writestr(cache_from_source(name) if keep_source else name + "c", _bytecode(old, name))


def _bytecode(archive: ZipFile, name: str) -> bytes:
    source, compiled = Path("/tmp/module.py"), Path("/tmp/module.pyc")
    source.write_bytes(archive.read(name))
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH  # unpacking changes a file's date
    py_compile.compile(str(source), str(compiled), name, doraise=True, invalidation_mode=unchecked)
    return compiled.read_bytes()
