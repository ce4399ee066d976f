"""The labs. Each returns a widget; make it the last line of a notebook cell."""

from .model.signatures import plain_signature
from .views.labs.auctioneer import auctioneer
from .views.labs.clog import clog
from .views.labs.closed_forms import closed_forms
from .views.labs.editor import editor
from .views.labs.perturbation import perturbation
from .views.labs.uniqueness import uniqueness

__all__ = ["auctioneer", "clog", "closed_forms", "editor", "perturbation", "uniqueness"]
for _name in __all__:
    plain_signature(globals()[_name])
