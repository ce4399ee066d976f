"""Saying which column is which, and refusals whose advice works when it is followed to the letter."""

import json
import re
import shlex

import pytest

import spendcon_viz as sv
from spendcon_viz.cli import main
from spendcon_viz.files import read

AMAZON = """Date,Campaign Name,Targeting,Customer Search Term,Impressions,Clicks,Cost Per Click (CPC),Spend
2024-03-01,Shoes,red shoes,red shoes men,100,3,0.4,1.2
2024-03-01,Hats,red shoes,red shoes,40,1,0.6,0.6
"""
BIDS = {"Ann": {"x": 1, "y": 2}, "Bob": {"x": 3}}


def table(text, **options):
    return read(text.encode(), "m.csv", **options)


def refusal(text, **options):
    with pytest.raises(sv.MarketError) as caught:
        table(text, **options)
    return str(caught.value)


def long(header, *ends):
    rows = ["Ann,x,1", "Ann,y,2", "Bob,x,3"]
    return "\n".join([header, *(f"{row},{end}" for row, end in zip(rows, ends or [""] * 3, strict=True))])


# Each with the market that is meant, and which of each line's offers leads there.
CASES = [
    (long("guest,item,bid"), sv.load(BIDS), 0),
    (long("buyer,Lot name,bid"), sv.load(BIDS), 0),
    (long("buyer,item,How much ($)?"), sv.load(BIDS), 0),
    (long("buyer,itme,ratte"), sv.load(BIDS), 0),
    (long("buyer,good,rate,bid", 7, 8, 9), sv.load(BIDS), 0),
    (long("buyer,good,rate,rate", 7, 8, 9), sv.load(BIDS), 0),
    (long("Advertiser,Keyword,Bid,Search term", "a", "b", "c"), sv.load(BIDS), 0),
    (long("buyer,item,bid,purse", 5, "", 6), sv.load(BIDS, budgets=[5, 6]), 0),
    (long("buyer,item,bid,age", 25, 25, 31), sv.load(BIDS), 1),
    (long("buyer,item,bid,suply", 5, 6, 5), sv.load(BIDS, supplies=[5, 6]), 0),
    ("name,x,y,Cash\nAnn,1,2,5\nBob,3,,6", sv.load(BIDS, budgets=[5, 6]), 0),
    ("name,x,y,id\nAnn,1,2,7\nBob,3,,4", sv.load(BIDS), 0),
    ("name,x,y,Why?\nAnn,1,2,because\nBob,3,,42", sv.load(BIDS), 0),
    ("name,x,y,x\nAnn,1,2,5\nBob,3,,6", sv.load(BIDS), 0),
    ("name,x,,y\nAnn,1,5,2\nBob,3,6,", sv.load(BIDS), 0),
    ("guest,x,y\nAnn,1,2\n7,3,", sv.load({"Ann": BIDS["Ann"], "7": BIDS["Bob"]}), 0),
    ("Team,1,2\nAnn,1,2\nBob,3,", sv.load({"Ann": {1: 1, 2: 2}, "Bob": {1: 3}}), 0),
    ("Product,x,y\nAnn,1,2\nBob,3,", sv.load(BIDS), 0),
    ("name,town,x,bid\nAnn,Ely,1,2\nBob,Rye,3,", sv.load({"Ann": {"x": 1, "bid": 2}, "Bob": {"x": 3}}), -1),
]


def offers(message, pattern, choice):
    lines = [found for line in message.splitlines() if (found := re.findall(pattern, line))]
    if choice < 0:
        return lines[-1]
    return [
        found[choice]
        for line in message.splitlines()
        if "instead" not in line and (found := re.findall(pattern, line))
    ]


@pytest.mark.parametrize(("text", "market", "choice"), CASES, ids=[case[0].split("\n")[0] for case in CASES])
def test_advice_works_in_python_and_in_a_command(text, market, choice, tmp_path, capsys):
    message = refusal(text)
    columns = {
        k: v for offer in offers(message, r"columns=(\{.*?\})", choice) for k, v in json.loads(offer).items()
    }
    assert table(text, columns=columns) == market

    flags = " ".join(offers(message, r'(?:--column \w+=(?:"[^"]*"|\w+) ?)+', choice))
    (path := tmp_path / "m.csv").write_text(text, encoding="utf-8")
    assert main(["solve", str(path), "--json", *shlex.split(flags)]) == 0
    assert json.loads(capsys.readouterr().out)["prices"] == {
        j: str(p) for j, p in sv.solve(market).prices.items()
    }


