"""A dictionary that cannot change."""

from fractions import Fraction
from typing import Any, NoReturn, TypeVar

from ..text.digits import ratio

K = TypeVar("K")
V = TypeVar("V")


class Frozen(dict[K, V]):
    """Unlike MappingProxyType it can be hashed and pickled, and it prints fractions as 7/3."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("this mapping is read-only; dict(...) gives a copy that you can change")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def __repr__(self) -> str:
        pairs = (f"{k!r}: {ratio(v) if isinstance(v, Fraction) else repr(v)}" for k, v in self.items())
        return "{" + ", ".join(pairs) + "}"
