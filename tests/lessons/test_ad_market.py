"""Lesson 8: the numbers in its prose, the student's file, and wrong answers."""

import re
import sys
from fractions import Fraction as F
from statistics import mean, median

import nbformat
import pytest

import spendcon_viz as sv
from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.experiments.perturb import parameter
from spendcon_viz.lessons import ad_market as lesson

REPAIR, HIRE = lesson.bikes.goods
COGS = [sv.Segment(REPAIR, 3, 30), sv.Segment(REPAIR, 1), sv.Segment(HIRE, 2), sv.Segment("money", 1)]


def limited(dollars):
    return sv.solve(parameter(lesson.bikes, "value", "Spokes", REPAIR).apply(dollars))


def spreads(result):
    return [len(bundle) for bundle in result.quantities.values()]


def test_the_bike_shops():
    free, capped = sv.solve(lesson.bikes), limited(60)
    assert free.prices == {REPAIR: 2, HIRE: F(3, 2)}
    assert free.quantities == {"Spokes": {REPAIR: 40}, "Pedals": {HIRE: 20}}
    assert capped.prices == {REPAIR: F(3, 2), HIRE: F(5, 2)}
    assert capped.quantities == {"Spokes": {REPAIR: 40, HIRE: 8}, "Pedals": {HIRE: 12}}
    assert (free.utilities["Spokes"], capped.utilities["Spokes"]) == (160, 168)
    assert limited(40).prices == {REPAIR: F(11, 10), HIRE: F(33, 10)}


def test_the_starter_is_the_table_in_the_lesson(tmp_path):
    path = lesson.starter_sheet(tmp_path / "my_ads.csv")
    cells = nbformat.read(NOTEBOOKS / "08_your_own_ad_market.ipynb", 4).cells
    lines = [line for cell in cells for line in cell.source.splitlines() if line.startswith("| ")]
    rows = [",".join(entry.strip() for entry in line.split("|")[1:-1]) for line in lines]
    assert rows == path.read_text(encoding="utf-8").splitlines()
    result = sv.solve(sv.load(path))
    assert result.prices == {REPAIR: F(3, 2), HIRE: F(3, 2)} and result.kept["Spokes"] == 20
    assert sv.trace(result.market).find("money_return")


def test_the_students_edit_is_kept(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with lesson.starter_sheet("my_ads.csv").open("a", encoding="utf-8") as file:
        file.write("Gears,bike hire,2,,50,\n")
    assert sv.solve(sv.load(lesson.starter_sheet("my_ads.csv"))).prices[HIRE] == 4


def test_a_folder_that_cannot_be_written_does_not_stop_the_lesson(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    path = lesson.starter_sheet(tmp_path / "missing" / "my_ads.csv")
    assert len(sv.load(path).buyers) == 2
    assert str(path) in capsys.readouterr().out and path.is_relative_to(tmp_path)


def test_a_hundred_advertisers():
    ads = sv.load("ad_market")
    segments = [s for i in ads.buyers for s in i.segments]
    assert (len(ads.goods), len(ads.buyers), round(len(segments) / 100)) == (100, 100, 6)
    assert {s.rate for s in segments} == {F(k, 10) for k in range(1, 10)}
    assert {s.value for s in segments} == {None}
    free, half, quarter = (sv.solve(lesson.with_limits(ads, share)) for share in (1, "1/2", "1/4"))
    assert spreads(free) == spreads(sv.solve(ads))
    assert (sum(spreads(free)), spreads(free).count(1), mean(spreads(quarter))) == (174, 47, 4.22)
    assert free.revenue == half.revenue == sum(i.budget for i in ads.buyers) == 4430
    assert min(quarter.prices.values()) < min(free.prices.values())
    assert max(quarter.prices.values()) > max(free.prices.values()) > 3
    scarce = [j for j, supply in ads.goods.items() if supply < median(ads.goods.values())]
    assert mean(quarter.prices[j] - free.prices[j] for j in scarce) > 0


def test_at_a_tenth_nearly_everyone_fills_every_segment():
    ads = sv.load("ad_market")
    result = sv.solve(lesson.with_limits(ads, "1/10"))
    full = [all(result.spending[i.name].get(s.good) == i.budget / 10 for s in i.segments) for i in ads.buyers]
    assert sum(full) == 99


def test_advertisers_who_may_keep_money():
    careful = sv.load("ad_market", money_rate=1)
    free, half = sv.solve(careful), sv.solve(lesson.with_limits(careful, "1/2"))
    assert max(free.prices.values()) == F(9, 10)
    assert (round(free.revenue), round(half.revenue)) == (3567, 3238)


def test_limits_that_pay():
    ann = sv.Buyer("Ann", 10, [sv.Segment("A", 10), sv.Segment("B", 1)])
    bob = sv.Buyer("Bob", 10, [sv.Segment("A", 8), sv.Segment("money", 1)])
    market = sv.Market({"A": 1, "B": 1}, [ann, bob])
    assert sv.solve(market).prices == {"A": F(100, 11), "B": F(10, 11)}
    half = sv.solve(lesson.with_limits(market, "1/2"))
    assert half.prices == {"A": 8, "B": 5} and half.spending["Bob"]["A"] == 3
    assert "$10 without the limits and $13 with" in lesson.check("gain", market).words


def test_any_segments_that_behave_alike_describe_cogs():
    assert lesson.check("cogs", [sv.Segment(s.good, 2 * s.rate, s.value or 50) for s in COGS])


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("hire_price", 3.5, "if Pedals stays"),
        ("hire_price", 1.1, "other keyword"),
        ("hire_price", 66, "Divide by the supply"),
        ("cogs", COGS[:3], "bike repair at $1.10 and bike hire at $2.05"),
        ("cogs", [COGS[0], *COGS[2:]], "where the owner would spend"),
        ("cogs", [sv.Segment(REPAIR, 3), *COGS[2:]], "where the owner would spend"),
        ("cogs", COGS[0], "Give a list"),
        ("revenue", lambda market, share: sum(i.budget for i in market.buyers), "too high"),
        ("revenue", lambda market, share: share * sum(i.budget for i in market.buyers), "too low"),
        ("revenue", 4430, "Give a function"),
        ("gain", lesson.bikes, "no room to rise"),
        ("gain", sv.load("clog"), "a buyer who keeps money"),
    ],
)
def test_wrong_answers(name, answer, words):
    feedback = lesson.check(name, answer)
    assert feedback.right is False and words in feedback.words


@pytest.mark.parametrize("installed", [True, False])
def test_the_cells_on_dataframes_run_with_and_without_pandas(installed, monkeypatch, capsys):
    if not installed:
        monkeypatch.setitem(sys.modules, "pandas", None)
    cells = nbformat.read(NOTEBOOKS / "08_your_own_ad_market.ipynb", 4).cells
    shown = []
    names = {"sv": sv, "lesson": lesson, "display": shown.append}
    for cell in cells:
        if cell.cell_type == "code" and re.search(r"\bpd\b|^rates =", cell.source):
            exec(cell.source, names)
    assert names["shops"] == lesson.bikes
    assert capsys.readouterr().out.count("%pip install pandas") == (0 if installed else 2)
    if installed:
        assert names["answer"].prices == {REPAIR: 2, HIRE: 4}
        assert shown[1].loc["Pedals"].tolist() == [0, 30]
