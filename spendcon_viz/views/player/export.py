"""A run as a file: a page, a film, a booklet or one picture."""

from html import escape
from io import BytesIO
from os import PathLike
from pathlib import Path

from matplotlib.backends.backend_pdf import PdfPages
from PIL import Image

from ...files.write import write_bytes
from ...model.errors import MarketError, quoted
from ...model.progress import progress
from ...solver.run import Run
from ...solver.step import Step
from ..draw.figure import figure, image, plain_matplotlib
from .film import Film
from .play import play, step_number
from .poster import poster
from .run_film import chosen, run_film, within

SUFFIXES = (".html", ".gif", ".pdf", ".png", ".svg")
MOST_PAGES = 1000


def export(
    run: Run,
    path: str | PathLike[str],
    *,
    step: int | Step | None = None,
    steps: range | None = None,
    decimals: bool = False,
) -> None:
    """Write the run, in the form that the file's suffix names.

    .html is the player with its quiz in one offline page, .gif a film, and .pdf a page for each of
    `steps`. .png and .svg show one `step`, by default the last of `steps`.
    """
    suffix = check_target(path)
    if not isinstance(run, Run):
        raise MarketError(f"export: expected a run from trace(market), found a {quoted(type(run).__name__)}.")
    if step is not None and suffix in (".gif", ".pdf"):
        raise MarketError(f"{path}: a {suffix} file holds many steps. For one step, write .png or .svg.")
    if suffix == ".pdf":
        data = _booklet(run, steps, decimals)
    elif suffix in (".png", ".svg"):
        data = _picture(run, -1 if step is None else step, within(run, steps), decimals, suffix[1:])
    else:
        player = play(run, step=step, steps=steps, decimals=decimals)
        ((film, _),) = player.films
        if suffix == ".html":
            data = _page(f"{Path(path).stem}: {film.title}", run.market.description, player._html())
        else:
            data = _animation(film, decimals)
    write_bytes(path, data)


def check_target(path: str | PathLike[str]) -> str:
    """The file's suffix, if it is one that can be written and the folder exists."""
    if not isinstance(path, str | PathLike) or "\0" in str(path):
        raise MarketError(f'export: expected a file name such as "run.html", found {quoted(repr(path))}.')
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise MarketError(f"{path}: the name must end in one of {', '.join(SUFFIXES)}.")
    if not Path(path).expanduser().resolve().parent.is_dir():
        raise MarketError(f"{path}: cannot be written: its folder does not exist.")
    return suffix


def _page(title: str, description: str, player: str) -> bytes:
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        f'<meta name="color-scheme" content="light dark"><title>{escape(title)}</title>'
        f'<body class="sv-page">{player}<p>{escape(description)}</p></body></html>'
    ).encode()


def _picture(run: Run, step: int | Step, steps: range, decimals: bool, form: str) -> bytes:
    number = step_number(step, steps)
    numbers = chosen(run, steps, number)
    film = run_film(run, numbers, only=number)
    return image(poster(film, numbers.index(number), decimals=decimals), 2, form)


def _booklet(run: Run, steps: range | None, decimals: bool) -> bytes:
    numbers = within(run, steps)
    if len(numbers) > MOST_PAGES:
        raise MarketError(
            f"this PDF would have {len(numbers):,} pages, and the limit is {MOST_PAGES:,}. "
            "Choose a stretch of steps, or write .html."
        )
    film, out = run_film(run, numbers), BytesIO()
    with plain_matplotlib(), PdfPages(out) as pdf:
        for k in progress(range(len(numbers)), "Pages", len(numbers)):
            pdf.savefig(figure(poster(film, k, decimals=decimals)))
    return out.getvalue()


def _animation(film: Film, decimals: bool) -> bytes:
    shots = [
        (k, scenes, 2500 if scenes is frame.scenes else 1000 // len(frame.glide))
        for k, frame in enumerate(film.frames)
        for scenes in (*frame.glide, frame.scenes)
    ]
    pictures = (
        Image.open(BytesIO(image(poster(film, k, scenes=scenes, decimals=decimals), scale=1))).convert("RGB")
        for k, scenes, _ in progress(shots, "Pictures", len(shots))
    )
    out, durations = BytesIO(), [milliseconds for *_, milliseconds in shots]
    next(pictures).save(out, "GIF", save_all=True, append_images=pictures, duration=durations, loop=0)
    return out.getvalue()
