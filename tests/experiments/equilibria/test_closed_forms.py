from fractions import Fraction
from itertools import pairwise
from random import Random

import pytest
import sympy
from markets import clog_shop, market_of, random_market

from spendcon_viz import MarketError, solve
from spendcon_viz.experiments.equilibria.closed_forms import closed_form
from spendcon_viz.experiments.equilibria.perturb import KINDS, parameter, parameters

CLOG = clog_shop(30, 20, barn=(100, ("men", 6, 60), ("men", 3, 40), ("women", 5, 80)))


def check(form, low, high):
    """Three points fix a Formula, so each piece is held to the solver at four."""
    assert form.span == (low, high)
    for left, right in pairwise(form.pieces):
        assert left.high == right.low
        assert left.formulas != right.formulas
    for a, b, formulas in form.pieces:
        assert a < b
        for t in (a, a + (b - a) / 97, (a + 2 * b) / 3, b):
            prices = solve(form.parameter.apply(t), 1).prices
            assert {j: f(t) for j, f in formulas.items()} == form.prices(t) == prices


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(25))
def test_pieces_agree_with_the_solver_inside_and_at_their_ends(seed, kind):
    movable = [p for p in parameters(random_market(seed)) if p.kind == kind and p.span[0] < p.span[1]]
    p = Random(seed).choice(movable)
    check(closed_form(p), *p.span)


@pytest.mark.parametrize("kind", KINDS)
def test_a_market_in_which_everything_ties(kind):
    same = (3, *[(good, 1, 2) for good in ("A", "B", "C", "money")])
    p = next(p for p in parameters(market_of("ABC", ann=same, bob=same, cy=same)) if p.kind == kind)
    low = "1/100" if kind == "supply" else 0
    check(closed_form(p, low, 8), Fraction(low), 8)


def test_a_very_short_piece_is_found():
    tiny = Fraction(1, 10**20)
    market = market_of("A", ann=(10, ("A", 9, 3), ("A", 8, tiny), ("A", 7), ("money", 2)))
    form = closed_form(parameter(market, "supply"), "1/1000", 1000)
    check(form, Fraction(1, 1000), 1000)
    assert min(high - low for low, high, _ in form.pieces) < tiny


def test_the_clog_market_reads_as_formulas():
    form = closed_form(parameter(CLOG, "budget", "barn"))
    assert form.breakpoints == (60, Fraction(200, 3), 92, 132, 170)
    men = [str(piece.formulas["men"]) for piece in form.pieces]
    assert men == ["2", "2", "(3t + 180)/190", "12/5", "(3t + 60)/190", "(t − 80)/30"]
    assert "(3t + 180)/190" in form._repr_html_()
    assert len(form.expressions["men"].args) == 5


@pytest.mark.parametrize("p", parameters(CLOG)[::2], ids=lambda p: p.label)
def test_sympy_and_the_text_say_what_the_pieces_say(p):
    form = closed_form(p)
    for low, high, formulas in form.pieces:
        t = (low + high) / 2
        for good, price in form.prices(t).items():
            assert form.expressions[good].subs(form.symbol, t) == price
            written = sympy.parse_expr(str(formulas[good]).replace("−", "-"), transformations="all")
            assert written.subs(form.symbol, t) == price


def test_bad_ranges_are_refused():
    p = parameter(CLOG, "budget", "barn")
    with pytest.raises(MarketError, match="must be below"):
        closed_form(p, 50, 50)
    with pytest.raises(MarketError, match="less than her budget"):
        closed_form(p, 50, 500)
    with pytest.raises(MarketError, match="70 is not from 50 to 60"):
        closed_form(p, 50, 60).prices(70)
