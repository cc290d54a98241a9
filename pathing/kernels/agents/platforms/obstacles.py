"""Hit boxes, grown by the body so that the body can be treated as a point.

Arcade says that two polygons collide if their shadows overlap across every edge of either. For
one body that makes each hit box a convex region of centres: a box, cut by some slanted bands.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from ...base.native import Doubles, Flag, Index, doubles_of, whole
from .intervals import Intervals, clamp

TOUCH = cython.declare(cython.double, 1e-7)  # pixels of overlap that are only rounding


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def snapped(x: float) -> float:
    """Without the `TOUCH` that the end of a cut has in it, which the engine would call a hit."""
    return (whole(x * 65536 + 2.0**50 + 0.5) - 2.0**50) / 65536


@cython.final
@cython.cclass
class Shape:
    """Where a body's centre collides with an outline at the origin, or comes within `margin`."""

    left: float
    right: float
    bottom: float
    top: float
    band_count: Index
    bands: Doubles  # a slope, then the least and most of y - slope * x. The first is level.
    buffer: Any
    bare: Shape | None  # the same for a body of no size

    def __init__(self, outline: Any, body: Any, margin: float = 0) -> None:
        slopes = {0.0: None}
        for polygon in outline, body:
            for (ax, ay), (bx, by) in zip(polygon, [*polygon[1:], polygon[0]], strict=True):
                if abs(bx - ax) > TOUCH:
                    slopes[round((by - ay) / (bx - ax), 12)] = None
        bands = []
        for slope in slopes:
            own = [y - slope * x for x, y in outline]
            other = [y - slope * x for x, y in body]
            spare = margin * (1 + abs(slope))
            bands += [slope, min(own) - max(other) - spare, max(own) - min(other) + spare]
        self.left = min([x for x, _ in outline]) - max([x for x, _ in body]) - margin
        self.right = max([x for x, _ in outline]) - min([x for x, _ in body]) + margin
        self.bottom = bands[1]
        self.top = bands[2]
        self.band_count = len(slopes)
        self.buffer = np.array(bands, np.float64)
        self.bands = doubles_of(self.buffer)
        self.bare = Shape(outline, [(0.0, 0.0)]) if len(body) > 1 else None


@cython.final
@cython.no_gc
@cython.cclass
class Obstacle:
    """A shape in its place."""

    shape: Shape
    x: float
    y: float
    left = cython.declare(cython.double, visibility="readonly")
    right = cython.declare(cython.double, visibility="readonly")
    bottom = cython.declare(cython.double, visibility="readonly")
    top = cython.declare(cython.double, visibility="readonly")
    # Where the last line that crossed it went in and came out.
    entry: float
    exit: float

    def __init__(self, shape: Shape, x: float, y: float) -> None:
        self.shape = shape
        self.x = x
        self.y = y
        self.left = x + shape.left + TOUCH
        self.right = x + shape.right - TOUCH
        self.bottom = y + shape.bottom + TOUCH
        self.top = y + shape.top - TOUCH
        self.entry = self.exit = 0.0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def contains(self, x: float, y: float) -> Flag:
        if not (self.bottom < y < self.top and self.left < x < self.right):
            return False
        bands: Doubles = self.shape.bands
        band: Index
        for band in range(3, 3 * self.shape.band_count, 3):
            height: float = y - self.y - bands[band] * (x - self.x)
            if not bands[band + 1] + TOUCH < height < bands[band + 2] - TOUCH:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def cross(self, x: float, y: float, slope: float) -> Flag:
        """Does the line through this point cross it? If so, between `entry` and `exit`."""
        low: float = self.left
        high: float = self.right
        bands: Doubles = self.shape.bands
        band: Index
        for band in range(0, 3 * self.shape.band_count, 3):
            height: float = y - self.y - bands[band] * (x - self.x)
            below: float = bands[band + 1] + TOUCH - height
            above: float = bands[band + 2] - TOUCH - height
            rate: float = slope - bands[band]
            if rate > 1e-11:
                low = max(low, x + below / rate)
                high = min(high, x + above / rate)
            elif rate < -1e-11:
                low = max(low, x + above / rate)
                high = min(high, x + below / rate)
            elif not below < 0 < above:
                return False
        self.entry = low
        self.exit = high
        return low < high


@cython.final
@cython.cclass
class Squares:
    """The lattice by which things are looked up. Points outside it belong to its rim."""

    left = cython.declare(cython.double, visibility="readonly")
    bottom = cython.declare(cython.double, visibility="readonly")
    side = cython.declare(cython.double, visibility="readonly")
    columns = cython.declare(Index, visibility="readonly")
    rows = cython.declare(Index, visibility="readonly")
    per_pixel: float

    def __init__(self, left: float, bottom: float, side: float, shape: tuple[int, int]) -> None:
        self.left = left
        self.bottom = bottom
        self.side = side
        self.columns, self.rows = shape
        self.per_pixel = 1 / side

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def column(self, x: float) -> Index:
        return whole(min(max(0.0, (x - self.left) * self.per_pixel), self.columns - 1.0))

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def row(self, y: float) -> Index:
        return whole(min(max(0.0, (y - self.bottom) * self.per_pixel), self.rows - 1.0))


