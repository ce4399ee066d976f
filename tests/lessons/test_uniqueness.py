from fractions import Fraction
from itertools import pairwise

import pytest
from markets import market_of, random_market
from scenes import edge_key, rows, shapes, tall, texts

from spendcon_viz import MarketError, demand, labs, load, solve, verify
from spendcon_viz.experiments.at_prices.substitution import stretches
from spendcon_viz.experiments.equilibria.closed_forms import closed_form
from spendcon_viz.experiments.equilibria.comparison import Spent, compare
from spendcon_viz.lessons import uniqueness as lesson
from spendcon_viz.lessons.figures import pictures

CLOG = load("clog")
MEN, WOMEN = CLOG.goods
INDIFFERENT = (5, ("A", 3), ("money", 1))


def prices(men, women):
    return {MEN: Fraction(men), WOMEN: Fraction(women)}


def spent(good, men, women):
    return Spent.total(Spent(w.least(good), w.most(good)) for w in demand(CLOG, prices(men, women)).values())


def test_the_opening_picture():
    found = compare(CLOG, prices("1.8", 5))
    assert found.prices == prices("2.4", 4)
    assert (found.ratios, found.goods) == (prices("3/4", "5/4"), (MEN,))
    assert (found.worth, found.rival_worth, spent(MEN, "1.8", 5)) == (72, 54, (160, 160))


@pytest.mark.parametrize("rival", [("2.39", 4), ("2.41", 4), ("2.4", "3.99"), ("2.4", "4.01")])
def test_a_cent_opens_a_gap_of_many_dollars(rival):
    found = compare(CLOG, prices(*rival))
    assert min(abs(dollars - found.rival_worth) for dollars in Spent.total(found.rival_spent.values())) > 10


def test_a_cheaper_good_outside_s_can_lose_spending():
    assert compare(CLOG, prices("1.2", "3.6")).goods == (MEN,)
    assert (solve(CLOG).prices[WOMEN] * CLOG.goods[WOMEN], spent(WOMEN, "1.2", "3.6")) == (80, (40, 40))


def test_the_refutation_on_paper():
    found = compare(CLOG, prices(2, "2.5"))
    assert (found.ratios, found.rival_worth) == (prices("5/6", "5/8"), 50)
    assert found.rival_spent == {"Clog shop": (60, 60), "Shoe barn": (40, 40)}


@pytest.mark.parametrize("women", [3, 4])
def test_a_dearer_mens_click_never_takes_money_from_womens(women):
    ranges = [spent(WOMEN, Fraction(k, 10), women) for k in range(10, 51)]
    assert all(a.least <= b.least and a.most <= b.most for a, b in pairwise(ranges))
    assert (ranges[-1].least < ranges[-1].most) == (women == 4)


def test_the_chart_of_substitution():
    assert "on women's clog starts at $40 and ends at $140" in repr(lesson.substitution(3))


@pytest.mark.parametrize("women", ["1/2", 3, 4, "5.3"])
def test_spending_is_level_on_each_stretch(women):
    found = list(stretches(CLOG, MEN, {WOMEN: Fraction(women)}, Fraction(1), Fraction(5)))
    assert [found[0].low, *(s.high for s in found)] == [*(s.low for s in found), 5] and found[0].low == 1
    for low, high, dollars in found:
        for men in (low + (high - low) / 1000, high - (high - low) / 1000):
            assert dollars == {j: spent(j, men, women) for j in CLOG.goods}


def test_the_lab_of_substitution_has_a_band_at_four_dollars_and_never_steps_down():
    lab = lesson.substitution_lab()
    for price in (1, 3, 4, 6):
        lab.dials["women's price"].set(Fraction(price))
        men, women = map(shapes, lab.draw()[0][0])
        assert ("range" in women) == (price == 4)
        left, right = men["least"].at[1::2], women["least"].at[1::2]
        assert list(left) == sorted(left) and list(right) == sorted(right, reverse=True)  # y runs downward


