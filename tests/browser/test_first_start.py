"""What a newcomer meets after `spendcon-viz lab`, with Jupyter's settings as they come."""

import nbformat
from browser.driver import jupyterlab
from playwright.sync_api import expect

from spendcon_viz.bundled import NOTEBOOKS

FIRST, SECOND = sorted(NOTEBOOKS.glob("*.ipynb"))[:2]


def test_prices_rise_one_click_after_the_start(page, tmp_path):
    older = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# An older lesson")])
    nbformat.write(older, tmp_path / SECOND.name)
    page.set_viewport_size({"width": 1366, "height": 657})
    with jupyterlab(tmp_path) as lab:
        page.goto(f"{lab.url}/?token={lab.token}")
        player = page.locator(".sv-player").first
        play = player.locator(".sv-play")
        expect(play).to_be_in_viewport(ratio=1, timeout=90_000)
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        page.evaluate("window.jupyterapp.allPluginsActivated")
        page.wait_for_timeout(2000)  # for a pop-up, if one is coming
        expect(page.locator(".Toastify__toast, .jp-Dialog")).to_have_count(0, timeout=1)
        expect(player).to_be_in_viewport(ratio=0.9)

        where, box = player.locator(".sv-where").inner_text(), play.bounding_box()
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)  # this never scrolls
        expect(player.locator(".sv-where")).not_to_have_text(where)
        expect(player).to_be_in_viewport(ratio=0.9)

        assert not list(lab.home.rglob("*.jupyterlab-settings"))
        assert f"your {SECOND.name} differs" in (lab.home / "log").read_text(encoding="utf-8")
    assert (tmp_path / FIRST.name).read_bytes() == FIRST.read_bytes()
    assert nbformat.read(tmp_path / SECOND.name, 4) == older
