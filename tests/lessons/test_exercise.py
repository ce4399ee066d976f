"""How answers may be written, and what feedback may say."""

from fractions import Fraction as F
from itertools import combinations

import numpy as np
import pytest

from spendcon_viz.lessons.exercise import Exercises, names, number, numbers

FRUIT = ["figs", "limes", "dates", "grapes", "salt and pepper"]
check = Exercises()


@check.add
def _vector(answer):
    return numbers(answer, {"Ann": F(3), "Bob": F(1, 3), "Cy": F(0)}, "why", "nudge")


@check.add
def _fruit(answer):
    return names(answer, ["figs", "limes", "grapes"], FRUIT, "why", "nudge")


@check.add
def _third(answer):
    return number(answer, F(1, 3), "why", "nudge")


@pytest.mark.parametrize(
    "answer",
    [(3, "1/3", 0), [3, 1 / 3, 0], "(3, 1/3, 0)", np.array([3, 1 / 3, 0]), {"bob": "1/3", "Ann": "$3"}],
    ids=str,
)
def test_ways_to_write_a_vector(answer):
    assert check("vector", answer)


@pytest.mark.parametrize(
    ("answer", "says"),
    [
        ((3, "1/3"), "in the order Ann, Bob and Cy"),
        ({3, 1 / 3, 0}, "in the order"),
        (("1/3", 3, 0), "Ann is too low and Bob is too high"),
        ((4, ..., ...), "Ann is too high"),
    ],
)
def test_wrong_vectors(answer, says):
    assert repr(check("vector", answer)).startswith("✗") and says in check("vector", answer).words


@pytest.mark.parametrize(
    "answer",
    [
        "figs, limes and grapes",
        "Grapes, figs, and limes.",
        "{figs, limes, grapes}",
        ["figs and limes", "grapes"],
    ],
    ids=str,
)
def test_ways_to_write_names(answer):
    assert check("fruit", answer)


def test_a_name_with_an_and_stays_whole():
    assert names("figs, salt and pepper", ["figs", "salt and pepper"], FRUIT, "", "")


def test_no_wrong_set_learns_which_name_is_wrong():
    for size in range(len(FRUIT) + 1):
        for answer in combinations(FRUIT, size):
            assert not [name for name in FRUIT if name in check("fruit", answer).words]


@pytest.mark.parametrize(
    ("name", "answer", "mark"),
    [
        ("vector", (3, ..., ...), "… Right so far."),
        ("vector", (3, "1/3", ...), "… Right so far."),
        ("vector", {"Ann": 3}, "… Right so far."),
        ("fruit", "figs and limes", "… Right so far."),
        ("third", 0.333, "≈ Nearly."),
        ("vector", (..., ..., ...), "… Your turn."),
        ("fruit", ["figs", ...], "… Your turn."),
        ("third", ..., "… Your turn."),
    ],
)
def test_correct_but_unfinished_work_gets_no_cross_and_no_tick(name, answer, mark):
    feedback = check(name, answer)
    assert not feedback and repr(feedback).startswith(mark) and mark in feedback._repr_html_()
