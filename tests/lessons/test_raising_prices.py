"""The numbers in lesson 3's prose, and what its exercises say to wrong answers."""

from fractions import Fraction as F

import pytest

import spendcon_viz as sv
from spendcon_viz.lessons import raising_prices as lesson


def run_of(name):
    return sv.trace(sv.load(name), 1)


def races(run):
    return [{c.kind: c.x for c in rise.event.race} for rise in run.find("price_rise")]


def prices(run):
    return [tuple(step.prices.values()) for step in (run[0], *run.find("price_rise"))]


def tight_at(step, *goods):
    allocated, worth = (sum(each[j] for j in goods) for each in (step.allocated, step.worth))
    return (step.network.best(goods) + allocated) / worth


def test_event_1():
    run = run_of("tight_set")
    assert prices(run) == [(F(1, 2), F(1, 2)), (2, 2), (2, 5)]
    assert races(run) == [{"tight_set": 4}, {"tight_set": F(5, 2)}]
    assert [tight_at(run[0], *S) for S in (["apples"], ["pears"], ["apples", "pears"])] == [4, 10, 7]


def test_event_2():
    run = run_of("edge_entry")
    assert prices(run)[1:] == [(2, 2), (2, 4), (3, 6)]
    assert run.find("phase_start")[1].alpha["Café"] == 1
    assert races(run)[1] == {"tight_set": F(7, 2), "edge_entry": 2}
    assert run.find("unfreeze")[0].event.buyers == ("Bakery",)


def test_event_4():
    run = run_of("next_partition")
    tight, moved = run.find("tight_set")[0], run.find("next_partition")[0]
    assert (tight.prices["apples"], tight.surplus["Bakery"], tight.alpha["Bakery"]) == (2, 3, 1)
    assert (moved.allocated["apples"], moved.leftover["Bakery"], moved.alpha["Bakery"]) == (2, 3, F(1, 2))
    assert (races(run)[1], prices(run)[-1]) == ({"tight_set": F(5, 2)}, (5,))


def test_event_3():
    run = run_of("deallocation")
    before = run.find("phase_start")[2]
    assert prices(run)[1:] == [(3, 3), (4, 3), (4, 4), (6, 6)]
    assert (before.allocated["pears"], before.alpha["Bakery"]) == (3, F(1, 2))
    assert before.active == (("pears",), ("Café",))
    assert races(run)[2] == {"tight_set": F(8, 3), "deallocation": F(4, 3)}
    assert run.result.spending["Bakery"]["pears"] == run.result.spending["Café"]["apples"] == 1
    assert not sv.verify(run.market, {"apples": 4, "pears": 8})


def test_the_worksheet_shows_the_state_before_each_rise_and_marks_the_winners():
    rows = {label: cells for label, *cells in lesson.worksheet(run_of("deallocation")).rows}
    assert rows["active buyers"] == ["all", "all", "Café", "all", "none"]
    assert rows["price of apples"] == ["1/2", "3", "4", "4", "6"]
    second = [rows[k][1] for k in ("m(Bakery)", "α(Café)", "x for Event 1", "x for Event 2", "x for Event 3")]
    assert second == ["3", "4/3", "4/3 ◀", "4", "–"]
    assert [row[2] for row in lesson.worksheet(run_of("ties")).rows[-2:]] == ["4 ◀", "4 ◀"]


def test_the_worked_run():
    run = sv.trace(lesson.by_hand, 1)
    assert prices(run) == [(F(1, 2), F(1, 2)), (1, 1), (1, 3), (F(5, 3), 5), (10, 5), (12, 6)]
    assert races(run)[1] == {"tight_set": 5, "edge_entry": 3}
    assert races(run)[3] == {"tight_set": F(39, 5), "deallocation": 6}
    assert run.find("next_partition")[0].alpha["Bakery"] == 1
    fourth, fifth = (rise.at(1) for rise in run.find("price_rise")[3:])
    assert (fourth.alpha["Bakery"], fourth.leftover["Café"]) == (F(1, 5), 12)
    assert [tight_at(fifth, j) for j in ("apples", "pears")] == [F(13, 10), F(6, 5)]


def lone(*segments):
    return sv.Market({"apples": 1, "pears": 1}, [sv.Buyer("Ann", 10, [sv.Segment(*s) for s in segments])])


@pytest.mark.parametrize(
    ("name", "answer", "says"),
    [
        ("three_events", {"Event 1": "3/2", "Event 2": 6, "Event 3": "9/2"}, "Event 1 is too low"),
        ("whole_run", [2, 5], "rise 2. Event 1 would happen at your x, but another"),
        ("whole_run", [2, 3, 5], "rise 3. Your x is too high"),
        ("whole_run", [2, 3, "5/3", 6, "6/5", 2], "the run is over"),
        ("whole_run", [2, 3, 1.67], "very close"),
        ("whole_run", 2, "Give a list"),
        ("whole_run", [], "Give a list"),
        ("lone_buyer", sv.load("edge_entry"), "one buyer only"),
        ("lone_buyer", lone(("apples", 1), ("pears", 2)), "while a good is frozen"),
        ("lone_buyer", lone(("apples", 3, 2), ("pears", 1)), "her α never falls"),
    ],
)
def test_wrong_answers(name, answer, says):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and says in feedback.words
