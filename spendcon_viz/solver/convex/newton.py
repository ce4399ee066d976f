"""The linear system of a Newton step, with one unknown for each buyer and each good.

for buyer i:  Σ weight(s) · (u(i) + v(good of s))                = f(i),  over her segments, with v(money) = 0
for good j:   Σ weight(s) · (u(buyer of s) + v(j)) + P(j) · v(j) = g(j),  over its segments
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Solver = Callable[[Floats, Floats], tuple[Floats, Floats]]

DENSE_CELLS = 500_000  # a table of buyers × goods this small costs less than loading scipy


def newton_solver(buyer: Ints, good: Ints, weight: Floats, worth: Floats) -> Solver:
    """A function from (f, g) to (u, v)."""
    shape = buyer[-1] + 1, len(worth) + 1
    if shape[0] * shape[1] > max(DENSE_CELLS, 10 * len(weight)):
        return _iterate(buyer, good, weight, worth)
    table = np.bincount(buyer * shape[1] + good, weight, shape[0] * shape[1]).reshape(shape)
    links, money = table[:, :-1], table[:, -1]
    if len(money) >= len(worth):
        return _eliminate(links, money, worth)
    solve = _eliminate(links.T, worth, money)
    return lambda f, g: solve(g, f)[::-1]


def _eliminate(links: Floats, row_terms: Floats, column_terms: Floats) -> Solver:
    """Substitute for the rows' unknowns, which leaves a small dense system in those of the columns."""
    diagonal = links.sum(axis=1) + row_terms
    shares = links.T / diagonal
    schur = -(shares @ links)
    np.fill_diagonal(schur, 0)
    pivot = column_terms + shares @ row_terms - schur.sum(axis=1)  # all terms add, so no digits cancel
    schur /= pivot[:, None]
    np.fill_diagonal(schur, 1)

    def solve(f: Floats, g: Floats) -> tuple[Floats, Floats]:
        v = np.linalg.solve(schur, (g - shares @ f) / pivot)
        return (f - links @ v) / diagonal, v

    return solve


def _iterate(buyer: Ints, good: Ints, weight: Floats, worth: Floats) -> Solver:
    """Conjugate gradients, preconditioned by the heaviest spanning forest, which the system tends to."""
    from scipy import sparse
    from scipy.sparse import csgraph, linalg

    n, size = buyer[-1] + 1, buyer[-1] + 1 + len(worth)
    places = np.array([buyer, n + good], dtype=np.int32)  # older SciPy's spanning tree takes no other
    table = sparse.csr_array((weight, tuple(places)), shape=(size, size + 1))
    links, terms = table[:, :-1], table[:, [-1]].sum(axis=1) + np.append(np.zeros(n), worth)
    matrix, forest = (
        (part + part.T + sparse.diags_array(terms + part.sum(axis=0) + part.sum(axis=1))).tocsc()
        for part in (links, -csgraph.minimum_spanning_tree(-links))
    )
    try:
        factors = linalg.splu(forest, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise np.linalg.LinAlgError from error
    inverse = linalg.LinearOperator(matrix.shape, factors.solve)

    def solve(f: Floats, g: Floats) -> tuple[Floats, Floats]:
        x, _ = linalg.cg(matrix, np.append(f, g), rtol=1e-7, maxiter=500, M=inverse)
        return x[:n], x[n:]

    return solve
