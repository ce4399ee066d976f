"""The convex program of Birnbaum, Devanur and Xiao, by Mehrotra's interior-point method.

With y(s) the dollars on segment s, and P(j) their sum over good j:

    maximise   Σ y(s) log(rate(s) · supply(j))  −  Σ (P(j) log P(j) − P(j)),  money having no P term,
    such that  each buyer's y add up to her budget, and 0 ≤ y(s) ≤ value(s).
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from ...text.progress import progress
from .newton import Floats, Ints, newton_solver

MAX_STEPS = 200
FIRST_GUESS, LAST_GUESS = 1e-7, 1e-24  # in terms of μ, the mean of slack · dual
DAMPING = 1e-12  # keeps the Newton system from turning singular as slacks and duals near 0
_THREADS = ThreadpoolController()
_sums: Callable[..., Floats] = np.bincount  # type: ignore[assignment]  # (groups, terms, least length)


class Program(NamedTuple):
    """The last good is money. `buyer`, `good`, `rate` and `value` have an entry for each segment."""

    budget: Floats
    supply: Floats
    buyer: Ints
    good: Ints
    rate: Floats
    value: Floats


class Guess(NamedTuple):
    """The segments that seem to be full, and those that seem partly filled. The rest seem empty."""

    full: list[int]
    partial: list[int]


def guesses(program: Program) -> Iterator[Guess]:
    """Ever better guesses, until floats can do no more."""
    if not len(program.rate):
        yield Guess([], [])
        return
    point = _Point(program)
    for _ in progress(range(MAX_STEPS), "Convex route, Newton steps so far"):
        before = point.holding()
        try:
            # On a busy machine, BLAS threads wait for one another far longer than they work.
            with _THREADS.limit(limits=1, user_api="blas"), np.errstate(all="raise", under="ignore"):
                point.step()
        except (FloatingPointError, np.linalg.LinAlgError):
            break
        if point.mu < LAST_GUESS:
            break
        if point.mu < FIRST_GUESS and np.array_equal(point.holding(), before):
            yield point.guess()
    yield point.guess()


class _Point:
    """`slack` and `dual` have an entry for each bound: every y ≥ 0, then each y ≤ value that can bind."""

    def __init__(self, program: Program) -> None:
        self.program = program
        budget, supply, buyer, good, rate, value = program
        self.capped = np.flatnonzero(value < budget[buyer])
        self.segment = np.concatenate([np.arange(len(rate)), self.capped])
        self.gain, self.most = np.log(rate * supply[good]), np.minimum(value, budget[buyer])
        y = self.most * np.minimum(0.5, budget / _sums(buyer, self.most))[buyer]
        self._move_to(np.concatenate([y, (value - y)[self.capped]]))
        self.log_alpha = _sums(buyer, y * self.log_bang) / _sums(buyer, y)
        excess = self.log_bang - self.log_alpha[buyer]
        self.dual = 1 + np.maximum(0, np.concatenate([-excess, excess[self.capped]]))
        self.mu = np.mean(self.slack / self.scale * self.dual)

    def _move_to(self, slack: Floats) -> None:
        good = self.program.good
        self.slack, self.worth = slack, _sums(good, slack[: len(good)], len(self.program.supply))[:-1]
        self.log_bang = self.gain - np.append(np.log(self.worth), 0)[good]
        # Each bound is measured on its own scale, so that cents count beside billions.
        self.scale = np.minimum(self.most, np.append(self.worth, np.inf)[good])[self.segment]

    def step(self) -> None:
        """Predict how far μ can fall, then aim at that point of the central path."""
        budget, supply, buyer, good, *_ = self.program
        slack, dual, capped = self.slack, self.dual, self.capped
        sign = np.concatenate([np.ones(len(good)), -np.ones(len(capped))])
        weight = 1 / _sums(self.segment, dual / slack + DAMPING / self.scale)
        solve = newton_solver(buyer, good, weight, self.worth)
        # How far the budgets are from being spent, and the duals from explaining each bang per buck.
        unspent = budget - _sums(buyer, slack[: len(good)])
        unexplained = self.log_bang - self.log_alpha[buyer] + _sums(self.segment, sign * dual)

        def direction(target: Floats | float, correction: float) -> tuple[Floats, Floats, Floats, float]:
            """Newton's step to slack · dual = target, and how much of it stays within the bounds.

            It removes the share `correction` of the two errors above.
            """
            push = target / slack - dual
            dy = weight * (correction * unexplained + _sums(self.segment, sign * push))
            d_alpha, d_price = solve(
                _sums(buyer, dy) - correction * unspent, _sums(good, dy, len(supply))[:-1]
            )
            dy -= weight * (d_alpha[buyer] + np.append(d_price, 0)[good])
            d_slack = sign * dy[self.segment]
            d_dual = push - dual / slack * d_slack
            return d_slack, d_dual, d_alpha, 1 / max(1, -(d_slack / slack).min(), -(d_dual / dual).min())

        d_slack, d_dual, _, length = direction(0, 1)
        # Errors shrink no faster than μ, or duals would blow up for a buyer who must fill every segment.
        sigma = (1 - length) ** 2
        target = sigma * self.mu * self.scale - length * d_slack * d_dual
        d_slack, d_dual, d_alpha, length = direction(target, 1 - sigma)
        length *= 0.99
        self._move_to(slack + length * d_slack)
        self.dual, self.log_alpha = dual + length * d_dual, self.log_alpha + length * d_alpha
        self.mu = min(self.mu, np.mean(self.slack / self.scale * self.dual))

    def holding(self) -> NDArray[np.bool_]:
        """A bound seems to hold with equality when its dual exceeds its slack."""
        return np.asarray(self.dual * self.scale > self.slack)

    def guess(self) -> Guess:
        holding = self.holding()
        partial = np.flatnonzero(_sums(self.segment, holding) == 0)
        return Guess(self.capped[holding[len(self.gain) :]].tolist(), partial.tolist())
