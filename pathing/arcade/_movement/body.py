"""A sprite's hit box, measured against the tiles that it walks on."""

from __future__ import annotations

import math
from typing import NamedTuple

from arcade import BasicSprite, Sprite
from arcade.hitbox import RotatableHitBox

from pathing.arcade._projection import Point, Projection

_MOST_SLACK = 0.4
_CLEARANCE = 0.01  # pixels from a wall, so that no rounding makes a collision of it


class Body(NamedTuple):
    """`offset` leads from the sprite's position to the middle of its hit box, in pixels.

    `slack` is how far the box may stray from the middle of its tiles without leaving them, in
    tiles along each axis of the grid: 0 for one that fills them.
    """

    offset: Point = (0.0, 0.0)
    slack: Point = (0.0, 0.0)


class _UprightHitBox(RotatableHitBox):
    """Stays as it is when its sprite turns."""

    @property
    def angle(self) -> float:
        return 0

    @angle.setter
    def angle(self, angle: float) -> None:
        pass


def hit_box_centre(sprite: BasicSprite) -> Point:
    """From the sprite's position to the middle of its hit box."""
    xs, ys = zip(*_corners(sprite), strict=True)
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2


def measure(sprite: Sprite, projection: Projection, size: int, *, turns: bool) -> Body:
    turns = turns and not isinstance(sprite.hit_box, _UprightHitBox)
    offset = (0.0, 0.0) if turns else hit_box_centre(sprite)
    across, down = _room(sprite, offset, projection, size, turns)
    return Body(offset, (min(max(across, 0), _MOST_SLACK), min(max(down, 0), _MOST_SLACK)))


def keep_from_wedging(sprite: Sprite, projection: Projection, size: int) -> None:
    """Stop a hit box from turning if it has no room to in a corridor.

    An engine that finds a sprite wedged throws it to any free spot, be that beyond the wall.
    """
    if min(_room(sprite, (0, 0), projection, size, turns=True)) < 0:
        box = sprite.hit_box
        sprite.hit_box = _UprightHitBox(box.points, position=box.position, scale=box.scale)
        sprite.update_spatial_hash()


def _corners(sprite: BasicSprite) -> list[Point]:
    """Rounded, so that like sprites measure the same wherever they stand."""
    x, y = sprite.position
    points = sprite.hit_box.get_adjusted_points() or [(x, y)]
    return [(round(corner_x - x, 6), round(corner_y - y, 6)) for corner_x, corner_y in points]


def _room(sprite: Sprite, offset: Point, projection: Projection, size: int, turns: bool) -> Point:
    """The tiles between the hit box, at any angle if it `turns`, and the edge of its own tiles."""
    corners = [(x - offset[0], y - offset[1]) for x, y in _corners(sprite)]

    def along(per_x: float, per_y: float) -> float:
        per_pixel = math.hypot(per_x, per_y)
        reaches = (
            math.hypot(x, y) * per_pixel if turns else abs(x * per_x + y * per_y)
            for x, y in corners
        )
        return size / 2 - max(reaches) - _CLEARANCE * per_pixel

    return along(*projection.per_column), along(*projection.per_row)
