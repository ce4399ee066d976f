"""The valuation matrix: a column for each good and a row for each buyer."""

import re
from functools import cache

from ..model.errors import quoted
from ..model.market import MONEY, Segment
from ..text.phrases import listing
from .amounts import Column, read_amounts
from .header import TOP
from .matrix_columns import MatrixColumns
from .names import fold, unescape
from .numerals import is_number
from .roles import CASH, misspelt, naming, role, word
from .sheet import Sheet
from .source import MAX_SEGMENTS, limit, refuse

# Words that can be part of a name, but more often label something that is neither a buyer nor a good.
_LABEL = re.compile(r"\b(total|price|cost|money|limit|supply|quantity|available|id|name|score|age)s?\b")


def read_matrix(matrix: MatrixColumns) -> None:
    sheet, name, budget, draft = matrix.sheet, matrix.name, matrix.budget, matrix.sheet.draft
    limit(
        sum(len(cells) - cells.count("") - cells.count("0") for _, cells in sheet.rows), MAX_SEGMENTS, "rates"
    )
    goods = _goods(matrix)
    sheet.check_rows(short_too=True)
    _drop_previews(sheet)
    sheet.drop_totals([0 if name is None else name], report=bool(matrix.unused))
    found = read_amounts(sheet, dict.fromkeys(goods, "rate") | ({} if budget is None else {budget: "budget"}))
    for c in goods:
        if 2 * sum(map(is_number, some := sheet.filled[c][:100])) <= len(some) > 1:
            use = "buyer" if name is None and c == min(goods) else "ignore"
            sheet.fault(f"{sheet.place(c=c)}: if this column is not a good, give {sheet.say(use, c)}.")
    names = [f"Buyer {k}" for k in range(1, len(sheet.rows) + 1)] if name is None else sheet.names(name)
    draft.goods = {j: None for j in goods.values() if j != MONEY}
    segment = cache(Segment)  # a large matrix holds few different rates
    for i, k in _rows(matrix, names).items():
        if name is not None and role(i) == "supply":
            draft.goods |= {j: found[c][k] for c, j in goods.items() if j != MONEY}
            if fold(i) != "supply":
                sheet.note(f"The row {quoted(i)} was read as the supplies, and not as a buyer.")
        else:
            with draft.checking(place := sheet.place(sheet.rows[k][0])):
                segments = [segment(j, u) for c, j in goods.items() if (u := found[c][k])]
                draft.add_buyer(i, None if budget is None else found[budget][k], segments, place)
    draft.budget_column = "" if budget is None else ", " + sheet.place("", budget)
    sheet.leave_out(matrix.unused, f" The goods are {listing(map(quoted, goods.values()), 12)}.")
    _warn(matrix, {j: found[c] for c, j in goods.items()})


def _drop_previews(sheet: Sheet) -> None:
    """Qualtrics exports the author's own trials with the responses. With no others, they are what she means."""
    channels = [c for c, cell in enumerate(sheet.header) if word(cell) == "distributionchannel"]
    trials = {r: None for r, cells in sheet.rows for c in channels if fold(cells[c]) in ("preview", "test")}
    if 0 < len(trials) < len(sheet.rows):
        sheet.rows = [row for row in sheet.rows if row[0] not in trials]
        sheet.note(f"Left out as a preview or test of the survey: {sheet.place(list(trials))}.")


