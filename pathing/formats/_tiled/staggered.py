"""Staggered maps: diamonds numbered in zigzag rows, which are read as an isometric grid."""

import numpy as np

from pathing.formats._files import size_problem
from pathing.formats._layout import Layout
from pathing.formats._tiled.model import Chunk, TiledMap
from pathing.formats._tiled.parse import MAX_TILES_IN_ALL_LAYERS

_Pair = tuple[int, int]


def turned_box(tiled: TiledMap, layout: Layout, first: _Pair, size: _Pair) -> tuple[_Pair, _Pair]:
    """The first cell and the size of the grid that holds a rectangle of Tiled's tiles."""
    # Two of each end, as every other row or column is shifted.
    xs, ys = (
        {low, min(low + 1, low + count - 1), max(low + count - 2, low), low + count - 1}
        for low, count in zip(first, size, strict=True)
    )
    cells = [layout.cell_of((x, y)) for x in xs for y in ys]
    (left, right), (top, bottom) = ((min(axis), max(axis)) for axis in zip(*cells, strict=True))
    turned = right - left + 1, bottom - top + 1
    if problem := size_problem(*turned):
        raise tiled.error(f"a staggered map is turned to lie along its diamonds, and {problem}")
    return (left, top), turned


def turn_layers(tiled: TiledMap, layout: Layout) -> None:
    """Number the tiles of each layer as the layout numbers its cells."""
    total = 0
    for layer in tiled.layers:
        if (chunk := layer.chunk) is None:
            continue
        rows, columns = np.nonzero(chunk.gids)
        size = chunk.gids.shape[1], chunk.gids.shape[0]
        (left, top), (width, height) = turned_box(tiled, layout, (chunk.left, chunk.top), size)
        total += width * height
        if total > MAX_TILES_IN_ALL_LAYERS:
            raise tiled.error(f"turned, its layers hold over {MAX_TILES_IN_ALL_LAYERS:,} tiles")
        x, y = layout.cell_of((columns + chunk.left, rows + chunk.top))
        gids = np.zeros((height, width), np.uint32)
        gids[y - top, x - left] = chunk.gids[rows, columns]
        layer.chunk = Chunk(left, top, gids)
