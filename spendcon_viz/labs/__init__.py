"""The six public labs. Each returns a widget; make it the last line of a notebook cell."""

from ..text.signatures import plain_signature
from .auctioneer_lab import auctioneer
from .clog_lab import clog
from .closed_form_lab import closed_forms
from .editor_lab import editor
from .perturbation_lab import perturbation
from .uniqueness_lab import uniqueness

__all__ = ["auctioneer", "clog", "closed_forms", "editor", "perturbation", "uniqueness"]
for _name in __all__:
    plain_signature(globals()[_name])
