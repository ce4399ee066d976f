"""What a source says, and how the options of `load` complete it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction

from ..model.errors import MarketError, quoted
from ..model.market import MONEY, Buyer, Market, Segment
from ..model.numbers import total
from ..text.phrases import listing
from ..text.spelling import spell, usd
from .names import fold
from .source import MAX_FAULTS, refuse

UNREAD = Fraction(1)  # stands in for a cell at fault, so that reading goes on to the other faults


@dataclass
class Draft:
    """A market before it is checked. A supply or budget of None is one that the source leaves open."""

    goods: dict[str, Fraction | None] = field(default_factory=dict)
    budgets: dict[str, Fraction | None] = field(default_factory=dict)
    segments: dict[str, list[Segment]] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)  # where each buyer is in the source
    sheet: str = ""
    budget_column: str = ""
    budgets_follow: bool = False  # whether the caller gives budgets
    description: str = ""
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @contextmanager
    def checking(self, place: str) -> Iterator[None]:
        """Keep a fault from inside for later, and go on."""
        try:
            yield
        except MarketError as error:
            self.faults.append(f"{place}: {error}")
            if len(self.faults) > MAX_FAULTS:
                refuse(self.faults)

    def add_buyer(self, name: str, budget: Fraction | None, segments: list[Segment], place: str) -> None:
        if name in self.budgets:
            self.faults.append(f"{place}: buyer {quoted(name)} is listed twice; names must differ.")
        self.budgets[name], self.segments[name], self.places[name] = budget, segments, place

    def add_money(self, rate: Fraction) -> None:
        """Give unlimited money at this rate to the buyers who have no money segments."""
        for segments in self.segments.values():
            if all(s.good != MONEY for s in segments):
                segments.append(Segment(MONEY, rate))

    def fill_budgets(self) -> None:
        """A source may leave out all the budgets, but not just some."""
        missing = [i for i, budget in self.budgets.items() if budget is None]
        if len(missing) == len(self.budgets):
            self.notes.append("No budgets are given, so each is 1.")
        else:
            self.faults += [
                f"{self.places[i]}{self.budget_column}: buyer {quoted(i)} has no budget, though others have."
                for i in missing
            ]
        self.budgets |= dict.fromkeys(missing, Fraction(1))

    def count_queries(self, log: str) -> None:
        """Set each supply to the number of lines in `log` that name the good."""
        folded = {fold(j): j for j in self.goods}
        supplies: Counter[str] = Counter()
        unsold: Counter[str] = Counter()
        for line, count in Counter(log.split("\n")).items():
            key = fold(line)
            # A spreadsheet puts quotes round a line that holds a comma or a quote.
            bare = key[1:-1].replace('""', '"') if key.startswith('"') and key.endswith('"') else key
            if good := line if line in self.goods else folded.get(key) or folded.get(bare):
                supplies[good] += count
            elif key:
                unsold[key] += count
        if not supplies:
            raise MarketError("no line names a good of the market. The log must hold one query a line.")
        if any(b not in (None, 1) for b in self.goods.values()):
            self.notes.append("The query log replaces the supplies in the market's file.")
        if unsold:
            some = listing(quoted(query) for query, _ in unsold.most_common())
            self.notes.append(f"Nobody bids on {unsold.total():,} of the queries in the log: {some}.")
        if absent := [quoted(j) for j in self.goods if j not in supplies]:
            self.notes.append(f"Left out, with no supply because no query asks for it: {listing(absent)}.")
        self._keep({j: Fraction(supplies[j]) for j in self.goods if j in supplies})

    def _keep(self, goods: dict[str, Fraction | None]) -> None:
        gone, self.goods, lowered = self.goods.keys() - goods.keys(), goods, []
        for i, before in self.segments.items() if gone else []:
            self.segments[i], budget = (
                [s for s in before if s.good not in gone],
                self.budgets[i] or Fraction(0),
            )
            # A buyer who was short before the log was read has a fault that must be reported.
            if (room := _room(self.segments[i], budget)) < budget <= _room(before, budget):
                self.budgets[i] = room
                lowered.append(quoted(i))
        if lowered:
            self.notes.append(f"Budget lowered to what the remaining goods can take: {listing(lowered)}.")

    def market(self) -> Market:
        buyers = []
        for i, segments in self.segments.items():
            with self.checking(self.places[i]):
                buyers.append(buyer := Buyer(i, self.budgets[i] or 0, segments))
                if (room := _room(segments, buyer.budget)) < buyer.budget:
                    raise MarketError(_cannot_spend(buyer, room))
        self.faults += [
            f"good {quoted(j)}, supply: it is 0. Give a supply, or remove the good."
            for j, b in self.goods.items()
            if b == 0
        ]
        refuse(self.faults)
        if unstated := [quoted(j) for j, b in self.goods.items() if b is None]:
            which = "any good" if len(unstated) == len(self.goods) else listing(unstated)
            self.notes.append(f"No supply is given for {which}, so it is 1.")
        supplies = {j: 1 if b is None else b for j, b in self.goods.items()}
        return Market(supplies, buyers, description=self.description, notes=self.notes)


def _room(segments: Iterable[Segment], budget: Fraction) -> Fraction:
    """How much of the budget the segments can take, or more if that is all of it."""
    values = []
    for s in segments:
        if s.rate and s.value is None:
            return budget
        values.append(s.value if s.rate else None)
    return total(filter(None, values))


def _cannot_spend(buyer: Buyer, room: Fraction) -> str:
    keep = "let buyers keep money, with money_rate=1 or --money-rate 1."
    if any(s.good == MONEY for s in buyer.segments):  # then that option passes her by
        keep = f'give her "{MONEY}" a positive rate and no limit.'
    if not any(s.rate for s in buyer.segments):
        return f"buyer {quoted(buyer.name)} has no rate above 0, so she cannot spend her budget. Remove her, or {keep}"
    return spell(
        f"buyer {quoted(buyer.name)}: her segments with a positive rate add up to {usd(room)}, less than "
        f"her budget of {usd(buyer.budget)}. Raise a spending limit, lower the budget, or {keep}",
        decimals=False,
    )
