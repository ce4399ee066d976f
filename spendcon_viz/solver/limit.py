"""How much a trace may hold. The count is exact, so a market is refused on every machine or on none."""

from collections.abc import Iterator

from ..model.errors import MarketError
from ..model.market import Market
from .events import Event
from .state import State

MAX_ENTRIES = 40_000_000
# A large market's run is either very short, or far past any limit. A lower one tells which within seconds.
MAX_ENTRIES_IF_LARGE = 5_000_000
LARGE_NODES, LARGE_SEGMENTS = 1_500, 100_000


def within_limit(market: Market, state: State, events: Iterator[Event]) -> Iterator[Event]:
    """Pass `events` through. Each counts an entry for every good, buyer, edge and used segment of `state`."""
    nodes = len(market.goods) + len(market.buyers)
    segments = sum(len(buyer.usable) for buyer in market.buyers)
    most = MAX_ENTRIES_IF_LARGE if nodes > LARGE_NODES or segments > LARGE_SEGMENTS else MAX_ENTRIES
    entries = 0
    for steps, event in enumerate(events, 1):
        entries += nodes + len(state.edges) + len(state.used)
        if entries > most:
            raise MarketError(
                f"trace: this run is too long to keep. Its first {steps:,} steps already list over {most:,} "
                "goods, buyers and segments, which is the limit for a market of this size. "
                "Use solve, which finds the same prices without keeping steps."
            )
        yield event
