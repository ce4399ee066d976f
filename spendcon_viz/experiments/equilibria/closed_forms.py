"""Prices as exact functions of one parameter t.

At an equilibrium each segment is empty, full, or an edge of a forest that fixes all prices and flows.
While that structure lasts, each of its prices and conditions has the form (a + bt)/(c + dt): t touches one
tree only, and splits it into a part that scales with t and a part that does not. So the structure lasts
for an interval whose ends solve linear equations, and a breakpoint is never irrational. There are finitely
many structures, and they are collected until their intervals leave no gap.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from math import lcm
from typing import Any, NamedTuple

from ...model.demand import Prices
from ...model.errors import MarketError
from ...model.frozen_dict import Frozen
from ...model.numbers import Number, Q, exact, fraction, rational
from ...text.digits import brief
from ...text.progress import progress
from ...text.signatures import plain_signature
from ...text.table import Table, Tabular
from ..arguments import instance
from .perturb import Parameter
from .structure import Structure


class Formula(NamedTuple):
    """(a + bt)/(c + dt), with c + d = 1 so that equal functions compare equal."""

    a: Fraction
    b: Fraction
    c: Fraction
    d: Fraction

    def __call__(self, t: Any) -> Any:
        return (self.a + self.b * t) / (self.c + self.d * t)

    def __str__(self) -> str:
        scale = lcm(*(k.denominator for k in self))
        a, b, c, d = (int(k * scale) for k in self)
        top, bottom = _linear(a, b), _linear(c, d)
        if bottom == "1":
            return top
        return f"{f'({top})' if a and b else top}/{f'({bottom})' if d and bottom != 't' else bottom}"


def _linear(a: int, b: int) -> str:
    terms = sorted(
        [(b, "t" if abs(b) == 1 else f"{abs(b)}t"), (a, str(abs(a)))], key=lambda term: term[0] < 0
    )
    return " ".join(f"{'+' if k > 0 else '−'} {text}" for k, text in terms if k).removeprefix("+ ") or "0"


class Piece(NamedTuple):
    """Each good's price per unit for t from `low` to `high`, both included."""

    low: Fraction
    high: Fraction
    formulas: Mapping[str, Formula]


@plain_signature
@dataclass(frozen=True, repr=False)
class ClosedForm(Tabular):
    """Every equilibrium price as an exact function of one number t of the market, piece by piece.

    Attributes:
        expressions, symbol: {good: sympy Piecewise}, and the t in them.
        breakpoints: the values of t at which some price changes its formula.
        parameter, span, pieces: what t is, its range, and the formulas between breakpoints.

    >>> from spendcon_viz.lessons import uniqueness as lesson
    >>> budget = lesson.parameter(sv.load("clog"), "budget", "Shoe barn")
    >>> print(*lesson.closed_form(budget, 100, 150).breakpoints)
    132
    """

    parameter: Parameter
    pieces: tuple[Piece, ...]

    @property
    def span(self) -> tuple[Fraction, Fraction]:
        """The range of t that the pieces cover."""
        return self.pieces[0].low, self.pieces[-1].high

    @cached_property
    def breakpoints(self) -> tuple[Fraction, ...]:
        """Where one piece gives way to the next."""
        return tuple(piece.low for piece in self.pieces[1:])

    def prices(self, t: Number) -> Prices:
        """The exact prices at one value of t, read from the formulas without solving.

        Parameters:
            t: a number within `span`.

        >>> from spendcon_viz.lessons import uniqueness as lesson
        >>> supply = lesson.parameter(sv.load("tight_set"), "supply", good="pears")
        >>> lesson.closed_form(supply).prices(2)
        {'apples': 2, 'pears': 5/2}
        """
        t, (low, high) = rational(t, self.parameter.label), self.span
        if not low <= t <= high:
            raise MarketError(
                f"{self.parameter.label}: {brief(t)} is not from {brief(low)} to {brief(high)}."
            )
        return Frozen((j, f(t)) for j, f in self.pieces[bisect_left(self.breakpoints, t)].formulas.items())

    @property
    def symbol(self) -> Any:
        """The t of `expressions`, which is sympy.Symbol("t")."""
        import sympy

        return sympy.Symbol("t")

    @cached_property
    def expressions(self) -> Mapping[str, Any]:
        """Each good's price as a sympy Piecewise."""
        import sympy

        def cases(good: str) -> Iterator[tuple[Any, Any]]:
            for formula, group in groupby(self.pieces, lambda piece: piece.formulas[good]):
                same = list(group)
                yield sympy.factor(formula(t)), (t >= same[0].low) & (t <= same[-1].high)

        t = self.symbol
        return Frozen((j, sympy.Piecewise(*cases(j))) for j in self.parameter.market.goods)

    def parts(self) -> Iterator[Table | str]:
        yield f"Prices per unit, where t is the {self.parameter.label}."
        yield Table(
            ["from t", "to t", *self.parameter.market.goods],
            [[low, high, *map(str, formulas.values())] for low, high, formulas in self.pieces],
        )


