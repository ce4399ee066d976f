"""Valuations that are held in Python."""

import csv
import io
import json
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import spendcon_viz as sv
from spendcon_viz import Buyer, Market, Segment
from spendcon_viz.bundled import DATA

RATES = {"Ann": {"tea": 0.1, "jam": 7}, "Bob": {"tea": 12}}
TEXT = "name,tea,jam\nAnn,0.1,7\nBob,12,\n"
WIDE = pd.DataFrame({"tea": [0.1, 12], "jam": [7, np.nan]}, index=["Ann", "Bob"])
LONG = pd.DataFrame({"buyer": ["Ann", "Ann", "Bob"], "good": ["tea", "jam", "tea"], "rate": [0.1, 7, 12]})


def market(ann="Ann", bob="Bob", tea="tea", jam="jam"):
    return Market(
        {tea: 2, jam: 1},
        [Buyer(ann, 3, [Segment(tea, Fraction(1, 10)), Segment(jam, 7)]), Buyer(bob, 1, [Segment(tea, 12)])],
    )


NAMED = {
    "dict": lambda: RATES,
    "dict of other numbers": lambda: {
        "Ann": {"tea": "1/10", "jam": Decimal(7)},
        "Bob": {"tea": np.int8(12), "jam": None},
    },
    "dict of Series": lambda: dict(WIDE.iterrows()),
    "dict of columns": lambda: LONG.to_dict("list"),
    "records": lambda: LONG.to_dict("records"),
    "rows under a header": lambda: [("", "tea", "jam"), ("Ann", 0.1, 7), ("Bob", 12, None)],
    "csv.reader": lambda: csv.reader(io.StringIO(TEXT)),
    "csv.DictReader": lambda: csv.DictReader(io.StringIO(TEXT)),
    "text file": lambda: io.StringIO(TEXT),
    "binary file": lambda: io.BytesIO(TEXT.encode("utf-16")),
    "structured array": lambda: LONG.to_records(index=False),
    "wide": lambda: WIDE,
    "wide, float32": lambda: WIDE.astype("float32"),
    "wide, nullable": lambda: WIDE.convert_dtypes(),
    "wide, as text": lambda: pd.read_csv(io.StringIO(TEXT), dtype=str),
    "wide, names in a column": lambda: WIDE.rename_axis("guest").reset_index(),
    "wide, filtered": lambda: WIDE.rename_axis("guest").reset_index().set_axis([4, 9]),
    "wide, with dates and text": lambda: WIDE.assign(
        at=pd.Timestamp("2024-03-01"), town=["Ely", "Rye"], ok=True
    ),
    "pivoted": lambda: LONG.pivot(index="buyer", columns="good")[[("rate", "tea"), ("rate", "jam")]],
    "long": lambda: LONG,
    "long, filtered": lambda: LONG.set_axis([3, 5, 8]),
    "long, indexed": lambda: LONG.set_index(["buyer", "good"]),
    "long, categories": lambda: LONG.astype({"buyer": "category"}),
    "long, no limits": lambda: LONG.assign(value=[np.inf, np.nan, np.nan]),
    "melted": lambda: WIDE.rename_axis("name").reset_index().melt("name", var_name="good").dropna(),
    "to_csv": lambda: io.StringIO(WIDE.to_csv()),
    "to_json": lambda: io.StringIO(WIDE.to_json(orient="index")),
}
ROWS = [[0.1, 7], [12, 0]]
NAMELESS = {
    "lists": lambda: ROWS,
    "tuples": lambda: ((0.1, "7"), (12, None)),
    "array": lambda: np.array([[0.1, 7], [12, np.nan]]),
    "float32": lambda: np.array(ROWS, dtype="float32"),
    "masked": lambda: np.ma.masked_equal(ROWS, 0),
    "arrays": lambda: list(np.array(ROWS)),
    "JSON": lambda: io.StringIO(json.dumps(ROWS)),
}


@pytest.mark.parametrize("kind", NAMED)
def test_with_names(kind):
    assert sv.load(NAMED[kind](), budgets={"Bob": 1, "Ann": 3}, supplies={"tea": 2}) == market()


@pytest.mark.parametrize("kind", NAMELESS)
def test_without_names(kind):
    found = sv.load(NAMELESS[kind](), budgets=np.array([3, 1]), supplies=[2, 1])
    assert found == market("Buyer 1", "Buyer 2", "Good 1", "Good 2")


def test_a_frames_labels_are_names_whatever_they_are():
    options = {"budgets": pd.Series([3, 1]), "supplies": pd.Series([2, 1])}
    assert sv.load(pd.DataFrame(ROWS), **options) == market("Buyer 1", "Buyer 2", "0", "1")
    frame = pd.DataFrame(ROWS, pd.Index([7, 3], name="seat"), [101, 5])
    assert sv.load(frame, **options) == market("7", "3", "101", "5")
    frame = pd.DataFrame(ROWS, ["id", "Customer"], ["utility", "name"])
    assert sv.load(frame, **options) == market("id", "Customer", "utility", "name")


