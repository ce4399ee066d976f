"""The JSON market file."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..model.errors import MarketError, quoted, unknown
from ..model.market import MONEY, Segment
from ..model.numbers import exact
from .draft import Draft
from .numerals import Stored
from .source import MAX_SEGMENTS, at, limit, refuse

VERSION = 1


class _Numeral(str):
    """A JSON number as it was written, so that no float rounds it."""


def parse_json(text: str) -> object:
    limit(text.count('"rate"'), MAX_SEGMENTS, "segments")
    try:
        # An object becomes a tuple of pairs, in which a repeated key can still be seen.
        return json.loads(
            text, object_pairs_hook=tuple, parse_int=_Numeral, parse_float=_Numeral, parse_constant=_Numeral
        )
    except json.JSONDecodeError as error:
        raise MarketError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})."
        ) from None
    except RecursionError:
        raise MarketError("the JSON is nested far more deeply than a market is.") from None


def is_market_file(top: object) -> bool:
    """Whether parsed JSON is meant as a market file, and not as valuations."""
    if not isinstance(top, tuple):
        return not (top and isinstance(top, list))
    keys = {key for key, _ in top}
    own = [value for key, value in top if key in ("goods", "buyers", "version")]
    return not top or keys >= {"goods", "buyers"} or any(not isinstance(value, tuple) for value in own)


def plain(item: object, depth: int = 0) -> Any:
    """Parsed JSON as dicts, lists and cells."""
    if isinstance(item, tuple | list) and depth > 1:
        raise MarketError(
            f'expected "goods" and "buyers", or rates by buyer and good; found {_kind(item)} for a rate.'
        )
    if isinstance(item, tuple):
        if twice := [key for key, count in Counter(key for key, _ in item).items() if count > 1]:
            raise MarketError(f"the key {quoted(twice[0])} is given twice.")
        return {key: plain(value, depth + 1) for key, value in item}
    if isinstance(item, list):
        return [plain(value, depth + 1) for value in item]
    return Stored(item) if isinstance(item, _Numeral) and item != "NaN" else item


def read_market_file(top: object, draft: Draft) -> None:
    # A later version may have other keys, so this comes before they are checked.
    if isinstance(top, tuple) and (version := dict(top).get("version")) not in (None, "1", "1.0"):
        raise MarketError(f"version: found {_kind(version)}, but this release reads only version {VERSION}.")
    with at("top level"):
        fields = _fields(top, ["goods", "buyers"], ["version", "description"])
    draft.description = _text(fields, "description")
    for place, item in _items(fields, "goods", "name"):
        with draft.checking(place):
            good = _fields(item, ["name"], ["supply"])
            if (name := _text(good, "name")) in draft.goods:
                raise MarketError("this good is listed twice; names must differ.")
            draft.goods[name] = exact(good.get("supply", 1), "supply")
    refuse(draft.faults)  # or each segment for a good at fault would be reported too
    for place, item in _items(fields, "buyers", "name"):
        with draft.checking(place):
            buyer = _fields(item, ["name", "budget", "segments"], [])
            segments = [_segment(*entry, draft) for entry in _items(buyer, "segments", "good")]
            draft.add_buyer(_text(buyer, "name"), exact(buyer["budget"], "budget"), segments, place)


def _segment(place: str, item: object, draft: Draft) -> Segment:
    with at(place):
        s = _fields(item, ["good", "rate"], ["value"])
        if (good := _text(s, "good")) != MONEY and good not in draft.goods:
            raise MarketError(unknown("good", good, [*draft.goods, MONEY]))
        return Segment(good, exact(s["rate"], "rate"), exact(s["value"], "value") if "value" in s else None)


def _fields(item: object, required: list[str], optional: list[str]) -> dict[str, Any]:
    """An object's keys and values. A null counts as left out."""
    if not isinstance(item, tuple):
        raise MarketError(f"expected an object with {', '.join(map(quoted, required))}; found {_kind(item)}.")
    fields: dict[str, Any] = {}
    for key, value in item:
        if key not in required + optional:
            raise MarketError(unknown("key", key, required + optional))
        if key in fields:
            raise MarketError(f"the key {quoted(key)} is given twice.")
        if key not in ("goods", "buyers", "segments") and isinstance(value, tuple | list):
            raise MarketError(f"{key}: expected a single value, found {_kind(value)}.")
        fields[key] = value
    for key in required:
        if fields.get(key) is None:
            raise MarketError(f"{quoted(key)} is missing.")
    return {key: value for key, value in fields.items() if value is not None}


def _items(fields: dict[str, Any], key: str, label: str) -> Iterator[tuple[str, object]]:
    """A list's items, each with a place such as buyers[2] ("Ann")."""
    if not isinstance(fields[key], list):
        raise MarketError(f"{key}: expected a list in [ ], found {_kind(fields[key])}.")
    for k, item in enumerate(fields[key]):
        name = dict(item).get(label) if isinstance(item, tuple) else None
        yield f"{key}[{k}]" + (f" ({quoted(name)})" if isinstance(name, str) else ""), item


def _text(fields: dict[str, Any], key: str) -> str:
    if type(text := fields.get(key, "")) is not str:
        raise MarketError(f"{key}: expected text in double quotes, found {_kind(text)}.")
    return text


def _kind(value: object) -> str:
    if isinstance(value, str):
        return f"the {'number' if isinstance(value, _Numeral) else 'text'} {quoted(value)}"
    return (
        "an object"
        if isinstance(value, tuple)
        else "a list"
        if isinstance(value, list)
        else json.dumps(value)
    )
