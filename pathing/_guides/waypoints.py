"""Placing waypoints, and keeping their tables a lower bound as the map changes."""

import math
from collections import Counter

import numpy as np

from .._map.costs import Array
from .._map.view import Bounds, View
from ..kernels import Budget, DistanceTable, Job, Nearest, WaypointTables, lazy_zeros
from .regions import Regions

NEAREST = 2**32 - 1
BYTES_A_TILE = 8  # for each waypoint: one table from it and one to it

_BLOCK = 8  # large edits are inspected in squares of this side
_QUICK_MEND = 48  # steps; enough for a wall that goes without opening a shortcut
_LEAST_INSPECTION = 1000  # steps that a search may spend on making the tables usable
_MOST_INSPECTION = 4000
_MOST_FAULTS = 20_000
_SAMPLES = 1024
_SIZEABLE_SHARE = 0.01


class Waypoints:
    """Each pair of tables serves one waypoint on every sizeable island, as they cannot meet."""

    def __init__(self, view: View, regions: Regions, count: int, given: list[int] | None) -> None:
        self._view = view
        self._regions = regions
        self.count = count
        self._given = given
        self.array: Array | None = None
        self.revision = 0  # rises whenever a search's choice of tables may have gone bad
        self._shared: WaypointTables | None = None
        self._start_over()

    def _start_over(self) -> None:
        if self._shared is not None:
            self._shared.set_sound([])
        self._shared = None
        self._tables: list[DistanceTable] = []
        self._unsound: list[DistanceTable] = []
        self._uninspected: list[Bounds] = []
        self._version = self._view.version
        self.revision += 1
        self._place_afresh()

    def _place_afresh(self) -> None:
        """Old tables stay in use until their turn to be replaced."""
        self.placed: list[list[int]] = []
        self._candidates: list[Array] | None = None
        self._wear = 0

    def usable(self, budget: Budget) -> WaypointTables | None:
        """The tables, with only the tables that hold for the map as it is marked sound."""
        if self._shared is not None and (self._version != self._view.version or self._uninspected):
            steps = min(max(budget.left, 0) + _LEAST_INSPECTION, _MOST_INSPECTION)
            allowance = Budget(steps)
            caught_up = self.catch_up(allowance)
            budget.left -= steps - allowance.left
            if not caught_up:
                return None
        return self._shared

    def begin_preparing(self) -> None:
        if self.array is None:  # with no frame to keep, large pages are the faster
            self.array = np.zeros((2 * self.count, self._view.lattice.tiles), np.uint32)
        self.catch_up(Budget())
        # Dearer tiles leave the tables true, but further and further below the real costs.
        if self._wear > self._view.board.census.open_tiles // 256:
            self._start_over()

    def tiles(self) -> list[int]:
        return self._given or list(dict.fromkeys(tile for tiles in self.placed for tile in tiles))

    def all_pairs(self, goal: int) -> tuple[list[int], Array]:
        """The waypoints that can reach `goal`, and the units from each to each."""
        assert self.array is not None and self._shared is not None
        island_of = self._regions.islands.island_of
        tables = {
            tile: 2 * number
            for number, tiles in enumerate(self.placed)
            for tile in tiles
            if self.array[2 * number, goal] and island_of(tile) == island_of(goal)
        }
        nearness = self.array[np.ix_(list(tables.values()), list(tables))]
        return list(tables), (NEAREST - nearness) * float(self._shared.quantum)

    def share_done(self) -> float:
        return max(2 * len(self.placed) - len(self._unsound), 0) / (2 * self.count)

    def run(self, budget: Budget) -> bool:
        """Build and mend, until there is nothing left to do or the budget is spent."""
        while budget.left > 0:
            if not self.catch_up(budget):
                return False
            if self._unsound:
                if self._unsound[0].run(budget):
                    self._publish()
            elif len(self.placed) < self.count:
                self._place_next(budget)
            elif self._wear > max(self._view.board.census.open_tiles // 8, 64):
                self._place_afresh()
            else:
                return True
        return False

    def jobs(self) -> list[Job]:
        """What `run` is waiting for."""
        is_placing = self._given is None and self._candidates is None
        return [*self._unsound, self._regions.islands] if is_placing else [*self._unsound]

    def catch_up(self, budget: Budget) -> bool:
        if any(table.has_failed for table in self._unsound):
            self._start_over()
        if self._version != self._view.version:
            self._read_journal(budget)
        if not self._uninspected:
            return True
        while self._uninspected:
            if budget.left <= 0:
                return False
            self._inspect(self._uninspected.pop(), budget)
        if any(table.fault_count() > _MOST_FAULTS for table in self._tables):
            self._start_over()
        elif faulty := [table for table in self._tables if table.fault_count()]:
            self.revision += 1
            self._publish()
            for table in faulty:
                brief = Budget(_QUICK_MEND)
                table.run(brief)
                budget.left -= _QUICK_MEND - brief.left
            self._publish()
        return True

    def _read_journal(self, budget: Budget) -> None:
        view = self._view
        changes = view.changes_since(self._version)
        if changes is None:
            if view.journal.last_gain > self._version:
                return self._start_over()
            self._wear += view.version - self._version
        self._version = view.version
        for changed, gained in changes or ():
            budget.left -= 4
            self._wear += _area(changed)
            if gained and self._tables:
                self._uninspected.append(gained)
                too_large = _area(gained) > max(view.lattice.tiles // 8, 256)
                if too_large or len(self._uninspected) > _MOST_FAULTS:
                    return self._start_over()

    def _inspect(self, bounds: Bounds, budget: Budget) -> None:
        left, top, right, bottom = bounds
        if bottom - top >= _BLOCK:
            self._uninspected.append((left, top + _BLOCK, right, bottom))
            bottom = top + _BLOCK - 1
        if right - left >= _BLOCK:
            self._uninspected.append((left + _BLOCK, top, right, bottom))
            right = left + _BLOCK - 1
        for table in self._tables:
            table.inspect(left, top, right, bottom)
        budget.left -= len(self._tables) * (2 + _area((left, top, right, bottom)))

    def _publish(self) -> None:
        assert self._shared is not None
        self._unsound = [table for table in self._tables if not table.is_sound()]
        self._shared.set_sound([n for n, table in enumerate(self._tables) if table.is_sound()])

    def _place_next(self, budget: Budget) -> None:
        if self._given is not None:
            tiles = self._open_tile_near(self._given[len(self.placed)])
        elif self._candidates is None:
            if self._regions.try_refresh(budget):
                self._candidates = self._sample_islands()
                budget.left -= 4 * _SAMPLES
            return
        else:
            tiles = [self._remotest(candidates) for candidates in self._candidates]
        budget.left -= 1000
        if self._shared is None:
            self._shared = self._allocate()
        first = 2 * len(self.placed)
        self.placed.append(tiles)
        for number in (first, first + 1):
            if number == len(self._tables):
                self._tables.append(DistanceTable(self._view.board, self._shared, number))
            else:
                self.revision += 1
            self._tables[number].restart(tiles)
        self._publish()

    def _allocate(self) -> WaypointTables:
        if self.array is None:
            self.array = lazy_zeros((2 * self.count, self._view.lattice.tiles), np.uint32)
        # About ten thousand quanta to a step, and a power of ten, so that round costs stay exact.
        digits = math.floor(self._view.board.census.step_bits() * math.log10(2)) - 4
        return WaypointTables(self.array, 10**digits)

    def _open_tile_near(self, tile: int) -> list[int]:
        if self._view.is_open(tile):
            return [tile]
        nearest = Nearest(self._regions.pieces, *self._view.cell_of(tile))
        nearest.run(Budget(1000))
        return list(nearest.tiles.to_list()[:1])

    def _sample_islands(self) -> list[Array]:
        """Tiles spread evenly over each sizeable island."""
        board = self._view.board
        step = max(board.census.open_tiles // _SAMPLES, board.lattice.tiles // (16 * _SAMPLES), 1)
        while math.gcd(step, 2 * board.lattice.stride) > 1:
            step += 1
        tiles = np.flatnonzero(board.cost_array.ravel()[::step]) * step
        islands = np.array(list(map(self._regions.islands.island_of, tiles.tolist())), np.int64)
        least = len(tiles) * _SIZEABLE_SHARE
        counts = sorted(Counter(islands.tolist()).items())
        return [tiles[islands == number] for number, count in counts if number and count >= least]

    def _remotest(self, candidates: Array) -> int:
        """A waypoint helps most from behind a path's end, so spread them round the outskirts."""
        if not self.placed:
            return int(candidates[0])
        assert self.array is not None
        distances = NEAREST - self.array[: 2 * len(self.placed) : 2, candidates]
        return int(candidates[(1 / (distances + 1.0)).sum(axis=0).argmin()])


def _area(bounds: Bounds) -> int:
    left, top, right, bottom = bounds
    return (right - left + 1) * (bottom - top + 1)
