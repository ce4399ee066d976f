"""The worked examples of the notebook."""

from dataclasses import replace
from fractions import Fraction

from ...experiments.plain import reference, rules
from ...experiments.plain.state import State, start
from ...files import load
from ...model.errors import MarketError, quoted
from ...views.draw.still import Still
from .pictures import Panel, side_by_side

_FIRST = start(load("deallocation"))
example = (_FIRST, *reference.algorithm1(_FIRST))


def picture(state: State) -> Still:
    """A state's network, with its capacities.

    Parameters
    ----------
    state : any state.

    Examples
    --------
    >>> picture(example[0])
    A network with the edges apples → Bakery, pears → Bakery, apples → Café.
    """
    if not isinstance(state, State):
        raise MarketError(f"picture: expected a state, such as example[6]; found {quoted(state)}.")
    edges = ", ".join(f"{j} → {i}" for j, i in rules.capacities(state).edges)
    return side_by_side([Panel("", state, flow={})], f"A network with the edges {edges}.")


def a_max_flow() -> Still:
    """The max-flow at step 6 in which the bakery spends everything."""
    paid = {("apples", "Bakery"): 3, ("pears", "Bakery"): 3, ("pears", "Café"): 1}
    panel = Panel("", example[6], flow={edge: Fraction(dollars) for edge, dollars in paid.items()})
    return side_by_side([panel], "The bakery pays $3 for each good, and the café $1 for pears.")


def a_freeze() -> Still:
    """Step 4, with the active nodes that a freeze first finds, and step 5, where that freeze ends."""
    found = replace(example[4], active=rules.should_be_active(example[4]))
    panels = [
        Panel("Step 4: only the café is active", found, frozen=True),
        Panel("Step 5: after the freeze", example[5], notes={("pears", "Café"): "new"}, frozen=True),
    ]
    return side_by_side(panels)


def balancing() -> Still:
    """A balanced flow at step 6, and another after the café's edge has been narrowed."""
    N = rules.capacities(example[6])
    narrow = replace(N, edges={**N.edges, ("pears", "Café"): Fraction(1)})
    return side_by_side(
        [Panel("Surpluses 2 and 2", example[6]), Panel("Surpluses 0 and 4", example[6], narrow)]
    )