def closed_form(parameter: Parameter, low: Number | None = None, high: Number | None = None) -> ClosedForm:
    """Find every equilibrium price as an exact formula in one number of the market.

    The answer has `expressions` for sympy, `breakpoints`, and `prices(t)`.

    Parameters:
        parameter: the number to vary, from `lesson.parameter`.
        low, high: its range. By default from a quarter of its value to three times it, as far
            as the market stays valid.

    >>> supply = lesson.parameter(sv.load("tight_set"), "supply", good="pears")
    >>> lesson.closed_form(supply, 1, 4).prices(4)
    {'apples': 2, 'pears': 5/4}
    """
    instance(parameter, Parameter, "parameter", 'one such as parameter(market, "supply", good="apples")')
    low = parameter.span[0] if low is None else exact(low, "low")
    high = parameter.span[1] if high is None else exact(high, "high")
    if low >= high:
        raise MarketError(f"{parameter.label}: low ({brief(low)}) must be below high ({brief(high)}).")
    for end in (low, high):  # a market that is valid at both ends is valid between them
        parameter.apply(end)
    found = sorted(progress(_cover(parameter, low, high), "Pieces so far"), key=lambda piece: piece.low)
    groups = (list(group) for _, group in groupby(found, lambda piece: piece.formulas))
    return ClosedForm(parameter, tuple(same[0]._replace(high=same[-1].high) for same in groups))


def _cover(parameter: Parameter, low: Fraction, high: Fraction) -> Iterator[Piece]:
    gaps = [(low, high)]
    while gaps:
        low, high = gaps.pop()
        inside = ((low + high) / 2).limit_denominator(int(4 / (high - low)) + 1)
        piece = _piece(Structure(parameter, inside), low, high)
        gaps += [(a, b) for a, b in [(low, piece.low), (piece.high, high)] if a < b]
        if piece.low < piece.high:  # a tie can give a structure that holds at one point only
            yield piece


def _piece(structure: Structure, low: Fraction, high: Fraction) -> Piece:
    """The structure's formulas, and as much of the range as keeps all its slacks at 0 or more."""
    prices, slacks = zip(*(structure.at(Q(t)) for t in (1, 2, 3)), strict=True)
    for values in zip(*slacks, strict=True):
        a, b, _, _ = _through(*values)
        if b > 0:
            low = max(low, fraction(-a / b))
        elif b < 0:
            high = min(high, fraction(-a / b))
    formulas = ((j, Formula(*map(fraction, _through(*(p[j] for p in prices))))) for j in prices[0])
    return Piece(low, high, Frozen(formulas))


def _through(y1: Q, y2: Q, y3: Q) -> tuple[Q, Q, Q, Q]:
    """The coefficients of the one Formula that has these values at t = 1, 2 and 3."""
    growth = (y2 - y1) / (y3 - y2) if y3 != y2 else Q(1)  # the denominator at 3, given that it is 1 at 1
    b, d = (y3 * growth - y1) / 2, (growth - 1) / 2
    return y1 - b, b, 1 - d, d