def _goods(matrix: MatrixColumns) -> dict[int, str]:
    """The good in each column. A column that may be meant as something else is refused."""
    sheet, name = matrix.sheet, matrix.name
    if name is not None and matrix.budget is None and "budget" in map(role, sheet.filled[name]):
        sheet.fault(transposed(sheet, name))
    elif not matrix.goods:
        sheet.fault(f"{sheet.place()}: no column names a good and holds numbers.")
    for c, part in sheet.chosen.items():
        if part in ("value", "supply"):
            sheet.fault(
                f"{sheet.place(c=c)}: a {part} column needs a good column: {naming('good', 'HEADER')}."
            )
    if sheet.draft.faults and not matrix.goods:
        refuse(sheet.draft.faults)
    goods: dict[int, str] = {}
    seen: set[str] = set()
    for c in matrix.goods:
        key, place, guessed = fold(cell := sheet.header[c]), sheet.place(c=c), c not in sheet.chosen
        no_budgets = matrix.budget is None and not sheet.draft.budgets_follow
        if not key:
            sheet.fault(f"{place}: the good's name is missing. Write it, or give {sheet.say('ignore', c)}.")
        elif key in seen or sheet.roles[c] == "budget":
            sheet.fault(
                f"{place}: an earlier column has the same name or meaning. "
                f"Rename one, or give {sheet.say('ignore', c)}."
            )
        elif guessed and matrix.may_number_buyers(c):
            use = "buyer" if name is None or sheet.roles[c] == "buyer" else "ignore"
            sheet.fault(
                f"{place}: does this column number the buyers? If so, give {sheet.say(use, c)}. "
                "If it is a good, give it another name."
            )
        elif guessed and no_budgets and (CASH.fullmatch(key) or misspelt(cell) == "budget"):
            sheet.fault(
                f"{place}: is this the budget? If so, give {sheet.say('budget', c)}. "
                "If not, add a budget column."
            )
        elif guessed and key in ("supply", "limit"):
            sheet.fault(
                f'{place}: a matrix has a column for each good, and supplies go in a row called "supply". '
                f"Rename the column, or give {sheet.say('ignore', c)}."
            )
        else:
            seen.add(key)
            goods[c] = MONEY if key == MONEY else unescape(cell)
            if key == MONEY:
                sheet.note(f"Column {quoted(cell)} was read as the rate for money that a buyer keeps.")
    return goods


def transposed(sheet: Sheet, c: int) -> str:
    return (
        f"{sheet.place(c=c)}: this column seems to list goods, but a matrix has a row for each buyer. "
        f"Swap the rows and the columns, or if it lists buyers, give {sheet.say('buyer', c)}."
    )


def _rows(matrix: MatrixColumns, names: list[str]) -> dict[str, int]:
    """The row of each name, which must have just one."""
    sheet, rows, supplies = matrix.sheet, dict[str, int](), ""
    otherwise = f" If instead each row is one bid, give {naming('good', 'HEADER')}, and likewise the rate."
    if matrix.is_form and matrix.goods[1:]:  # then a row is a response
        otherwise = ""
    for k, i in enumerate(names):
        if not i:
            cause = "the buyer's name is missing. Write it, or remove the row."
        elif i in rows:
            cause = f"{quoted(i)} is in row {sheet.rows[rows[i]][0]} too. Remove or rename one.{otherwise}"
            otherwise = ""
        elif role(i) == "supply" and supplies:
            cause = f"{quoted(supplies)} gives the supplies too. Rename one of the two."
        else:
            rows[i], supplies = k, i if role(i) == "supply" else supplies
            continue
        sheet.fault(f"{sheet.place(sheet.rows[k][0], matrix.name)}: {cause}")
    return rows


def _warn(matrix: MatrixColumns, rates: dict[str, Column]) -> None:
    """Any table of numbers passes for a matrix, and labels and totals can look like rates."""
    sheet, columns = matrix.sheet, list(rates.values())
    buyers = list(sheet.draft.budgets)
    # A title as wide as the table passes for its header, and the header for a buyer.
    headerlike = [
        i for i in buyers[: 1 if len(rates) > 1 else TOP] if matrix.name is not None and role(i)
    ] + [j for j in rates if role(j) and j.isalpha()]
    for what, names in (("a buyer", buyers), ("a good", sheet.draft.goods)):
        if doubtful := [quoted(x) for x in names if _LABEL.search(fold(x)) or x in headerlike]:
            sheet.note(
                f"Read as the name of {what}: {listing(doubtful)}. If that is only a label, remove it."
            )
    if matrix.name is None:
        sheet.note(f"No column names the buyers. The goods are {listing(map(quoted, rates))}.")
        if matrix.are_codes(first := matrix.goods[0]):
            sheet.note(
                "The first good's rates count the rows, or look like labels. "
                f"If they name the buyers, give {sheet.say('buyer', first)}."
            )
    elif matrix.kinds[matrix.name] == "number" and (matrix.name or sheet.roles[matrix.name] != "buyer"):
        sheet.note(f"The numbers under {sheet.list_headers([matrix.name])} were read as the buyers' names.")
    if len(sheet.rows) > 2 and all(sum(filter(None, x[:-1])) == (x[-1] or 0) for x in columns):
        sheet.note(f"Row {sheet.rows[-1][0]} was read as a buyer, though it is the sum of those above.")
