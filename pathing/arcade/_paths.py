"""Stand-ins for the A* in `arcade.paths`, on the compiled searches."""

from __future__ import annotations

import copy
import math
from collections.abc import Collection
from typing import cast
from weakref import WeakKeyDictionary

import arcade
import numpy as np
from arcade.types import Point2

from pathing import Cell, Grid, Path, Pathfinder
from pathing.grid import DIRECTIONS, MAX_SIDE, MAX_TILES

_DIAGONAL_COST = 1.42  # Arcade's


class AStarBarrierList(arcade.AStarBarrierList):
    """Arcade's class of this name: the grid corners at which `moving_sprite` would hit a wall.

    The arguments, the attributes and `barrier_list` are the same. It tries the sprite only at
    corners near a wall, and never needs a window.
    """

    def recalculate(self) -> None:
        """Find the barriers again, after walls were added, removed or moved."""
        sprite, size = self.moving_sprite, self.grid_size
        home = x, y = sprite.position
        left, right = sprite.left - x, sprite.right - x
        bottom, top = sprite.bottom - y, sprite.top - y

        def corners(low: float, high: float, first: int, last: int) -> range:
            # The extra pixel is for Arcade's rounding of corners to whole pixels.
            return range(
                max(math.ceil((low - 1) / size), first),
                min(math.floor((high + 1) / size), last) + 1,
            )

        suspects: dict[Cell, list[arcade.BasicSprite]] = {}
        for wall in self.blocking_sprites:
            if wall is not sprite and wall.hit_box.points:
                rows = corners(wall.bottom - top, wall.top - bottom, self.bottom, self.top)
                for column in corners(wall.left - right, wall.right - left, self.left, self.right):
                    for row in rows:
                        suspects.setdefault((column, row), []).append(wall)

        barriers = []
        try:
            for (column, row), walls in suspects.items():
                sprite.position = int(column * size), int(row * size)
                if any(arcade.check_for_collision(sprite, wall) for wall in walls):
                    barriers.append((column, row))
        finally:
            sprite.position = home
        self.barrier_list = sorted(barriers)  # type: ignore[assignment]


class _Board:
    """A barrier list as it stood at some moment, ready to search."""

    def __init__(self, barriers: arcade.AStarBarrierList) -> None:
        self._frame = size, left, right, bottom, top = _frame_of(barriers)
        self._barriers = copy.copy(cast("Collection[Point2]", barriers.barrier_list))
        width, height = max(right - left + 1, 0), max(top - bottom + 1, 0)
        if max(width, height) > MAX_SIDE or width * height > MAX_TILES:
            raise ValueError(
                f"the playing field is {width}x{height} cells, over the limit of {MAX_SIDE} a "
                f"side and {MAX_TILES} in all; use a larger grid_size or smaller bounds"
            )
        self._open = np.ones((height, width), bool)
        for x, y in self._barriers:
            if left <= x <= right and bottom <= y <= top and x == int(x) and y == int(y):
                self._open[int(y) - bottom, int(x) - left] = False
        self._finders: dict[bool, Pathfinder] = {}
        self.xs = [int(column * size) for column in range(left, right + 1)]
        self.ys = [int(row * size) for row in range(bottom, top + 1)]

    def matches(self, barriers: arcade.AStarBarrierList) -> bool:
        return self._frame == _frame_of(barriers) and self._barriers == barriers.barrier_list

    def is_open(self, x: int, y: int) -> bool:
        return 0 <= x < len(self.xs) and 0 <= y < len(self.ys) and self._open.item(y, x)

    def finder(self, diagonal: bool) -> Pathfinder:
        if diagonal not in self._finders:
            grid = Grid(self._open, "square8-squeeze" if diagonal else "square4", _DIAGONAL_COST)
            self._finders[diagonal] = Pathfinder(grid)
        return self._finders[diagonal]

    def path_from_outside(self, start: Cell, goal: Cell, diagonal: bool) -> Path | None:
        """The best way on from a blocked start, which Arcade allows, less that first step."""
        best, best_cost = None, math.inf
        for dx, dy in DIRECTIONS:
            first = start[0] + dx, start[1] + dy
            if (diagonal or not (dx and dy)) and self.is_open(*first):
                path = self.finder(diagonal).find(first, goal)
                cost = path.cost + (_DIAGONAL_COST if dx and dy else 1)
                if cost < best_cost:
                    best, best_cost = path, cost
        return best


_boards: WeakKeyDictionary[arcade.AStarBarrierList, _Board] = WeakKeyDictionary()


def _frame_of(barriers: arcade.AStarBarrierList) -> tuple[float, int, int, int, int]:
    return barriers.grid_size, barriers.left, barriers.right, barriers.bottom, barriers.top


def astar_calculate_path(
    start_point: Point2,
    end_point: Point2,
    astar_barrier_list: arcade.AStarBarrierList,
    diagonal_movement: bool = True,
) -> list[Point2] | None:
    """The shortest path between two points, as grid corners in pixels, or None if there is none.

    As in Arcade, both ends are included, the start may be blocked, a diagonal costs 1.42 and may
    squeeze between two barriers, and edits to `barrier_list` take effect. Unlike Arcade's, the
    search never gives up. The barrier list may be Arcade's own.
    """
    barriers = astar_barrier_list
    board = _boards.get(barriers)
    if board is None or not board.matches(barriers):
        board = _boards[barriers] = _Board(barriers)

    size, left, bottom = barriers.grid_size, barriers.left, barriers.bottom
    column, row = int(start_point[0] // size), int(start_point[1] // size)
    start = column - left, row - bottom
    goal = int(end_point[0] // size) - left, int(end_point[1] // size) - bottom
    points: list[Point2] = [(int(column * size), int(row * size))]
    if start == goal:
        return points
    if not board.is_open(*goal):
        return None

    xs, ys, diagonal = board.xs, board.ys, bool(diagonal_movement)
    if board.is_open(*start):
        return [(xs[x], ys[y]) for x, y in board.finder(diagonal).find(start, goal).cells] or None
    path = board.path_from_outside(start, goal, diagonal)
    return None if path is None else points + [(xs[x], ys[y]) for x, y in path.cells]
