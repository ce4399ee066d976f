"""Lesson 1: three ways to describe the clog shop, and what each one buys."""

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate

from matplotlib.axes import Axes

from ..experiments.arguments import instance
from ..files import load
from ..model.demand import demand
from ..model.errors import MarketError, unknown
from ..model.market import MONEY, Buyer, Market, Segment
from ..model.numbers import Number, brief, exact, in_dollars, total
from ..views.draw.still import Still, chart, still
from ..views.draw.theme import COLOURS
from ..views.labs.rates import rate_functions
from .exercise import Exercises, Feedback, number, numbers

__all__ = ["check", "rates", "spending", "utility"]

check = Exercises()
_MEN, _WOMEN = "men's clog", "women's clog"
_CLOG = load("clog")
_SHOP, _BARN = _CLOG.buyers
_MENS_PRICE = Fraction(3, 2)
_LOOKS = {
    _MEN: ("men's", "series1", ""),
    _WOMEN: ("women's", "series2", "\\\\"),
    MONEY: ("kept", "money", ".."),
}

# The shop's segments, given the women's price. A limit of 30 clicks is a limit of 30 × price dollars.
_KINDS: dict[str, tuple[str, Callable[[Fraction], list[Segment]]]] = {
    "linear": ("Linear: no limits", lambda _: [Segment(_MEN, 2), Segment(_WOMEN, 4)]),
    "concave": (
        "Concave: a limit in clicks",
        lambda price: [Segment(_MEN, 2), Segment(_WOMEN, 4, 30 * price)],
    ),
    "segments": ("Segments: limits in dollars", lambda _: list(_SHOP.segments)),
}


def _bundle(kind: str, price: Fraction) -> list[Fraction]:
    """Dollars on men's clicks, on women's, and kept, at this women's price. It must not be a tie."""
    market = Market(_CLOG.goods, [Buyer(_SHOP.name, _SHOP.budget, _KINDS[kind][1](price))])
    want = demand(market, {_MEN: _MENS_PRICE, _WOMEN: price})[_SHOP.name]
    return [want.most(j) for j in _LOOKS]


def spending(*kinds: str) -> Still:
    """Where the budget goes as the women's price rises, for a "linear", "concave" or "segments" shop."""
    for kind in kinds or [""]:
        if not isinstance(kind, str) or kind not in _KINDS:
            raise MarketError(unknown("kind of utility", kind, _KINDS))
    # A hair to each side of every half dollar, which is where the ties are.
    prices = [Fraction(k, 2) + Fraction(side, 1000) for k in range(11) for side in (-1, 1)][1:-1]

    def draw(*panels: Axes) -> None:
        shown = {}
        for axes, kind in zip(panels, kinds, strict=True):
            layers = list(zip(*(map(float, _bundle(kind, price)) for price in prices), strict=True))
            bands = axes.stackplot([float(price) for price in prices], *layers)
            for band, layer, (name, role, hatch) in zip(bands, layers, _LOOKS.values(), strict=True):
                colour = COLOURS[role][0]
                band.set(facecolor=(colour, 0.3), edgecolor=colour, hatch=hatch, linewidth=0)
                if any(layer):
                    shown[name] = band
            axes.set(title=_KINDS[kind][0], xlim=(0, 5), ylim=(0, 100), xlabel="price of a women's click, $")
        panels[0].set_ylabel("dollars of the budget")
        panels[-1].legend(shown.values(), shown, loc="center left", bbox_to_anchor=(1, 0.5), reverse=True)

    words = (
        f"How the shop's budget divides as the women's price rises. {'. '.join(_KINDS[k][0] for k in kinds)}."
    )
    return chart(draw, words, columns=len(kinds), width=min(880, 240 + 320 * len(kinds)), height=270)


def rates(buyer: Buyer) -> Still:
    """Her rate function for each good."""
    instance(buyer, Buyer, "buyer", 'a buyer, such as market.buyer("Clog shop")')
    return still(
        rate_functions(buyer), f"The segments of {buyer.name}: {'; '.join(map(str, buyer.segments))}."
    )


def utility(*prices: Number) -> Still:
    """The shop's utility from women's clicks at each price, against dollars and against clicks."""
    read = [exact(price, "price") for price in prices]
    if not read or not all(read):
        raise MarketError("price: give one or more prices, each above 0.")
    steps = [s for s in _SHOP.segments if s.good == _WOMEN]
    dollars = list(accumulate(map(_SHOP.value, steps), initial=Fraction(0)))

    def draw(left: Axes, right: Axes) -> None:
        for k, price in enumerate(read):
            gained = [0, *accumulate(float(_SHOP.value(s) * s.rate / price) for s in steps)]
            style, name = "o" + ("-", "--", ":")[k % 3], f"at {in_dollars(price)} a click"
            left.plot([float(x) for x in dollars], gained, style, label=name)
            right.plot([float(x / price) for x in dollars], gained, style)
        left.set(title="Utility, by money spent", xlabel="dollars on women's clicks", ylabel="utility")
        right.set(title="The same utility, by clicks bought", xlabel="women's clicks")
        left.legend()

    return chart(draw, "Utility against dollars, and against clicks. Each curve bends once.", 2, height=280)


@check.add
def _barn_bundle(answer: object) -> Feedback:
    want = demand(_CLOG, {_MEN: 3, _WOMEN: 2})[_BARN.name]
    return numbers(
        answer,
        {j: want.most(j) for j in _CLOG.goods},
        f"Its last dollar has a bang per buck of α = {brief(want.alpha)}.",
        "Rank the segments by rate ÷ price, not by rate, and fill them until the budget runs out.",
    )


@check.add
def _shop_utility(answer: object) -> Feedback:
    want = demand(_CLOG, {_MEN: "5/4", _WOMEN: 5})[_SHOP.name]
    forced = total(_SHOP.value(s) * want.bang_per_buck(s) for s in want.forced)
    rest = want.remainder * want.alpha
    return number(
        answer,
        forced + rest,
        f"{brief(forced)} comes from clicks, and {brief(rest)} from money kept.",
        "Find the bundle first. Each dollar then earns its segment's bang per buck.",
        {
            forced: "That is the utility of the clicks. Money that is kept has utility too.",
            sum(_SHOP.value(s) * s.rate for s in want.forced) + rest: "A rate is per click, not per dollar.",
        },
    )


@check.add
def _hat_shop(answer: object) -> Feedback:
    if not isinstance(answer, list | tuple):
        raise MarketError('give a list of segments, like [sv.Segment("hats", 5, 50)].')
    market = Market({"hats": 1}, [Buyer("Hat shop", 50, answer)])
    near = (edge + Fraction(side, 1000) for edge in (1, 3) for side in (-1, 1))
    for price in (Fraction(1, 2), Fraction(2), Fraction(4), *near, Fraction(10**9)):
        want, wish = demand(market, {"hats": price})["Hat shop"], 50 if price < 1 else 30 if price < 3 else 10
        if (spent := {want.least("hats"), want.most("hats")}) != {wish}:
            amount = " to ".join(f"{in_dollars(x)}" for x in sorted(spent))
            return Feedback(
                False, f"At ${float(price):,.10g} a click it spends {amount}, but wants to spend ${wish}."
            )
    return Feedback(
        True, "Your segments follow the rule at each price tried, and on both sides of each border."
    )
