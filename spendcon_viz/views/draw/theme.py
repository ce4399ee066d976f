"""Colours and looks by role. Both painters read these tables."""

from typing import NamedTuple

# (light, dark). The hues follow Okabe and Ito's palette, darkened or lightened to be legible as text.
COLOURS = {
    "paper": ("#ffffff", "#111111"),
    "ink": ("#1b1f24", "#eceff3"),
    "muted": ("#59616c", "#a9b1bc"),
    "faint": ("#d3d8de", "#3d434b"),
    "flow": ("#7c8692", "#8d97a3"),
    "active": ("#b85000", "#ffa857"),
    "frozen": ("#0066a6", "#6cc0f5"),
    "allocated": ("#8a3f94", "#dc9fe0"),
    "money": ("#007556", "#4fd1a5"),
    "surplus": ("#e0a100", "#f0d442"),
    "glow": ("#ffd633", "#8f7a10"),
}
# For curves, one a good. Each also has its own dashes and a label.
SERIES = ("frozen", "active", "money", "allocated", "ink", "muted")


class Look(NamedTuple):
    fill: float = 0  # opacity
    stroke: float = 0  # width; a line has its own
    dash: tuple[float, ...] = ()
    hatch: str = ""  # in matplotlib's notation; paint.js has a pattern for each


LOOKS = {
    "solid": Look(fill=1),
    "wash": Look(fill=0.3),
    "tint": Look(fill=0.1),
    "clear": Look(),
    "outline": Look(stroke=1),
    "warm": Look(fill=0.08, stroke=2.2),
    "icy": Look(fill=0.13, stroke=1.4, dash=(5, 3)),
    "hatched": Look(fill=0.25, stroke=1, hatch="//////"),
    "stippled": Look(fill=0.25, stroke=1, hatch="....."),
    "dashed": Look(dash=(6, 4)),
    "dotted": Look(dash=(2, 4)),
}


def css() -> str:
    """The tables as a style sheet. The dark colours follow the host's theme, or the system's on a page."""

    def palette(dark: bool) -> str:
        scheme = f"color-scheme:{'dark' if dark else 'light'};"
        return "{" + scheme + "".join(f"--{name}:{pair[dark]};" for name, pair in COLOURS.items()) + "}"

    rules = [
        f".sv{palette(False)}",
        f'[data-jp-theme-light="false"] .sv,.vscode-dark .sv,html[theme=dark] .sv{palette(True)}',
        f"@media (prefers-color-scheme:dark){{.sv-page .sv{palette(True)}}}",
        *(f".sv .c-{name}{{color:var(--{name})}}" for name in COLOURS),
    ]
    for name, look in LOOKS.items():
        fill = f"fill:var(--{name})" if look.hatch else f"fill-opacity:{look.fill}"
        dash = " ".join(map(str, look.dash)) or "none"
        rules.append(f".sv .{name}{{{fill};stroke-width:{look.stroke};stroke-dasharray:{dash}}}")
    return "\n".join(rules)
