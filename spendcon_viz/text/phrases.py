"""Names as they stand in a sentence."""

from collections.abc import Iterable, Sequence


def shorten(name: str, most: int = 26) -> str:
    """Names that share a long start often differ at the end, so the end is kept."""
    tail = (most - 1) // 3
    return name if len(name) <= most else name[: most - 1 - tail] + "…" + name[len(name) - tail :]


def listing(names: Iterable[str], most: int = 4) -> str:
    """Names as a phrase: "A", "A and B", "A, B, C and 5 more"."""
    items = list(names)
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def names(items: Iterable[str]) -> str:
    return listing(map(shorten, items), most=3)


def braced(goods: Sequence[str]) -> str:
    """Goods as a set, which reads as well for one as for several."""
    shown = [*map(shorten, goods[:3]), "…"] if goods[3:] else map(shorten, goods)
    return "{" + ", ".join(shown) + "}"


def agree(items: Sequence[object], one: str, many: str) -> str:
    return one if len(items) == 1 else many
