"""The state at one step, stored so that steps share all that did not change."""

from copy import copy
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from ..model.network import Edge, Nodes
from ..model.numbers import Q
from .state import Bid, State

K = TypeVar("K")
V = TypeVar("V")


@dataclass(frozen=True, eq=False, slots=True)
class Packed(Generic[K, V]):
    """A dictionary as two tuples, which are smaller. It is hashed by identity, so it is a quick key."""

    keys: tuple[K, ...]
    values: tuple[V, ...]

    def unpack(self) -> dict[K, V]:
        return dict(zip(self.keys, self.values, strict=True))


class Snapshot(NamedTuple):
    """What moves change in a `State`. `state` is kept for the rest: the supplies and the bids."""

    state: State
    active: Nodes
    price: Packed[str, Q]
    alpha: Packed[str, Q]
    leftover: Packed[str, Q]
    allocated: Packed[str, Q]
    used: Packed[Bid, Q]
    edges: Packed[Edge, Bid]

    def restore(self) -> State:
        """A new `State` with these values."""
        state = copy(self.state)
        state.active = self.active
        for name in _DICTIONARIES:
            setattr(state, name, getattr(self, name).unpack())
        return state


_DICTIONARIES = ("price", "alpha", "leftover", "allocated", "used", "edges")


def snapshot(state: State, before: Snapshot | None = None) -> Snapshot:
    """A copy that later moves leave alone. It shares with `before` whatever is equal."""
    packed = [_pack(getattr(state, name), getattr(before, name, None)) for name in _DICTIONARIES]
    return Snapshot(before.state if before else state, state.active, *packed)


def _pack(mapping: dict[K, V], before: Packed[K, V] | None) -> Packed[K, V]:
    """Order counts, because the order of the edges decides which of several balanced flows is found."""
    keys, values = tuple(mapping), tuple(mapping.values())
    if before is None or keys != before.keys:
        return Packed(keys, values)
    return before if values == before.values else Packed(before.keys, values)
