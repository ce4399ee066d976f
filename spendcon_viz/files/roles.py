"""The part that a column plays: by its header's words, or because the user says so."""

import json
import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from ..model.errors import MarketError, quoted, unknown
from .names import clean, fold
from .source import refuse

Columns = Mapping[str, str | int | Sequence[str | int]]

ROLES = ("buyer", "good", "rate", "value", "budget", "supply", "ignore")
BUYER_OR_GOOD = ("student", "participant", "company", "firm", "campaign")  # a matrix may sell student tickets
ROW_NUMBERS = ("id", "index", "no", "#", "unnamed0")
# What `naming` writes.
NAMING = re.compile(
    r'columns=(\{"\w+": (?:"[^"]*"|\[(?:"[^"]*",? ?)+\])\}) or(?: --column \w+=(?:"[^"]*"|\w+))+'
)
CASH = re.compile(r"(money|cash|funds)\W*(\(.*\))?|.*budget.*")

# An "id" column names the buyers only if there is no "buyer" column.
_ALIASES = {
    "buyer": "buyer, advertiser, bidder, agent, customer, consumer, person, player, user, respondent, name",
    "id": ", ".join(["id, index, no, #, unnamed 0, timestamp, email address", *BUYER_OR_GOOD]),
    "good": "good, keyword, key word, item, product, query, search term, commodity",
    "rate": "rate, bid, bid value, bid amount, bid price, max bid, utility, valuation, cpc, max cpc",
    "value": "value, limit, cap, spending limit, spend limit, spend cap, max spend, segment value",
    "budget": "budget, daily budget, weekly budget, monthly budget, total budget, income, endowment, wealth",
    "supply": "supply, supplies, total supply, quantity, qty, stock, units, volume, search volume, impressions",
}
_WORDS = {alias.replace(" ", ""): role for role, names in _ALIASES.items() for alias in names.split(", ")}
_NUMBER = re.compile(r"(?:column )?([1-9]\d{0,6})")
_UNIT = re.compile(
    r"^(what( i|.)s )?your (?=name|budget)"
    r"|\(.*\)|\[.*\]|\b(in )?(usd|eur|gbp|dollars|euros)\b|\bper (unit|click)\b|[^\w#]"
)


def word(header: str) -> str:
    """A header without its case, spacing or unit."""
    return _UNIT.sub("", fold(header[:200].replace("_", " ")))


def role(header: str) -> str | None:
    """The part that a header's words suggest."""
    key = word(header)
    if _WORDS.get(re.sub("(id|no|number|#)$", "", key)) in ("buyer", "id") and key not in _WORDS:
        return "id"
    if (of := _WORDS.get(re.sub("(name|id)$", "", key))) in ("buyer", "id", "good"):
        return of
    return _WORDS.get(key) or _WORDS.get(key.removesuffix("s"))


def misspelt(header: str) -> str | None:
    """The role of the known header that this one nearly is."""
    close = get_close_matches(key := word(header), _WORDS, n=1, cutoff=0.78)
    return _WORDS[close[0]] if close and len(key) <= len(close[0]) + 3 else None


def chosen(columns: Columns, header: list[str]) -> dict[int, str]:
    """The role of each column that the user has named, by its header or by its number from 1."""
    found: dict[int, str] = {}
    faults = []
    for part, given in columns.items():
        names = _names(given)
        if part not in ROLES:
            faults.append(unknown("role", part, ROLES))
        elif len(names) > 1 and part != "ignore" and (part != "rate" or "good" in columns):
            faults.append(f"only one column can give the {part}.")
        for name in names:
            try:
                if found.setdefault(_find(name, header), part) != part:
                    faults.append(f"{quoted(name)} is given two roles.")
            except MarketError as error:
                faults.append(str(error))
    refuse([f"columns: {fault}" for fault in faults])
    return found


def named_headers(columns: Columns) -> list[str]:
    """The columns that the user has given by header, and not by number."""
    names = (name for given in columns.values() for name in _names(given))
    return [name for name in names if not _NUMBER.fullmatch(fold(name))]


def _names(given: object) -> list[str]:
    return list(map(str, given if isinstance(given, list | tuple) else [given]))


def _find(text: str, header: list[str]) -> int:
    for spelling in (clean, fold, word):
        found = [c for c, cell in enumerate(header) if spelling(cell) == spelling(text) != ""]
        if len(found) > 1:
            raise MarketError(f"{quoted(text)} heads several columns. Give a number, such as {found[0] + 1}.")
        if found:
            return found[0]
    if (number := _NUMBER.fullmatch(fold(text))) and int(number[1]) <= len(header):
        return int(number[1]) - 1
    raise MarketError(unknown("column", text, filter(None, map(clean, header))))


def naming(part: str, *headers: str) -> str:
    """How to give these columns a role, in Python and in a command."""
    python = json.dumps({part: headers[0] if len(headers) == 1 else headers}, ensure_ascii=False)
    flags = (f"--column {part}=" + (h if h.isalnum() else f'"{h}"') for h in headers)
    return f"columns={python} or {' '.join(flags)}"
