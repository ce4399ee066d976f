"""Record the README's film: the real player on the clog market, in Chromium."""

from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import spendcon_viz as sv
from tests.browser.driver import chromium

TARGET = Path(__file__).with_name("player.gif")
TICK, PAUSE = 100, 1300  # milliseconds: of a picture in a glide, and of one at rest
TICKS = {"price_rise": 16}  # pictures in a glide


def main() -> None:
    run = sv.trace(sv.load("clog"))
    shots: list[tuple[Image.Image, int]] = []
    with TemporaryDirectory() as folder, chromium() as browser:
        sv.export(run, Path(folder, "clog.html"))
        page = browser.new_page(viewport={"width": 1000, "height": 640})
        page.clock.install(time=0)
        page.goto(Path(folder, "clog.html").as_uri())
        page.clock.pause_at(3600)
        page.clock.run_for(TICK)  # the picture is fitted to the page in the next frame
        for step in run:
            for duration in [*[TICK] * TICKS.get(step.kind, 0), PAUSE]:
                if duration == PAUSE:
                    page.clock.run_for(PAUSE)
                picture = Image.open(BytesIO(page.locator(".sv-player").screenshot())).convert("RGB")
                shots.append((picture, duration))
                page.clock.run_for(TICK)
            page.locator(".sv-forward").dispatch_event("click")
    # One palette for all pictures lets the GIF store only what changes.
    wide, tall = shots[0][0].size
    samples = [picture for picture, _ in shots[::-10]]
    sheet = Image.new("RGB", (wide, tall * len(samples)))
    for k, picture in enumerate(samples):
        sheet.paste(picture, (0, k * tall))
    palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture, _ in shots)
    first.save(TARGET, save_all=True, append_images=rest, duration=[d for _, d in shots], loop=0)
    print(f"{TARGET.name}: {TARGET.stat().st_size // 1000} KB")


if __name__ == "__main__":
    main()
