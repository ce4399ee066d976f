"""Markets made to order: pencil-and-paper problems, families of growing size, and spending limits."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from random import Random

from ..model.errors import MarketError, quoted, unknown
from ..model.market import MONEY, Buyer, Market, Segment
from ..model.numbers import Number, exact
from ..solver.events import PriceRise
from ..solver.run import Run, trace
from ..text.phrases import listing
from ..text.table import Table, Tabular
from .arguments import a_list, whole
from .equilibria.perturb import with_values
from .steps.step_table import step_table

# The events that can be asked for, with the fewest goods and buyers that a problem with them has.
EVENTS = {
    "tight_set": (1, 1),
    "allocation": (1, 1),
    "next_partition": (1, 1),
    "money_return": (1, 1),
    "edge_entry": (2, 1),
    "edge_drop": (2, 2),
    "deallocation": (2, 2),
}
FAMILIES = ("linear", "one_rich", "stepped")
_GOODS, _BUYERS = "ABCD", ("Ann", "Bob", "Cy", "Di")
_EFFORT = 10_000  # markets tried, times their goods and buyers: a few seconds at any size


class _Dice:
    """It uses only random(), the one method whose sequence Python promises to keep."""

    def __init__(self, seed: int | str) -> None:
        if not isinstance(seed, Integral | str):
            raise MarketError(f"seed: expected a whole number or text, found {quoted(seed)}.")
        self._random = Random(str(seed)).random

    def __call__(self, options: Sequence[int]) -> int:
        return options[int(self._random() * len(options))]


@dataclass(frozen=True, repr=False)
class Key(Tabular):
    """A problem's answers, shown as tables of every step and of the equilibrium.

    Attributes:
        run: the run that the tables show.

    >>> sv.problem(2024).key.run.result.prices
    {'A': 39/5, 'B': 26/5}
    """

    run: Run

    def parts(self) -> Iterator[Table | str]:
        size = 20  # a notebook cuts a longer table short
        yield from (step_table(self.run[k : k + size]) for k in range(0, len(self.run), size))
        yield from self.run.result.parts()


@dataclass(frozen=True, repr=False)
class Problem(Tabular):
    """A market to solve by hand. It shows as the question alone.

    Attributes:
        seed, market: what `sv.problem` was given, and the market that it made.
        key: the answers.
        run: the steps, for `sv.play`.

    >>> sv.problem(2024).market.buyer("Ann").segments
    (A (rate 6, $2), B (rate 4, $3))
    """

    seed: int | str
    run: Run

    @property
    def market(self) -> Market:
        return self.run.market

    @property
    def key(self) -> Key:
        return Key(self.run)

    def parts(self) -> Iterator[Table | str]:
        n = max(len(self.market.goods), len(self.market.buyers))
        yield f"Problem {self.seed}. Run Algorithm {self.run.algorithm} on this market by hand."
        yield from self.market.parts()
        yield (
            f"Start every price at {Fraction(1, n)}, and lower it if the good has no edge, until it has. "
            "List the events in order, with x and the new prices for each rise. "
            "Then give the equilibrium prices, and what each buyer spends on each good."
        )


def problem(
    seed: int | str,
    events: Iterable[str] = ("edge_entry", "deallocation"),
    goods: int = 2,
    buyers: int = 2,
    algorithm: int = 1,
) -> Problem:
    """Make a small market to solve by hand, with its answer `key` and its `run`.

    Its numbers are whole and at most 12, no price has a denominator above 12, and prices rise
    at most goods + buyers + 1 times. No two events tie to end a rise.

    Parameters:
        seed: a whole number or text. The same arguments always give the same market.
        events: the kinds that the run must have, out of "tight_set", "edge_entry", "edge_drop",
            "allocation", "deallocation", "next_partition" and "money_return".
        goods, buyers: how many, each from 1 to 4.
        algorithm: 1 or 2.

    >>> sv.problem(2024).run.result.prices
    {'A': 39/5, 'B': 26/5}
    """
    whole(goods, "goods", 1, len(_GOODS))
    whole(buyers, "buyers", 1, len(_BUYERS))
    wanted = (
        [events]
        if isinstance(events, str)
        else a_list(events, "events", 'a list such as ["tight_set"], or []')
    )
    for kind in wanted:
        if not isinstance(kind, str) or kind not in EVENTS:
            raise MarketError(f"events: {unknown('kind of event', kind, EVENTS)}")
        for what, given, needed in zip(("goods", "buyers"), (goods, buyers), EVENTS[kind], strict=True):
            if given < needed:
                raise MarketError(f"events: a problem with {quoted(kind)} needs at least {needed} {what}.")
    pick = _Dice(seed)
    for _ in range(_EFFORT // (goods * buyers)):
        people = [_small_buyer(pick, i, _GOODS[:goods], "money_return" in wanted) for i in _BUYERS[:buyers]]
        market = Market(dict.fromkeys(_GOODS[:goods], 1), people)
        if market.wanted != market.goods:
            continue
        run = trace(market, algorithm)
        if all(map(run.find, wanted)) and _suits_paper(run, most_rises=goods + buyers + 1):
            return Problem(seed, run)
    raise MarketError(
        f"events: found no short run with {listing(wanted, len(EVENTS))} at this size. "
        "Ask for fewer kinds of event, or for another number of goods or buyers."
    )


def _suits_paper(run: Run, most_rises: int) -> bool:
    rises = [step.event for step in run if isinstance(step.event, PriceRise)]
    return (
        len(rises) <= most_rises
        and all([c.x for c in rise.race].count(rise.x) == 1 for rise in rises)
        and all(p.denominator <= 12 for step in run for p in step.prices.values())
    )


def _small_buyer(pick: _Dice, name: str, goods: str, money: bool) -> Buyer:
    steps: list[tuple[str, int]] = []
    while not steps:
        steps = [(j, pick([1, 2, 3, 4, 6])) for j in goods for _ in range(pick([0, 1, 1, 2]))]
    if money and pick([0, 1, 1]):
        steps.append((MONEY, 1))
    values = {step: pick(range(1, 7)) for step in steps}
    budget = min(pick(range(2, 13)), sum(values.values()))
    return Buyer(name, budget, [Segment(*step, min(value, budget)) for step, value in values.items()])


def family(name: str, size: int, seed: int | str = 0) -> Market:
    """A random market with as many buyers as goods, in which everyone wants every good.

    Parameters:
        name: "linear" has no spending limits. "one_rich" has none either, but has close rates
            and one buyer far richer than the rest, which Algorithm 1 finds hard. "stepped" has
            two limited segments for each good.
        size: the number of goods, from 1 to 100.
        seed: a whole number or text, which fixes the market.

    >>> lesson.family("linear", 2).goods
    {'good 1': 1, 'good 2': 1}
    """
    if name not in FAMILIES:
        raise MarketError(unknown("family", name, FAMILIES))
    whole(size, "size", 1, 100)
    pick, goods = _Dice(seed), [f"good {k + 1}" for k in range(size)]
    rates = range(50 if name == "one_rich" else 1, 101)

    def buyer(k: int) -> Buyer:
        if name == "stepped":
            budget = pick(range(size, 10 * size))
            segments = [Segment(j, pick(rates), pick(range(5, 21))) for j in goods for _ in range(2)]
        else:
            budget = 10**6 if name == "one_rich" and not k else pick(range(1, 101))
            segments = [Segment(j, pick(rates)) for j in goods]
        return Buyer(f"buyer {k + 1}", budget, segments)

    return Market(dict.fromkeys(goods, 1), map(buyer, range(size)))


def with_limits(market: Market, share: Number) -> Market:
    """A copy of a market in which no segment of a good takes more than a share of its buyer's budget.

    She keeps the money that no longer fits.

    Parameters:
        market: a `Market`.
        share: more than 0 and at most 1, such as 0.25.

    >>> sv.solve(lesson.with_limits(sv.load("tight_set"), "1/2")).kept
    {'Bakery': 1, 'Café': 5/2}
    """
    part = exact(share, "share")
    if not 0 < part <= 1:
        raise MarketError(f"share: expected more than 0 and at most 1, such as 0.25; found {quoted(share)}.")
    return with_values(market, lambda buyer, s: min(buyer.value(s), part * buyer.budget))
