"""A small solver for convex programs in which some totals are shared out, as budgets or supplies are."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

from ...model.errors import MarketError, quoted
from ...model.numbers import Number, exact
from ..arguments import instance

Point = dict[Any, float]
MOST_VARIABLES = 60
_MOST_MOVES = 20_000
_LEAST = 1e-9  # of its total. A variable stays above 0, where a logarithm is defined.
_NUDGE = 1e-7  # of its total, to measure a slope
_SHAPE = "{name: (total, {variable: limit})}"


class Top(NamedTuple):
    """The best `point`. A total's dual value is the rate at which the top would rise with more of it."""

    point: Point
    duals: Point


def climb(f: Callable[[Point], float], shares: Mapping[Any, tuple[Number, Mapping[Any, Number]]]) -> Top:
    """Maximise a smooth concave function in floats, by moving amounts to where its slope is steeper.

    Parameters:
        f: A function of {variable: amount}.
        shares: {name: (total, {variable: limit})}. Each total is shared among its own
            variables, within their limits.

    >>> from math import log
    >>> top = lesson.climb(lambda y: 3 * log(y["tea"]) + log(y["jam"]), {"Ann": (8, {"tea": 8, "jam": 8})})
    >>> round(top.point["tea"], 3), round(top.duals["Ann"], 3)
    (6.0, 0.5)
    """
    if not callable(f):
        raise MarketError(f"f: expected a function of {{variable: amount}}, found {quoted(f)}.")
    groups = {name: _group(name, share) for name, share in instance(shares, dict, "shares", _SHAPE).items()}
    if (size := sum(len(limits) for _, limits in groups.values())) > MOST_VARIABLES:
        raise MarketError(
            f"climb takes up to {MOST_VARIABLES} variables, not {size:,}. solve() takes any size."
        )
    y = {
        v: total * limit / sum(limits.values())
        for total, limits in groups.values()
        for v, limit in limits.items()
    }
    if len(y) < size:
        raise MarketError("shares: a variable may belong to only one total.")
    for _ in range(_MOST_MOVES):
        before = f(y)
        for total, limits in groups.values():
            _move(f, y, total, limits)
        if f(y) <= before:
            return Top(y, {name: _dual(f, y, *group) for name, group in groups.items()})
    raise MarketError(f"climb found no top in {_MOST_MOVES:,} moves. Is the function concave?")


def _group(name: Hashable, share: Any) -> tuple[float, Point]:
    if not isinstance(share, tuple | list) or len(share) != 2 or not isinstance(share[1], Mapping):
        raise MarketError(f"shares: expected {_SHAPE}, found {quoted(share)} for {quoted(name)}.")
    total = exact(share[0], f"total of {quoted(name)}")
    limits = {v: exact(limit, f"limit of {quoted(v)}") for v, limit in share[1].items()}
    if sum(limits.values()) < total or (limits and not (total and all(limits.values()))):
        raise MarketError(
            f"{quoted(name)}: the total and its limits must be above 0, and the limits must hold it."
        )
    return float(total), {v: float(min(limit, total)) for v, limit in limits.items()}


def _slopes(f: Callable[[Point], float], y: Point, total: float, variables: Point) -> Point:
    here, nudge = f(y), _NUDGE * total
    return {v: (f(y | {v: y[v] + nudge}) - here) / nudge for v in variables}


def _dual(f: Callable[[Point], float], y: Point, total: float, limits: Point) -> float:
    """The slope of the flattest variable that is in use."""
    slopes = _slopes(f, y, total, limits)
    return min((slopes[v] for v in limits if y[v] > 2 * _LEAST * total), default=0.0)


def _move(f: Callable[[Point], float], y: Point, total: float, limits: Point) -> None:
    """From the flattest variable that has something to the steepest that has room, as far as that gains."""
    slopes, least = _slopes(f, y, total, limits), _LEAST * total
    takers = [v for v in limits if y[v] < limits[v] - least]
    givers = [v for v in limits if y[v] > 2 * least]
    if not takers or not givers:
        return
    up, down = max(takers, key=slopes.__getitem__), min(givers, key=slopes.__getitem__)
    if slopes[up] <= slopes[down]:
        return

    def moved(amount: float) -> Point:
        return {up: y[up] + amount, down: y[down] - amount}

    amount = min(limits[up] - y[up], y[down] - least)
    while amount > least and f(y | moved(amount / 2)) > f(y | moved(amount)):
        amount /= 2
    y.update(moved(amount))