def test_a_report_is_told_what_it_lacks_and_then_reads():
    message = refusal(AMAZON)
    assert "called buyer" not in message
    assert re.search('called good.*--column good=HEADER.*"Targeting"', message)
    assert re.search(r'called rate.*--column rate=HEADER.*"Cost Per Click \(CPC\)"', message)
    market = table(AMAZON, columns={"good": "Targeting", "rate": "cost per click"})
    assert market == sv.load({"Shoes": {"red shoes": 0.4}, "Hats": {"red shoes": 0.6}})


@pytest.mark.parametrize("command", ["solve", "trace", "export -o out.html"])
def test_every_command_takes_columns(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "r.csv").write_text(AMAZON, encoding="utf-8")
    assert main([*command.split(), "r.csv"]) == 2
    assert main([*command.split(), "r.csv", "--column", "Targeting"]) == 2
    assert main([*command.split(), "r.csv", "--column", "good=Targeting", "--column", "rate=7"]) == 0


def test_a_named_column_takes_the_role_from_a_known_one():
    text = "name,team,item,bid,offer\nP,Ann,x,9,1\nQ,Ann,y,9,2\nR,Bob,x,9,3"
    assert table(text, columns={"buyer": "team", "rate": "offer"}) == sv.load(BIDS)


def test_named_columns_show_where_the_header_is():
    text = "Account,Acme,EUR\n" + long("Team,Term,Offer")
    assert table(text, columns={"buyer": "Team", "good": "Term", "rate": "Offer"}) == sv.load(BIDS)


def test_columns_given_by_number_need_no_header():
    rows = [("Ann", "x", 1), ("Ann", "y", 2), ("Bob", "x", 3)]
    assert sv.load(rows, columns={"buyer": 1, "good": 2, "rate": 3}) == sv.load(BIDS)
    assert [i.name for i in table("Ann,1,2\nBob,3,", columns={"buyer": 1}).buyers] == ["Ann", "Bob"]


def test_the_goods_of_a_matrix_can_be_named_or_the_others_ignored():
    text = "Timestamp,Name,Age,x,y,Year\n3/1/2024 9:00,Ann,20,1,2,1\n3/1/2024 9:05,Bob,22,3,,2"
    assert table(text, columns={"rate": ["x", "y"]}) == sv.load(BIDS)
    assert table(text, columns={"ignore": ["Age", "Year"]}) == sv.load(BIDS)


def test_faults_in_columns_are_listed_together():
    message = refusal(AMAZON, columns={"byuer": "Date", "good": "Targetting", "rate": "Date"})
    assert 'Did you mean "buyer"?' in message
    assert 'Did you mean "Targeting"?' in message
    assert '"Date" is given two roles' in message


def test_a_buyer_who_wants_nothing_has_two_remedies():
    text = "name,tea,jam\nAnn,2,1\nBob,0,0\nCy,1,3\n"
    assert re.search('row 3: buyer "Bob" .* Remove her, or .* money_rate=1 or --money-rate 1', refusal(text))
    assert len(table(text.replace("Bob,0,0\n", "")).buyers) == 2
    assert sv.solve(table(text, money_rate=1)).kept["Bob"] == 1


def test_a_refusal_lists_every_fault_once():
    text = "buyer,good,rate,budget\nAnn,x,lots,5\nAnn,y,-1,6\nBob,x,lots,ten\nCy,,2,1\nDi,x,--,1\nEd,x,0,1\nFay,x,1,"
    places = [line[2:].split(":")[0] for line in refusal(text).splitlines()[1:]]
    rate, budget = 'column 3 ("rate")', 'column 4 ("budget")'
    assert sorted(places) == [
        f"row 3, {rate}",
        f"row 3, {budget}",
        f"row 4, {budget}",
        'row 5, column 2 ("good")',
        f"row 6, {rate}",
        "row 7",
        f"row 8, {budget}",
        f"rows 2 and 4, {rate}",
    ]


def test_a_refusal_stays_short():
    message = refusal("buyer,good,rate\nA,x,1\n" + "".join(f"A,x,bad{k}\n" for k in range(5000)))
    assert ("over 1,000 things" in message, len(message.splitlines())) == (True, 31)
