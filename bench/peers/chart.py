"""Draws times as bars in SVG, a panel for each comparison, each to a scale of its own."""

from dataclasses import dataclass
from html import escape
from typing import Iterator, Mapping, Sequence

WIDTH, MARGIN, LINE = 640, 12, 20
BARS_START, LONGEST_BAR = 110, 450


@dataclass(frozen=True)
class Panel:
    title: str
    seconds: Mapping[str, float]  # by tool, Bookland first


def text(x: float, line: int, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{(line + 1) * LINE}"{style}>{escape(words)}</text>'


def panel_shapes(panel: Panel, first_line: int) -> Iterator[str]:
    yield text(MARGIN, first_line, panel.title, ' font-weight="bold"')
    slowest = max(panel.seconds.values())
    for index, (name, seconds) in enumerate(panel.seconds.items()):
        line = first_line + 1 + index
        length = LONGEST_BAR * seconds / slowest
        colour = "#aab2bb" if index else "#14599c"
        yield text(MARGIN, line, name)
        yield (f'<rect x="{BARS_START}" y="{line * LINE + 8}" width="{length:.1f}" height="14" '
               f'fill="{colour}"/>')
        yield text(BARS_START + length + 6, line, f"{seconds:.3g} s")


def draw(panels: Sequence[Panel], machine: str) -> str:
    shapes: list[str] = []
    line = 0
    for panel in panels:
        shapes += panel_shapes(panel, line)
        line += len(panel.seconds) + 2
    shapes.append(text(MARGIN, line, f"Shorter is faster. {machine}", ' fill="#555"'))
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{(line + 2) * LINE}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>', *shapes, "</svg>\n"])