def test_only_segments_in_s_overtake(monkeypatch):
    assert "4/3 for men's clog, 4/5 for women's clog and 1 for money" in repr(lesson.rankings("1.80", 5))
    monkeypatch.setattr(pictures, "still", lambda scene, *_, **__: scene)
    scene = lesson.rankings("1.80", 5)
    shop = [shapes(scene)[f"0:segment{k}"] for k in range(5)]
    solid, dashed = ([s.at[1::2] for s in shop if bool(s.style.dash) == dash] for dash in (False, True))
    assert (len(solid), len(dashed)) == (2, 3)
    assert all(u[1] < v[1] for u in solid for v in dashed if u[0] <= v[0])
    assert any(u[1] < v[1] for u in solid for v in dashed if u[0] > v[0])
    assert {"men's, rate 2:  5/6", "10/9"} <= set(texts(scene, decimals=False).values())
    with pytest.raises(MarketError, match="at least one good cheaper"):
        lesson.rankings(3, 5)


@pytest.mark.parametrize("dollars", [Fraction(5, 2), Fraction(3), Fraction(7, 2)])
def test_the_ribbons_of_a_share_out_are_its_payments(dollars):
    lab = lesson.share_out_lab()
    lab.dials["Bakery on apples"].set(dollars)
    scene, _ = lab.draw()
    goods, buyers = rows(scene, "good"), rows(scene, "buyer")
    ribbons = [
        shapes(scene)[edge_key(goods[j], buyers[i])] for i in ("Bakery", "Café") for j in ("apples", "pears")
    ]
    scale = tall(shapes(scene)[f"{goods['apples']}.column"]) / 4
    assert [tall(r) / scale for r in ribbons] == pytest.approx(
        [dollars, 4 - dollars, 4 - dollars, dollars - 2]
    )


def test_more_mens_clicks_move_no_price_and_then_both():
    form = closed_form(lesson.parameter(CLOG, "supply", good=MEN))
    assert form.prices(30) == form.prices("100/3")
    assert all(form.prices("33.4")[j] < form.prices(30)[j] for j in CLOG.goods)


def test_the_chart_of_supplies_has_a_scale_and_its_dots_bear_the_prices():
    chart = labs.perturbation(lesson.parameter(CLOG, "supply", good=MEN)).draw()[0][0][0]
    written = texts(chart)
    assert [text for key, text in written.items() if key.startswith("curves.x")] == ["20", "40", "60", "80"]
    for k, price in enumerate(["$2.40", "$4"]):
        assert written[f"price{k}.label"] == price
    dot, (tick,) = (
        shapes(chart)["price1"],
        (key for key in written if key.startswith("curves.y") and written[key] == "$4"),
    )
    assert (dot.at[1] + dot.at[3]) / 2 == pytest.approx(shapes(chart)[tick].at[1])


def test_the_pieces_derived_by_hand():
    budget = lesson.parameter(CLOG, "budget", buyer="Clog shop")
    form = closed_form(budget)
    assert form.breakpoints[1:5] == (52, 132, 170, 200)
    flat = solve(budget.apply(90))
    assert (flat.prices, flat.revenue, flat.kept["Clog shop"]) == (prices("12/5", 4), 152, 90 - 52)
    assert form.prices(151) == prices(Fraction(3, 5) * Fraction(171, 38), Fraction(171, 38))
    assert form.prices(170)[WOMEN] - form.prices(132)[WOMEN] == 1
    late = solve(budget.apply(180))
    assert late.prices == prices("100/30", 5)
    assert late.spending == {
        "Clog shop": {MEN: 40, WOMEN: 60, "money": 80},
        "Shoe barn": {MEN: 60, WOMEN: 40},
    }


@pytest.mark.parametrize("dollars", [2, "5/2", 3, 4])
def test_every_share_out_clears_the_market_with_the_best_utilities(dollars):
    assert load("many_allocations") == market_of(
        ["apples", "pears"], Bakery=(4, ("apples", 2), ("pears", 1)), Café=(2, ("apples", 2), ("pears", 1))
    )
    bakery, cafe = (row[1:] for row in lesson.share_out(dollars).rows)
    assert [a + b for a, b in zip(bakery, cafe, strict=True)][:4] == [4, 2, 1, 1]
    assert [sum(bakery[:2]), sum(cafe[:2]), bakery[-1], cafe[-1]] == [4, 2, 2, 1]
    assert min(*bakery, *cafe) >= 0


