"""Which tile centres an outline covers, and which steps between centres it crosses.

Squares, diamonds and hexes alike have their centres on a lattice. In its coordinates (u, v)
every centre is a pair of whole numbers, and the steps in one direction join up into evenly
spaced lines. So both questions come down to where an outline meets those lines, which costs
time in proportion to its length and not to the size of the map.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from pathing.formats._layout import Layout
from pathing.formats._tiled.outlines import Outline, Points

Spots = NDArray[np.int64]  # [n, 2] as u, v; or [n, 4] for the two ends of steps

_TOUCHING = 1e-7  # tiles
_FAR_AWAY = 1e14  # tiles: still a whole number to both floats and integers
_RUNS_IN_BATCH = 128
_SMALL_SHAPE = 32  # tiles across: such shapes repeat, so their footprints are kept

# For each direction of step: the weights of (u, v) that number its lines, the weights that
# measure along them, and a centre on line 1 at place 0. Hexes have only the first three.
_STEP = np.array([(1, 0), (0, 1), (1, -1), (1, 1)])
_LINE = np.array([(0, 1), (1, 0), (1, 1), (-1, 1)])
_ALONG = np.array([(1, 0), (0, 1), (1, 0), (1, 0)])
_ON_LINE_ONE = np.array([(0, 1), (1, 0), (0, 1), (0, 1)])


@dataclass(frozen=True)
class Footprint:
    """The centres that an outline covers, and the steps it crosses between uncovered centres.

    Each of `runs` is the first and the last of a row of covered centres.
    """

    runs: Spots
    crossed: Spots = field(default_factory=lambda: np.empty((0, 4), np.int64))

    @classmethod
    def of(cls, spots: Spots) -> "Footprint":
        return cls(np.hstack([spots, spots]))

    @property
    def covered(self) -> Spots:
        u, run = _count_up(self.runs[:, 0], self.runs[:, 2])
        return np.column_stack([u, self.runs[run, 1]])

    def covered_in_batches(self) -> Iterator[Spots]:
        """For a shape as large as the map, whose centres would take gigabytes all at once."""
        for start in range(0, len(self.runs), _RUNS_IN_BATCH):
            yield Footprint(self.runs[start : start + _RUNS_IN_BATCH]).covered

    def moved(self, by: Spots) -> "Footprint":
        both_ends = np.concatenate([by, by])
        return Footprint(self.runs + both_ends, self.crossed + both_ends)

    def joined(self, other: "Footprint | None") -> "Footprint":
        if other is None:
            return self
        return Footprint(
            np.vstack([self.runs, other.runs]), np.vstack([self.crossed, other.crossed])
        )


class Lattice:
    """The centres of a map's tiles. `layout` places Tiled's tile (0, 0); `first` is our (0, 0)."""

    def __init__(
        self, layout: Layout, first: tuple[int, int], size: tuple[int, int], moves: str
    ) -> None:
        self.layout = layout
        self.first = first
        self.size = size
        self.is_hex = layout.orientation.startswith("hex")
        self._walls_close_diagonals = moves == "square8"
        self._directions = 3 if self.is_hex else 4
        axes = [layout.centre(tile) for tile in self._tiles(np.eye(2, dtype=np.int64)).tolist()]
        self._from_pixels = np.linalg.inv(np.array(axes) - layout.origin)
        corners = self.from_cells(np.array([(0, 0), (size[0], 0), (0, size[1]), size]))
        self._low, self._high = corners.min(axis=0) - 2, corners.max(axis=0) + 2
        self._kept: dict[tuple[bytes, bool], Footprint] = {}

    def from_pixels(self, points: Points) -> Points:
        return np.clip((points - self.layout.origin) @ self._from_pixels, -_FAR_AWAY, _FAR_AWAY)

    def from_tiles(self, tiles: Spots) -> Spots:
        return self._shear(tiles, -1)

    def from_cells(self, cells: Spots) -> Spots:
        return self.from_tiles(cells + self.first)

    def cells(self, spots: Spots) -> Spots:
        """The cells of the spots that are on the map."""
        cells = self._tiles(spots) - self.first
        return cells[self._on_map(cells)]

    def steps(self, steps: Spots, ends_on_map: int = 2) -> Spots:
        """The pairs of cells of the steps that have so many ends on the map."""
        ends = self._tiles(steps.reshape(-1, 2)) - self.first
        counts = self._on_map(ends).reshape(-1, 2).sum(axis=1)
        pairs: Spots = ends.reshape(-1, 4)[counts == ends_on_map]
        return pairs

    def off_map(self, cell: tuple[int, int]) -> str:
        """Words for a cell that is not on the map."""
        layout = self.layout
        if layout.stagger:
            cell = layout.tile_of((cell[0] + self.first[0], cell[1] + self.first[1]))
        return "{},{}, off the {}x{} map".format(*cell, *(layout.stagger_size or self.size))

    def footprint(self, outline: Outline, *, is_pattern: bool = False) -> Footprint:
        """A pattern is to be repeated at other tiles, so the map's edge must not cut it short."""
        points = self.from_pixels(outline.points)
        if np.ptp(points, axis=0).max() > _SMALL_SHAPE:
            return self._trace(points, outline.is_area, *self._bounds(is_pattern))
        anchor = np.floor(points[0]).astype(np.int64)
        points = (points - anchor).round(9)
        key = points.tobytes(), outline.is_area
        if key not in self._kept:
            reach = np.full(2, _SMALL_SHAPE + 2)
            self._kept[key] = self._trace(points, outline.is_area, -reach, reach)
        return self._kept[key].moved(anchor)

    def under_line(self, points: Points, *, is_pattern: bool = False) -> Spots:
        """An unbroken run of the centres nearest to a line."""
        points = self.from_pixels(points)
        direction, line, place = _meet(points[:-1], points[1:], 2, *self._bounds(is_pattern))
        return np.unique(_spots(direction, line, np.floor(place + 0.5 + _TOUCHING)), axis=0)

    def _bounds(self, is_pattern: bool) -> tuple[Spots, Spots]:
        """The spots beyond which nothing can matter."""
        span = self._high - self._low
        return (-span, span) if is_pattern else (self._low, self._high)

    def _trace(self, points: Points, is_area: bool, low: Spots, high: Spots) -> Footprint:
        starts, ends = (points, np.roll(points, -1, 0)) if is_area else (points[:-1], points[1:])
        direction, line, place = _meet(starts, ends, self._directions, low, high)
        is_centre = np.abs(place - place.round()) < _TOUCHING
        runs = Footprint.of(_spots(direction, line, place.round())[is_centre]).runs
        if is_area:
            runs = np.vstack([runs, _inside(starts, ends, low, high)])
        is_diagonal = (direction >= 2) & (not self.is_hex)
        # Whether one may brush past the very corner of an area is for the move rule to say.
        brushes = is_diagonal & is_area & (np.abs(place % 1 - 0.5) < _TOUCHING)
        here = _spots(direction, line, np.floor(place))
        there = here + _STEP[direction]
        # A step that the covered tiles already rule out needs no fence, which would outlive them.
        beside = np.column_stack([here[:, 0], there[:, 1], there[:, 0], here[:, 1]])
        around = np.hstack([here, there, beside]).reshape(-1, 2)
        is_covered = _is_in_runs(around, runs).reshape(-1, 4)
        needless = is_covered[:, :2].any(axis=1)
        if self._walls_close_diagonals:
            needless |= is_covered[:, 2:].any(axis=1)
        return Footprint(runs, np.hstack([here, there])[~(is_centre | brushes | needless)])

    def _tiles(self, spots: Spots) -> Spots:
        return self._shear(spots, 1)

    def _shear(self, spots: Spots, sign: int) -> Spots:
        """Between the zigzag numbering of hexes and the lattice's straight axes."""
        if not self.is_hex:
            return spots
        orientation = self.layout.orientation
        shifted, counted = (0, 1) if orientation.endswith("r") else (1, 0)
        sheared = spots.copy()
        sheared[:, shifted] += sign * ((spots[:, counted] + ("even" in orientation)) // 2)
        return sheared

    def _on_map(self, cells: Spots) -> NDArray[np.bool_]:
        x, y = cells.T
        on_map: NDArray[np.bool_] = (x >= 0) & (y >= 0) & (x < self.size[0]) & (y < self.size[1])
        on_map &= self.layout._covers(x + self.first[0], y + self.first[1])
        return on_map


def _count_up(firsts: Points | Spots, lasts: Points | Spots) -> tuple[Spots, Spots]:
    """Every whole number from each first to its last, and the index of the range it is in."""
    counts = np.maximum(lasts - firsts + 1, 0).astype(np.int64)
    owner = np.repeat(np.arange(len(counts)), counts)
    before = counts.cumsum() - counts
    return np.arange(len(owner)) + (firsts.astype(np.int64) - before)[owner], owner


def _meet(
    starts: Points, ends: Points, directions: int, low: Spots, high: Spots
) -> tuple[Spots, Spots, Points]:
    """The direction, line and place along it of each point where a segment meets a line."""
    lines, along = _LINE[:directions], _ALONG[:directions]
    from_line, to_line = (lines @ starts.T).ravel(), (lines @ ends.T).ravel()
    from_place, to_place = (along @ starts.T).ravel(), (along @ ends.T).ravel()
    direction = np.repeat(np.arange(directions), len(starts))
    lowest = np.minimum(lines * low, lines * high).sum(axis=1)[direction]
    highest = np.maximum(lines * low, lines * high).sum(axis=1)[direction]
    first = np.maximum(np.ceil(np.minimum(from_line, to_line) - _TOUCHING), lowest)
    last = np.minimum(np.floor(np.maximum(from_line, to_line) + _TOUCHING), highest)
    rise = to_line - from_line
    line, segment = _count_up(first, np.where(np.abs(rise) < _TOUCHING, first - 1, last))
    share = ((line - from_line[segment]) / rise[segment]).clip(0, 1)
    place = from_place[segment] + share * (to_place - from_place)[segment]
    return direction[segment], line, place.clip(low.min() - 2, high.max() + 2)


def _spots(direction: Spots, line: Spots, place: Points) -> Spots:
    whole = place.astype(np.int64)
    spots: Spots = _ON_LINE_ONE[direction] * line[:, None] + _STEP[direction] * whole[:, None]
    return spots


def _inside(starts: Points, ends: Points, low: Spots, high: Spots) -> Spots:
    """The runs of centres within a polygon: on each row, from one crossing to the next."""
    (u0, v0), (u1, v1) = starts.T, ends.T
    first = np.maximum(np.ceil(np.minimum(v0, v1)), low[1])
    last = np.minimum(np.ceil(np.maximum(v0, v1)) - 1, high[1])
    row, side = _count_up(first, last)
    place = u0[side] + (row - v0[side]) / (v1 - v0)[side] * (u1 - u0)[side]
    order = np.lexsort((place, row))
    row, place = row[order], place[order].clip(low[0], high[0])
    runs = np.column_stack([np.ceil(place[::2]), row[::2], np.floor(place[1::2]), row[::2]])
    return runs.astype(np.int64)


def _is_in_runs(spots: Spots, runs: Spots) -> NDArray[np.bool_]:
    """In reading order, a spot is in a run if more runs have started than ended before it."""
    in_order = np.array([1, 2**31])
    keys = spots @ in_order
    started = np.searchsorted(np.sort(runs[:, :2] @ in_order), keys, "right")
    ended = np.searchsorted(np.sort(runs[:, 2:] @ in_order), keys, "left")
    return np.asarray(started > ended)
