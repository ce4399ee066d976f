"""Which step `play` opens on, and which one `export` draws."""

import numpy as np
import pytest

import spendcon_viz as sv
from spendcon_viz.cli import main

RUN = sv.trace(sv.load("clog"))


def opens(**options):
    return repr(sv.play(RUN, **options))


def test_a_numpy_integer_is_a_step():
    assert opens(step=np.int64(3)) == opens(step=3) != opens()
    assert opens(step=np.int8(-1)) == opens(step=RUN[-1])


def test_a_stretch_opens_on_its_first_step_and_minus_one_is_its_last():
    assert opens(steps=range(3, 8)) == opens(step=3)
    assert opens(steps=range(3, 8), step=-1) == opens(step=7)


@pytest.mark.parametrize("step", [2, 8, -6, 3.0, "3", True, [3]])
def test_a_step_that_is_not_in_the_stretch_is_refused(step):
    with pytest.raises(sv.MarketError, match=r"^step: "):
        opens(steps=range(3, 8), step=step)


@pytest.mark.parametrize("name", ["a.svg", "a.png", "a.html"])
def test_export_refuses_a_step_outside_its_stretch(name, tmp_path, capsys):
    assert main(["export", "clog", "--step", "9", "--steps", "0", "4", "-o", str(tmp_path / name)]) == 2
    assert "no step 9; they run from 0 to 4" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_picture_of_a_stretch_shows_its_last_step(tmp_path):
    def picture(*options):
        assert main(["export", "clog", "--steps", "3", "7", *options, "-o", str(tmp_path / "a.png")]) == 0
        return (tmp_path / "a.png").read_bytes()

    assert picture() == picture("--step", "7") != picture("--step", "3")


def test_one_picture_draws_one_step(tmp_path, monkeypatch):
    from spendcon_viz.views.player import run_film

    narrated, narrate = [], run_film.narrate
    monkeypatch.setattr(run_film, "narrate", lambda run, step: narrated.append(step) or narrate(run, step))
    sv.export(RUN, tmp_path / "a.svg", step=5)
    assert [step.index for step in narrated] == [5]
