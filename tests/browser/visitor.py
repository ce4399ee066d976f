"""A built site on loopback, and a reader's browser on it. For the site's tests and its benchmark."""

import re
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import quote

SUB_PATH = "/some/where/"
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}
NOTEBOOK = "window.jupyterapp.shell.currentWidget"


@dataclass
class Host:
    folder: Path
    origin: str = ""
    sent: list = field(default_factory=list)  # the path and the size of each answer
    missing: list = field(default_factory=list)
    refused: list = field(default_factory=list)  # requests for other hosts

    def url(self, name=""):
        return self.origin + SUB_PATH + name

    def strays(self):
        """What was asked for outside the site, apart from Chromium's own look-up of forms."""
        return [target for target in self.refused if not target.startswith("content-autofill.")]

    def bytes_up_to(self, name):
        """All that was sent until this file had been."""
        paths = [path for path, _ in self.sent]
        return sum(size for _, size in self.sent[: paths.index(f"/{name}") + 1])

    def live(self, notebook):
        return self.url(f"live/notebooks/index.html?path={quote(notebook)}")


@contextmanager
def serving(folder):
    """The plainest of hosts: no compression and no special headers. As the browser's proxy, it refuses all."""
    host = Host(Path(folder))

    class Handler(SimpleHTTPRequestHandler):
        def __init__(self, *args):
            super().__init__(*args, directory=host.folder)

        def do_CONNECT(self):
            host.refused.append(self.path)
            self.send_error(403)

        def send_head(self):
            if not self.path.startswith(SUB_PATH):
                return self.do_CONNECT()
            self.path = self.path.removeprefix(SUB_PATH[:-1])
            return super().send_head()

        def send_header(self, name, value):
            if name == "Content-Length":
                host.sent.append((self.path, int(value)))
            super().send_header(name, value)

        def log_request(self, code, *_):
            if code == 404:
                host.missing.append(self.path)

        def log_error(self, *_):
            pass

        do_POST = do_CONNECT

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None  # a tab that is closed hangs up
        host.origin = f"http://127.0.0.1:{server.server_port}"
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            server.shutdown()


@contextmanager
def visiting(browser, host, viewport=LAPTOP, **options):
    """A tab with empty caches, from which no other host can be reached, even by a worker."""
    context = browser.new_context(
        viewport=viewport, proxy={"server": host.origin, "bypass": "127.0.0.1"}, **options
    )
    try:
        yield context.new_page()
    finally:
        context.close()


def step(player):
    """Take one step, back if the player opens at its end, and wait to see it."""
    player.wait_for()
    before = player.locator(".sv-stage, .sv-story, .sv-ask, .sv-where").all_inner_texts()
    for button in (".sv-forward", ".sv-back"):
        player.locator(button).first.click()
        if player.locator(".sv-stage, .sv-story, .sv-ask, .sv-where").all_inner_texts() != before:
            return
    raise AssertionError("the player does not step")


def slide(page, lab):
    """Move a lab's first slider by one stop, and wait for Python's new picture."""
    figure = lab.locator(".sv-figure")
    figure.locator("svg").first.wait_for(timeout=180_000)
    before = figure.inner_text()
    handle = lab.locator(".noUi-handle").first
    at_end = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    handle.press("ArrowLeft" if at_end else "ArrowRight")
    changed = "([figure, before]) => figure.innerText !== before"
    page.wait_for_function(changed, arg=[figure.element_handle(), before], timeout=120_000)


def wait_until_run(page):
    page.locator("#course-status", has_text=re.compile("^Ready")).wait_for(timeout=280_000)


def cells(page):
    """The open notebook's cells, as they would be saved."""
    return page.evaluate(f"{NOTEBOOK}.context.model.toJSON().cells")


def run_in(page, number, source):
    """Put `source` into a cell, run it, and return its outputs."""
    return page.evaluate(
        f"""async ([number, source]) => {{
          const cell = {NOTEBOOK}.content.widgets[number];
          cell.model.sharedModel.setSource(source);
          await cell.constructor.execute(cell, {NOTEBOOK}.sessionContext);
          return cell.model.toJSON().outputs;
        }}""",
        [number, source],
    )
