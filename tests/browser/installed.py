"""The course as a stranger installs it. This needs the network and some minutes, so only CI names it."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from browser.driver import jupyterlab
from browser.seeing import shape
from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.timeout(1800)
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_lab_works_in_a_new_environment(source, page, tmp_path):
    if source == "wheel":
        subprocess.check_call([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, ROOT])
    requirement = next(tmp_path.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.check_call([scripts / "python", "-m", "pip", "install", "-q", requirement], cwd=tmp_path)
    assert b'"12/5"' in subprocess.check_output(
        [scripts / "spendcon-viz", "solve", "clog", "--json"], cwd=tmp_path
    )

    course = tmp_path / "course"
    course.mkdir()
    (course / "03_raising_prices.ipynb").write_text("my answers", encoding="utf-8")
    with jupyterlab(course, python=scripts / "python") as lab:
        lab.open(page, "00_start_here.ipynb")
        lab.command(page, "notebook:run-all-cells")
        player = page.locator(".sv-player").first
        player.press("End", timeout=120_000)
        expect(shape(player, "good0.price")).to_have_text("❄ $2.40")
        lab.run(page, "from spendcon_viz import labs\nprint(labs.__file__)\nlabs.clog()")
        expect(page.locator(".sv-lab .sv-words")).to_contain_text("The shop spends", timeout=60_000)
        expect(page.locator(".jp-OutputArea pre")).to_contain_text("site-packages")
    assert len(list(course.glob("0*.ipynb"))) == 10 and (course / "data" / "clog.json").exists()
    assert (course / "03_raising_prices.ipynb").read_text(encoding="utf-8") == "my answers"
