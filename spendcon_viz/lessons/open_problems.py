"""Lesson 9: the convex program as a hill, two dynamics as charts, and the exercises."""

from collections.abc import Mapping
from fractions import Fraction
from math import log
from numbers import Integral
from random import Random

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..experiments.arguments import instance
from ..experiments.climb import climb
from ..experiments.common import whole
from ..experiments.dynamics import fixed_point_iteration, proportional_response
from ..experiments.perturb import parameter
from ..files import load
from ..model.demand import Prices
from ..model.errors import MarketError, quoted, unknown
from ..model.market import Buyer, Market, Segment, a_market
from ..model.numbers import Number, total
from ..model.numbers import exact as exact_number
from ..model.table import Table
from ..solver.solve import solve
from ..views.draw.still import Still, chart
from .exercise import Exercises, Feedback, number

__all__ = ["check", "climb", "compare", "fixed_point_iteration", "hill", "responses", "survey"]

check = Exercises()
_MEN, _WOMEN = "men's clog", "women's clog"


def _barn_alone(limit: Number) -> Market:
    clog = load("clog")
    alone = Market(clog.goods, [clog.buyer("Shoe barn")])
    return parameter(alone, "value", good=_MEN, segment=1).apply(limit)


def hill(limit: Number = 60) -> Still:
    """The objective when the Shoe barn is alone, with `limit` for the value of its best men's segment."""
    market = _barn_alone(limit)
    (barn,) = market.buyers
    budget, top = float(barn.budget), float(solve(market).spending[barn.name][_MEN])
    room = {j: sum(float(barn.value(s)) for s in barn.usable if s.good == j) for j in market.goods}
    low, high = budget - room[_WOMEN], min(room[_MEN], 0.8 * budget)
    splits = [low + (high - low) * k / 600 for k in range(601)]

    def part(good: str, worth: float) -> tuple[float, float]:
        """The good's terms of the objective, and the bang per buck of the last dollar spent on it."""
        price, left, gain, rate = worth / float(market.goods[good]), worth, 0.0, 0.0
        for s in barn.usable:
            if s.good == good and left > 0:
                paid, rate = min(left, float(barn.value(s))), float(s.rate)
                gain, left = gain + paid * log(rate), left - paid
        return gain - worth * log(price) + worth, rate / price

    def draw(left: Axes, right: Axes) -> None:
        men, women = [part(_MEN, t) for t in splits], [part(_WOMEN, budget - t) for t in splits]
        left.plot(splits, [bang for _, bang in men], label=_MEN)
        left.plot(splits, [bang for _, bang in women], "--", label=_WOMEN)
        left.set(title="Bang per buck of the last dollar", ylim=0)
        left.legend(frameon=True, edgecolor="none", framealpha=1)
        right.plot(splits, [a + b for (a, _), (b, _) in zip(men, women, strict=True)], color="C2")
        right.set(title="The hill, F")
        for axes in (left, right):
            axes.axvline(top, color="C5", linestyle=":", linewidth=1.5)
            axes.set(xlabel="dollars spent on men's clog")

    return chart(draw, f"The hill is highest with ${top:.4g} on men's clog.", columns=2, height=290)


def compare(market: Market, prices: Mapping[str, float]) -> Table:
    """Approximate prices beside the exact ones."""
    exact = solve(market).prices
    if not isinstance(prices, Mapping):
        raise MarketError(f"prices: expected {{good: price per unit}}, found {quoted(prices)}.")
    rows = []
    for j, price in prices.items():
        if j not in exact:
            raise MarketError(f"prices: {unknown('good', j, exact)}")
        try:
            p = float(price)  # a solver may give an array of one number, or a hair below 0
        except (TypeError, ValueError, OverflowError):
            p = float(exact_number(price, f"price of {quoted(j)}"))
        rows.append((j, f"{p:.8f}", exact[j], f"{abs(p - float(exact[j])):.0e}"))
    return Table(["good", "found", "exact", "error"], rows)


def responses(market: Market, rounds: int = 100) -> Still:
    """Proportional response: the first few goods' prices, and the largest relative error of any price."""
    exact = {j: float(p) for j, p in solve(market).prices.items() if p}
    if not exact:
        raise MarketError("market: nobody wants any good, so every price stays at 0.")
    path = list(proportional_response(market, rounds))
    errors = [max(abs(prices[j] / p - 1) for j, p in exact.items()) for prices in path]

    def draw(left: Axes, right: Axes) -> None:
        for k, j in enumerate(list(exact)[:4]):
            left.plot([prices[j] for prices in path], ("-", "--", "-.", "-")[k], label=j)
            left.axhline(exact[j], color=f"C{k}", linestyle=":", linewidth=1)
        left.set(title="Price per unit (dotted: exact)", xlabel="round")
        left.legend()
        right.semilogy([max(error, 1e-16) for error in errors], color="C4")
        right.set(title="Largest relative error", xlabel="round")
        right.yaxis.set_major_formatter(lambda error, _: f"{error:g}")
        right.minorticks_off()
        for axes in (left, right):
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))

    words = f"After {rounds} rounds the largest relative error is {errors[-1]:.0e}."
    return chart(draw, words, columns=2, height=290)


