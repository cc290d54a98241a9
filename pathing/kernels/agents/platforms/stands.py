"""The places where a body can rest: pieces of ledge, and rungs across ladders."""

from __future__ import annotations

from typing import Any

import cython

from ...base.native import Doubles, Flag, Index
from .intervals import Intervals, clamp
from .obstacles import Obstacle, Squares
from .space import Space

BRINK = cython.declare(cython.double, 0.05)  # pixels of a ledge's end that are not trusted
HOVER = cython.declare(cython.double, 1.3)  # the engine leaves a body up to this far above ground
SAME = cython.declare(cython.double, 1e-4)
STEEP = cython.declare(cython.double, 1.0001)  # the engine walks up no steeper slope


@cython.final
@cython.cclass
class Stand:
    """A straight stretch within one square, from `low` to `high`. `x` and `y` are its middle.

    `left` and `right` are the stands onto which the body can walk from it.
    """

    low = cython.declare(cython.double, visibility="readonly")
    high = cython.declare(cython.double, visibility="readonly")
    x = cython.declare(cython.double, visibility="readonly")
    y = cython.declare(cython.double, visibility="readonly")
    slope = cython.declare(cython.double, visibility="readonly")
    is_rung = cython.declare(Flag, visibility="readonly")
    left: Stand | None = cython.declare("Stand", visibility="readonly")
    right: Stand | None = cython.declare("Stand", visibility="readonly")
    cell = cython.declare(object, visibility="public")
    is_on_axis: Flag  # it is the part of its rung that is nearest the ladder's middle, which is `x`
    landing: Any  # the best one on it so far, in the survey under way

    def __init__(self, low: float, high: float, y_at_low: float, slope: float) -> None:
        self.low = low
        self.high = high
        self.slope = slope
        self.x = (low + high) / 2
        self.y = y_at_low + slope * (high - low) / 2
        self.is_rung = self.is_on_axis = False
        self.left = self.right = self.cell = self.landing = None

    @cython.ccall
    @cython.exceptval(check=False)
    def height(self, x: float) -> float:
        return self.y + self.slope * (clamp(x, self.low, self.high) - self.x)

    @cython.ccall
    @cython.exceptval(check=False)
    def nearest_x(self, x: float, start: float) -> float:
        """How near to `x` the body can walk on it from `start`."""
        if abs(self.slope) > STEEP and (x - start) * self.slope > 0:
            x = start
        return clamp(x, self.low, self.high)

    @cython.cfunc
    @cython.exceptval(check=False)
    def spans(self, x: float) -> Flag:
        return self.low - 2 * BRINK <= x <= self.high + 2 * BRINK

    @cython.cfunc
    def is_like(self, other: Stand) -> Flag:
        difference: float = abs(self.low - other.low) + abs(self.high - other.high)
        difference += abs(self.x - other.x) + abs(self.y - other.y) + abs(self.slope - other.slope)
        return difference < SAME and self.is_on_axis == other.is_on_axis

    @cython.ccall
    def two_way(self, side: Index) -> Stand | None:
        """The neighbour on that side, if the body can also walk back from it."""
        other: Stand | None = self.right if side > 0 else self.left
        if other is not None and (other.left if side > 0 else other.right) is self:
            return other
        return None


