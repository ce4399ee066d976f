"""Lesson 8: a starter spreadsheet, pictures of a large market, and the exercises."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from importlib import import_module
from itertools import product
from os import PathLike
from pathlib import Path
from statistics import mean
from tempfile import mkdtemp
from types import ModuleType

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..experiments.arguments import instance
from ..experiments.perturb import parameter
from ..experiments.problems import with_limits
from ..files import load
from ..model.demand import demand
from ..model.errors import MarketError, quoted
from ..model.market import Buyer, Market, Segment, a_market
from ..model.numbers import in_dollars
from ..model.result import Result
from ..solver.solve import solve
from ..views.draw.still import Still, chart
from .exercise import Exercises, Feedback, number, read

__all__ = ["bikes", "check", "limits", "pandas", "portrait", "starter_sheet", "with_limits"]

check = Exercises()
bikes = Market(
    {"bike repair": 40, "bike hire": 20},
    [
        Buyer("Spokes", 80, [Segment("bike repair", 4), Segment("bike hire", 1)]),
        Buyer("Pedals", 30, [Segment("bike repair", 1), Segment("bike hire", 3)]),
    ],
)
_SHEET = """\
advertiser,keyword,rate,limit,budget,supply
Spokes,bike repair,4,60,80,40
Spokes,bike hire,1,,,20
Spokes,money,1,,,
Pedals,bike repair,1,,30,
Pedals,bike hire,3,,,
"""
_SHARES = [Fraction(1, k) for k in (1, 2, 3, 4, 6, 10)]


def starter_sheet(name: str | Path) -> Path:
    """The file's path. A file that is already there is left as it is; if there is none, a starter is written."""
    if not isinstance(name, str | PathLike) or "\0" in str(name) or not Path(name).name:
        raise MarketError(f'name: expected a file name such as "my_ads.csv", found {quoted(name)}.')
    path = Path(name)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(_SHEET)
    except FileExistsError:
        pass
    except OSError:
        path = Path(mkdtemp(), path.name)
        path.write_text(_SHEET, encoding="utf-8")
        print(f"{name} cannot be written here, so the starter is at {path}")
    return path


def pandas() -> ModuleType | None:
    """The pandas module. If it is not installed, None, after saying how to get it.

    >>> if pd := pandas():
    ...     frame = pd.DataFrame({"tea": [8, 12]})
    """
    try:
        return import_module("pandas")
    except ImportError:
        print(
            "This cell needs pandas. To try it, run %pip install pandas in a new cell, then run this one again."
        )
        return None


def _spread(result: Result) -> list[int]:
    """How many goods each buyer gets."""
    return [len(bundle) for bundle in result.quantities.values()]


def portrait(result: Result) -> Still:
    """Each keyword's price against its supply, and how many keywords the advertisers buy."""
    spread = _spread(instance(result, Result, "result", "a result from solve(market)"))

    def draw(left: Axes, right: Axes) -> None:
        supplies, prices = result.market.goods.values(), result.prices.values()
        left.scatter(list(map(float, supplies)), list(map(float, prices)), s=22, alpha=0.7)
        left.set(title="A dot for each keyword", xlabel="supply (clicks)", ylabel="price per click ($)")
        left.set(xlim=0, ylim=0)
        counts = Counter(spread)
        right.bar_label(right.bar(list(counts), list(counts.values()), color="C1"))
        right.set(title=f"Mean spread: {mean(spread):.2f}", xlabel="keywords bought", ylabel="advertisers")
        right.set(xticks=range(min(spread), max(spread) + 1), ymargin=0.1)
        right.yaxis.set_major_locator(MaxNLocator(5, integer=True))

    words = f"Revenue is ${float(result.revenue):,.0f}. An advertiser buys {mean(spread):.2f} keywords on average."
    return chart(draw, words, columns=2, height=290)


