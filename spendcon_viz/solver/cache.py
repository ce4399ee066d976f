"""What the steps of one run have computed lately. Steps share it, and it does not grow with the run."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from operator import attrgetter
from typing import Any, TypeVar, cast

from ..model.market import Market
from .surplus import Balanced

T = TypeVar("T")
ROOM = 2_000_000  # values times the market's size: some tens of MB, and all of an 8 × 8 run
_AT_LEAST = 50  # all the values of a few steps


class Cache:
    """It forgets its oldest value when it is full, and is pickled empty."""

    def __init__(self, market: Market) -> None:
        self.market = market
        size = len(market.goods) + sum(1 + len(buyer.usable) for buyer in market.buyers)
        self.most = max(ROOM // size, _AT_LEAST)
        self.values: OrderedDict[Hashable, Any] = OrderedDict()
        self.balanced: Balanced | None = None  # the latest, from which the next surplus is found

    def keep(self, key: Hashable, value: T) -> T:
        self.values[key] = value
        if len(self.values) > self.most:
            self.values.popitem(last=False)
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        return Cache, (self.market,)


def depends_on(*parts: str) -> Callable[[Callable[[Any], T]], T]:
    """A step's property that is computed once for all steps that share these parts of their snapshots."""
    parts_of = attrgetter(*parts)

    def decorate(compute: Callable[[Any], T]) -> T:
        def read(step: Any) -> Any:
            key = compute, parts_of(step._snapshot)
            value = step._cache.values.get(key)
            return step._cache.keep(key, compute(step)) if value is None else value

        return cast(T, property(read, doc=compute.__doc__))

    return decorate
