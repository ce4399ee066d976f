"""Time solve() beside cvxpy with Clarabel on the same convex program, and compare with the targets.

Each time is the best of a few runs, taken by turns, each on a newly built market. Ours runs from a Market to
certified fractions. cvxpy's runs from ready float arrays to its approximate answer, at its default tolerance.
"""

import argparse
import random
import subprocess
import sys
import tracemalloc
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from time import perf_counter
from typing import Any

import spendcon_viz as sv

Maker = Callable[[], sv.Market]
SECONDS = 0.5  # spent on repeats, for each market
FEW_FOR_ALGORITHM_2 = 2_000  # segments; beyond this it would take minutes
LARGE = 100_000  # segments; from here on the target is 2x, in under 1 GB
STEP_VALUES = "prices worth allocated leftover alpha used returned edges frozen network surplus norm"
FLOW_VALUES = "flow min_cut"


def seeded(buyers: int, goods: int, bids: int | None = None, seed: int = 0) -> sv.Market:
    """Each buyer has one or two limited segments on each of `bids` goods, and may keep her money."""
    rng = random.Random(seed)
    supplies = {f"good {j}": rng.randint(1, 20) for j in range(goods)}
    people = []
    for i in range(buyers):
        segments = [
            sv.Segment(good, rng.randint(1, 100), rng.randint(5, 50))
            for good in rng.sample(list(supplies), bids or goods)
            for _ in range(rng.randint(1, 2))
        ]
        money = sv.Segment("money", rng.randint(1, 10))
        people.append(sv.Buyer(f"buyer {i}", rng.randint(20, 100), [*segments, money]))
    return sv.Market(supplies, people)


def peer(market: sv.Market) -> Callable[[], dict[str, float]]:
    """A function that states the convex program in cvxpy, solves it, and returns prices per unit."""
    import cvxpy as cp
    import numpy as np
    from scipy import sparse

    column = {good: j for j, good in enumerate([*market.wanted, "money"])}
    spenders = [buyer for buyer in market.buyers if buyer.usable]
    rows = [(i, column[s.good], s.rate, b.value(s)) for i, b in enumerate(spenders) for s in b.usable]
    buyer, good, rate, value = np.array(rows, float).T
    buyer, good, each = buyer.astype(int), good.astype(int), np.arange(len(rows))
    budget = np.array([b.budget for b in spenders], float)
    supply = np.array([*market.wanted.values(), 1], float)
    by_buyer = sparse.csr_array((np.ones(len(rows)), (buyer, each)))
    by_good = sparse.csr_array((np.ones(len(rows)), (good, each)), shape=(len(column), len(rows)))[:-1]
    gain, capped = np.log(rate * supply[good]), np.flatnonzero(value < budget[buyer])
    # In dollars, Clarabel gives up on large markets. It does best when a good is worth about one unit.
    unit = budget.sum() / len(supply)
    gain[good < len(market.wanted)] -= np.log(unit)

    def run() -> dict[str, float]:
        y, worth = cp.Variable(len(rows), nonneg=True), cp.Variable(len(market.wanted))
        constraints = [by_buyer @ y == budget / unit, by_good @ y == worth]
        constraints += [y[capped] <= value[capped] / unit] if len(capped) else []
        objective = cp.Maximize(gain @ y + cp.sum(cp.entr(worth) + worth))
        with warnings.catch_warnings(action="ignore"):  # its inaccuracy is reported as a number
            cp.Problem(objective, constraints).solve(solver=cp.CLARABEL)
        return dict(zip(market.wanted, worth.value * unit / supply[:-1], strict=True))

    return run


def rebuilt(market: sv.Market) -> sv.Market:
    """An equal market that nothing has been asked of yet."""
    return sv.Market(market.goods, market.buyers)


def timed(work: Callable[..., Any], *args: Any) -> tuple[float, Any]:
    start = perf_counter()
    answer = work(*args)
    return perf_counter() - start, answer


