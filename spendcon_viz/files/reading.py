"""`load`: finding a market's source, and telling its format."""

import io
import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import IO, Any

from ..bundled import DATA
from ..model.errors import MarketError, quoted, unknown
from ..model.market import Market
from ..model.numbers import Number, exact
from .delimited import read_rows
from .draft import Draft
from .header import Row
from .json_market import is_market_file, parse_json, plain, read_market_file
from .names import clean
from .objects import is_object, read_object, set_amounts
from .roles import Columns
from .sheet import cut
from .source import MAX_BYTES, FilePath, at, decode, limit, read_bytes, read_open
from .tables import choose_sheet, read_table

Amounts = Mapping[Any, Number] | Iterable[Number] | Number
Log = FilePath | bytes | IO[Any]

_BUNDLED_LOGS = {"ad_market": DATA / "ad_queries.txt"}


def load(
    source: FilePath | IO[Any] | Iterable[Any],
    *,
    budgets: Amounts | None = None,
    supplies: Amounts | None = None,
    columns: Columns | None = None,
    queries: Log | None = None,
    money_rate: Number | None = None,
) -> Market:
    """Read a market from a file or from Python data. Its `notes` say what was assumed.

    Parameters:
        source: a bundled name such as "clog"; a JSON, CSV, TSV or XLSX file, by its path or
            open; a dict {buyer: {good: rate}}; a list or array with a row for each buyer; or a
            pandas DataFrame.
        budgets, supplies: a dict or Series by name, a list in order, or one number for all.
        columns: {role: header}, for a table whose headers are not recognised. The roles are
            buyer, good, rate, value, budget, supply and ignore.
        queries: a log with one query a line, whose counts become the supplies.
        money_rate: unlimited money at this rate, for the buyers who have no money segments.

    >>> market = sv.load({"Ann": {"tea": 8, "jam": 7}, "Bob": {"tea": 12}}, budgets={"Ann": 3, "Bob": 1})
    >>> market.buyer("Ann").segments
    (tea (rate 8, no limit), jam (rate 7, no limit))
    >>> sv.load([[8, 7], [12, 0]], supplies=[2, 1]).goods
    {'Good 1': 2, 'Good 2': 1}
    """
    if not isinstance(columns, Mapping | None):
        raise MarketError(
            f'columns: expected roles with headers, like {{"buyer": "Team"}}; found {quoted(columns)}.'
        )
    if isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        source = _bundled(name) or name
        if queries is None and source != name:
            queries = _BUNDLED_LOGS.get(name)
    elif _is_open(source):
        name = found if isinstance(found := getattr(source, "name", None), str) else "file"
    elif is_object(source):
        name = "table"
    else:
        raise MarketError(
            "market: expected a dict, a list of rows, an array, a DataFrame, an open file, a bundled name "
            f"or a path, found {quoted(source)}."
        )
    draft = Draft(budgets_follow=budgets is not None)
    try:
        _read(source, name, draft, columns or {})
    except MarketError as error:
        raise MarketError(f"{name}{draft.sheet}: {error}") from None
    if budgets is not None:
        set_amounts(budgets, draft.budgets, "budgets", "buyer", draft)
    if supplies is not None:
        set_amounts(supplies, draft.goods, "supplies", "good", draft)
    draft.fill_budgets()
    if money_rate is not None:
        draft.add_money(exact(money_rate, "money rate"))
    if queries is not None and not draft.faults:
        _count(queries, draft)
    with at(name + draft.sheet):
        return draft.market()


def read(data: bytes, name: str, **options: Any) -> Market:
    """Like `load`, for the contents of a file called `name`."""
    file = io.BytesIO(data)
    file.name = name
    return load(file, **options)


def headers(data: bytes) -> list[str]:
    """The headers of the table in a file's contents, for the user to choose from. There may be none."""
    try:
        draft = Draft()
        text = None if _is_workbook(data) else decode(data, [])
        if text is not None and _is_json(text, ""):
            return []
        # With the buyers named, a first row such as Team,1,2 is a header too.
        return list(map(clean, cut(*_rows(data, text, draft, {}), draft, {"buyer": "any header"}).header))
    except MarketError:
        return []


def _is_open(source: object) -> bool:
    return callable(getattr(source, "read", None))


def _bundled(name: str) -> str | None:
    """The path of the bundled market of this name, unless the user has a file of that name."""
    if os.path.isfile(name) or os.path.dirname(name):
        return None
    bundled = {p.stem: str(p) for p in sorted(DATA.glob("*")) if p.suffix in (".json", ".csv")}
    if name not in bundled and not os.path.exists(name):
        raise MarketError(f"no such file, and {unknown('bundled market', name, bundled)}")
    return bundled.get(name)


def _read(source: Any, name: str, draft: Draft, columns: Columns) -> None:
    if isinstance(source, Mapping) and isinstance(source.get("buyers"), list) and "goods" in source:
        data = json.dumps(dict(source), default=str, skipkeys=True).encode()  # a market file, already parsed
    elif isinstance(source, str) or _is_open(source):
        data = read_bytes(source) if isinstance(source, str) else read_open(source)
    else:
        return read_object(source, draft, columns)
    limit(len(data), MAX_BYTES, "bytes")
    text = None if _is_workbook(data) else decode(data, draft.notes)
    if text is not None and not text.strip():
        raise MarketError("the file is empty.")
    if text is None or not _is_json(text, name):
        read_table(cut(*_rows(data, text, draft, columns), draft, columns), columns)
    elif not is_market_file(top := parse_json(text)):
        read_object(plain(top), draft, columns)
    elif columns:
        raise MarketError("columns: a JSON market file has no columns to name.")
    else:
        read_market_file(top, draft)


def _is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise MarketError(
            "this is an old .xls workbook, or one with a password. Save it as plain XLSX or CSV."
        )
    return data.startswith(b"PK\x03\x04")


def _is_json(text: str, name: str) -> bool:
    return name.lower().endswith(".json") or bool(re.match(r'\s*(\{\s*"|\[\s*[\[{])', text))


def _rows(data: bytes, text: str | None, draft: Draft, columns: Columns) -> tuple[list[Row], str]:
    """The rows of a text file or a workbook, and their separator."""
    if text is not None:
        return read_rows(text)
    from .workbook import read_sheets  # openpyxl is slow to import

    return choose_sheet(read_sheets(data), draft, columns), ""


def _count(queries: Any, draft: Draft) -> None:
    is_path, is_open = isinstance(queries, str | os.PathLike), _is_open(queries)
    if not (is_path or is_open or isinstance(queries, bytes | memoryview)):
        raise MarketError(f"queries: expected the path of a query log, found {quoted(queries)}.")
    notes: list[str] = []
    with at(queries if is_path else "query log"):
        log = read_bytes(queries) if is_path else read_open(queries) if is_open else bytes(queries)
        limit(len(log), MAX_BYTES, "bytes")
        draft.count_queries(decode(log, notes))
    draft.notes += [f"Query log: {note}" for note in notes]
