"""Guessing the tile grid that a game's wall sprites were laid out on."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import arcade
from arcade import BasicSprite, Rect

from pathing import Cell
from pathing.arcade._projection import Point
from pathing.grid import MAX_SIDE, MAX_TILES


def commonest_size(sprites: Sequence[BasicSprite]) -> Point:
    """A square with the commonest short side, since a long wall is usually one tile thick."""
    sides = Counter(round(min(abs(sprite.width), abs(sprite.height)), 6) for sprite in sprites)
    del sides[0]
    if not sides:
        raise ValueError("there are no wall sprites to take a tile size from; pass tile_size")
    side = sides.most_common(1)[0][0]
    return side, side


def fit_lattice(
    sprites: Sequence[BasicSprite], tile_size: Point, bounds: Rect | None
) -> tuple[Point, Cell]:
    """The bottom left and the shape of a grid that lines up with most of the sprites.

    It has every tile whose centre is in `bounds`, which default to the walls and the window.
    """
    boxes = [
        arcade.XYWH(*sprite.position, abs(sprite.width), abs(sprite.height)) for sprite in sprites
    ]
    areas = [bounds] if bounds is not None else list(boxes)
    if bounds is None:
        with suppress(RuntimeError):  # no window is open
            areas.append(arcade.get_window().rect)
    if not areas:
        raise ValueError("there are no wall sprites and no window to take bounds from; pass bounds")
    left, columns = _fit_axis(
        [box.left for box in boxes],
        min(area.left for area in areas),
        max(area.right for area in areas),
        tile_size[0],
    )
    bottom, rows = _fit_axis(
        [box.bottom for box in boxes],
        min(area.bottom for area in areas),
        max(area.top for area in areas),
        tile_size[1],
    )
    if min(columns, rows) < 1 or max(columns, rows) > MAX_SIDE or columns * rows > MAX_TILES:
        raise ValueError(
            f"tiles of {tile_size[0]:g}x{tile_size[1]:g} pixels make a grid of {columns}x{rows}, "
            f"but it must be 1 to {MAX_SIDE} a side and at most {MAX_TILES} in all; "
            "pass another tile_size or other bounds"
        )
    return (left, bottom), (columns, rows)


def _fit_axis(edges: list[float], low: float, high: float, side: float) -> tuple[float, int]:
    phases = Counter(round(edge % side, 6) % side for edge in edges)
    phase = phases.most_common(1)[0][0] if phases else low
    first = math.ceil((low - phase) / side - 0.5)
    last = math.floor((high - phase) / side - 0.5)
    return phase + first * side, last - first + 1
