"""Lesson 8: the numbers in its prose, the student's file, and wrong answers."""

import re
import sys
from collections import Counter
from fractions import Fraction as F
from statistics import mean, median

import nbformat
import pytest
from scenes import shapes, tall, texts

import spendcon_viz as sv
from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.experiments.equilibria.perturb import parameter
from spendcon_viz.experiments.equilibria.spending_limits import spreads
from spendcon_viz.lessons import ad_market as lesson
from spendcon_viz.lessons.figures import pictures

REPAIR, HIRE = lesson.bikes.goods
ADS = sv.load("ad_market")
SMALL = lesson.busiest(ADS, 20)
COGS = [sv.Segment(REPAIR, 3, 30), sv.Segment(REPAIR, 1), sv.Segment(HIRE, 2), sv.Segment("money", 1)]


def limited(dollars):
    return sv.solve(parameter(lesson.bikes, "value", "Spokes", REPAIR).apply(dollars))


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


def cents(prices):
    return [round(100 * end(prices.values())) for end in (min, max)]


def test_a_hundred_advertisers():
    segments = [s for i in ADS.buyers for s in i.segments]
    assert (len(ADS.goods), len(ADS.buyers), round(len(segments) / 100)) == (100, 100, 6)
    assert {s.rate for s in segments} == {F(k, 10) for k in range(1, 10)}
    assert {s.value for s in segments} == {None} and "money" not in {s.good for s in segments}
    free, quarter = (sv.solve(market, 2) for market in (ADS, lesson.with_limits(ADS, "1/4")))
    assert (sum(spreads(free)), spreads(free).count(1), mean(spreads(quarter))) == (174, 47, 4.22)
    assert sum(spread >= 4 for spread in spreads(quarter)) > 90
    assert (cents(free.prices), cents(quarter.prices)) == ([39, 394], [14, 560])
    rises = {j: quarter.prices[j] - free.prices[j] for j in ADS.goods}
    scarce = {j for j, supply in ADS.goods.items() if supply < median(ADS.goods.values())}
    assert mean(rises[j] for j in scarce) > 0 > mean(rises[j] for j in set(ADS.goods) - scarce)
    assert sum(sum(j in bundle for bundle in free.quantities.values()) == 1 for j in ADS.goods) > 33


def test_the_busiest_part_has_the_most_wanted_keywords_and_their_keenest_advertisers():
    wanted = Counter(s.good for i in ADS.buyers for s in i.segments)
    assert min(wanted[j] for j in SMALL.goods) >= max(wanted[j] for j in set(ADS.goods) - set(SMALL.goods))
    counts = sorted(sum(s.good in SMALL.goods for s in i.segments) for i in ADS.buyers)
    assert sorted(len(i.segments) for i in SMALL.buyers) == counts[-20:]
    assert all(set(i.segments) <= set(ADS.buyer(i.name).segments) for i in SMALL.buyers)


def test_at_a_fifth_everyone_fills_every_segment():
    assert max(len(i.segments) for i in SMALL.buyers) == 5
    result = sv.solve(lesson.with_limits(SMALL, "1/5"))
    assert all(result.spending[i.name][s.good] == i.budget / 5 for i in SMALL.buyers for s in i.segments)


def test_revenue_when_advertisers_must_spend_and_when_they_may_keep_money():
    careful = lesson.busiest(sv.load("ad_market", money_rate=1), 20)
    assert (careful.goods, [i.name for i in careful.buyers]) == (SMALL.goods, [i.name for i in SMALL.buyers])
    must, may = ([sv.solve(lesson.with_limits(m, share)) for share in (1, "1/2")] for m in (SMALL, careful))
    assert {result.revenue for result in must} == {sum(i.budget for i in SMALL.buyers)} == {915}
    assert round(max(must[0].prices.values())) == 4
    assert max(price for result in may for price in result.prices.values()) == F(9, 10)
    assert [round(result.revenue) for result in may] == [549, 516]


def test_the_labs_dots_and_bars_follow_the_equilibrium():
    lab, free = lesson.limits_lab(SMALL), sv.solve(SMALL)
    lab.dials["limit, % of budget"].set(F(50))
    ((dots, bars),), words = lab.draw()
    half = sv.solve(lesson.with_limits(SMALL, "1/2"))
    assert "$" not in words, "revenue is the next Predict"
    for name, result in (("before", free), ("spread", half)):
        for spread, count in Counter(spreads(result)).items():
            height = shapes(bars)["axes.axes"].at[3] - shapes(bars)["axes.axes"].at[1]
            assert tall(shapes(bars)[f"{name}{spread}"]) == pytest.approx(height * count / 21)
            assert texts(bars)[f"{name}{spread}.count"] == str(count)
    floor = shapes(dots)["axes.axes"].at[3]
    scales = [
        (floor - mean(shapes(dots)[f"keyword{k}"].at[1::2])) / p for k, p in enumerate(half.prices.values())
    ]
    assert min(scales) == pytest.approx(max(scales)) and min(scales) > 0


def test_the_chart_of_limits_draws_each_revenue(monkeypatch):
    monkeypatch.setattr(pictures, "still", lambda scene, *_, **__: scene)
    found = shapes(lesson.limits({"bikes": lesson.bikes}))
    heights = [found["0:axes.axes"].at[3] - y for y in found["0:market0"].at[1::2]]
    assert [h / heights[0] for h in heights] == pytest.approx([1, 1, 2 / 3, 1 / 2, 1 / 3, 1 / 5])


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
