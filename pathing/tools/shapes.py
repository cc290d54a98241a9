"""Sets of cells as shapes in a layout's pixels, for the report and the lab to draw."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pathing import Cell
from pathing.formats import Layout, Level

Box = tuple[float, float, float, float]  # left, top, width, height
Rows = NDArray[np.float64]  # [n, 4]: segments from x0, y0 to x1, y1
Cells = NDArray[np.intp]  # [n, 2]

MOST_FILLED_TILES = 30
"""A larger area is outlined, since a fill would hide what is in it."""


def centres(layout: Layout, cells: ArrayLike) -> NDArray[np.float64]:
    xs, ys = np.asarray(cells, float).reshape(-1, 2).T
    return np.stack(layout.centre((xs, ys)), axis=1)


def cells_of(mask: NDArray[np.bool_]) -> Cells:
    return np.argwhere(mask)[:, ::-1]


def border_cells(level: Level) -> Cells:
    """The first and last tile of each row and column."""
    mask, found = level.tile_mask(), []
    for axis, lines in enumerate((mask, mask.T)):
        used = np.flatnonzero(lines.any(axis=1))
        for along in (lines.argmax(axis=1), lines.shape[1] - 1 - lines[:, ::-1].argmax(axis=1)):
            found.append(np.column_stack([along[used], used])[:, :: 1 - 2 * axis])
    return np.concatenate(found)


def box_round(layout: Layout, cells: ArrayLike) -> Box:
    points, half = centres(layout, cells), np.array([layout.tile_width, layout.tile_height]) / 2
    (left, top), (right, bottom) = points.min(axis=0) - half, points.max(axis=0) + half
    return float(left), float(top), float(right - left), float(bottom - top)


def map_box(level: Level) -> Box:
    return box_round(level.layout, border_cells(level))


def runs(cells: Cells, along: int) -> Cells:
    """The first and last cell of each unbroken run along an axis, as [n, 2, 2]."""
    cells = cells[np.lexsort((cells[:, along], cells[:, 1 - along]))]
    step = np.diff(cells, axis=0)
    breaks = np.flatnonzero((step[:, along] > 1) | (step[:, 1 - along] != 0))
    return np.stack([cells[np.append(0, breaks + 1)], cells[np.append(breaks, -1)]], axis=1)


def outline(layout: Layout, cells: ArrayLike) -> Rows:
    """The sides that belong to just one of the cells."""
    cells = np.asarray(cells, np.intp).reshape(-1, 2)
    rows = [np.empty((0, 4))]
    if not len(cells):
        return rows[0]
    low = cells.min(axis=0) - 1
    is_inside = np.zeros(cells.max(axis=0) - low + 2, bool)
    is_inside[tuple((cells - low).T)] = True
    is_hex = layout.orientation.startswith("hex")
    parity = cells[:, int(not layout.orientation.endswith("q"))] % 2
    corners = np.array(layout.outline((0, 0))) - layout.centre((0, 0))
    for side in np.stack([corners, np.roll(corners, -1, axis=0)], axis=1):
        # Which cell lies beyond a side of a hex depends on its row or column.
        beyond = [np.add(layout.centre((n, n)), side.sum(axis=0) * 0.51) for n in (0, 1)]
        steps = np.array([layout.cell_at((x, y)) for x, y in beyond]) - [[0], [1]]
        bare = cells[~is_inside[tuple((cells + steps[parity] - low).T)]]
        if is_hex or not len(bare):
            rows.append(np.tile(centres(layout, bare), 2) + side.ravel())
        else:
            ends = centres(layout, runs(bare, along=int(steps[0, 0] != 0))).reshape(-1, 2, 2)
            is_forward = steps[0, 0] - steps[0, 1] > 0
            rows.append((ends + (side if is_forward else side[::-1])).reshape(-1, 4))
    return np.concatenate(rows)


def fences(layout: Layout, edges: Iterable[tuple[Cell, Cell]]) -> Rows:
    """The side between two cells, or for a closed diagonal a dot on the corner."""
    rows: list[tuple[float, ...]] = []
    sides = cache(partial(_sides, layout))
    pairs = list({(min(edge), max(edge)) for edge in edges})
    middles = centres(layout, pairs).reshape(-1, 2, 2).mean(axis=1).tolist()
    for (a, b), (x, y) in zip(pairs, middles, strict=True):
        rows += sides(a) & sides(b) or [(x, y, x, y)]
    return np.array(rows, float).reshape(-1, 4)


def _sides(layout: Layout, cell: Cell) -> set[tuple[float, ...]]:
    corners = [(round(x, 2), round(y, 2)) for x, y in layout.outline(cell)]
    return {(*min(side), *max(side)) for side in pairwise([*corners, corners[0]])}
