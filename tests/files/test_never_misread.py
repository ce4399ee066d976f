"""A market with awkward names, written in either layout, reads back as itself or is refused."""

import csv
import io
import random

import pytest

import spendcon_viz as sv
from spendcon_viz.files import read

NAMES = ["id", "NO", "Customer", "utility", "101", "102", "7", "name", "item", "Student", "value", "#", "NA"]
NAMES += ["index", "Score", "bid", "Ann", "Bob", "tea", "jam", "red shoes", "Zoë", "x, y", "2024"]


def written(rng):
    """A market, and the rows of a table that holds it."""
    buyers, goods = rng.sample(NAMES, rng.randint(1, 5)), rng.sample(NAMES, rng.randint(1, 4))
    rates = {i: {j: rng.choice([0, 1, 2, 3, 5, 8, 40, 2.5]) for j in goods} for i in buyers}
    for row in rates.values():
        row[rng.choice(goods)] = rng.randint(1, 9)
    budgets = {i: rng.randint(1, 20) for i in buyers} if rng.random() < 0.5 else {}
    money = {i: [budgets[i]] if budgets else [] for i in buyers}
    extra = ["budget"] if budgets else []
    corner = rng.choice(["name", "buyer", "id", "guest", ""])
    if is_matrix := rng.random() < 0.7:
        zero = rng.choice([0, ""])
        rows = [
            [corner, *extra, *goods],
            *([i, *money[i], *(u or zero for u in rates[i].values())] for i in buyers),
        ]
    else:
        rows = [[corner, rng.choice(["good", "item"]), rng.choice(["rate", "utility", "value"]), *extra]]
        rows += [[i, j, rates[i][j], *money[i]] for i in buyers for j in goods]
    segments = {i: [sv.Segment(j, u) for j, u in rates[i].items() if u or not is_matrix] for i in buyers}
    market = sv.Market(dict.fromkeys(goods, 1), [sv.Buyer(i, budgets.get(i, 1), segments[i]) for i in buyers])
    return market, rows, is_matrix


def is_another_table_too(market, rows, is_matrix):
    """Whether the very same cells are the ordinary way to write some other market."""
    numbered = all(i.name.isdigit() or i.name == "NA" for i in market.buyers)
    goods = set(market.goods)
    return is_matrix and (
        (numbered and rows[0][0] == "guest")  # a matrix without names, whose first good is "guest"
        or (
            "item" in goods and bool(goods & {"utility", "bid", "value"})
        )  # a segment table with numbered goods
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_table_never_reads_as_another_market(seed):
    rng, read_back = random.Random(seed), 0
    for _ in range(500):
        market, rows, is_matrix = written(rng)
        text = io.StringIO()
        text.write(rng.choice(["", "", "Spring market\n", "# checked\n\n"]))
        csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)
        try:
            found = read(text.getvalue().encode(), "m.csv")
        except sv.MarketError:
            continue
        assert found == market or is_another_table_too(market, rows, is_matrix), text.getvalue()
        read_back += found == market
    assert read_back > 350  # refusing everything would pass too