def compare(makers: list[Maker]) -> dict[str, Any]:
    """Mean figures over some markets of one size."""
    import cvxpy

    for size, bids in ((3, 3), (800, 2)):  # load the libraries before any clock starts
        sv.solve(seeded(size, size, bids), "convex")
    peer(seeded(3, 3))()
    row: dict[str, Any] = {"segments": 0, "ours": 0, "cvxpy": 0, "two": 0, "error": 0, "routes": set()}
    for make in makers:
        market = make()
        segments, theirs = sum(len(buyer.usable) for buyer in market.buyers), peer(market)
        rounds: list[tuple[float, float]] = []
        while sum(map(sum, rounds)) < SECONDS or (len(rounds) < 3 and segments < LARGE):
            ours, result = timed(sv.solve, rebuilt(market))
            try:
                seconds, guess = timed(theirs)
                error = max(abs(p / float(result.prices[j]) - 1) for j, p in guess.items())
            except cvxpy.SolverError:
                seconds = error = float("nan")
            rounds.append((ours, seconds))
        if not sv.verify(market, result.prices):
            raise SystemExit("solve() gave prices that are no equilibrium")
        two = float("nan")
        if segments <= FEW_FOR_ALGORITHM_2:
            two = min(timed(sv.solve, rebuilt(market), 2)[0] for _ in range(3))
        ours, seconds = map(min, zip(*rounds, strict=True))
        for key, number in {"segments": segments, "ours": ours, "cvxpy": seconds, "two": two}.items():
            row[key] += number / len(makers)
        row["error"] = max(error, row["error"])
        row["routes"].add(str(result.algorithm))
    return row


def peak_memory() -> float:
    """In MB, the most that this process has held."""
    if sys.platform == "win32":
        import psutil  # comes with Jupyter

        peak = psutil.Process().memory_info().peak_wset
    else:
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return peak / 1e6


def memory(make: Maker) -> tuple[float, float]:
    """In MB: the peak of a process that makes the market and solves it, and of what solve() allocates."""
    market = make()
    sv.solve(market)
    peak = peak_memory()
    market = rebuilt(market)
    tracemalloc.start()
    sv.solve(market)
    return peak, tracemalloc.get_traced_memory()[1] / 1e6


