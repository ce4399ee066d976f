"""The choice of route to an equilibrium."""

from importlib.util import find_spec

from ..model.errors import MarketError
from ..model.market import Market, a_market
from ..model.result import Result
from .run import equilibrium

FEW_SEGMENTS = 24  # up to here Algorithm 2 takes a few milliseconds, far less than loading numpy


def solve(market: Market, algorithm: int | str | None = None) -> Result:
    """Find a market's equilibrium exactly: the prices at which everything sells, and who buys what.

    The result has `prices`, `spending`, `quantities`, `kept`, `utilities` and `revenue`.

    Parameters:
        market: a `Market`.
        algorithm: 1 (§6), 2 (§10), or "convex", which guesses in floats and certifies in
            fractions. All give the same prices. None picks by the market's size.

    >>> sv.solve(sv.load("clog")).prices
    {"men's clog": 12/5, "women's clog": 4}
    """
    market = a_market(market)
    if algorithm is None:
        few = sum(len(buyer.usable) for buyer in market.buyers) <= FEW_SEGMENTS
        algorithm = 2 if few or not find_spec("numpy") else "convex"  # a browser's Python may have no numpy
    if type(algorithm) is int and algorithm in (1, 2):
        return equilibrium(market, algorithm)
    if isinstance(algorithm, str) and algorithm == "convex":
        from .convex.route import convex_route  # loads numpy

        return convex_route(market)
    raise MarketError(f'algorithm: expected 1, 2 or "convex", found {algorithm!r:.60}.')
