"""Lesson 10: the student writes Algorithm 1, and each of her functions is checked on many small markets."""

from ...experiments.plain import reference as ours
from ...experiments.plain.markets import many_goods
from ...experiments.plain.state import start
from .examples import a_freeze, a_max_flow, balancing, example, picture
from .exercises import borrow, check, failing_case
from .playing import play, run
from .report import segment_table

__all__ = [
    "a_freeze",
    "a_max_flow",
    "balancing",
    "borrow",
    "check",
    "example",
    "failing_case",
    "many_goods",
    "ours",
    "picture",
    "play",
    "run",
    "segment_table",
    "start",
]
