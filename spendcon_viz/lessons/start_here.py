"""Lesson 0: a key to the player's picture, and first questions about the clog market."""

from fractions import Fraction

from ..files import load
from ..model.errors import MarketError
from ..model.market import Buyer, Market, Segment
from ..model.numbers import Number, exact, in_dollars, total
from ..solver.run import trace
from ..solver.solve import solve
from ..views.draw.scene import resolved, stretched
from ..views.draw.still import Still, still
from ..views.graph.diagram import of_step
from ..views.graph.money import MoneyView
from ..views.graph.rows import for_steps
from .exercise import Exercises, Feedback, number, read

__all__ = ["barn_with", "check", "key"]

check = Exercises()
_CLOG = load("clog")
_WIDTH = 760


def key() -> Still:
    """The picture after the clog market's last price rise."""
    run = trace(_CLOG)
    step, layout = run.find("price_rise")[-1], for_steps(run)
    scene = resolved(MoneyView(layout)(of_step(step, layout.rows, touched=False)))
    return still(stretched(scene, _WIDTH), f"Step {step.index}, just after the last price rise.")


def barn_with(budget: Number) -> Market:
    """The clog market, with another budget for the Shoe barn."""
    shop, barn = _CLOG.buyers
    most = total(map(barn.value, barn.segments))
    if exact(budget, "budget") > most:  # the model's own refusal speaks of segments, which come in lesson 1
        raise MarketError(f"the Shoe barn has no use for more than {in_dollars(most)}.")
    return Market(_CLOG.goods, [shop, Buyer(barn.name, budget, barn.segments)])


@check.add
def _surplus(answer: object) -> Feedback:
    run = trace(_CLOG)
    step = run.find("edge_entry")[0]
    return number(
        answer,
        step.surplus["Shoe barn"],
        f"That is step {step.index}. Money is still looking for clicks, so prices must rise further.",
        "Look for the + on the timeline, and read the Shoe barn's card.",
        {
            step.surplus["Clog shop"]: "That is the Clog shop's surplus. Read the other card.",
            step.leftover["Shoe barn"]: "That is its m, some of which is paying for clicks. Look higher up.",
        },
    )


@check.add
def _one_good(answer: object) -> Feedback:
    supply, budgets = 16, (30, 10)
    market = Market({"clicks": supply}, [Buyer(str(e), e, [Segment("clicks", 1)]) for e in budgets])
    result = solve(market)
    price = result.prices["clicks"]
    return number(
        answer,
        price,
        "At that price the clicks are worth exactly the money that is chasing them.",
        "How many clicks would the two budgets buy at your price?",
        {
            result.revenue: "That is the worth of all the clicks. What does one cost?",
            1 / price: "That is clicks per dollar. A price is dollars per click.",
        },
    )


@check.add
def _richer_barn(answer: object) -> Feedback:
    price, goal = solve(barn_with(read(answer))).prices["men's clog"], Fraction(3)
    said = f"With that budget a men's click costs {in_dollars(price)}."
    if price == goal:
        return Feedback(True, said)
    return Feedback(False, f"{said} The barn needs {'more' if price < goal else 'less'} money.")
