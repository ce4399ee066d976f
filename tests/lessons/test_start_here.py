from fractions import Fraction as F
from itertools import pairwise

import pytest

import spendcon_viz as sv
from spendcon_viz.lessons import start_here as lesson
from spendcon_viz.text.spelling import spell

MEN, WOMEN, SHOP, BARN = "men's clog", "women's clog", "Clog shop", "Shoe barn"
CLOG = sv.load("clog")
RUN = sv.trace(CLOG)


def test_the_market_and_its_result():
    assert dict(CLOG.goods) == {MEN: 30, WOMEN: 20}
    assert [buyer.budget for buyer in CLOG.buyers] == [100, 100]
    assert RUN.result.kept[SHOP] == 48
    assert all(a.prices[j] <= b.prices[j] for a, b in pairwise(RUN) for j in CLOG.goods)


def test_one_price():
    lab = lesson.one_price()
    for price, says in [
        (2, "$40 finds nothing"),
        (6, "Just right"),
        (8, "worth $20 go unsold"),
        (50, "Too high"),
    ]:
        lab.dials["price of a click"].set(F(price))
        assert says in repr_of(lab)


def repr_of(lab):
    return spell(lab.draw()[1])


def test_the_pictures_show_the_steps_that_the_prose_reads():
    first, last = RUN[2], RUN[17]
    assert lesson.first_rise().words.startswith("Step 2,") and lesson.key().words.startswith("Step 17,")
    assert (first.prices[MEN], first.worth[MEN], first.surplus) == (2, 60, {SHOP: 40, BARN: 40})
    assert first.flow.edges == first.network.edges == {(MEN, BARN): 60, (WOMEN, SHOP): 60}
    assert (last.returned[SHOP], last.surplus) == (40, {SHOP: 0, BARN: 8})
    assert last.active.goods and last.frozen.buyers and any(last.allocated.values())
    assert RUN[17 + 5].kind == "equilibrium"


def test_the_barns_lab_follows_its_dial():
    lab = lesson.barn_lab()
    for budget, says in [
        (170, "costs $3, and a women's $5. The Clog shop spends $20."),
        (0, "A men's click"),
    ]:
        lab.dials["the barn's budget"].set(F(budget))
        assert says in repr_of(lab)


def test_the_surplus_may_be_given_as_the_player_shows_it():
    assert (
        lesson.check("surplus", 33.33)
        and lesson.check("surplus", "100/3")
        and not lesson.check("surplus", 33)
    )


def test_the_one_edge_entry():
    (step,) = RUN.find("edge_entry")
    assert (step.index, step.leftover[BARN], step.flow.edges[WOMEN, BARN]) == (14, 100 - 60, F(20, 3))


@pytest.mark.parametrize(
    ("budget", "prices", "shop_spends"),
    [(120, [F(12, 5), 4], 52 - 20), (132, [F(12, 5), 4], 20), (170, [3, 5], 20)],
)
def test_a_richer_barn(budget, prices, shop_spends):
    result = sv.solve(lesson.barn_with(budget))
    assert (list(result.prices.values()), 100 - result.kept[SHOP]) == (prices, shop_spends)


def test_prices_move_again_past_132_and_never_fall():
    prices = [sv.solve(lesson.barn_with(budget)).prices[MEN] for budget in [*range(12, 181, 12), 133]]
    assert prices[:-1] == sorted(prices[:-1]) and prices[-1] > F(12, 5)


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("surplus", 0, "Clog shop's surplus"),
        ("surplus", 40, "a little earlier"),
        ("one_good", 40, "worth of all"),
        ("one_good", 0.4, "clicks per dollar"),
        ("one_good", 2, "too low"),
        ("richer_barn", 181, "no use for more than $180"),
        ("richer_barn", 150, "needs more"),
        ("richer_barn", 180, "needs less"),
    ],
)
def test_wrong_answers(name, answer, words):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and words in feedback.words
