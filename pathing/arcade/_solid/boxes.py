"""Upright boxes in pixels, and the cells under them."""

from __future__ import annotations

import math
from typing import NamedTuple

from arcade import BasicSprite

from pathing import Cell
from pathing.arcade._projection import Point, Projection

_CLEARANCE = 0.01  # pixels, so that no rounding makes an overlap of a touch


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def of(cls, sprite: BasicSprite, position: Point | None = None) -> Box:
        """The box round a sprite's hit box, where it is or as if it were at `position`."""
        x, y = sprite.position
        xs, ys = zip(*(sprite.hit_box.get_adjusted_points() or [(x, y)]), strict=True)
        dx, dy = (0, 0) if position is None else (position[0] - x, position[1] - y)
        return cls(min(xs) + dx, min(ys) + dy, max(xs) + dx, max(ys) + dy)

    def overlaps(self, other: Box) -> bool:
        across = min(self.right, other.right) - max(self.left, other.left)
        return min(across, min(self.top, other.top) - max(self.bottom, other.bottom)) > _CLEARANCE

    def cells(self, projection: Projection) -> set[Cell]:
        """Exact on upright squares. On hexes and isometric tiles it may miss a sliver."""
        left, bottom, width, height = projection.box
        gap = projection.tile / 2
        xs = _spread(max(self.left, left), min(self.right, left + width), gap)
        ys = _spread(max(self.bottom, bottom), min(self.top, bottom + height), gap)
        return {projection.cell_at((x, y)) for x in xs for y in ys}

    def share_before(self, other: Box, shift: Point) -> float:
        """How much of a shift it can make before it meets another box; infinite if it does not.

        Boxes that overlap already may only move apart.
        """
        touches, stops, leaves, closing = -math.inf, -math.inf, math.inf, 0.0
        for axis, step in enumerate(shift):
            low = other[axis] - self[axis + 2]
            high = other[axis + 2] - self[axis]
            closing += step * (low + high)
            if step:
                near, far = sorted((low / step, high / step))
                touches, leaves = max(touches, near), min(leaves, far)
                stops = max(stops, near - _CLEARANCE / abs(step))
            elif low > -_CLEARANCE / 2 or high < _CLEARANCE / 2:
                return math.inf
        # Sprites that fill their tiles touch at the end of a step, and at a corner on the way.
        if touches >= min(leaves, 1) - 1e-6 or leaves <= 0 or closing <= 0:
            return math.inf
        return max(stops, 0)


def _spread(low: float, high: float, gap: float) -> list[float]:
    if high < low:
        return []
    inset = min(_CLEARANCE, (high - low) / 2)
    low, high = low + inset, high - inset
    count = max(math.ceil((high - low) / gap), 1)
    return [low + (high - low) * index / count for index in range(count + 1)]
