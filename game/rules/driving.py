"""Moving a one-tile hull by hand: it slides along walls and is eased into gaps."""

import math

from pathing.arcade import Navigator

from .units import TILE, Point

_CLEARANCE = 0.01


def slide(navigator: Navigator, point: Point, move: Point, radius: float) -> Point:
    """Where a square hull ends after trying a move of less than a tile. `radius` is in tiles."""
    for axis in (0, 1):
        if move[axis]:
            ease = not move[1 - axis]
            point = _slide_along(navigator, point, axis, move[axis], radius * TILE, ease)
    return point


def _slide_along(
    navigator: Navigator, point: Point, axis: int, distance: float, half: float, ease: bool
) -> Point:
    def placed(along: float, across: float) -> Point:
        return (across, along) if axis else (along, across)

    along, across = point[axis], point[1 - axis]
    reach = math.copysign(half, distance)
    front, new_front = along + reach, along + reach + distance

    def lane_is_clear(lane: float) -> bool:
        cell = navigator.cell_at(placed(new_front, lane))
        for behind in (front, along):
            origin = navigator.cell_at(placed(behind, lane))
            if origin != cell and navigator.grid.is_open(origin):
                return cell in navigator.grid.neighbours(origin)  # which honours fences too
        return navigator.grid.is_open(cell)

    clear = [lane for lane in (across - half, across + half) if lane_is_clear(lane)]
    if len(clear) == 2:
        return placed(along + distance, across)
    edge = round(new_front / TILE) * TILE
    room = (edge - front) / math.copysign(1, distance) - _CLEARANCE
    stopped = along + math.copysign(min(max(room, 0), abs(distance)), distance)
    if not (clear and ease):
        return placed(stopped, across)
    gap = (clear[0] // TILE + 0.5) * TILE - across
    sideways = math.copysign(min(abs(gap), abs(distance)), gap)
    return _slide_along(navigator, placed(stopped, across), 1 - axis, sideways, half, ease=False)
