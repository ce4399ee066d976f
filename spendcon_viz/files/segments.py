"""The segment table: a row for each segment, with buyer, good and rate."""

from collections import Counter, defaultdict
from fractions import Fraction

from ..model.errors import quoted
from ..model.market import MONEY, Segment
from ..text.digits import brief
from ..text.phrases import listing
from .amounts import Column, read_amounts
from .draft import UNREAD
from .names import clean, fold
from .numerals import is_blank, is_date, is_number
from .roles import CASH, ROW_NUMBERS, misspelt, naming, role, word
from .sheet import Sheet
from .source import MAX_SEGMENTS, limit, refuse

_NEEDED = ("buyer", "good", "rate")


def read_segments(sheet: Sheet) -> None:
    draft, where = sheet.draft, _columns(sheet)
    if complete := all(r in where for r in _NEEDED):
        limit(len(sheet.rows) - sheet.cells(where["rate"]).count(""), MAX_SEGMENTS, "segments")
        sheet.drop_totals([where["buyer"], where["good"]], report=len(sheet.roles) > len(where))
    unused = _unused(sheet, where)
    found = read_amounts(sheet, {c: r for r, c in where.items() if r not in ("buyer", "good")})
    if not complete:
        refuse(draft.faults)
    sheet.check_rows(short_too=False)
    empty: Column = [None] * len(sheet.rows)
    rates, values, budgets, supplies = (
        found.get(where.get(r, -1), empty) for r in ("rate", "value", "budget", "supply")
    )
    buyers = _unify(sheet, sheet.names(where["buyer"]), budgets)
    goods = _unify(sheet, _goods(sheet, where["good"]), supplies)
    segments: dict[str, list[Segment]] = {}
    missing = defaultdict(list)
    for k, (r, cells) in enumerate(sheet.rows):
        good, rate, value = goods[k], rates[k], values[k]
        if (
            rate is not None
            and not clean(cells[where["buyer"]])
            and k
            and buyers[k - 1]
            and budgets[k] is None
        ):
            buyers[k] = buyers[k - 1]
            sheet.note("A row with no buyer was read as belonging to the buyer above it.")
        # Without a rate, a row can still give a buyer's budget or a good's supply.
        is_segment = rate is not None or value is not None or bool(buyers[k] and good)
        if not buyers[k] and (is_segment or budgets[k] is not None):
            missing["buyer"].append(r)
        if not good and (is_segment or supplies[k] is not None):
            missing["good"].append(r)
        if is_segment and rate is None:
            missing["rate"].append(r)
        if good == MONEY and supplies[k] is not None:
            sheet.fault(
                f'{sheet.place(r, where["supply"])}: "{MONEY}" is what a buyer keeps, so it has no supply. '
                "Clear the cell, or rename the good."
            )
        own_segments = segments.setdefault(buyers[k], []) if buyers[k] else []
        if is_segment:
            with draft.checking(f"row {r}"):  # what is missing has a stand-in, so that it is reported once
                own_segments.append(
                    Segment(
                        good or MONEY, UNREAD if rate is None else rate, None if value is UNREAD else value
                    )
                )
    for what, rows in missing.items():
        sheet.fault(f"{sheet.place(rows, where[what])}: the {what} is missing. Write it, or remove the row.")
    if repeated := [quoted(i) for i, own_segments in segments.items() if _repeats(own_segments)]:
        sheet.note(f"Repeated rows were each counted, so their values add up: {listing(repeated)}.")
    budget = _stated(sheet, buyers, budgets, where.get("budget", -1))
    supply = _stated(sheet, goods, supplies, where.get("supply", -1))
    draft.goods = {j: supply.get(j) for j in goods if j not in ("", MONEY)}
    draft.budget_column = ", " + sheet.place("", where["budget"]) if "budget" in where else ""
    first = {i: r for i, (r, _) in zip(reversed(buyers), reversed(sheet.rows), strict=True)}
    for i, own_segments in segments.items():
        draft.add_buyer(i, budget.get(i), own_segments, f"row {first[i]}")
    sheet.leave_out(unused)


def _columns(sheet: Sheet) -> dict[str, int]:
    """The column of each role. One that is missing, or has two columns, is a fault."""
    found = {r: sheet.having(r) for r in (*_NEEDED, "value", "budget", "supply")}
    spare = [c for c in sheet.having(None) if sheet.filled[c] and not is_date(sheet.filled[c][0])]
    text = [c for c in spare if sheet.is_text(c)]
    amounts = [c for c in spare if c not in text and sheet.header[c].strip()]
    found["buyer"] = found["buyer"] or _buyer(sheet, text)
    values = [
        c for c in found["value"] if word(sheet.header[c]) in ("value", "values") and c not in sheet.chosen
    ]
    if not found["rate"] and values and not amounts:
        found["rate"], found["value"] = values, [c for c in found["value"] if c not in values]
        sheet.note(f"No column is called rate, so {sheet.list_headers(values)} was read as the rate.")
    for c in found["supply"][:]:  # a report counts impressions row by row, and those are no supply
        if word(sheet.header[c]) == "impressions" and c not in sheet.chosen:
            if found["good"] and _one_each(sheet, found["good"][0], c):
                sheet.note(f"{sheet.list_headers([c])} was read as the supply.")
            else:
                found["supply"].remove(c)
    where = {}
    for r, columns in found.items():
        likely = [c for c in columns if sheet.filled[c] and not word(sheet.header[c])[3:].endswith("id")]
        if columns := likely or columns:
            where[r] = columns[0]
        if likely[1:]:
            sheet.fault(
                f"{sheet.place(c=likely[1])}: {sheet.list_headers(likely[:1])} gives the {r} too. "
                f"Say which to use, as in {sheet.say(r, likely[0])}."
            )
    for r in (r for r in _NEEDED if r not in where):
        others = {"buyer": text + sheet.having("id"), "good": text, "rate": values + amounts}[r] or amounts
        others = [c for c in others if c not in where.values() or c in values]
        others = [c for c in others if misspelt(sheet.header[c]) == r] or others
        how = sheet.say(r, others[0]) if len(others) == 1 else naming(r, "HEADER")
        choice = f" It could be one of {sheet.list_headers(others)}." if others[1:] else ""
        sheet.fault(
            f"{sheet.place()}: no column is called {r}. "
            + (f"Say which gives the {r}, with {how}.{choice}" if others else "Add one.")
        )
    return where


