"""The stand-in for `arcade.has_line_of_sight`: a segment against hit boxes, with no sampling."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from arcade import LRBT, BasicSprite, SpriteSequence
from arcade.types import Point2, Point2List


def has_line_of_sight(
    observer: Point2,
    target: Point2,
    walls: SpriteSequence[BasicSprite],
    max_distance: float = float("inf"),
    check_resolution: int = 2,
) -> bool:
    """Is the target within `max_distance`, with no wall's hit box touching the line to it?

    Equal points see each other. The test is exact, so `check_resolution` only has to be positive.
    Walls with a spatial hash are much quicker to check.
    """
    if max_distance <= 0:
        raise ValueError("max_distance must be greater than zero")
    if check_resolution <= 0:
        raise ValueError("check_resolution must be greater than zero")
    distance = math.hypot(target[0] - observer[0], target[1] - observer[1])
    if distance == 0:
        return True
    if distance > max_distance:
        return False
    return not any(
        _touches(observer, target, wall.hit_box.get_adjusted_points())
        for wall in _walls_along(observer, target, walls, distance)
    )


def _walls_along(
    start: Point2, end: Point2, walls: SpriteSequence[BasicSprite], distance: float
) -> Iterator[BasicSprite]:
    squares = walls.spatial_hash
    pieces = math.ceil(distance / getattr(squares, "cell_size", 128))
    if squares is None or pieces > len(walls):
        yield from walls
        return
    dx, dy = (end[0] - start[0]) / pieces, (end[1] - start[1]) / pieces
    reach_x, reach_y = abs(dx) / 2 + 1, abs(dy) / 2 + 1
    seen: set[BasicSprite] = set()
    for piece in range(pieces):
        x, y = start[0] + dx * (piece + 0.5), start[1] + dy * (piece + 0.5)
        box = LRBT(x - reach_x, x + reach_x, y - reach_y, y + reach_y)
        near: Iterable[BasicSprite] = squares.get_sprites_near_rect(box) - seen
        seen.update(near)
        yield from near


def _touches(start: Point2, end: Point2, polygon: Point2List) -> bool:
    """Does the segment meet the polygon's outline, or lie inside it?"""
    x, y = start[0], start[1]
    dx, dy = end[0] - x, end[1] - y
    # A corner that two walls share gets the same side for both, so no seam lets the line through.
    sides = [(py - y) * dx - (px - x) * dy for px, py in polygon]
    if len(sides) < 3 or min(sides) > 0 or max(sides) < 0:
        return False
    alongs = [(px - x) * dx + (py - y) * dy for px, py in polygon]
    length = dx * dx + dy * dy
    inside = False
    for index, (side, along) in enumerate(zip(sides, alongs, strict=True)):
        last_side, last_along = sides[index - 1], alongs[index - 1]
        if side == last_side == 0:
            if min(along, last_along) <= length and max(along, last_along) >= 0:
                return True
        elif side * last_side <= 0:
            crossing = (along * last_side - last_along * side) / (last_side - side)
            if 0 <= crossing <= length:
                return True
            inside ^= crossing < 0 and (side > 0) != (last_side > 0)
    return inside
