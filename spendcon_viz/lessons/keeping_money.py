"""Lesson 6: buyers who may keep their money, and Event 0."""

from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, cast

from ..experiments.arguments import a_run
from ..files import load
from ..model.errors import MarketError
from ..model.market import MONEY, Buyer, Market, Segment
from ..model.network import Network
from ..model.numbers import Number, exact, in_dollars, total
from ..solver.events import MoneyReturn
from ..solver.run import Run, trace
from ..solver.solve import solve
from ..views.draw.still import Still, chart
from ..views.labs.lab import Lab
from .exercise import Exercises, Feedback, number, numbers, read
from .raising_prices import picture
from .tight_sets import CutLab

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["check", "hand_back", "picture", "practice", "walking_away", "with_rival"]

check = Exercises()
_CLOG = load("clog")
_SHOP, _BARN = _CLOG.buyers

_TWO_USES = Market(
    {"apples": 1}, [Buyer("Bakery", 11, [Segment("apples", 12), Segment(MONEY, 3, 2), Segment(MONEY, 2, 5)])]
)
_PRACTICE = trace(
    Market(
        {"apples": 1, "pears": 1},
        [
            Buyer("Bakery", 10, [Segment("apples", 4), Segment("pears", 4), Segment(MONEY, 1)]),
            Buyer("Café", 9, [Segment("apples", 1, 1), Segment("pears", 1)]),
        ],
    ),
    1,
)
_RETURN = _PRACTICE.find("money_return")[0]
practice = _PRACTICE[_RETURN.index - 1]


def hand_back(run: Run) -> Lab:
    """The network just before the run's first Event 0, with a slider for the money returned."""
    if not (returns := a_run(run).find("money_return")):
        raise MarketError("no money is returned in this run.")
    event, net = cast(MoneyReturn, returns[0].event), run[returns[0].index - 1].network
    i = event.buyer
    most = min(run.market.buyer(i).value(event.segment), net.sink[i])

    def at(y: Fraction) -> Network:
        return replace(net, sink={**net.sink, i: net.sink[i] - y})

    return CutLab("y", at, 0, most, most)


def with_rival(budget: Number) -> Market:
    """The clog market with this budget for the shoe barn, whose segments grow in proportion."""
    budget = exact(budget, "budget")
    segments = [Segment(s.good, s.rate, _BARN.value(s) * budget / _BARN.budget) for s in _BARN.segments]
    return Market(_CLOG.goods, [_SHOP, Buyer(_BARN.name, budget, segments)])


def walking_away() -> Still:
    """Prices, and the money that the clog shop keeps, as its rival grows."""
    budgets = range(0, 201, 2)
    results = [solve(with_rival(budget)) for budget in budgets]

    def draw(left: "Axes", right: "Axes") -> None:
        for j, dashes in zip(_CLOG.goods, ("-", "--"), strict=True):
            left.plot(budgets, [float(r.prices[j]) for r in results], dashes, label=j)
        right.plot(budgets, [float(r.kept[_SHOP.name]) for r in results], color="C2")
        for axes, title in ((left, "Price of a click, $"), (right, "Money that the clog shop keeps, $")):
            axes.set(title=title, xlabel="the shoe barn's budget, $")
            axes.grid(alpha=0.3)
        left.set_ylim(bottom=0)
        left.legend(loc="lower right")

    return chart(
        draw, "As the rival's budget grows, prices rise and the clog shop keeps more money.", columns=2
    )


@check.add
def _two_uses(answer: object) -> Feedback:
    result = solve(_TWO_USES)
    return numbers(
        answer,
        {"price": result.prices["apples"], "kept": result.kept["Bakery"]},
        "The first money segment is returned in full, and the second only in part.",
        "At each Event 0, return no more than the segment holds, and leave enough to pay for the apples.",
    )


@check.add
def _y_star(answer: object) -> Feedback:
    left = practice.leftover["Bakery"]
    return number(
        answer,
        _RETURN.returned["Bakery"],
        "Any more, and some apples would go unsold.",
        "Return everything, find a max-flow, and take back what it leaves unsold.",
        {
            practice.surplus["Bakery"]: "That is its surplus in the flow on show. Could the café pay more?",
            left: "That is the amount to try first. Does everything still sell?",
            total(practice.surplus.values()): "That is the whole market's surplus. "
            "Can all of the café's money reach the apples?",
            left - practice.worth["apples"]: "The bakery need not pay for all of the apples.",
        },
    )


@check.add
def _rival(answer: object) -> Feedback:
    result = solve(with_rival(read(answer)))
    kept, wanted = result.kept[_SHOP.name], 75
    if kept == wanted:
        return Feedback(True, f"The shop keeps ${wanted}, and spends the rest on women's clicks.")
    change = "larger" if kept < wanted else "smaller"
    return Feedback(False, f"Against that rival the shop keeps {in_dollars(kept)}. Try a {change} budget.")
