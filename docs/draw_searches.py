"""Draws the pictures in searches.md from real traces. Run it as `python docs/draw_searches.py`."""

from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from pathing import WALL, Cell, Grid, Pathfinder
from pathing.finder import ALGORITHMS, TIE_BREAKS
from pathing.tools import picture

IMAGES = Path(__file__).parent / "images"
WIDTH, HEIGHT, TILE = 40, 24, 7
START, GOAL = (4, 15), (35, 8)
EXPANDED = (240, 178, 60)
COLUMNS, GAP, CAPTION = 3, 12, 40


def yard(*, muddy: bool = False) -> Grid:
    """A pocket that faces the start, to trap a hasty search, and two walls behind it."""
    grid = Grid(np.ones((HEIGHT, WIDTH)))
    if muddy:
        grid.fill((12, 2), 13, 5, 4)
        grid.fill((21, 7), 6, 9, 4)
    for cell, width, height in [
        ((11, 7), 9, 1),
        ((19, 7), 1, 12),
        ((13, 18), 7, 1),
        ((28, 0), 1, 13),
        ((31, 17), 6, 2),
    ]:
        grid.fill(cell, width, height, WALL)
    return grid


def panel(finder: Pathfinder, title: str, ends: tuple[Cell, Cell], **options: Any) -> Image.Image:
    path = finder.search(*ends, trace=True, **options)
    assert path.trace is not None
    drawing = picture.Picture(finder.grid, TILE)
    for cell in set(path.trace.order):
        x, y = drawing.layout.centre(cell)
        drawing.draw.rectangle((x - 3.5, y - 3.5, x + 1.5, y + 1.5), fill=EXPANDED)
    drawing.draw.line([drawing.layout.centre(cell) for cell in path.cells], picture.PATH, width=2)
    drawing.mark(ends[0], picture.START)
    drawing.mark(ends[1], picture.GOAL, square=True)

    framed = Image.new("RGB", (drawing.image.width, drawing.image.height + CAPTION), picture.PAPER)
    framed.paste(drawing.image, (0, CAPTION))
    pen = ImageDraw.Draw(framed)
    facts = f"{path.expanded} expanded, cost {path.cost:.1f}{'' if path.exact else ', not exact'}"
    pen.text((0, 2), title, picture.WALL, ImageFont.load_default(16))
    pen.text((0, 22), facts, picture.WALL, ImageFont.load_default(13))
    return framed


def sheet(
    name: str,
    grid: Grid,
    choices: dict[str, dict[str, Any]],
    ends: tuple[Cell, Cell] = (START, GOAL),
) -> None:
    finder = Pathfinder(grid, waypoints=4, coarse=8)
    panels = [panel(finder, title, ends, **options) for title, options in choices.items()]
    width, height = (side + GAP for side in panels[0].size)
    rows = -(-len(panels) // COLUMNS)
    image = Image.new("RGB", (COLUMNS * width + GAP, rows * height + GAP), picture.PAPER)
    for place, framed in enumerate(panels):
        image.paste(framed, (GAP + place % COLUMNS * width, GAP + place // COLUMNS * height))
    image.quantize(64).save(IMAGES / f"searches-{name}.png", optimize=True)


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    sheet("algorithms", yard(), {name: {"algorithm": name} for name in ALGORITHMS})
    heuristics = ("euclidean", "octile", "waypoints", "coarse-grid")
    choices: dict[str, dict[str, Any]] = {name: {"heuristic": name} for name in heuristics}
    choices |= {f"octile, weight {weight}": {"weight": weight} for weight in (1.5, 5)}
    sheet("heuristics", yard(muddy=True), choices)
    open_ground = Grid(np.ones((HEIGHT, WIDTH)), moves="square4")
    sheet(
        "ties", open_ground, {name: {"tie_break": name} for name in TIE_BREAKS}, ((4, 19), (35, 4))
    )


if __name__ == "__main__":
    main()
