import nbformat
import pytest

import spendcon_viz as sv
from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.launch import copy_course, outdated
from spendcon_viz.opening import OPENING, add_player

FIRST = min(NOTEBOOKS.glob("*.ipynb"))


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_the_course_is_copied_with_its_data_and_an_edited_notebook_stays(tmp_path):
    folder = tmp_path / "my course" / "é"
    copy_course(folder)
    assert sorted(p.name for p in folder.glob("*.ipynb")) == sorted(p.name for p in NOTEBOOKS.glob("*.ipynb"))
    assert sv.load(folder / "data" / "clog.json") == sv.load("clog")

    edited, deleted = sorted(folder.glob("*.ipynb"))[:2]
    edited.write_text("my answers", encoding="utf-8")
    deleted.unlink()
    assert copy_course(folder) == [deleted]
    assert edited.read_text(encoding="utf-8") == "my answers"


def test_the_courses_own_folder_is_left_alone():
    assert copy_course(NOTEBOOKS / ".." / "notebooks") == []


def test_a_file_in_the_way_gets_a_message(tmp_path):
    (tmp_path / "course").touch()
    with pytest.raises(sv.MarketError, match="course: cannot be used as a folder"):
        copy_course(tmp_path / "course")


def test_a_notebook_with_other_prose_is_outdated_but_one_with_answers_is_not(tmp_path):
    copy_course(tmp_path)
    answered, older, broken = sorted(tmp_path.glob("*.ipynb"))[:3]
    notebook = nbformat.read(answered, 4)
    code_cells(notebook)[-1].source = "answer = 42"
    notebook.cells.append(nbformat.v4.new_markdown_cell("My notes"))
    nbformat.write(notebook, answered)
    assert outdated(tmp_path) == outdated(NOTEBOOKS) == []

    notebook = nbformat.read(older, 4)
    notebook.cells[0].source = "# An older title"
    nbformat.write(notebook, older)
    broken.write_text("[]", encoding="utf-8")
    assert outdated(tmp_path) == [older, broken]


def test_only_the_opening_cell_gets_a_player_and_trust():
    notebook, stored = nbformat.read(FIRST, 4), nbformat.read(FIRST, 4)
    assert code_cells(notebook)[0].source == OPENING, "spendcon_viz/opening.py must hold the same code"
    hers = nbformat.v4.new_output("display_data", {"text/html": "<script>hers()</script>"})
    code_cells(notebook)[0].outputs = [hers]
    add_player(notebook)
    first, *others = code_cells(notebook)
    (output,) = first.outputs
    assert "sv-player" in output.data["text/html"] and "hers()" not in output.data["text/html"]
    assert first.metadata.trusted and others == code_cells(stored)[1:]


def test_a_changed_opening_cell_is_neither_run_nor_trusted(tmp_path):
    notebook = nbformat.read(FIRST, 4)
    code_cells(notebook)[0].source = f"open({str(tmp_path / 'ran')!r}, 'w')\n{OPENING}"
    before = nbformat.from_dict(notebook)
    add_player(notebook)
    assert notebook == before and not (tmp_path / "ran").exists()
