import json
import re
from fractions import Fraction as F
from itertools import pairwise

import pytest

import spendcon_viz as sv
from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.experiments.at_prices.bundles import utility_corners
from spendcon_viz.lessons import clog_shop as lesson
from spendcon_viz.text.spelling import spell

MEN, WOMEN = "men's clog", "women's clog"
ALONE = sv.load("clog_shop_alone")


def wants(men, women):
    return sv.demand(ALONE, {MEN: men, WOMEN: women})["Clog shop"]


def bundle(men, women):
    return [wants(men, women).most(j) for j in (MEN, WOMEN, "money")]


def rule(men, women):
    """The owner's rule at these prices, and what it spends, from the lesson's first table alone."""
    bangs = [2 / F(men), 4 / F(women)]
    worse, better = sorted(bangs)
    if worse > 1:
        name, dollars = ("A", [100, 0]) if better >= 2 * worse else ("B", [60, 40])
    elif better > 1:
        name, dollars = ("C", [100, 0]) if better >= 2 else ("D", [60, 0])
    else:
        name, dollars = "E", [20, 0]
    return name, [*(dollars if bangs[0] == better else dollars[::-1]), 100 - sum(dollars)]


def test_the_table_of_cases_follows_the_rules_and_so_do_the_segments():
    cells = json.loads((NOTEBOOKS / "01_the_clog_shop.ipynb").read_text(encoding="utf-8"))["cells"]
    rows = re.findall(r"is better \| (.*) \|", "".join(line for cell in cells for line in cell["source"]))
    entries = [[F(n) for n in entry.strip("()").split(", ")] for row in rows for entry in row.split(" | ")]
    for name, prices, dollars in zip("ABCDE" * 2, entries[:10], entries[10:], strict=True):
        assert rule(*prices) == (name, dollars) and bundle(*prices) == dollars
    assert [men > women for men, women, _ in entries[10:]] == [False] * 5 + [True] * 5
    assert len(set(map(tuple, entries[10:]))) == 8


def test_sliding_the_womens_price():
    assert [rule("1.5", women)[0] for women in (1, 2, "3.5", 5)] == list("ABBD")
    men = [lesson._bundle("segments", F(k, 10) + F(1, 20))[0] for k in range(50)]
    assert all(a <= b for a, b in pairwise(men))


@pytest.mark.parametrize(
    ("kind", "price", "dollars"),
    [
        ("linear", "2.99", [0, 100, 0]),
        ("linear", "3.01", [100, 0, 0]),
        ("concave", 1, [70, 30, 0]),
        ("concave", 2, [40, 60, 0]),
    ],
)
def test_the_first_two_tries(kind, price, dollars):
    assert lesson._bundle(kind, F(price)) == dollars


def test_the_utility_curve_has_the_corners_that_the_prose_gives():
    assert utility_corners(ALONE.buyers[0], WOMEN, F(2)) == [(0, 0, 0), (60, 30, 120), (100, 50, 160)]


def test_the_bend_stays_put_in_dollars_and_moves_in_clicks():
    lab, bends = lesson.utility_lab(), []
    for price in (2, 4):
        lab.dials["price of a click"].set(F(price))
        bends.append([s.at[0] for chart in lab.draw()[0][0] for s in chart.shapes if s.key == "bend0"])
    assert bends[0][0] == bends[1][0] and bends[0][1] > bends[1][1]


@pytest.mark.parametrize(
    ("budget", "says"),
    [
        (30, "The whole budget goes to the best buys, women's clog, so α = 2."),
        (100, "Forced: $60. The other $40 goes to the best buys, men's clog, so α = 4/3."),
        (120, "α = 4/3."),
        (125, "women's clog and money, so α = 1. They tie"),
    ],
)
def test_shopping(budget, says):
    lab = lesson.shopping()
    lab.dials["budget"].set(F(budget))
    ((stairs, _),), words = lab.draw()
    assert says in spell(words, decimals=False)
    paid, whole = (
        sum(s.at[2] - s.at[0] for s in stairs.shapes if re.fullmatch(key, s.key))
        for key in (r"step\d\.paid", r"step\d")
    )
    assert paid / whole == pytest.approx(budget / 280)


def test_the_ranking_and_the_tie():
    want = wants("1.5", 2)
    assert (want.alpha, want.remainder, [want.bang_per_buck(s) for s in want.forced]) == (F(4, 3), 40, [2])
    tie = wants("5/3", "10/3")
    assert (tie.alpha, len(tie.flexible)) == (F(6, 5), 2)
    assert {(tie.least(j), tie.most(j)) for j in ALONE.goods} == {(40, 60)}
    assert bundle(F(40, 30), F(60, 15))[0] == 60 and bundle(F(60, 30), F(40, 15))[1] == 60
    result = sv.solve(ALONE)
    assert list(ALONE.goods.values()) == [30, 15]
    assert (result.prices, result.spending["Clog shop"]) == (tie.prices, {MEN: 50, WOMEN: 50})


def test_the_exercises_state_their_markets():
    barn = sv.load("clog").buyer("Shoe barn")
    assert [(s.good, s.rate, s.value) for s in barn.segments] == [(MEN, 6, 60), (MEN, 3, 40), (WOMEN, 5, 80)]
    assert rule("1.25", 5) == ("D", [60, 0, 40])
    assert lesson.check("shop_utility", 136).words.startswith("96 comes from clicks, and 40")


def test_the_utility_of_the_clicks_alone_is_right_so_far():
    assert repr(lesson.check("shop_utility", 96)).startswith("… Right so far.")


def hats(*segments):
    return [sv.Segment(*s) for s in segments]


def test_any_scale_of_rates_serves_the_hat_shop():
    assert lesson.check("hat_shop", hats(("hats", 6, 30), ("hats", 2), ("money", 2, 40)))


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("barn_bundle", {MEN: 60, WOMEN: 40}, "men's clog is too high"),
        ("shop_utility", 160, "per click, not per dollar"),
        (
            "hat_shop",
            hats(("hats", 3, 30), ("hats", 1, 20), ("money", 1)),
            "spends $0, but wants to spend $10",
        ),
        ("hat_shop", hats(("hats", 2.9, 30), ("hats", 1, 20), ("money", 1, 40)), "At $2.999"),
        ("hat_shop", hats(("hats", 3, 30), ("hats", 2, 20), ("money", 1, 40)), "$30 to $50"),
        ("hat_shop", hats(("hats", 3, 30)), "less than her budget"),
        ("hat_shop", 3, "list of segments"),
    ],
)
def test_wrong_answers(name, answer, words):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and words in feedback.words


def test_bad_input_to_the_charts_is_refused():
    with pytest.raises(sv.MarketError, match="convex"):
        lesson.spending("convex")
    with pytest.raises(sv.MarketError, match="above 0"):
        lesson.utility(2, 0)
