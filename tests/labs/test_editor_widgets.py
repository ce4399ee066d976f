"""The editor, driven through its widgets as the browser drives them."""

import gc

import ipywidgets as w

import spendcon_viz as sv
from spendcon_viz import labs


def open_widgets():
    return sum(isinstance(found, w.Widget) and found.comm is not None for found in gc.get_objects())


def test_changing_the_buyer_leaves_no_widgets_behind():
    editor = labs.editor()
    before = open_widgets()
    for k in range(1, 21):
        editor._who.index = k % 2
    assert open_widgets() == before
    assert editor.market == sv.load("clog")
