"""Running a student's code, which may be unwritten, raise, print, or never end.

Endless loops are stopped by counting steps with sys.settrace, since signals, threads and subprocesses are
each missing from some host. A loop that runs wholly inside C, such as sum(itertools.count()), takes no steps.
"""

import inspect
import io
import linecache
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from time import monotonic
from types import FrameType
from typing import Any, TypeVar

T = TypeVar("T")
STEPS = 300_000  # lines of hers and calls of any function, in one call
SECONDS = 3.0  # for a loop of few steps, on numbers that grow without end

# Words in an error's type or message, and what usually lies behind them.
_ADVICE = {
    "KeyError: 'money'": "Money has no price in `state.price` and no node in N. `bang` allows for that.",
    "KeyError": "That key or node is not there. In a graph, `N[u][v]` exists only if `N.has_edge(u, v)`.",
    "is not in the digraph": "A graph lacks a node that no edge touches, unless you add it with `add_node`.",
    "UnboundLocalError": "Does one of your variables have the same name as a function that you call?",
    "NameError": "Check the spelling, and that you have run every cell above this one.",
    "empty": "`min` and `max` need at least one item. Can the list be empty here?",
    "changed size during iteration": "To change a set or dict in a loop, loop over a copy: `list(...)`.",
    "Frozen graph": "A subgraph is only a view. Add `.copy()` to get a graph that you can change.",
    "'State' object": "A state has budget, segments, price, alpha, allocated, active, goods and buyers.",
    "'Segment' object": "A segment has buyer, good, rate and value, and cannot be changed.",
    "'NoneType' object": "Does one of your functions lack its `return`?",
    "RecursionError": "The function calls itself without end. Is each call's problem smaller than the last?",
}


class Wrong(Exception):
    """Her code gave no answer, or something that is not the right kind of thing. The message is for her."""


class Unwritten(Exception):
    """She has yet to write the function that the message names."""


class _OutOfSteps(BaseException):
    """Not an Exception, so that her own `except Exception` lets it through."""


class Guard:
    """Runs actions that call `function`. It keeps what they print, and the names of her functions that ran."""

    def __init__(self, function: Callable[..., object], patience: int = 1) -> None:
        self.namespace: dict[str, Any] = getattr(
            inspect.unwrap(function), "__globals__", vars(sys.modules["__main__"])
        )
        self.called: set[str] = set()
        self.printed = io.StringIO()
        self.steps = 0
        self.stopped_at = ""  # the place, if the last action ran out of steps
        self._patience = patience

    def __call__(self, action: Callable[[], T]) -> T:
        """What `action` returns. Raises Unwritten or Wrong if it does not."""
        outer = sys.gettrace()
        try:
            with redirect_stdout(self.printed):
                sys.settrace(self._tracer())
                try:
                    result = action()
                finally:
                    sys.settrace(outer)
        except NotImplementedError as error:
            place = self._last_line(error)
            raise Unwritten(_function(place[0]) if place else "the function") from None
        except _OutOfSteps:
            pass
        except (Exception, SystemExit) as error:
            if not self.stopped_at:
                raise Wrong(self._explained(error)) from None
        if self.stopped_at:
            raise Wrong(
                f"Your code was still running after a very long time, so we stopped it{self.stopped_at}. "
                "If that loop is endless, ask what should change each time round, and what should end it."
            )
        return result

    def _tracer(self) -> Callable[[FrameType, str, object], Any]:
        """Once the steps run out, it watches a little longer, and stops her at the outermost line that still
        repeats. That line is the one to tell her about, and it lies outside any bare `except` in the loop."""
        limit = STEPS * self._patience
        overtime, deadline = self.steps + limit, monotonic() + SECONDS * self._patience
        outermost = (sys.maxsize, 0)
        self.stopped_at = ""

        def on_call(frame: FrameType, event: str, arg: object) -> Any:
            self.steps += 1
            if frame.f_globals is not self.namespace:
                return None
            self.called.add(frame.f_code.co_name)
            return on_line

        def on_line(frame: FrameType, event: str, arg: object) -> Any:
            nonlocal outermost, overtime
            self.steps += 1
            late = monotonic() - deadline
            if event == "line" and (self.steps > overtime or late > 0):
                place = (sum(1 for _ in traceback.walk_stack(frame)), frame.f_lineno)
                watched = self.steps > overtime + limit // 10 or late > SECONDS / 10
                if (watched and place == outermost) or self.steps > overtime + limit or late > SECONDS:
                    self.stopped_at = _at(frame, frame.f_lineno)
                    raise _OutOfSteps
                outermost = min(outermost, place)
            return on_line

        return on_call

    def _last_line(self, error: BaseException) -> tuple[FrameType, int] | None:
        own_lines = [
            place for place in traceback.walk_tb(error.__traceback__) if place[0].f_globals is self.namespace
        ]
        return own_lines[-1] if own_lines else None

    def _explained(self, error: BaseException) -> str:
        said, place = f"{type(error).__name__}: {error}"[:300], self._last_line(error)
        advice = next((advice for words, advice in _ADVICE.items() if words in said), "")
        return f"Python stopped{_at(*place) if place else ''}. It said `{said}`. {advice}".strip()


def _function(frame: FrameType) -> str:
    """The name of the function that she would say this frame is in, even within a comprehension."""
    return frame.f_code.co_qualname.partition(".")[0]


def _at(frame: FrameType, line: int) -> str:
    code = linecache.getline(frame.f_code.co_filename, line).strip()
    return f" in `{_function(frame)}`, at " + (f"the line `{code}`" if code else f"line {line}")
