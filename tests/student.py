"""A student's notebook for lesson 10, without a kernel: its given cells, then the worked solutions."""

import ast
import itertools
import linecache
import re

import nbformat

from spendcon_viz.bundled import NOTEBOOKS

CELLS = nbformat.read(NOTEBOOKS / "10_build_it_yourself.ipynb", 4).cells
_SOLUTION = re.compile(r"<summary>Solution</summary>.*?```python\n(.*?)```", re.S)
_numbers = itertools.count()


def _parts(source, kinds):
    return [
        (node, ast.get_source_segment(source, node))
        for node in ast.parse(source).body
        if isinstance(node, kinds)
    ]


# The imports and every function, with the exercises still stubs.
UNTOUCHED = "\n".join(
    text
    for cell in CELLS
    if cell.cell_type == "code"
    for _, text in _parts(cell.source, ast.Import | ast.ImportFrom | ast.FunctionDef)
)
# A function that a further part changes has its last form here.
SOLUTIONS = {
    node.name: text
    for cell in CELLS
    for code in _SOLUTION.findall(cell.source)
    for node, text in _parts(code, ast.FunctionDef)
}


class Student:
    def __init__(self, solved=True):
        self.names = {}
        self.run(UNTOUCHED)
        if solved:
            self.run("\n".join(SOLUTIONS.values()))

    def run(self, source):
        """As IPython does, keep the cell's lines where a traceback can find them."""
        cell = f"<cell {next(_numbers)}>"
        linecache.cache[cell] = (len(source), None, source.splitlines(keepends=True), cell)
        exec(compile(source, cell, "exec"), self.names)
        return self

    def slips(self, name, old, new):
        """Rewrite a solution with one change."""
        assert old in SOLUTIONS[name]
        return self.run(SOLUTIONS[name].replace(old, new))

    def check(self, name):
        return self.names["lesson"].check(name, self.names[name])
