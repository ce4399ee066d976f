"""Fisher markets with spending constraint step utilities (§2)."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from ..text.digits import brief
from ..text.phrases import listing
from ..text.spelling import spell, usd
from ..text.table import Cell, Table, Tabular
from .errors import MarketError, quoted, unknown
from .frozen_dict import Frozen
from .numbers import Number, exact, total

T = TypeVar("T")
MONEY = "money"  # the paper's good 0
MAX_NAME = 300
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def _name(name: object, what: str) -> str:
    if not isinstance(name, str) or not name.strip():
        raise MarketError(f"a {what}'s name must be text and not empty; found {quoted(repr(name))}.")
    if len(name) > MAX_NAME:
        raise MarketError(f"{what} {quoted(name)}: the name is longer than {MAX_NAME} characters.")
    if _UNPRINTABLE.search(name):
        raise MarketError(f"{what} {quoted(repr(name))}: the name holds a line break or control character.")
    return name


def _listed(items: Iterable[T], place: str) -> tuple[T, ...]:
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise MarketError(f"{place}: expected a list, found {quoted(items)}.")
    return tuple(items)


@dataclass(frozen=True, init=False, slots=True)
class Segment:
    """A buyer's wish for one good: so much utility a unit, for up to so many dollars (§2).

    Parameters:
        good: the good's name, or "money" for money that she keeps.
        rate: the utility of one unit. A number may be written 2, 0.5 or "7/3".
        value: the spending limit, in dollars. None is no limit.

    >>> sv.Segment("tea", rate=4, value=2)
    tea (rate 4, $2)
    """

    good: str
    rate: Fraction
    value: Fraction | None

    def __init__(self, good: str, rate: Number, value: Number | None = None) -> None:
        place = f"segment for {quoted(_name(good, 'good'))}"
        object.__setattr__(self, "good", good)
        object.__setattr__(self, "rate", exact(rate, f"{place}, rate"))
        object.__setattr__(self, "value", None if value is None else exact(value, f"{place}, value"))

    def __str__(self) -> str:
        limit = "no limit" if self.value is None else spell(usd(self.value), decimals=False)
        return f"{self.good} (rate {brief(self.rate)}, {limit})"

    __repr__ = __str__


@dataclass(frozen=True, init=False)
class Buyer:
    """Someone with a budget, and segments that say what she would spend it on (§2).

    Parameters:
        name: what tables and pictures call her.
        budget: her dollars, the paper's e(i).
        segments: a list of `Segment`, in any order.

    Attributes:
        usable: the segments that she could ever spend on.

    >>> ann = sv.Buyer("Ann", 6, [sv.Segment("tea", 4, 2), sv.Segment("cake", 1)])
    >>> ann.segments
    (tea (rate 4, $2), cake (rate 1, no limit))
    """

    name: str
    budget: Fraction
    segments: tuple[Segment, ...]

    def __init__(self, name: str, budget: Number, segments: Iterable[Segment]) -> None:
        place = f"buyer {quoted(_name(name, 'buyer'))}"
        segments = _listed(segments, f"{place}, segments")
        vars(self).update(name=name, budget=exact(budget, f"{place}, budget"), segments=segments)
        for s in self.segments:
            if not isinstance(s, Segment):
                raise MarketError(f"{place}: expected Segment(good, rate, value), found {quoted(s)}.")

    def value(self, segment: Segment) -> Fraction:
        """The most dollars that she would spend on a segment: the paper's value(s).

        Parameters:
            segment: one of hers. If it has no limit, the answer is her budget.

        >>> tea = sv.Segment("tea", 1)
        >>> print(sv.Buyer("Ann", 6, [tea]).value(tea))
        6
        """
        return self.budget if segment.value is None else segment.value

    @cached_property
    def usable(self) -> tuple[Segment, ...]:
        """The segments that she could ever spend on. Two with one good and rate count as one."""
        merged: dict[tuple[str, tuple[int, int]], Segment] = {}
        for s in self.segments:
            if self.budget and s.rate and self.value(s):
                key = (s.good, s.rate.as_integer_ratio())
                if twin := merged.get(key):
                    both = None if s.value is None or twin.value is None else s.value + twin.value
                    s = Segment(s.good, s.rate, both)
                merged[key] = s
        return tuple(merged.values())


@dataclass(frozen=True, init=False, repr=False)
class Market(Tabular):
    """Goods for sale, and the buyers who want them (§2).

    Each buyer's segments must have room for her whole budget, so that an equilibrium exists
    (Theorem 1).

    Parameters:
        goods: {name: supply}.
        buyers: a list of `Buyer`.
        description: a line about the market. Like `notes`, it does not count in ==.
        notes: sentences on what was assumed or left out.

    Attributes:
        wanted: the goods that have a potential buyer. The others cost 0.

    >>> market = sv.Market({"tea": 4}, [sv.Buyer("Ann", 10, [sv.Segment("tea", 1)])])
    >>> sv.solve(market).prices
    {'tea': 5/2}
    """

    goods: Mapping[str, Fraction]
    buyers: tuple[Buyer, ...]
    description: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)

    def __init__(
        self,
        goods: Mapping[str, Number],
        buyers: Iterable[Buyer],
        *,
        description: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        if not isinstance(description, str):
            raise MarketError(f"description: expected text, found {quoted(description)}.")
        supplies, notes = _supplies(goods), _listed(notes, "notes")
        order = {good: k for k, good in enumerate([*supplies, MONEY])}
        checked: dict[str, Buyer] = {}
        for buyer in _listed(buyers, "buyers"):
            if not isinstance(buyer, Buyer):
                raise MarketError(f"buyers: expected Buyer(name, budget, segments), found {quoted(buyer)}.")
            if buyer.name in checked:
                raise MarketError(f"buyer {quoted(buyer.name)} is listed twice; names must differ.")
            checked[buyer.name] = _checked(buyer, order)
        if not checked:
            raise MarketError("buyers: a market needs at least one buyer.")
        vars(self).update(goods=supplies, buyers=tuple(checked.values()), description=description)
        if free := [quoted(good) for good in supplies if good not in self.wanted]:
            notes = [*notes, f"Nobody wants {listing(free)}, so the price is 0."]
        vars(self)["notes"] = tuple(dict.fromkeys(notes))

    @cached_property
    def wanted(self) -> Mapping[str, Fraction]:
        """The goods that have a potential buyer, with their supplies. The others cost 0."""
        bid_on = {s.good for buyer in self.buyers for s in buyer.usable}
        return Frozen((good, supply) for good, supply in self.goods.items() if good in bid_on)

    def buyer(self, name: str) -> Buyer:
        """Look a buyer up by her name.

        Parameters:
            name: as the market spells it.

        >>> print(sv.load("clog").buyer("Shoe barn").budget)
        100
        """
        if not isinstance(name, str) or name not in self._by_name:
            raise MarketError(unknown("buyer", name, self._by_name))
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, Buyer]:
        return {buyer.name: buyer for buyer in self.buyers}

    def parts(self) -> Iterator[Table | str]:
        yield from filter(None, [self.description])
        yield Table(["good", "supply"], list(self.goods.items()))
        rows: list[list[Cell]] = []
        for buyer in self.buyers:
            if not buyer.segments:
                rows.append([buyer.name, buyer.budget, None, None, None])
            for k, s in enumerate(buyer.segments):
                who: list[Cell] = [None, None] if k else [buyer.name, buyer.budget]
                rows.append([*who, s.good, s.rate, "no limit" if s.value is None else s.value])
        yield Table(["buyer", "budget $", "good", "rate", "spending limit $"], rows)
        yield from self.notes


def a_market(market: object) -> Market:
    """The argument, if it is a Market. The usual slip is to pass a market's name."""
    if not isinstance(market, Market):
        raise MarketError(f"market: expected a Market, found {quoted(market)}. load() reads one.")
    return market