@cython.final
@cython.cclass
class Stands:
    """All of a space's stands, by square."""

    space: Space
    squares: Squares
    lists: list[Any]
    blocked: Intervals

    def __init__(self, space: Space) -> None:
        self.space = space
        self.squares = space.squares
        self.lists = [()] * (self.squares.columns * self.squares.rows)
        self.blocked = Intervals()

    @cython.cfunc
    @cython.inline
    def in_square(self, column: Index, row: Index) -> tuple[Any, ...]:
        if 0 <= column < self.squares.columns and 0 <= row < self.squares.rows:
            return self.lists[row * self.squares.columns + column]
        return ()

    @cython.cfunc
    def around(self, x: float, y: float) -> tuple[Any, ...]:
        """Those in the point's square, and in the squares above and below it."""
        row: Index = self.squares.row(y)
        first: Index = self.squares.column(x - 3 * BRINK)
        last: Index = self.squares.column(x + 3 * BRINK)
        found = self.in_square(first, row - 1) + self.in_square(first, row)
        found += self.in_square(first, row + 1)
        if last != first:
            found += self.in_square(last, row - 1) + self.in_square(last, row)
            found += self.in_square(last, row + 1)
        return found

    @cython.ccall
    def at(self, x: float, y: float) -> Stand | None:
        """The stand on which the body rests. On a ladder, that is the nearest it can climb to."""
        on_ladder: Flag = self.space.ladders.covers(x, y)
        best: Stand | None = None
        least: float = self.squares.side
        stand: Stand
        for stand in self.around(x, y):
            if not stand.spans(x):
                continue
            above: float = y - stand.height(x)
            distance: float = abs(above) + abs(x - clamp(x, stand.low, stand.high))
            if not stand.is_rung and -0.3 - abs(stand.slope) * BRINK <= above <= HOVER:
                distance -= self.squares.side
            elif not on_ladder or self.space.walls.covers(x, y - above / 2):
                continue
            if distance < least:
                best = stand
                least = distance
        return best

    @cython.ccall
    def under(self, x: float, y: float) -> Stand | None:
        """The stand on which the body would come to rest if it were let go here."""
        best: Stand | None = self.at(x, y)
        if best is not None:
            return best
        column: Index = self.squares.column(x)
        stand: Stand
        row: Index
        for row in range(self.squares.row(y), -1, -1):
            for stand in self.in_square(column, row):
                is_below: Flag = stand.spans(x) and stand.height(x) <= y
                if is_below and (best is None or stand.height(x) > best.height(x)):
                    best = stand
            if best is not None:
                break
        # A floor with a hazard on it has no stand, but it stops a fall all the same.
        while best is not None and y > best.height(x) + HOVER:
            if self.space.walls.covers(x, y) or self.space.hazards.covers(x, y):
                return None
            y -= self.space.height / 2
        return best

    def nearest(self, x: float, y: float) -> Stand | None:
        squares: Squares = self.squares
        column: Index = squares.column(x)
        row: Index = squares.row(y)
        best: Stand | None = None
        least: float = 1e300
        stand: Stand
        ring: Index
        down: Index
        across: Index
        for ring in range(max(squares.columns, squares.rows)):
            if ring > 1 and ((ring - 1) * squares.side) ** 2 > least:
                break
            for down in range(max(-ring, -row), min(ring + 1, squares.rows - row)):
                across = -ring
                while across <= ring:
                    for stand in self.in_square(column + across, row + down):
                        aside: float = x - clamp(x, stand.low, stand.high)
                        above: float = y - stand.height(x)
                        if aside * aside + above * above < least:
                            best = stand
                            least = aside * aside + above * above
                    across += 1 if down == ring or down == -ring else 2 * ring
        return best

    @cython.cfunc
    def refresh(self, column: Index, row: Index, come: list[Any], gone: list[Any]) -> None:
        """Find a square's stands again. One that has not changed stays the same object."""
        before = self.in_square(column, row)
        found: list[Any] = []
        obstacle: Obstacle
        for obstacle in self.space.walls.listed(column, row) or ():
            self.add_ledges(obstacle, column, row, found)
        for obstacle in self.space.ladders.listed(column, row) or ():
            self.add_rungs(obstacle, column, row, found)
        if not found and not before:
            return
        stand: Stand
        old: Stand
        position: Index
        for position, stand in enumerate(found):
            for old in before:
                if old.is_like(stand):
                    found[position] = old
                    break
            else:
                come.append(stand)
        for old in before:
            if old not in found:
                gone.append(old)
        self.lists[row * self.squares.columns + column] = tuple(found)

    @cython.cfunc
    def add_ledges(self, wall: Obstacle, column: Index, row: Index, found: list[Any]) -> None:
        """The parts of a wall's upper edges that nothing else covers."""
        left: float = self.squares.left + column * self.squares.side
        bottom: float = self.squares.bottom + row * self.squares.side
        bands: Doubles = wall.shape.bands
        band: Index
        other: Index
        for band in range(0, 3 * wall.shape.band_count, 3):
            slope: float = bands[band]
            base: float = wall.y + bands[band + 2] - slope * wall.x  # the edge's y where x is 0
            low: float = max(left, wall.left + BRINK)
            high: float = min(left + self.squares.side, wall.right - BRINK)
            if slope != 0:
                enters: float = (bottom - base) / slope
                leaves: float = (bottom + self.squares.side - base) / slope
                low = max(low, min(enters, leaves))
                high = min(high, max(enters, leaves))
            elif self.squares.row(base) != row:
                continue
            for other in range(0, 3 * wall.shape.band_count, 3):
                if other != band:
                    meets: float = (bands[other + 2] - bands[band + 2]) / (slope - bands[other])
                    if bands[other] > slope:
                        low = max(low, wall.x + meets)
                    else:
                        high = min(high, wall.x + meets)
            if high - low > SAME:
                self.add_clear_parts(low, high, base + slope * low, slope, False, found)

    @cython.cfunc
    def add_rungs(self, ladder: Obstacle, column: Index, row: Index, found: list[Any]) -> None:
        """One half-way up each square, and one at each end of the ladder."""
        side: float = self.squares.side
        left: float = self.squares.left + column * side
        middle: float = (ladder.left + ladder.right) / 2
        y: float
        beyond: float
        for y, beyond in (
            (self.squares.bottom + (row + 0.5) * side, 0.0),
            (ladder.top - 0.5, 1.0),
            (ladder.bottom + 0.5, -1.0),
        ):
            is_end: Flag = beyond == 0 or not self.space.ladders.covers(middle, y + beyond)
            if not (is_end and self.squares.row(y) == row and ladder.cross(middle, y, 0.0)):
                continue
            low: float = ladder.entry + BRINK
            high: float = ladder.exit - BRINK
            if min(high, left + side) > max(low, left):
                self.add_clear_parts(max(low, left), min(high, left + side), y, 0.0, True, found)
                self.mark_axis(self.clear_x(middle, low, high, y), y, found)

    @cython.cfunc
    def clear_x(self, x: float, low: float, high: float, y: float) -> float:
        """The x nearest this one, from `low` to `high`, at which the body is clear of walls."""
        blocked: Intervals = self.block(low, high, y, 0.0)
        best: float = 1e300
        gap: Index
        for gap in range(blocked.count + 1):
            if blocked.gap_low(gap, low) <= blocked.gap_high(gap, high):
                clear: float = clamp(x, blocked.gap_low(gap, low), blocked.gap_high(gap, high))
                if abs(clear - x) < abs(best - x):
                    best = clear
        return best

    @cython.cfunc
    def mark_axis(self, x: float, y: float, found: list[Any]) -> None:
        stand: Stand
        for stand in found:
            if stand.is_rung and stand.y == y and stand.low <= x <= stand.high:
                stand.is_on_axis = True
                stand.x = x

    @cython.cfunc
    def block(self, low: float, high: float, y: float, slope: float) -> Intervals:
        self.blocked.count = 0
        self.space.walls.cut(low, high, y, slope, self.blocked)
        self.space.hazards.cut(low, high, y, slope, self.blocked)
        return self.blocked

    @cython.cfunc
    def add_clear_parts(
        self, low: float, high: float, y: float, slope: float, is_rung: Flag, found: list[Any]
    ) -> None:
        blocked: Intervals = self.block(low, high, y, slope)
        gap: Index
        for gap in range(blocked.count + 1):
            first: float = blocked.gap_low(gap, low)
            last: float = blocked.gap_high(gap, high)
            # Between two walls, even a gap of no width is a shaft that the body just fits.
            if last - first > (0 if 0 < gap < blocked.count else SAME):
                stand: Stand = Stand(first, last, y + slope * (first - low), slope)
                stand.is_rung = is_rung
                merge_stand(stand, found)

    @cython.cfunc
    def join(self, stand: Stand) -> None:
        stand.left = self.neighbour(stand, stand.low, -1.0)
        stand.right = self.neighbour(stand, stand.high, 1.0)

    @cython.cfunc
    def neighbour(self, stand: Stand, end: float, direction: float) -> Stand | None:
        """The engine lifts a body by at most the length of its step, if there is headroom."""
        speed: float = self.space.speed
        y: float = stand.height(end)
        other: Stand
        if stand.slope * direction > STEEP:
            return None
        for other in self.around(end, y):
            start: float = other.low if direction > 0 else other.high
            if other is stand or other.is_rung != stand.is_rung or abs(start - end) > 3 * BRINK:
                continue
            rise: float = other.height(start) - y
            climb: float = max(0.0, other.slope * direction)
            if (other.x - stand.x) * direction <= 0 or climb > STEEP:
                continue
            if abs(rise) <= 3 * BRINK or (not stand.is_rung and -speed <= rise < 0):
                return other
            fits: Flag = 0 < rise <= speed * (1 - climb) and not stand.is_rung
            if fits and not self.space.walls.covers(start + direction * speed, y + speed):
                return other
        return None


@cython.cfunc
def merge_stand(stand: Stand, found: list[Any]) -> None:
    """List a stand, as one with any that overlap it on the same line."""
    position: Index
    for position in range(len(found) - 1, -1, -1):
        other: Stand = found[position]
        if (
            other.is_rung == stand.is_rung
            and other.low <= stand.high + SAME
            and stand.low <= other.high + SAME
            and abs(other.slope - stand.slope) < SAME
            and abs(other.y + other.slope * (stand.x - other.x) - stand.y) < SAME
        ):
            stand.low = min(stand.low, other.low)
            stand.high = max(stand.high, other.high)
            stand.y += stand.slope * ((stand.low + stand.high) / 2 - stand.x)
            stand.x = (stand.low + stand.high) / 2
            del found[position]
    found.append(stand)
