"""Where the browser lacks a library, a cell shows its stored outputs and says why, and the notebook goes on."""

import ast
import dis
import sys
from collections.abc import Callable
from difflib import get_close_matches
from html import escape
from types import CodeType, ModuleType
from typing import Any

from IPython.display import clear_output, display

_USUAL = ("matplotlib", "numpy", "scipy", "pandas", "cvxpy", "PIL", "gmpy2")
_CHANGING = ("append", "extend", "insert", "add", "update", "setdefault", "sort", "pop", "remove")


class MissingLibraries:
    """Skips each statement that needs a missing library, or a name that a skipped statement would have set.

    The cell's other statements still run, so that later cells find as many names as they can.
    `stored` returns the running cell's "source" and "outputs" as they were at the build, or None.
    """

    def __init__(self, shell: Any, stored: Callable[[], Any]) -> None:
        self._shell, self._stored = shell, stored
        self._unset: dict[str, str] = {}  # a name, and the library for want of which it has no value
        self._source, self._lacking = "", ""
        self._skipped = False
        self._run_code = shell.run_code
        shell.run_code = self._run_statement
        shell.set_custom_exc((ImportError, NameError), lambda _, *error, **__: self._failed(*error))
        shell.events.register("pre_run_cell", self._begin)
        shell.events.register("post_run_cell", self._end)

    def _begin(self, cell: Any) -> None:
        self._source, self._lacking = cell.raw_cell, ""
        self._unset = {name: why for name, why in self._unset.items() if name not in self._shell.user_ns}

    async def _run_statement(self, code: CodeType, result: Any = None, **options: Any) -> bool:
        """IPython calls this for each statement of a cell, and stops at the first that returns True."""
        self._skipped = False
        failed = await self._run_code(code, result, **options)
        if not self._skipped:
            return bool(failed)
        if result is not None:
            result.error_in_exec = None
        # An older or half-made value would give later cells wrong results.
        for name in self._changed_by(code):
            self._shell.user_ns.pop(name, None)
            self._unset[name] = self._lacking
        return False

    def _failed(self, kind: type, error: BaseException, traceback: Any) -> None:
        if library := self._library(error):
            self._lacking, self._skipped = self._lacking or library, True
        else:
            self._shell.showtraceback((kind, error, traceback), running_compiled_code=True)

    def _library(self, error: BaseException | None) -> str:
        """The missing library that caused the error. A slip of the reader's has none."""
        if isinstance(error, NameError):
            return self._unset.get(error.name or "", "")
        if not isinstance(error, ModuleNotFoundError) or not error.name:
            return self._library(error.__cause__ or error.__context__) if error else ""
        name = error.name.split(".")[0]
        if name in _USUAL:
            return name
        if name in sys.modules or get_close_matches(name, [*_USUAL, *sys.modules], 1, 0.85):
            return ""
        # Any other library counts if the cell had it when the site was built.
        record = self._stored()
        return name if record and record["source"].strip() == self._source.strip() else ""

    def _changed_by(self, code: CodeType) -> set[str]:
        """The names that a statement sets, and those of the lists, sets and dicts that it changes."""
        names = {step.argval for step in dis.get_instructions(code) if step.opname == "STORE_NAME"}
        lines = {line for *_, line in code.co_lines()}
        for node in ast.walk(ast.parse(self._shell.transform_cell(self._source))):
            match node:
                case ast.Subscript(ast.Name(name), ctx=ast.Store()) if node.lineno in lines:
                    names.add(name)
                case ast.Attribute(ast.Name(name), method) if method in _CHANGING and node.lineno in lines:
                    if not isinstance(self._shell.user_ns.get(name), ModuleType):
                        names.add(name)
        return names

    def _end(self, result: Any) -> None:
        if not self._lacking or not result.success:
            return
        record = self._stored() or {"outputs": []}
        words = f"This cell needs {self._lacking}, which this browser's Python does not have."
        if not record["outputs"]:
            words += " The lines that need it were skipped."
        elif record["source"].strip() == self._source.strip():
            words += " Here is its stored result."
            clear_output()  # or what did run would show twice
        else:
            words += " Here is its stored result, from before you changed it."
        words += " To run it, install the course on your own computer."
        note = f'<p class="course-missing tex2jax_ignore mathjax_ignore">{escape(words)}</p>'
        display({"text/html": note, "text/plain": words}, raw=True)
        for output in record["outputs"]:
            display(output["data"], metadata=output["metadata"], raw=True)
