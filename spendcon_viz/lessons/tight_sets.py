"""Lesson 4: the cuts of a network whose prices rise, and the search for x*.

Attributes:
    practice: the state before a rise, for the exercises on the search.
    crates: another, in a market whose supplies are not 1.
"""

from fractions import Fraction

from ..experiments.steps.cuts import Rise
from ..model.errors import MarketError
from ..model.market import Buyer, Market, Segment, a_market
from ..solver.run import trace
from ..solver.step import Step
from ..text.phrases import listing
from ..text.spelling import num
from ..text.table import Cell, Table
from ..views.draw.still import Still
from ..views.widgets.lab import Lab
from .exercise import ROUNDED, Exercises, Feedback, numbers, read, rounded, so_far
from .figures.cut_labs import all_lines, cut_lab, line_lab, x_range
from .figures.pictures import wide
from .raising_prices import picture

__all__ = ["check", "crates", "cut_lines", "every_set", "one_line", "picture", "practice", "turn_up"]

check = Exercises()

_PRACTICE = Market(
    {"apples": 1, "pears": 1, "plums": 1},
    [
        Buyer("Bakery", 9, [Segment("apples", 1), Segment("plums", 4)]),
        Buyer("Café", 13, [Segment("apples", 1, 2), Segment("pears", 3), Segment("plums", 3, 4)]),
        Buyer("Deli", 14, [Segment("pears", 4), Segment("plums", 1, 3)]),
    ],
)
practice = trace(_PRACTICE, 1).find("price_rise")[2].at(1)

_CRATES = Market(
    {"apples": 4, "pears": 2},
    [
        Buyer(
            "Bakery",
            24,
            [Segment("apples", 5, 7), Segment("apples", 4), Segment("pears", 3, 3), Segment("pears", 2)],
        ),
        Buyer("Café", 13, [Segment("apples", 6), Segment("pears", 8, 6)]),
    ],
)
_CRATES_RISE = trace(_CRATES, 1).find("price_rise")[3]
crates = _CRATES_RISE.at(1)


def turn_up(step: Step) -> Lab:
    """The active network with a max-flow and its min-cut, and a slider for x.

    Parameters:
        step: a price rise, or the step before one.

    >>> lesson.turn_up(lesson.practice)
    Run this cell to use the lab. Everything sells, and no set is tight.
    """
    rise = Rise(step)
    return cut_lab("x", rise.network, x_range(rise), start=Fraction(1))


def every_set(step: Step) -> Table:
    """The x at which each set of active goods would go tight.

    Parameters:
        step: a price rise, or the step before one, with at most 8 active goods.

    >>> print(*lesson.every_set(lesson.practice).rows[-1])
    apples, pears and plums 34 2 18 2
    """
    rise = Rise(step)
    rows: list[list[Cell]] = [[listing(S), *rise.totals(S), rise.tight_at(S)] for S in rise.sets()]
    return Table(["S", "best(S)", "a(S)", "p(S)", "tight at x ="], rows)


def cut_lines(step: Step, guesses: bool = False) -> Still:
    """Each set's cheapest cut, as a line in x.

    Parameters:
        step: a price rise, or the step before one, with at most 8 active goods.
        guesses: whether to mark every guess of the search, and not only x*.

    >>> lesson.cut_lines(lesson.practice)
    Cut capacities as lines in x. The source cut is the lowest until x = 1.5.
    """
    rise = Rise(step)
    words = f"Cut capacities as lines in x. The source cut is the lowest until x = {num(rise.probes[-1].x)}."
    return wide(all_lines(rise, guesses), words)


def one_line(step: Step) -> Lab:
    """The line that one max-flow reveals, with a slider for the x at which it is found.

    Parameters:
        step: a price rise, or the step before one.

    >>> lesson.one_line(lesson.practice)
    Run this cell to use the lab. At x = 4, $36 is unsold, ... meets the source cut at x = 2.
    """
    return line_lab(Rise(step))


@check.add
def _each_alone(answer: object) -> Feedback:
    rise = Rise(practice)
    return numbers(
        answer,
        {j: rise.tight_at([j]) for j in rise.goods},
        "The smallest of these is only an upper bound on x*: a larger set may go tight sooner.",
        "A buyer gives the smaller of her m and her edge's capacity. Add the allocated dollars before you divide.",
    )


@check.add
def _guesses(answer: object) -> Feedback:
    if not isinstance(answer, list | tuple) or not answer:
        raise MarketError('give the guesses as a list, like [5, "7/3"].')
    given, probes = [read(x) for x in answer if x is not ...], practice.tight_search()
    for k, (x, probe) in enumerate(zip(given, probes, strict=False)):
        if rounded(x, probe.x):
            return ROUNDED
        if x != probe.x:
            advice = (
                "Keep the goods on the side of s, and work out best(S) again from their edges alone."
                if k
                else "Start with all the goods, and remember a(S)."
            )
            return Feedback(False, f"Guess {k + 1} is too {'high' if x > probe.x else 'low'}. {advice}")
    if len(given) < len(probes):
        return so_far("The search goes on until a max-flow sells everything.")
    if len(given) > len(probes):
        return Feedback(
            False, "You went on too long. The search stops as soon as a max-flow sells everything."
        )
    return Feedback(True, f"The set of {listing(probes[-1].flow.network.source)} goes tight first.")


@check.add
def _crates(answer: object) -> Feedback:
    return numbers(
        answer,
        {"x": crates.tight_search()[-1].x, **_CRATES_RISE.prices},
        "The search works with worths, and x then multiplies the price of one crate just as it does the worth.",
        "p(S) is worth, which is price × supply. The last two numbers are prices for one crate.",
    )


@check.add
def _four_guesses(answer: object) -> Feedback:
    market = a_market(answer)
    if len(market.goods) != 4:
        return Feedback(False, f"Use four goods; this market has {len(market.goods)}.")
    searches = [rise.tight_search() for rise in trace(market, 1).find("price_rise")]
    longest = max(searches, key=len, default=())
    sizes = " → ".join(str(len(probe.flow.network.source)) for probe in longest) or "none"
    if len(longest) == len(market.goods):
        return Feedback(True, f"The number of goods in S goes {sizes}, so Lemma 12's bound can be reached.")
    return Feedback(
        False, f"In your longest search the size of S goes {sizes}. Each cut must shed just one good."
    )
