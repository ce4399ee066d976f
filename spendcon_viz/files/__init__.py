"""Reading and writing markets."""

from .reading import headers, load, read
from .saving import save

__all__ = ["headers", "load", "read", "save"]
