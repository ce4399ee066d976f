"""The numbers in a table's columns."""

import re
from collections import defaultdict
from fractions import Fraction

from ..model.errors import MarketError, quoted
from ..text.phrases import listing
from .draft import UNREAD
from .names import fold
from .numerals import currency, is_blank, number, readings
from .sheet import Sheet
from .source import MAX_FAULTS, refuse

Column = list[Fraction | None]

_NO_LIMIT = {"no limit", "unlimited", "∞", "inf"}
# The likely decimal mark, by the file's separator and the mark in the number. Other pairs are refused.
_LIKELY = {(",", ","): ".", (";", ","): ",", ("\t", "."): ".", ("|", "."): ".", (" ", "."): "."}
_SCALE = re.compile(r"[(\[].*(000|thousand|million|cent|\b[km]\b|%)", re.IGNORECASE)


def read_amounts(sheet: Sheet, roles: dict[int, str]) -> dict[int, Column]:
    """These columns, read together: 0,5 anywhere shows how to read 1,234."""
    # Large tables repeat a few values many times, so each is read once.
    distinct = {c: dict.fromkeys((type(cell), cell) for cell in sheet.cells(c)) for c in roles}
    found = {key: readings(key[1]) for key in set().union(*distinct.values())}
    marks = {c: {mark for key in distinct[c] if len(found[key]) == 1 for mark in found[key]} for c in roles}
    if len(signs := {currency(cell) for _, cell in found} - {""}) > 1:
        sheet.note(f"The table mixes {listing(sorted(signs))}; all were counted as one currency.")
    columns, anywhere = {}, set().union(*marks.values())
    for c, role in roles.items():
        if role != "rate" and _SCALE.search(sheet.header[c]):
            sheet.note(f"The numbers under {quoted(sheet.header[c])} were taken as they stand.")
        values, causes = {}, {}
        for key in distinct[c]:
            try:
                doubtful = len(set(found[key].values())) > 1
                mark = _mark(sheet, key[1], marks[c] or anywhere, c) if doubtful else "."
                values[key] = _amount(sheet, key[1], mark, role)
            except MarketError as error:
                causes[key] = str(error)
                if len(causes) > MAX_FAULTS:
                    break
        rows = defaultdict(list)
        for r, cells in sheet.rows if causes else []:
            rows[type(cells[c]), cells[c]].append(r)
        sheet.draft.faults += [sheet.place(rows[key], c) + cause for key, cause in causes.items()]
        if len(sheet.draft.faults) > MAX_FAULTS:
            refuse(sheet.draft.faults)
        columns[c] = [values.get((type(cell), cell), UNREAD) for cell in sheet.cells(c)]
    return columns


def _amount(sheet: Sheet, cell: str, mark: str, role: str) -> Fraction | None:
    """A message from here lacks its place, which is every row that holds the cell."""
    text = fold(cell)
    if not text or (role == "value" and text in _NO_LIMIT):
        return None
    if is_blank(text):
        if role == "value" and text != "--":
            raise MarketError(f": {quoted(text)} could mean 0 or no limit. Write 0, or leave it empty.")
        sheet.note(f"Cells that hold {quoted(cell.strip())} were read as empty.")
        return None
    if text.endswith("%"):
        if role != "rate":
            raise MarketError(f": {quoted(text)} is a percentage, but a {role} is a plain amount.")
        sheet.note("Percentages were read as fractions of 1, so 5% is 0.05.")
    return number(cell, mark, "")


def _mark(sheet: Sheet, cell: str, seen: set[str], c: int) -> str:
    """The decimal mark for the likes of 1,234: from other numbers, the currency or the separator."""
    sign, both = currency(cell), readings(cell)
    if len(seen) == 1:
        return next(iter(seen))
    case = sheet.separator, "," if "," in cell else "."
    if not seen and ((sign in ("$", "£") and sheet.separator != ";") or (not sign and case == (",", "."))):
        return "."
    if not seen and (mark := _LIKELY.get(case)):
        if not any("decimal mark" in note for note in sheet.draft.notes):
            place = sheet.place(next(r for r, cells in sheet.rows if cells[c] == cell), c)
            sheet.note(
                f"No other number shows the decimal mark, so {quoted(cell)} in {place} was read as "
                f"{both[mark]}, and others like it in the same way."
            )
        return mark
    whole, part = sorted(both.values(), key=len)
    raise MarketError(
        f": {quoted(cell)} is ambiguous: the mark may separate thousands or decimals. "
        f"Write {whole} for the one, or {part}0 for the other."
    )