def _supplies(goods: Mapping[str, Number]) -> Frozen[str, Fraction]:
    if not isinstance(goods, Mapping):
        raise MarketError('goods: expected names with supplies, like {"apples": 10, "pears": 1}.')
    supplies = Frozen((_name(j, "good"), exact(b, f"good {quoted(j)}, supply")) for j, b in goods.items())
    if not supplies:
        raise MarketError("goods: a market needs at least one good.")
    if MONEY in supplies:
        raise MarketError(f'goods: "{MONEY}" stands for money that a buyer keeps; do not list it as a good.')
    for good, supply in supplies.items():
        if not supply:
            raise MarketError(f"good {quoted(good)}, supply: it is 0. Give a supply, or remove the good.")
    return supplies


def _checked(buyer: Buyer, order: Mapping[str, int]) -> Buyer:
    """The buyer with her segments in the order of the goods, best rate first."""
    place = f"buyer {quoted(buyer.name)}"
    for s in buyer.segments:
        if s.good not in order:
            raise MarketError(f"{place}: {unknown('good', s.good, order)}")
    segments = sorted(
        buyer.segments, key=lambda s: (-order[s.good], s.rate, s.value is None, s.value or 0), reverse=True
    )
    buyer = Buyer(buyer.name, buyer.budget, segments)
    unlimited = any(s.value is None for s in buyer.usable)
    if not unlimited and (room := total(map(buyer.value, buyer.usable))) < buyer.budget:
        raise MarketError(
            f"{place}: her segments with a positive rate add up to {usd(room)}, less than her budget "
            f"of {usd(buyer.budget)}. Raise a spending limit, leave one out for no limit, lower the budget, "
            f'or add a "{MONEY}" segment so that she can keep the other {usd(buyer.budget - room)}.'
        )
    return buyer
