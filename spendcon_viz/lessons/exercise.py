"""Checking a student's answer, and saying what is off."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from typing import Any
from unicodedata import combining, normalize

from ..model.errors import MarketError, quoted, unknown
from ..model.numbers import rational
from ..model.table import listing

_MARKS = {True: ("✓ Right.", "#009e73"), False: ("✗ Not yet.", "#d55e00"), None: ("… Your turn.", "#8d97a3")}


@dataclass(frozen=True, repr=False)
class Feedback:
    """`right` is None while the exercise is unanswered."""

    right: bool | None
    words: str

    def __bool__(self) -> bool:
        return bool(self.right)

    def __repr__(self) -> str:
        return f"{_MARKS[self.right][0]} {self.words}"

    def _repr_html_(self) -> str:
        mark, colour = _MARKS[self.right]
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" role="status" style="border-left:4px solid {colour};'
            f'background:{colour}1f;padding:.5em .8em"><b>{mark}</b> {escape(self.words)}</div>'
        )


ROUNDED = Feedback(False, 'That is very close. Give exact values, as fractions such as "7/3".')
Judge = Callable[[Any], Feedback]


class Exercises:
    """A lesson's `check(name, answer)`. Each exercise is a function that computes the truth and judges."""

    def __init__(self) -> None:
        self._judges: dict[str, Judge] = {}

    def add(self, judge: Judge) -> Judge:
        self._judges[judge.__name__.lstrip("_")] = judge
        return judge

    def __call__(self, name: str, answer: object) -> Feedback:
        if not isinstance(name, str) or name not in self._judges:
            raise MarketError(unknown("exercise", name, self._judges))
        if _blank(answer):
            return Feedback(None, "Put your answer in place of the three dots, and run the cell again.")
        try:
            return self._judges[name](answer)
        except MarketError as error:
            return Feedback(False, str(error)[:1].upper() + str(error)[1:])


def _blank(answer: object) -> bool:
    parts = (
        answer.values()
        if isinstance(answer, dict)
        else answer
        if isinstance(answer, list | tuple | set)
        else ()
    )
    return answer is ... or any(map(_blank, parts))


def read(answer: object, place: str = "your answer") -> Fraction:
    """A student's number. Python turns 7/3 into a float, which is read as the fraction that was typed."""
    value = rational(answer.strip().removeprefix("$") if isinstance(answer, str) else answer, place)
    simple = value.limit_denominator(10**6)
    return simple if isinstance(answer, float) and float(simple) == answer else value


def rounded(given: Fraction, truth: Fraction) -> bool:
    """Whether this looks like the right answer in too few decimals, which is no slip of reasoning."""
    return 0 < abs(given - truth) <= truth / 100 and given.denominator > 1


def number(
    answer: object, truth: Fraction, why: str, nudge: str, slips: Mapping[Fraction, str] = {}
) -> Feedback:
    """`why` follows a right answer and `nudge` a wrong one, unless it is one of the likely `slips`."""
    given = read(answer)
    if given == truth:
        return Feedback(True, why)
    if given in slips:
        return Feedback(False, slips[given])
    if rounded(given, truth):
        return ROUNDED
    return Feedback(False, f"That is too {'high' if given > truth else 'low'}. {nudge}")


def numbers(answer: object, truth: Mapping[str, Fraction], why: str, nudge: str) -> Feedback:
    """A number for each name, such as a price for each good. A name that is left out counts as 0."""
    if not isinstance(answer, Mapping):
        raise MarketError(f"give a number for each name, like {{{quoted(next(iter(truth)))}: 1}}.")
    given = dict.fromkeys(truth, Fraction(0))
    given |= {_known(name, truth): read(value, quoted(name)) for name, value in answer.items()}
    off = [
        f"{name} is too {'high' if given[name] > t else 'low'}"
        for name, t in truth.items()
        if given[name] != t and not rounded(given[name], t)
    ]
    if off:
        return Feedback(False, f"Your number for {listing(off)}. {nudge}")
    return Feedback(True, why) if given == truth else ROUNDED


def names(answer: object, truth: Collection[str], among: Collection[str], why: str, nudge: str) -> Feedback:
    """A set of names out of `among`, in any order."""
    if not isinstance(answer, str | list | tuple | set | frozenset):
        raise MarketError(f"give a list of names, like [{quoted(next(iter(among)))}].")
    given = {_known(name, among) for name in (answer.split(",") if isinstance(answer, str) else answer)}
    if extra := [name for name in among if name in given and name not in truth]:
        return Feedback(False, f"Leave out {listing(extra)}. {nudge}")
    return Feedback(False, f"Something is missing. {nudge}") if given != set(truth) else Feedback(True, why)


def choice(answer: object, truth: Collection[str], replies: Mapping[str, str]) -> Feedback:
    """One of the options in `replies`, which says for each why it is right or wrong."""
    given = _known(answer, replies)
    return Feedback(given in truth, replies[given])


def _known(name: object, among: Collection[str]) -> str:
    def plain(text: object) -> str:
        bare = "".join(c for c in normalize("NFD", str(text)) if not combining(c))  # Cafe will do for Café
        return " ".join(bare.replace("_", " ").replace("’", "'").casefold().split())

    for known in among:
        if plain(known) == plain(name):
            return known
    raise MarketError(unknown("name", name, among))
