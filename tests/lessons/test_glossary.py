"""The glossary and the rule card: a student has them, and no lesson of 0 to 3 runs ahead of the glossary."""

import re

import nbformat
import pytest

from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.launch import copy_course

PAGES = ["glossary.md", "rule_card.md"]
GLOSSARY = (NOTEBOOKS / "glossary.md").read_text(encoding="utf-8")
FIRST_LESSON = {
    word: int(n) for word, n in re.findall(r"^\| \*\*(.+?)\*\* \|.*?\| \[(\d+)\]", GLOSSARY, re.M)
}
# These have an everyday sense too.
PLAIN = {"Run", "State", "Move", "Extra money", "Rise", "Drop", "Max-flow, min-cut"}


def prose(number):
    """Without lesson 0's map and the links, which name later lessons."""
    (path,) = NOTEBOOKS.glob(f"{number:02}_*.ipynb")
    text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")
    return re.sub(r"\[.*?\]\(.*?\)|\*Spending Constraint.*?\*", "", text)


@pytest.mark.parametrize("page", PAGES)
def test_a_students_copy_has_the_page_and_all_that_it_links_to(page, tmp_path):
    copy_course(tmp_path)
    links = re.findall(r"\]\((.+?)\)|^\[\d+\]: (.+)", (tmp_path / page).read_text(encoding="utf-8"), re.M)
    assert links and [link for link in map("".join, links) if not (tmp_path / link).exists()] == []
    assert f"]({page})" in (tmp_path / "00_start_here.ipynb").read_text(encoding="utf-8")


@pytest.mark.parametrize("number", range(4))
def test_no_word_comes_before_the_lesson_that_introduces_it(number):
    later = [word for word, first in FIRST_LESSON.items() if first > number and word not in PLAIN]
    assert later and [word for word in later if re.search(rf"\b{word}s?\b", prose(number), re.I)] == []


def test_lesson_0_has_no_symbol():
    assert not re.search(r"[α-ωΓΔ]|(?<!\\)\$", prose(0))