def _move(before: Prices, after: Prices) -> Fraction:
    return max(abs(after[j] - before[j]) for j in before)


def survey(markets: int = 30, rounds: int = 40, seed: int = 0) -> Table:
    """How the fixed-point iteration ends on random markets with three goods and three buyers."""
    whole(markets, "markets", 1, 10**5)
    whole(rounds, "rounds", 1, 10**4)
    if not isinstance(seed, int | float | str | bytes | None):
        seed = int(instance(seed, Integral, "seed", "a whole number"))
    random = Random(seed).random

    def pick(most: int) -> int:
        return 1 + int(random() * most)

    def buyer(name: str) -> Buyer:
        first = [Segment(j, 3 + pick(9), Fraction(pick(9), 20)) for j in "ABC"]
        return Buyer(name, pick(12), [*first, *(Segment(j, pick(3)) for j in "ABC")])

    tally = dict.fromkeys(["exact fixed point", "nearly still", "repeating", "still moving"], 0)
    for _ in range(markets):
        search = fixed_point_iteration(
            Market(dict.fromkeys("ABC", 1), map(buyer, ("Ann", "Bob", "Cy"))), rounds
        )
        *earlier, last = search.prices
        calm = len(earlier) < rounds or _move(earlier[-1], last) < Fraction(1, 10**6)
        moving = "repeating" if last in earlier else "still moving"
        tally["exact fixed point" if search.exact else "nearly still" if calm else moving] += 1
    return Table([f"within {rounds} rounds", "markets"], list(tally.items()))


@check.add
def _top(answer: object) -> Feedback:
    was, now = (solve(_barn_alone(limit)).spending["Shoe barn"][_MEN] for limit in (60, 70))
    slips = {
        Fraction(70): "That fills the segment. Compare the two bangs per buck there: which way is uphill?",
        was: "That was the old top, where the limit stopped the climb. Now the barn can go further.",
    }
    why = "The top is now smooth: the segment is partly used, and the two bangs per buck are equal."
    return number(answer, now, why, "Write each price in terms of the dollars on men's clog.", slips)


@check.add
def _same_clicks(answer: object) -> Feedback:
    shop = load("clog").buyer("Clog shop")
    wants = [s for s in shop.usable if s.good == _WOMEN]
    # Alone with 20 clicks and only these segments, the shop pays its $100 for them: $5 each.
    truth = solve(Market({_WOMEN: 20}, [Buyer(shop.name, shop.budget, wants)])).utilities[shop.name]
    slips = {
        20 * wants[0].rate: "That counts every click at the first rate. How many clicks does $60 buy?",
        total(s.rate * shop.value(s) for s in wants): "A rate is per click, not per dollar.",
    }
    why = "The same clicks, a higher price, less utility."
    return number(answer, truth, why, "Turn each segment's dollars into clicks.", slips)


@check.add
def _one_round(answer: object) -> Feedback:
    ann = Buyer("Ann", 12, [Segment("A", 3), Segment("B", 1)])
    market = Market({"A": 1, "B": 1}, [ann, Buyer("Bob", 6, [Segment("A", 1), Segment("B", 2)])])
    start, after = (Fraction(p["A"]).limit_denominator(1000) for p in proportional_response(market, 1))
    slips = {
        start: "That is the price at the start. Now let both buyers bid again.",
        solve(market).prices["A"]: "That is the equilibrium price, which one round does not reach.",
    }
    why = "One round has closed most of the gap to the equilibrium price."
    return number(answer, after, why, "Split each budget in the ratio of the two utilities received.", slips)


@check.add
def _slow(answer: object) -> Feedback:
    market = a_market(answer)
    if sum(i.budget for i in market.buyers) != 10 or set(market.goods.values()) != {1}:
        return Feedback(False, "Keep every supply at 1, and make the budgets add up to $10.")
    prices = fixed_point_iteration(market, rounds=50).prices
    if len(prices) <= 50:
        return Feedback(False, f"It stops in round {len(prices)}. Make each round close less of the gap.")
    move = _move(prices[-2], prices[-1])
    if move > Fraction(1, 100):
        return Feedback(True, f"Round 50 still moves a price by ${float(move):.2g}.")
    return Feedback(False, f"Round 50 moves no price by more than ${float(move):.2g}. Aim for over a cent.")