def _buyer(sheet: Sheet, text: list[int]) -> list[int]:
    """With no buyer column: an id, or an unnamed first column, unless it may just number the rows."""
    first = min(sheet.roles)
    unnamed = [first] if not sheet.header[first].strip() and sheet.roles[first] is None else []
    ids = [c for c in sheet.having("id") + unnamed if "".join(sheet.cells(c)).strip()]
    if ids and sheet.is_distinct(ids[0]) and word(sheet.header[ids[0]]) in (*ROW_NUMBERS, "", "timestamp"):
        rivals = [c for c in ids + text if not sheet.is_distinct(c) and all(map(str.strip, sheet.cells(c)))]
        if rivals and (is_date(top := sheet.rows[0][1][ids[0]]) or is_number(top)):
            ids = [c for c in rivals if c in ids]
    if ids[:1] == unnamed != []:
        sheet.note("The first column has no header, and was read as the buyers.")
    return ids[:1]


def _unused(sheet: Sheet, where: dict[str, int]) -> list[int]:
    """The other columns. One that may be meant as part of the market is a fault."""
    unused = [c for c in sheet.roles if c not in where.values() and sheet.filled[c]]
    for c in unused:
        header, meant = sheet.header[c], None
        if not role(header) and sheet.has_numbers(c):
            meant = misspelt(header)
            by_buyer = "buyer" in where and not sheet.is_distinct(where["buyer"])
            if CASH.fullmatch(fold(header)) or (c and by_buyer and _one_each(sheet, where["buyer"], c)):
                meant = meant if sheet.draft.budgets_follow else meant or "budget"
        if meant in ("value", "budget", "supply") and meant not in where:
            sheet.fault(
                f"{sheet.place(c=c)}: unknown column. Did you mean {quoted(meant)}? "
                f"If so, give {sheet.say(meant, c)}. If not, give {sheet.say('ignore', c)}."
            )
        elif (
            where
            and c - 1 not in (*sheet.roles, *sheet.chosen)
            and min(where.values()) < c < max(where.values())
        ):
            sheet.fault(f"{sheet.place(c=c)}: A second table seems to start here. Join the two, row by row.")
    return unused


def _one_each(sheet: Sheet, names: int, c: int) -> bool:
    """Whether the column gives each name one amount, and never 0, as budgets and supplies do."""
    pairs = {(cells[names], cells[c]) for _, cells in sheet.rows if not is_blank(cells[c])}
    pairs = {(name, cell) for name, cell in pairs if name.strip("- ")}
    return 0 < len(pairs) == len(dict(pairs)) and all(cell.strip("0.,$% ") for _, cell in pairs)


def _goods(sheet: Sheet, c: int) -> list[str]:
    """The goods' names. "Money" is the paper's good 0 in any spelling, unless an apostrophe escapes it."""
    cells = sheet.cells(c)
    money = {cell for cell in set(cells) if fold(cell) == MONEY}
    if other := sorted(quoted(cell) for cell in money if cell.strip() != MONEY):
        sheet.note(f"The good {other[0]} was read as money that a buyer keeps.")
    return [MONEY if cell in money else name for cell, name in zip(cells, sheet.names(c), strict=True)]


def _unify(sheet: Sheet, names: list[str], amounts: Column) -> list[str]:
    """Spellings that differ only in case are one name, unless each states its own budget or supply once."""
    stated = Counter(name for name, amount in zip(names, amounts, strict=True) if amount is not None)
    spellings = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[fold(name)].append(name)
    same: dict[str, str] = {}
    for key, group in spellings.items():
        if len(group) > 1 and key not in ("", MONEY):
            apart = all(stated[name] == 1 for name in group)
            how = "different names, each with its own amount" if apart else "one name"
            sheet.note(f"{listing(map(quoted, group))} were read as {how}.")
            same |= {} if apart else dict.fromkeys(group, group[0])
    return [same.get(name, name) for name in names]


def _stated(sheet: Sheet, names: list[str], amounts: Column, c: int) -> dict[str, Fraction]:
    """Each name's budget or supply, which may stand on any of its rows."""
    first: dict[str, tuple[Fraction, int | str]] = {}
    for (r, _), name, amount in zip(sheet.rows, names, amounts, strict=True):
        if amount is None:
            continue
        before, row = first.setdefault(name, (amount, r))
        if name and before != amount and before is not UNREAD and amount is not UNREAD:
            sheet.fault(
                f"{sheet.place(r, c)}: {brief(amount)} for {quoted(name)} conflicts with "
                f"{brief(before)} in row {row}. Give it once, or the same each time."
            )
    return {name: amount for name, (amount, _) in first.items()}


def _repeats(segments: list[Segment]) -> bool:
    limited = [s for s in segments if s.value]
    return len(set(limited)) < len(limited)
