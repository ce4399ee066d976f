"""The numbers in lesson 12's prose, its films, and what its exercises say to wrong answers."""

import pytest
from markets import market_of, random_market

from spendcon_viz import MarketError, load, solve
from spendcon_viz.experiments.analysis import preprint
from spendcon_viz.lessons import repairs as lesson
from spendcon_viz.text.spelling import spell

FLAWS = ["halting", "stall", "dropped_edge", "phase_drop", "money"]


def texts(flaw, view):
    (opening,) = lesson.as_written(flaw).openings
    return {spell(shape.text) for shape in opening.film.frames[opening.frame].scenes[view].shapes}


def test_the_flaw_markets_are_as_described():
    described = {
        "halting": market_of("A", Ann=(100, ("A", 1))),
        "stall": market_of("AB", Ann=(2, ("A", 7, 1), ("B", 4, 1))),
        "dropped_edge": market_of("A", Ann=(3, ("A", 3)), Bob=(2, ("A", 3, 1), ("A", 2, 1))),
        "phase_drop": market_of("A", Ann=(17, ("A", 4, 3), ("A", 3, 14))),
        "money": market_of("A", Ann=(2, ("A", 1), ("money", 1, 3))),
    }
    assert described == {flaw: load(f"flaw_{flaw}") for flaw in described}
    assert solve(described["stall"]).prices == {"A": 1, "B": 1}
    assert solve(described["money"]).kept == {"Ann": 1}


def test_the_steps_that_the_exercises_name():
    assert preprint.stall(load("flaw_stall")).steps[-1].index == 6
    step = preprint.dropped_edge(load("flaw_dropped_edge")).steps[-2]
    assert (step.index, step.active.buyers, step.flow.edges["A", "Bob"]) == (10, ("Bob",), 1)
    steps = preprint.phase_drop(load("flaw_phase_drop")).steps
    assert (steps[1].event.delta, steps[3].kind, steps[3].surplus) == (16, "tight_set", {"Ann": 14})


@pytest.mark.parametrize("flaw", FLAWS)
def test_each_film_has_every_step_and_opens_on_its_flaw(flaw):
    evidence = getattr(preprint, flaw)(load(f"flaw_{flaw}"))
    (opening,) = lesson.as_written(flaw).openings
    *before, last = opening.film.frames
    assert [frame.kind for frame in before] == [step.kind for step in evidence.steps[:-1]]
    assert (opening.frame, last.kind) == (len(before), "flaw") and evidence.finding in last.words


def test_the_broken_steps_are_drawn_as_they_are():
    assert {"$2 unsold", "dropped", "$1 of $1"} <= texts("dropped_edge", "network")
    assert "of −$1" in texts("money", "network")
    assert "money" not in lesson.as_written("money").openings[0].film.offers


@pytest.mark.parametrize("seed", range(12))
def test_any_market_can_be_watched_and_shows_a_flaw_only_if_it_has_one(seed):
    market = random_market(seed)
    for flaw in FLAWS:
        evidence = getattr(preprint, flaw)(market)
        broken = any(isinstance(step, preprint.BrokenStep) for step in evidence.steps)
        last = lesson.as_written(flaw, market).openings[0].film.frames[-1]
        assert (last.kind == "flaw") == (bool(evidence) or broken)


def test_an_unknown_flaw_is_named():
    with pytest.raises(MarketError, match="stall"):
        lesson.as_written("stal")


def test_the_overdraft_follows_an_allocation():
    market = market_of("AB", Ann=(4, ("A", 8, 2), ("B", 1), ("money", 1, 3)), Bob=(2, ("A", 1)))
    before = preprint.money(market).steps[-2]
    assert (before.allocated["A"], before.leftover["Ann"], before.surplus["Bob"]) == (2, 2, 0)


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("free_to_rise", ["A", "B"], "does not belong"),
        ("large_loss", load("flaw_dropped_edge"), "leaves $2 unsold"),
        ("large_loss", load("flaw_halting"), "No dropped edge"),
        ("broken_link", "start", "holds: ‖γ‖² is 256, and nδ² is 256"),
        ("broken_link", "drop", "holds: the surplus falls by 2, and ‖γ‖² by 60"),
        ("overdraft", load("flaw_money"), "within the budget"),
        ("overdraft", load("money_return"), "Nobody is overdrawn"),
    ],
)
def test_wrong_answers(name, answer, words):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and words in feedback.words
