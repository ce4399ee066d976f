"""Time a built site from empty caches: its pages, its first live lab, and each cell beside an ordinary kernel."""

import os
import sys
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import nbformat
from nbclient import NotebookClient

from tests.browser.driver import chromium
from tests.browser.visitor import serving, slide, step, visiting, wait_until_run

CELL_TIMES = "performance.getEntriesByName('cell').map((each) => [each.detail, each.duration / 1000])"


def megabytes(host):
    return sum(size for _, size in host.sent) / 1e6


def pages(browser, site):
    print("Until the first player has stepped (targets: 2 s, 1 MB)")
    for path in sorted(site.glob("*.html")):
        if "waiting player" not in path.read_text(encoding="utf-8"):
            continue
        times = []
        with serving(site) as host:
            for url in (path.as_uri(), host.url(path.name)):
                with visiting(browser, host, reduced_motion="reduce") as page:
                    began = perf_counter()
                    page.goto(url, wait_until="domcontentloaded")
                    first = page.locator(".player[data-source]:not(.folded)").first
                    step(first.locator(".sv-player").first)
                    times.append(perf_counter() - began)
                    size = megabytes(host)
        print(f"  {path.stem:36} {times[1]:4.1f} s, {size:4.2f} MB; from disk {times[0]:4.1f} s")


def ordinary(path):
    """The seconds that the cells take in this machine's own Python, painting as they do in the browser."""
    notebook = nbformat.read(path, 4)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        client = NotebookClient(notebook, kernel_name="python3", extra_arguments=["--log-level=ERROR"])
        client.execute(cwd=folder, env=os.environ | {"SPENDCON_PAINTER": "browser"})
    stamps = [cell.metadata.execution for cell in notebook.cells if "execution" in cell.metadata]
    time = datetime.fromisoformat
    return sum((time(s["iopub.status.idle"]) - time(s["iopub.status.busy"])).total_seconds() for s in stamps)


def live(browser, site, path):
    """The seconds of each cell by id, words on the wait for the first lab, and how many cells lack a library."""
    with serving(site) as host, visiting(browser, host) as page:
        page.goto(host.url(f"{path.stem}.html"), wait_until="networkidle")
        links, lab = page.locator(".cell.lab .to-live"), "no lab"
        host.sent.clear()
        began = perf_counter()
        if links.count():
            links.first.click()
            cell = page.locator(".jp-Cell.jp-mod-active")
            cell.locator(".sv-figure svg").first.wait_for(timeout=180_000)
            if cell.locator(".noUi-handle").count():
                slide(page, cell)
            lab = f"lab {perf_counter() - began:4.1f} s, {megabytes(host):2.0f} MB"
        else:
            page.goto(host.live(path.name))
        wait_until_run(page)
        return dict(page.evaluate(CELL_TIMES)), lab, page.locator(".course-missing").count()


def main(site):
    notebooks = sorted((site / "live/files").glob("*.ipynb"))
    if not notebooks:
        sys.exit(f"{site} holds no site. Build one with `python run.py site`.")
    peers = {path: ordinary(path) for path in notebooks}  # first, since Playwright takes over the event loop
    with chromium() as browser:
        pages(browser, site)
        print("Until the first lab has answered (target 20 s); the slowest cell (target 10 s); all the cells")
        for path, peer in peers.items():
            times, lab, stored = live(browser, site, path)
            slowest, total = max(times, key=times.get), sum(times.values())
            print(
                f"  {path.stem:36} {lab:18}; {times[slowest]:4.1f} s ({slowest}); {total:4.1f} s, "
                f"{total / peer:.1f}x an ordinary kernel; {stored} of {len(times)} lack a library"
            )


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else "spendcon-site").resolve())
