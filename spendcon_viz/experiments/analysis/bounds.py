"""How long the algorithms take: the market of docs/hard_family.md, and the bounds of docs/termination.md."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import groupby, pairwise
from math import floor, lcm, log, prod
from typing import NamedTuple

from ...model.errors import MarketError
from ...model.market import MONEY, Buyer, Market, Segment, a_market
from ...model.network import Edge, max_flow
from ...model.numbers import total
from ...solver import events
from ...solver.algorithm1 import algorithm1
from ...solver.algorithm2 import algorithm2
from ...solver.run import Run, trace
from ...solver.state import State
from ...solver.step import Step
from ...text.progress import progress
from ..arguments import whole

MAX_K = 13  # beyond this the rates pass the limit on the size of a number


def hard_market(k: int) -> Market:
    """A linear market with k + 3 buyers and goods, on which Algorithm 1 makes more than 2ᵏ price rises.

    Parameters:
        k: the top level, from 1 to 13. Level a has the buyer "b{a}" and the good "g{a}".

    >>> market = lesson.hard_market(2)
    >>> list(market.goods), [buyer.name for buyer in market.buyers]
    (['f', 'T', 'g0', 'g1', 'g2'], ['b0', 'b1', 'b2', 'H', 'R'])
    """
    whole(k, "k", 1, MAX_K)
    W = 2 ** int(k)
    N = 8 * W**2
    w = [1, *(2**a for a in range(k))]
    levels = range(k + 1)

    def small_buyer(a: int) -> Buyer:
        dislike = [2 * W if c == a > 0 else 2 ** max(a, c) - 1 for c in levels]  # d(a, c)
        segments = [Segment(f"g{c}", w[c] * (N - dislike[c])) for c in levels]
        return Buyer(f"b{a}", w[a], [Segment("f", 2 * N**2), *segments])

    H = Buyer("H", N + W, [Segment("T", N), *(Segment(f"g{c}", w[c]) for c in levels)])
    R = Buyer("R", 4 * N, [Segment("f", 1)])
    return Market(
        dict.fromkeys(["f", "T", *(f"g{c}" for c in levels)], 1),
        [*map(small_buyer, levels), H, R],
        description=f"Algorithm 1 needs more than {W:,} price rises for this market.",
    )


def price_rises(market: Market, algorithm: int) -> int:
    """How many times an algorithm raises prices before it reaches the equilibrium.

    Parameters:
        market: any market.
        algorithm: 1 or 2.

    >>> lesson.price_rises(lesson.hard_market(3), 1), lesson.price_rises(lesson.hard_market(3), 2)
    (32, 9)
    """
    whole(algorithm, "algorithm", 1, 2)
    loop = algorithm1 if algorithm == 1 else algorithm2
    # A trace would keep every state, and the hard family has too many.
    stream = progress(loop(State(a_market(market))), f"Algorithm {algorithm}, events so far")
    return sum(isinstance(event, events.PriceRise) for event in stream)


class Spending(NamedTuple):
    """Who pays what at `step`, by (good, buyer). `moved` is v, all that the b's pay for the g's."""

    step: Step
    paid: Mapping[Edge, Fraction]
    moved: Fraction


def zigzag(k: int) -> tuple[Spending, ...]:
    """The spending y of docs/hard_family.md, after each price rise of Algorithm 1 on `hard_market(k)`.

    It is a max-flow in which only R has a surplus, so it is not the balanced flow `step.flow`.
    As `moved` passes the whole numbers from 0 to 2ᵏ, what b0 pays for g0 swings between about 0
    and about 1.

    Parameters:
        k: as for `hard_market`.

    >>> swings = [round(y.paid["g0", "b0"]) for y in zigzag(2)]
    >>> [dollars for dollars, _ in groupby(swings)]
    [0, 1, 0, 1, 0]
    """
    market = hard_market(k)
    *small_buyers, _, _ = market.buyers
    pairs = [(s.good, i.name) for i in market.buyers for s in i.segments]
    among_levels = [(j, i) for j, i in pairs if j.startswith("g") and i.startswith("b")]
    flow = {("f", i.name): i.budget for i in small_buyers}
    path = []
    for step in trace(market, 1).find("price_rise"):
        flow = max_flow(step.network, start={e: dollars for e, dollars in flow.items() if dollars}).edges
        paid = dict.fromkeys(pairs, Fraction(0)) | flow
        path.append(Spending(step, paid, total(paid[e] for e in among_levels)))
    return tuple(path)


def moves(steps: Iterable[Step]) -> tuple[tuple[Step, ...], ...]:
    """The steps of each move: a money return, Event 4, or a price rise with the events that end it.

    A rise has length zero, and no "price_rise" step, if a segment is deallocated at x = 1.

    Parameters:
        steps: a run, or one of its phases with the "phase_start" step.

    >>> run = trace(Market({"tea": 1}, [Buyer("Ann", 3, [Segment("tea", 2, 2), Segment("tea", 1)])]))
    >>> [[step.kind for step in move] for move in moves(run)]
    [['price_rise', 'tight_set'], ['next_partition'], ['price_rise', 'tight_set']]
    """
    found: list[list[Step]] = []
    for previous, step in pairwise(steps):
        match step.event:
            case events.PriceRise() | events.MoneyReturn():
                found.append([step])
            case events.NextPartition() | events.Deallocation(x=1) if previous.kind != step.kind:
                found.append([step])
            case events.NextPartition() | events.TightSet() | events.EdgeEntry() | events.Deallocation():
                found[-1].append(step)
    return tuple(map(tuple, found))


class Guarantee(NamedTuple):
    """What docs/termination.md proves of Algorithm 2 on one market.

    `n` is the larger of the numbers of goods and buyers, and `Z` the number of usable segments. A phase has at
    most `moves` moves and multiplies ‖γ‖² by at most `factor`. There are at most `phases` phases.
    """

    n: int
    Z: int
    moves: int
    factor: Fraction
    phases: int


def guarantee(market: Market) -> Guarantee:
    """The bounds that Algorithm 2 is sure to meet, known before it runs.

    Parameters:
        market: any market.

    >>> guarantee(hard_market(1))
    Guarantee(n=4, Z=10, moves=31, factor=Fraction(15, 16), phases=2231)
    """
    n = max(len(a_market(market).goods), len(market.buyers))
    Z = sum(len(i.usable) for i in market.buyers)
    M, rates = _in_whole_units(market)
    Delta = n * max(rates, default=1) ** n
    L = prod(rates) if any(s.good == MONEY for i in market.buyers for s in i.usable) else 1
    R = max(Delta**2, L)
    phases = floor(n**2 * log(n * M**2 * R**2)) + n + 1 if M else 0
    return Guarantee(n, Z, 3 * Z + 1, 1 - Fraction(1, n**2), phases)


def _in_whole_units(market: Market) -> tuple[int, list[int]]:
    """The total budget and all the rates, in units that make supplies 1 and every number whole."""
    amounts = [i.budget for i in market.buyers] + [i.value(s) for i in market.buyers for s in i.usable]
    coins_per_dollar = lcm(*(amount.denominator for amount in amounts))
    unit = {**market.goods, MONEY: Fraction(1, coins_per_dollar)}
    rates = []
    for i in market.buyers:
        per_unit = [s.rate * unit[s.good] for s in i.usable]
        scale = lcm(*(rate.denominator for rate in per_unit))
        rates += [int(rate * scale) for rate in per_unit]
    return int(total(i.budget for i in market.buyers) * coins_per_dollar), rates


class MeasuredPhase(NamedTuple):
    """One phase of Algorithm 2, beside its guarantee.

    `path` is the step that starts the phase, then the last step of each move: read `surplus` and `norm_squared`
    from them. `ceiling` is the most that ‖γ‖² can be at the start, given its value at the start of the run.
    """

    number: int
    moves: int
    before: Fraction  # ‖γ‖²
    after: Fraction
    ceiling: Fraction
    path: tuple[Step, ...]


def measure_phases(run: Run) -> tuple[MeasuredPhase, ...]:
    """The phases of a run, each with its number of moves and with ‖γ‖² before and after it.

    Parameters:
        run: a run of Algorithm 2. Algorithm 1's phases have no such guarantee.

    >>> ann, bob = Buyer("Ann", 4, [Segment("tea", 1)]), Buyer("Bob", 3, [Segment("jam", 1)])
    >>> for phase in measure_phases(trace(Market({"tea": 1, "jam": 1}, [ann, bob]))):
    ...     print(phase.number, phase.moves, phase.before, phase.after, phase.ceiling)
    1 1 37/2 25/4 37/2
    2 1 25/4 0 111/8
    """
    if not isinstance(run, Run) or run.algorithm != 2:
        raise MarketError("run: expected a run of Algorithm 2, such as trace(market, 2).")
    factor, ceiling = guarantee(run.market).factor, run[0].norm_squared
    found = []
    for number, group in groupby(run, lambda step: step.phase):
        if number:
            steps = list(group)
            path = (steps[0], *(move[-1] for move in moves(steps)))
            before, after = path[0].norm_squared, path[-1].norm_squared
            found.append(MeasuredPhase(number, len(path) - 1, before, after, ceiling, path))
            ceiling *= factor
    return tuple(found)