def limits(markets: Mapping[str, Market]) -> Still:
    """Spread and revenue as the limits tighten, with a line for each named market."""
    if not isinstance(markets, Mapping) or not markets:
        raise MarketError('markets: give each a name, as in {"mine": market}.')
    results = {name: [solve(with_limits(m, share)) for share in _SHARES] for name, m in markets.items()}
    ticks = ["none", *map(str, _SHARES[1:])]

    def draw(left: Axes, right: Axes) -> None:
        for k, (name, row) in enumerate(results.items()):
            style = ("o-", "s--", "^:")[k % 3]
            left.plot(ticks, [mean(_spread(result)) for result in row], style, label=name)
            right.plot(ticks, [float(result.revenue) for result in row], style)
        for axes, title in ((left, "Mean spread (keywords)"), (right, "Revenue ($)")):
            axes.set(
                title=title, xlabel="limit, as a share of the budget", ylim=(0, 1.05 * axes.get_ylim()[1])
            )
        left.legend()

    words = " ".join(
        f"{name}: revenue goes from ${float(row[0].revenue):,.0f} to ${float(row[-1].revenue):,.0f}."
        for name, row in results.items()
    )
    return chart(draw, words, columns=2, height=290)


@check.add
def _hire_price(answer: object) -> Feedback:
    limit = parameter(bikes, "value", "Spokes", "bike repair")
    prices = solve(limit.apply(40)).prices
    unmoved = (sum(i.budget for i in bikes.buyers) - 40) / bikes.goods["bike hire"]
    slips = {
        unmoved: "That holds if Pedals stays on bike hire. Compare its two bangs per buck at your prices.",
        prices["bike repair"]: "That is the price of the other keyword.",
        prices["bike hire"]
        * bikes.goods["bike hire"]: "That is the worth of all the clicks. Divide by the supply.",
    }
    why = "The limit of one shop has changed what the other shop buys."
    return number(
        answer, prices["bike hire"], why, "Between them, the two keywords take both budgets.", slips
    )


@check.add
def _cogs(answer: object) -> Feedback:
    if not isinstance(answer, list | tuple):
        raise MarketError('give a list of segments, like [sv.Segment("bike hire", 5, 10)].')
    repair, hire = bikes.goods
    meant = [Segment(repair, 3, 30), Segment(repair, 1), Segment(hire, 2), Segment("money", 1)]
    market = Market(bikes.goods, [Buyer("Cogs", 50, answer), Buyer("meant", 50, meant)])
    for p, q in product(
        [Fraction(k, 10) for k in range(3, 50, 4)], [Fraction(k, 20) for k in range(5, 80, 6)]
    ):
        yours, hers = demand(market, {repair: p, hire: q}).values()
        for j in bikes.goods:
            if off := [
                paid for paid in (yours.least(j), yours.most(j)) if not hers.least(j) <= paid <= hers.most(j)
            ]:
                return Feedback(
                    False,
                    f"With {repair} at ${float(p):.2f} and {hire} at ${float(q):.2f}, "
                    f"your Cogs may spend {in_dollars(off[0])} on {j}, "
                    f"where the owner would spend {in_dollars(hers.most(j))}.",
                )
    return Feedback(True, "Your Cogs spends as its owner would at every pair of prices that was tried.")


@check.add
def _revenue(answer: object) -> Feedback:
    if not callable(answer):
        raise MarketError("give a function of a market and a share, like `def revenue(market, share):`.")
    for (name, market), share in product({"bikes": bikes, "ads": load("ad_market")}.items(), _SHARES[::2]):
        truth = solve(with_limits(market, share)).revenue
        given = read(answer(market, share), "your function's result")
        if abs(given - truth) > truth / 10**9:
            return Feedback(
                False,
                f"For {name} with a share of {share}, yours is too {'high' if given > truth else 'low'}. "
                "A shop spends no more than its limits add up to, and no more than its budget.",
            )
    return Feedback(True, "That agrees with the solver on both markets, and it never looks at a rate.")


@check.add
def _gain(answer: object) -> Feedback:
    market = a_market(answer)
    free, limited = solve(market), solve(with_limits(market, "1/2"))
    words = f"Revenue is {in_dollars(free.revenue)} without the limits and {in_dollars(limited.revenue)} with them."
    if limited.revenue > free.revenue:
        return Feedback(True, words)
    if any(free.kept.values()):
        return Feedback(False, f"{words} The limits must make a good cheaper for a buyer who keeps money.")
    return Feedback(False, f"{words} Every budget was already spent, so revenue had no room to rise.")
