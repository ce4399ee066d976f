"""A dollar sign opens mathematics, and each host has its own way to escape one. One spelling suits all."""

import re

import nbformat
import pytest
from nbconvert.filters import markdown2html

from spendcon_viz.bundled import NOTEBOOKS

DOLLAR = r"<span>\$</span>"
CODE = re.compile(r"```.*?```|`.*?`", re.S)
# As VS Code reads it: no space just inside the signs, and no digit right after.
MATHEMATICS = re.compile(r"\$\$.+?\$\$|(?<![\w\\])\$(?!\s)[^$\n]+(?<![\s\\])\$(?!\w)", re.S)


def faults(source):
    """The lines with a dollar sign that some host would show wrongly."""
    rest = MATHEMATICS.sub("", CODE.sub("", source).replace(DOLLAR, "USD"))
    # Markdown's escapes are not read inside a block of HTML, such as a <summary>.
    unread = [line for line in markdown2html(source).splitlines() if DOLLAR in line]
    return [line for line in rest.splitlines() if "$" in line] + unread


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_each_dollar_sign_is_mathematics_or_stands_alone_in_a_span(path):
    prose = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown"]
    assert not [line for source in prose for line in faults(source)], f"write a dollar sign as {DOLLAR}"


@pytest.mark.parametrize(
    "source", [r"\$1", r"\\$1 or \\$2", "$1 or $2", "$ x $", r"$p = \$2$", f"<summary>{DOLLAR}1</summary>"]
)
def test_the_other_spellings_are_caught(source):
    assert faults(source)
    assert not faults(f"{DOLLAR}1 or {DOLLAR}2 for $x^2$ and `$`\n\n$$\ny\n$$")