@cython.final
@cython.cclass
class Layer:
    """Obstacles of one kind, listed under each square that they reach into."""

    squares: Squares
    lists: list[Any]
    count: Index

    def __init__(self, squares: Squares) -> None:
        self.squares = squares
        self.lists = [None] * (squares.columns * squares.rows)
        self.count = 0

    def add(self, obstacle: Obstacle) -> None:
        self.count += 1
        for square in self.squares_under(obstacle):
            if self.lists[square] is None:
                self.lists[square] = []
            self.lists[square].append(obstacle)

    def remove(self, obstacle: Obstacle) -> None:
        self.count -= 1
        for square in self.squares_under(obstacle):
            self.lists[square].remove(obstacle)
            self.lists[square] = self.lists[square] or None

    @cython.cfunc
    def squares_under(self, obstacle: Obstacle) -> list[int]:
        squares: Squares = self.squares
        found = []
        row: Index
        column: Index
        # A pixel over, so that an edge on a square's border is listed on both sides of it.
        for row in range(squares.row(obstacle.bottom - 1), squares.row(obstacle.top + 1) + 1):
            for column in range(squares.column(obstacle.left), squares.column(obstacle.right) + 1):
                found.append(row * squares.columns + column)
        return found

    @cython.cfunc
    @cython.inline
    def listed(self, column: Index, row: Index) -> Any:
        return self.lists[row * self.squares.columns + column]

    @cython.cfunc
    @cython.inline
    def first_at(self, x: float, y: float) -> Obstacle | None:
        nearby = self.listed(self.squares.column(x), self.squares.row(y))
        if nearby is not None:
            for item in cython.cast(list, nearby):
                if cython.cast(Obstacle, item).contains(x, y):
                    return cython.cast(Obstacle, item)
        return None

    @cython.ccall
    def covers(self, x: float, y: float) -> Flag:
        return self.count > 0 and self.first_at(x, y) is not None

    @cython.cfunc
    def cut(self, low: float, high: float, y: float, slope: float, into: Intervals) -> None:
        """Add the stretches that it covers of the line which is at height `y` at `low`."""
        if self.count == 0:
            return
        squares: Squares = self.squares
        lowest: float = min(y, y + slope * (high - low))
        highest: float = max(y, y + slope * (high - low))
        first: Index = squares.column(low)
        row: Index
        column: Index
        for row in range(squares.row(lowest), squares.row(highest) + 1):
            for column in range(first, squares.column(high) + 1):
                nearby = self.listed(column, row)
                if nearby is None:
                    continue
                for item in cython.cast(list, nearby):
                    obstacle: Obstacle = cython.cast(Obstacle, item)
                    if (
                        obstacle.bottom < highest
                        and obstacle.top > lowest
                        and obstacle.left < high
                        and obstacle.right > low
                        and (column == first or squares.column(obstacle.left) == column)
                        and obstacle.cross(low, y, slope)
                    ):
                        into.add(obstacle.entry, obstacle.exit)

    def touched_by(self, spans: Any) -> set[Obstacle]:
        """The obstacles that some level lines cross. Each is (low, high, y, ...)."""
        squares: Squares = self.squares
        touched: set[Obstacle] = set()
        obstacle: Obstacle
        column: Index
        for span in spans:
            low: float = span[0]
            high: float = span[1]
            y: float = span[2]
            for column in range(squares.column(low), squares.column(high) + 1):
                for obstacle in self.listed(column, squares.row(y)) or ():
                    if (
                        obstacle.cross(low, y, 0.0)
                        and obstacle.entry < high
                        and obstacle.exit > low
                    ):
                        touched.add(obstacle)
        return touched

    def hides(self, x: float, y: float, other_x: float, other_y: float) -> bool:
        """Is there a hit box, as it was before it was grown, between these two points?"""
        squares: Squares = self.squares
        run: float = other_x - x if abs(other_x - x) > 1e-3 else 1e-3
        low: float = min(x, x + run)
        high: float = max(x, x + run)
        row: Index
        column: Index
        for row in range(squares.row(min(y, other_y)), squares.row(max(y, other_y)) + 1):
            for column in range(squares.column(low), squares.column(high) + 1):
                for item in self.listed(column, row) or ():
                    grown: Obstacle = item
                    bare: Obstacle = Obstacle(grown.shape.bare or grown.shape, grown.x, grown.y)
                    if bare.cross(x, y, (other_y - y) / run) and (
                        clamp(bare.entry, low, high) < clamp(bare.exit, low, high)
                    ):
                        return True
        return False