def test_a_dicts_keys_are_taken_as_they_are():
    rates = {"Total": {"id": 0.1, 101: 7}, "Stock": {"id": 12}}
    assert sv.load(rates, budgets=[3, 1], supplies=[2, 1]) == market("Total", "Stock", "id", "101")
    assert sv.load({"Ann": [0.1, 7], "Bob": [12, 0]}, budgets=[3, 1], supplies=[2, 1]) == market(
        tea="Good 1", jam="Good 2"
    )
    kept = sv.load({"Ann": {"tea": 2, "money": 1, "budget": 5}})
    assert kept == Market({"tea": 1}, [Buyer("Ann", 5, [Segment("tea", 2), Segment("money", 1)])])


def test_budgets_and_supplies_complete_or_replace_those_of_a_source():
    frame = WIDE.assign(budget=[3, np.nan])
    found = sv.load(frame, budgets=pd.Series({"Bob": 1}), supplies={"tea": 2, "jam": 1})
    assert (found, found.notes) == (market(), ())
    clog = sv.load("clog", budgets=50)
    assert [i.budget for i in clog.buyers] == [50, 50]
    assert clog.notes == ("The budgets that were passed replace those in the source.",)


def test_an_open_workbook_an_open_log_and_a_parsed_market_file(tmp_path):
    WIDE.to_excel(tmp_path / "m.xlsx")
    with open(tmp_path / "m.xlsx", "rb") as file:
        assert sv.load(file, budgets=[3, 1], queries=io.StringIO("tea\njam\ntea")) == market()
        assert not file.closed
    assert sv.load(json.loads((DATA / "clog.json").read_bytes())) == sv.load("clog")


def closed():
    (file := io.StringIO(TEXT)).close()
    return file


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ({}, {}, "it is empty"),
        ([], {}, "it is empty"),
        ([[]], {}, "no rate above 0"),
        (pd.DataFrame(), {}, "no rows"),
        ([1, 2], {}, "expected a row of rates for each buyer"),
        ({"Ann": 3}, {}, "expected a row of rates for each buyer"),
        (np.ones((2, 2, 2)), {}, "is not a number"),
        (np.array(3), {}, "expected a row of rates"),
        ({1, 2}, {}, "expected a dict, a list of rows"),
        (WIDE["tea"], {}, "expected a dict, a list of rows"),
        ([[1, 2], [3]], {}, 'row "Buyer 2": it has 1 rates'),
        ([[1, True]], {}, '"True" is not a number'),
        ([[1, np.inf]], {}, "not a finite number"),
        ([["Ann", 1, 2], ["Bob", 2, 1]], {}, "Add a header row"),
        ({"Ann": {"tea": -1}}, {}, 'row "Ann", column "tea": -1 is negative'),
        ({"Ann": {1: 1, "1": 2}}, {}, "twice"),
        (RATES | {"budgets": {"Ann": 3}}, {}, "give budgets="),
        (WIDE.assign(jam=[7, -2]), {}, 'row "Bob", column 3 ("jam"): -2 is negative'),
        (WIDE.set_axis(["Ann", "Ann"]), {}, "too"),
        (RATES, {"budgets": [1]}, "one for each buyer, 2 in all, and found 1"),
        (RATES, {"budgets": {"Ann": 1}}, 'buyer "Bob" has no budget'),
        (RATES, {"budgets": {"Anne": 1, "Bob": 1}}, 'Did you mean "Ann"'),
        (RATES, {"budgets": [1, "lots"]}, 'budgets, "Bob": "lots" is not a number'),
        (RATES, {"budgets": {1, 2}}, "expected a dict, a list or one number"),
        (RATES, {"supplies": [1, 0]}, 'good "jam", supply: it is 0'),
        (RATES, {"columns": {"buyer": "x"}}, "no columns to name"),
        (LONG, {"columns": ["buyer"]}, "expected roles with headers"),
        (closed(), {}, "it cannot be read"),
        (io.TextIOWrapper(io.BytesIO(b"caf\xe9"), "utf-8"), {}, 'Open it with "rb"'),
    ],
)
def test_faults(source, options, message):
    with pytest.raises(sv.MarketError) as caught:
        sv.load(source, **options)
    assert message in str(caught.value)


def test_prices_go_in_as_a_series_and_results_come_out_as_frames():
    result = sv.solve(market())
    assert sv.verify(market(), pd.Series(result.prices))
    prices = pd.Series({"jam": 0.1, "tea": 0.3}, dtype="float32")
    assert sv.demand(market(), prices) == sv.demand(market(), {"tea": "3/10", "jam": "1/10"})
    assert sv.verify(sv.load(pd.DataFrame([[1, 0], [0, 1]])), pd.Series([1, 1]))
    with pytest.raises(sv.MarketError, match="given twice"):
        sv.verify(market(), pd.Series([1, 1, 2], ["tea", "jam", "tea"]))
    assert pd.DataFrame(result.spending).T.loc["Ann", "jam"] == 3


def test_pandas_is_optional():
    code = "import sys; sys.modules['pandas'] = None; from spendcon_viz import *; verify(load([[1]]), {'Good 1': 1})"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
