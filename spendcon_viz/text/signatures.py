"""Signatures as Shift-Tab shows them: names and defaults, without the types that are there for mypy."""

from inspect import Parameter, isclass, isfunction, signature
from typing import TypeVar

T = TypeVar("T")


def plain_signature(public: T) -> T:
    """Hide the annotations of a function, or of a class's methods, from help. Anything else is left alone."""
    for function in vars(public).values() if isclass(public) else [public]:
        if isfunction(function):
            full = signature(function)
            bare = [p.replace(annotation=Parameter.empty) for p in full.parameters.values()]
            vars(function)["__signature__"] = full.replace(parameters=bare, return_annotation=full.empty)
    return public
