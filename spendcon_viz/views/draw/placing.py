"""Finding places for labels, so that none covers another."""

from collections.abc import Iterable, Sequence

from .scene import Point


class Places:
    """Hands out room for boxes, first come first served."""

    def __init__(self) -> None:
        self._taken: list[tuple[float, float, float, float]] = []

    def take(self, centres: Iterable[Point], wide: float, tall: float) -> Point | None:
        """The first of these centres at which a box covers no earlier one."""
        for x, y in centres:
            for u, v, w, t in self._taken:
                if -tall - t < 2 * (y - v) < tall + t and -wide - w < 2 * (x - u) < wide + w:
                    break
            else:
                self._taken.append((x, y, wide, tall))
                return x, y
        return None


def spread(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """Places at least `gap` apart between `low` and `high`, near the ascending places `wanted`."""
    runs: list[list[float]] = []  # labels that touch move as one block, centred on their wishes
    for k, place in enumerate(wanted):
        runs.append([place - k * gap])
        while len(runs) > 1 and sum(runs[-2]) / len(runs[-2]) > sum(runs[-1]) / len(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    top = high - (len(wanted) - 1) * gap
    starts = [max(low, min(top, sum(run) / len(run))) for run in runs for _ in run]
    return [start + k * gap for k, start in enumerate(starts)]
