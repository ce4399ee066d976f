"""Steps as a table."""

from collections.abc import Sequence

from ...solver.step import Step
from ...text.table import Table


def step_table(steps: Sequence[Step]) -> Table:
    """Each event, with the prices and the left-over money after it."""
    first = steps[0]
    return Table(
        ["step", "event", "about", *(f"p({j})" for j in first.prices), *(f"m({i})" for i in first.leftover)],
        [
            [s.index, s.kind.replace("_", " "), s.summary, *s.prices.values(), *s.leftover.values()]
            for s in steps
        ],
    )
