"""Drawing a grid, and paths on it, as a Pillow picture. Needs no display."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from pathing.formats import Layout, Level
from pathing.tools.shapes import Box, centres, fences, map_box

if TYPE_CHECKING:
    from pathing import Cell, Grid

Colour = tuple[int, int, int]
Pixel = tuple[float, float]

# Marks are from the Okabe-Ito palette, which colour-blind people can tell apart.
GROUND: Colour = (243, 240, 232)
CHEAP_GROUND: Colour = (196, 226, 245)
DEAR_GROUND: Colour = (166, 124, 66)
WALL: Colour = (48, 53, 65)
GRID_LINE = (0, 0, 0, 16)  # translucent, to show on any ground
PAPER: Colour = (255, 255, 255)
PATH: Colour = (0, 114, 178)
START: Colour = (0, 158, 115)
GOAL: Colour = (213, 94, 0)
DOOR: Colour = (230, 159, 0)
LINK: Colour = (204, 121, 167)
HEAT: tuple[Colour, ...] = ((254, 217, 118), (253, 141, 60), (227, 26, 28), (128, 0, 90))
"""From least traffic to most. It gets steadily darker, so it reads without its hues."""


def ground_colours(costs: NDArray[np.floating]) -> NDArray[np.uint8]:
    """RGB for each tile, [y, x, 3]: walls dark, dear ground brown, ground under cost 1 blue."""
    values = np.unique(costs)
    is_wall = np.isinf(values)
    dearness = np.log(np.where(is_wall, 1.0, values))
    share = np.abs(dearness) / max(np.abs(dearness).max(), math.log(5))
    tint = np.where((dearness < 0)[:, None], CHEAP_GROUND, DEAR_GROUND)
    palette = GROUND + np.where(dearness < 0, np.sqrt(share), share)[:, None] * (tint - GROUND)
    palette[is_wall] = WALL
    colours: NDArray[np.uint8] = palette.round().astype(np.uint8)[np.searchsorted(values, costs)]
    return colours


class Picture:
    """A grid's ground, walls, fences and links, ready to be drawn on.

    `image` is the Pillow image, and `layout` says where each cell lies in it. `colours`
    ([y, x, 3]) replaces the ground's own. By default tiles are sized for about 1,000 pixels.
    Given the grid's `level`, tiles have the shape that Tiled gives them, and the picture is that
    of the level's `map_box`, times `scale`.
    """

    def __init__(
        self,
        grid: Grid,
        tile_size: int | None = None,
        colours: NDArray[np.uint8] | None = None,
        *,
        level: Level | None = None,
    ) -> None:
        is_hex = grid.moves.startswith("hex")
        self.tile_size = tile_size or min(40, max(1 + is_hex, 1100 // max(grid.width, grid.height)))
        self.layout, self.scale = Layout.regular(grid.moves, self.tile_size), 1.0
        if colours is None:
            colours = ground_colours(grid.costs)
        if level is not None and not (is_on_map := level.tile_mask()).all():
            colours = np.where(is_on_map[..., None], colours, np.array(PAPER, np.uint8))
        self.image = self._hexes(colours) if is_hex else self._squares(colours)
        if level is not None:
            self._reshape(level.layout, map_box(level))
        self.draw = ImageDraw.Draw(self.image, "RGBA")
        if self.tile_size >= 10:
            self._grid_lines(grid)
        self._fences(grid)
        for start, end in grid.links:
            self._dashes(self.layout.centre(start), self.layout.centre(end), LINK)
            self.mark(start, LINK, scale=0.6)

    def fill(self, cells: Iterable[Cell], colour: Colour, opacity: int = 255) -> None:
        """Colour whole tiles."""
        for cell in cells:
            self.draw.polygon(self.layout.outline(cell), fill=(*colour, opacity))

    def path(self, cells: Sequence[Cell], colour: Colour = PATH) -> None:
        """Join the cells' centres. A jump through a link is dashed."""
        width = max(2, self.tile_size // 4)
        for here, there in pairwise(cells):
            ends = self.layout.centre(here), self.layout.centre(there)
            if max(abs(here[0] - there[0]), abs(here[1] - there[1])) > 1:
                self._dashes(*ends, colour)
                continue
            self.draw.line(ends, fill=colour, width=width)
            if width > 3:
                self.draw.circle(ends[1], width / 2 - 1, fill=colour)

    def mark(self, cell: Cell, colour: Colour, *, square: bool = False, scale: float = 1) -> None:
        """A dot or a square on a cell, big enough to find however small the tiles are."""
        x, y = self.layout.centre(cell)
        radius = max(6.0, self.tile_size * 0.36) * scale
        if -radius < x < self.image.width + radius and -radius < y < self.image.height + radius:
            shape = self.draw.rectangle if square else self.draw.ellipse
            shape((x - radius, y - radius, x + radius, y + radius), colour, PAPER, width=2)

    def png(self) -> bytes:
        """The picture as the bytes of a PNG file."""
        buffer = io.BytesIO()
        self.image.save(buffer, "PNG")
        return buffer.getvalue()

    def _squares(self, colours: NDArray[np.uint8]) -> Image.Image:
        height, width = colours.shape[:2]
        size = width * self.tile_size, height * self.tile_size
        return Image.fromarray(colours).resize(size, Image.Resampling.NEAREST)

    def _hexes(self, colours: NDArray[np.uint8]) -> Image.Image:
        """Gives each pixel the colour of the nearest centre, one line of pixels at a time."""
        by_columns = self.layout.orientation.endswith("q")
        if by_columns:  # the same picture as for rows, mirrored in the diagonal
            colours = colours.transpose(1, 0, 2)
        rows, columns = colours.shape[:2]
        layout = Layout.regular(self.layout.orientation[:-1] + "r", self.tile_size)
        pitch = layout.centre((0, 1))[1] - layout.centre((0, 0))[1]
        padded = np.full((rows + 4, columns + 2, 3), PAPER, np.uint8)
        padded[1 : rows + 1, 1:-1] = colours
        xs = np.arange(math.ceil((columns + 0.5) * self.tile_size)) + 0.5
        pixels = np.empty((math.ceil((rows + 1 / 3) * pitch), len(xs), 3), np.uint8)

        def nearest_in(row: int, y: float) -> tuple[NDArray[np.float64], NDArray[np.uint8]]:
            left, middle = layout.centre((0, row))
            column = np.round((xs - left) / self.tile_size)
            distance = np.hypot(xs - left - column * self.tile_size, y - middle)
            return distance, padded[row + 1, column.astype(int).clip(-1, columns) + 1]

        for y in range(len(pixels)):
            row = math.floor((y + 0.5 - layout.origin[1]) / pitch)
            (up, above), (down, below) = nearest_in(row, y + 0.5), nearest_in(row + 1, y + 0.5)
            pixels[y] = np.where((up <= down)[:, None], above, below)
        return Image.fromarray(pixels.transpose(1, 0, 2) if by_columns else pixels)

    def _reshape(self, layout: Layout, box: Box) -> None:
        """Stretch or skew the regular tiles into a layout's own."""
        marks = (0, 0), (2, 0), (0, 2)
        regular, own = centres(self.layout, marks), centres(layout, marks) - box[:2]
        spans = [np.abs(points[1:] - points[0]).max() for points in (regular, own)]
        self.scale = scale = float(spans[0] / spans[1])
        self.layout = replace(
            layout,
            tile_width=layout.tile_width * scale,
            tile_height=layout.tile_height * scale,
            hex_side=layout.hex_side * scale,
            origin=(own[0, 0] * scale, own[0, 1] * scale),
        )
        if not np.allclose(own * scale, regular):
            back = np.linalg.solve(np.column_stack([own * scale, np.ones(3)]), regular)
            size = math.ceil(box[2] * scale - 1e-6), math.ceil(box[3] * scale - 1e-6)
            matrix = back.T.ravel().tolist()
            self.image = self.image.transform(size, Image.Transform.AFFINE, matrix, fillcolor=PAPER)

    def _grid_lines(self, grid: Grid) -> None:
        for y, x in np.argwhere(np.isfinite(grid.costs)).tolist():
            self.draw.polygon(self.layout.outline((x, y)), outline=GRID_LINE)

    def _fences(self, grid: Grid) -> None:
        """A bar on the side that two tiles share, or a dot on the corner between them."""
        width = max(1, self.tile_size // 7)
        for row in fences(self.layout, grid.closed_edges).tolist():
            if row[:2] == row[2:]:
                self.draw.circle(row[:2], width / 2, fill=WALL)
            else:
                self.draw.line(row, fill=WALL, width=width)

    def _dashes(self, start: Pixel, end: Pixel, colour: Colour) -> None:
        points = np.linspace(start, end, 2 * max(1, round(math.dist(start, end) / 12))).tolist()
        for here, there in zip(points[::2], points[1::2], strict=True):
            self.draw.line((*here, *there), fill=colour, width=2)