@pytest.mark.parametrize(("dollars", "good"), [(1, "pears"), (5, "apples")])
def test_no_share_out_lies_outside_2_to_4(dollars, good):
    with pytest.raises(MarketError, match=f"on {good}, which are worth only"):
        lesson.share_out(dollars)


def test_the_bakerys_two_extreme_bundles():
    assert [lesson.share_out(x).rows[0][3:] for x in (2, 4)] == [[Fraction(1, 2), 1, 2], [1, 0, 2]]


def test_either_twin_can_do_the_spending():
    result = solve(market_of("A", Ann=INDIFFERENT, Bob=INDIFFERENT))
    assert (result.prices, sum(result.kept.values()), set(result.utilities.values())) == ({"A": 3}, 7, {5})
    assert all((w.least("A"), w.most("A")) == (0, 5) for w in demand(result.market, result.prices).values())


@pytest.mark.parametrize("extra", [0, 1, 4])
def test_money_with_no_use_can_clear_the_market_at_many_prices(extra):
    """Where Ann puts her last $4 is fixed here by segments that she likes least."""
    dumped = ("A", "1/100", extra), ("B", "1/100", 4 - extra)
    assert verify(
        market_of("AB", Ann=(10, ("A", 2, 3), ("B", 1, 3), *dumped)), {"A": 3 + extra, "B": 7 - extra}
    )


def test_a_money_segment_mends_it():
    assert solve(market_of("AB", Ann=(10, ("A", 2, 3), ("B", 1, 3), ("money", 1, 4)))).prices == {
        "A": 3,
        "B": 3,
    }


@pytest.mark.parametrize("seed", range(30))
def test_prices_rise_with_a_budget_and_fall_with_a_supply(seed):
    market = random_market(seed)
    budget = lesson.parameter(market, "budget", buyer=market.buyers[0].name)
    supply = lesson.parameter(market, "supply", good="g0")
    poorer, fuller = solve(budget.apply(budget.value / 2)), solve(supply.apply(supply.value * 2))
    assert all(max(poorer.prices[j], fuller.prices[j]) <= p for j, p in solve(market).prices.items())


def test_a_larger_rate_can_lower_a_price():
    rate = lesson.parameter(load("many_allocations"), "rate", buyer="Bakery", good="pears")
    assert [solve(rate.apply(t)).prices["apples"] for t in (1, 2)] == [4, 3]


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("theta", "5/6", "Did that good fall furthest"),
        ("theta", 8 / 5, "Which price goes on top"),
        ("spent_on_s", 80, "what they spend on S at p"),
        ("spent_on_s", 50, "what S is worth at p′"),
        ("apple_price", 8, "a function of t"),
        ("apple_price", lambda t: min(t, 8), "t = $6.25, where $6.25 is too high"),
        ("apple_price", lambda t: min(t, 2 * (t + 3) / 3), "t = $9.25"),
        ("who_keeps", load("many_allocations"), "Nobody keeps any money"),
        ("who_keeps", CLOG, "in only one way"),
        ("who_keeps", market_of("A", Ann=INDIFFERENT), "in only one way"),
        ("who_keeps", market_of("AB", Ann=INDIFFERENT, Bob=(5, ("B", 3), ("money", 1))), "in only one way"),
        ("who_keeps", "clog", "expected a Market"),
    ],
)
def test_wrong_answers(name, answer, words):
    feedback = lesson.check(name, answer)
    assert feedback.right is False
    assert words in feedback.words


def test_money_can_change_hands_through_a_third_buyer():
    bob, cy = (5, ("B", 3), ("money", 1)), (2, ("A", 1), ("B", 1))
    assert lesson.check("who_keeps", market_of("AB", Ann=INDIFFERENT, Bob=bob, Cy=cy))