def apart(work: Callable[..., Any], *args: Any) -> Any:
    """Run in a new process, so that no measurement inherits another's memory."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *args).result()


def against(number: float, target: float, unit: str = "x") -> str:
    if number != number:
        return "no figure"
    return f"{number:.2f}{unit} ({'meets' if number <= target else 'MISSES'} {target:g}{unit})"


def report(name: str, makers: list[Maker], target: float | None = None) -> dict[str, Any]:
    """A market with no `target` is a file, and takes the targets for its size."""
    row = apart(compare, makers)
    row["peak"], row["allocated"] = apart(memory, makers[0])
    large = row["segments"] >= LARGE
    ratio = against(row["ours"] / row["cvxpy"], target or (2 if large else 1.5))
    print(f"\n{name}: {row['segments']:,.0f} segments, route {' and '.join(sorted(row['routes']))}")
    print(f"  cvxpy       {row['cvxpy'] * 1e3:10,.1f} ms   prices off by up to {row['error']:.0e}")
    print(f"  solve       {row['ours'] * 1e3:10,.1f} ms   {ratio}")
    if row["two"] > 0:
        times = row["two"] / row["cvxpy"]
        print(
            f"  Algorithm 2 {row['two'] * 1e3:10,.1f} ms  ", f"{times:.2f}x" if target else against(times, 30)
        )
    limit = against(row["peak"] / 1e3, 1, " GB") if large else ""
    print(f"  peak memory {row['peak']:10,.0f} MB   {limit}".rstrip(), flush=True)
    return row


def growth(small: dict[str, Any], large: dict[str, Any]) -> None:
    times = {key: large[key] / small[key] for key in ("segments", "ours", "allocated", "cvxpy")}
    print(
        "  At {segments:.1f}x the segments, solve takes {ours:.1f}x the time and allocates {allocated:.1f}x "
        "the memory; cvxpy takes {cvxpy:.1f}x the time.".format(**times)
    )


def first_use() -> None:
    code = (
        "from time import perf_counter as now; a = now(); import spendcon_viz as sv; b = now();"
        "sv.solve(sv.Market({'g': 1}, [sv.Buyer('b', 1, [sv.Segment('g', 1)])]), 'convex');"
        "print(b - a, now() - b)"
    )
    runs = [map(float, subprocess.check_output([sys.executable, "-c", code]).split()) for _ in range(5)]
    package, route = map(min, zip(*runs, strict=True))
    print(f"\nimport spendcon_viz: {against(package, 0.3, ' s')}")
    print(f"The convex route's first use in a process adds {route:.2f} s.")


def traces(markets: list[sv.Market]) -> None:
    for algorithm in (1, 2):
        steps = bare = surplus = 0.0
        for market in markets:
            seconds, run = timed(sv.trace, rebuilt(market), algorithm)
            steps, bare = steps + len(run), bare + seconds
            surplus += seconds + timed(lambda run: [step.surplus for step in run], run)[0]
        print(
            f"6x6 trace, Algorithm {algorithm}: {steps / len(markets):.0f} steps in "
            f"{bare / len(markets) * 1e3:.1f} ms, {surplus / len(markets) * 1e3:.1f} ms with every surplus."
        )


def read(run: Any, names: str) -> None:
    for step in run:
        for name in names.split():
            getattr(step, name)


def reading(name: str, market: sv.Market, names: str) -> None:
    seconds, run = timed(sv.trace, market)
    after = timed(read, run, names)[0]
    print(
        f"{name}: {len(run):,} steps in {seconds * 1e3:,.0f} ms. Reading them takes {after * 1e3:,.0f} ms, "
        f"{after / seconds:.1f}x the trace.",
        flush=True,
    )


def trace_memory() -> None:
    run = sv.trace(seeded(300, 300, 4))
    bare = peak_memory()
    read(run, STEP_VALUES)
    read(run[::20], FLOW_VALUES)  # enough to fill the run's cache; all of them would take minutes
    print(
        f"300x300, 4 goods a buyer: {len(run):,} steps peak at {against(bare, 150, ' MB')}, "
        f"and at {against(peak_memory(), 150, ' MB')} once they are read.",
        flush=True,
    )


def refusal() -> None:
    market = seeded(1000, 1000, 4)
    start = perf_counter()
    try:
        outcome = f"NOT REFUSED, {len(sv.trace(market)):,} steps"
    except sv.MarketError:
        outcome = "refused"
    seconds = perf_counter() - start
    print(
        f"1000x1000, 4 goods a buyer: {outcome} after {seconds:.1f} s and {peak_memory():.0f} MB.", flush=True
    )


def long_traces() -> None:
    apart(reading, "8x8, every value", seeded(8, 8), f"{STEP_VALUES} {FLOW_VALUES}")
    apart(reading, "ad_market, prices and surplus", sv.load("ad_market"), "prices surplus")
    apart(refusal)
    apart(trace_memory)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE", help="markets to time as well")
    parser.add_argument("--queries", metavar="FILE", help="the query log of the first market")
    args = parser.parse_args()
    for k, path in enumerate(args.files):
        try:
            report(path, [partial(sv.load, path, queries=None if k else args.queries)])
        except sv.MarketError as error:
            parser.error(str(error))
    for n, count, target in ((3, 5, 1), (6, 5, 1), (25, 2, 1.5), (100, 1, 1.5)):
        row = report(f"{n}x{n}", [partial(seeded, n, n, seed=seed) for seed in range(count)], target)
    growth(row, report("1000x100", [partial(seeded, 1000, 100)], 2))
    row = report("100x100, 5 goods a buyer", [partial(seeded, 100, 100, 5)], 1.5)
    growth(row, report("1000x1000, 5 goods a buyer", [partial(seeded, 1000, 1000, 5)], 1.5))
    first_use()
    traces([seeded(6, 6, seed=seed) for seed in range(5)])
    long_traces()


if __name__ == "__main__":
    main()
