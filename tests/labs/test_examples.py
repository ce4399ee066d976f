import doctest
from importlib import import_module

import pytest

from spendcon_viz import labs

MODULES = [getattr(labs, name).__module__ for name in labs.__all__]


@pytest.mark.parametrize("name", [*MODULES, "spendcon_viz.views.labs.rates", "spendcon_viz.model.sales"])
def test_the_examples_in_docstrings(name):
    failed, tried = doctest.testmod(import_module(name))
    assert tried
    assert not failed
