"""A place for each of a group, round the point that it is sent to."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import islice

import numpy as np

from pathing import Cell
from pathing.arcade._following.follower import Follower
from pathing.arcade._movement.ground import Ground
from pathing.arcade._movement.targets import Targets
from pathing.arcade._projection import Floats, Point
from pathing.grid import DIRECTIONS

_MOST_PLACES_ACROSS_A_TILE = 8
_ROOM_TO_CHOOSE = 6  # times as many places as there are followers


def places_for(
    followers: Sequence[Follower], point: Point, targets: Targets, keep_shape: bool
) -> dict[Follower, Point]:
    """Those for whom the room has no place get the point itself, and gather as they can."""
    places = dict.fromkeys(followers, point)
    if len(places) < 2:
        return places
    widths = {follower: _width(follower) for follower in places}
    taken = _Taken(max(widths.values()))
    wanted = dict(zip(places, _shape(list(places), point, taken.widest, targets), strict=True))
    walkers = dict.fromkeys(follower.walker for follower in places)
    for walker in sorted(walkers, key=lambda walker: -walker.size if walker else -1):
        ground = targets.ground(walker)
        group = [follower for follower in places if follower.walker == walker]
        width = max(widths[follower] for follower in group)
        on_tiles = any(follower.solid for follower in group)
        tiles_each = max(taken.widest / ground.projection.tile, 1) ** 2
        count = math.ceil(len(places) * tiles_each * _ROOM_TO_CHOOSE)
        detours = dict(islice(_cells_round(ground, point), count))
        spots = _spots(ground, list(detours), ground.projection.tile if on_tiles else width)
        table = np.array(spots).reshape(-1, 2)
        extra = np.array([detours[ground.plain.cell_at(*spot)] for spot in spots])
        if not keep_shape:
            by_distance = (spots[index] for index in _nearest_first(table, extra, point))
            free = list(islice((s for s in by_distance if taken.take(s, width)), len(group)))
            places.update(_pair_up(group[: len(free)], free))
            continue
        for follower in sorted(group, key=lambda each: math.dist(wanted[each], point)):
            spot = wanted[follower]
            cell = ground.plain.cell_at(*spot)
            fits = (
                not on_tiles and detours.get(cell) == 0 and ground.plain.fit(*spot, *cell) == spot
            )
            if not (fits and taken.take(spot, width)):
                choices = (spots[index] for index in _nearest_first(table, extra, spot))
                spot = next((each for each in choices if taken.take(each, width)), point)
            places[follower] = spot
    return places


class _Taken:
    """The places given out so far, in squares as wide as the widest follower."""

    def __init__(self, widest: float) -> None:
        self.widest = widest
        self._squares: dict[Cell, list[tuple[Point, float]]] = {}

    def take(self, spot: Point, width: float) -> bool:
        """False if it is too near another."""
        x, y = int(spot[0] // self.widest), int(spot[1] // self.widest)
        for dx, dy in (0, 0), *DIRECTIONS:
            for other, its_width in self._squares.get((x + dx, y + dy), ()):
                if math.dist(spot, other) < (width + its_width) / 2 - 1e-6:
                    return False
        self._squares.setdefault((x, y), []).append((spot, width))
        return True


def _width(follower: Follower) -> float:
    sprite = follower.sprite
    return follower.spacing or max(sprite.right - sprite.left, sprite.top - sprite.bottom, 1)


def _shape(followers: list[Follower], point: Point, width: float, targets: Targets) -> list[Point]:
    """Where each stands in the group now, moved to the point, and drawn in if it is scattered."""
    offsets = np.array([tuple(follower.sprite.position) for follower in followers], float)
    offsets -= offsets.mean(axis=0)
    spread = math.sqrt((offsets**2).sum(axis=1).mean())
    loosest = 0.5 * max(1.5 * width, targets.ground(None).projection.tile) * len(followers) ** 0.5
    return [(x, y) for x, y in (offsets * (loosest / max(spread, loosest)) + point).tolist()]


def _cells_round(ground: Ground, point: Point) -> Iterator[tuple[Cell, float]]:
    """Each cell by how far it is to walk from the point, with the pixels that walls add to that."""
    first = ground.finder.nearest_open(ground.goal_at(point), ground.walker)
    if first is None:
        return
    terrain, frontier, seen = ground.plain, [(0.0, first)], set()
    while frontier:
        walk, cell = heappop(frontier)
        if cell in seen:
            continue
        seen.add(cell)
        centre = terrain.centre(*cell)
        # Even in the open, steps along a grid are longer than the straight line.
        yield cell, max(walk - 1.5 * math.dist(centre, terrain.centre(*first)), 0)
        for dx, dy in DIRECTIONS:
            if (near := (cell[0] + dx, cell[1] + dy)) not in seen and terrain.can_step(
                *cell, *near
            ):
                heappush(frontier, (walk + math.dist(terrain.centre(*near), centre), near))


def _spots(ground: Ground, cells: list[Cell], width: float) -> list[Point]:
    """The centre of each cell, or a square of places in it if several fit."""
    projection = ground.projection
    across = min(int(projection.tile / width), _MOST_PLACES_ACROSS_A_TILE)
    if across < 2 or projection.layout.orientation != "orthogonal":
        return [ground.plain.centre(*cell) for cell in cells]
    shares = [(index + 0.5) / across - 0.5 for index in range(across)]
    width, height = projection.tile_size
    centres = (ground.plain.centre(*cell) for cell in cells)
    return [(x + a * width, y + b * height) for x, y in centres for a in shares for b in shares]


def _nearest_first(table: Floats, detours: Floats, point: Point) -> list[int]:
    distances = np.linalg.norm(table - point, axis=1) + detours
    order: list[int] = np.argsort(distances, kind="stable").tolist()
    return order


def _pair_up(followers: list[Follower], spots: list[Point]) -> Iterator[tuple[Follower, Point]]:
    """Halve both along the same axis, again and again, so that their ways seldom cross."""
    if len(spots) < 2:
        yield from zip(followers, spots, strict=True)
        return
    axis, half = int(np.ptp(spots, axis=0).argmax()), len(spots) // 2
    followers = sorted(followers, key=lambda follower: follower.sprite.position[axis])
    spots = sorted(spots, key=lambda spot: spot[axis])
    yield from _pair_up(followers[:half], spots[:half])
    yield from _pair_up(followers[half:], spots[half:])
