"""Where one kind of walker can stand and step, as whole-map arrays.

A *position* is the cell of a walker, and a *tile* is what a wall fills. They differ for walkers
larger than one tile. Both are numbered y * width + x.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from pathing import Cell, Grid, Walker
from pathing.grid import DIRECTIONS
from pathing.tools.check.network import NOWHERE, Indexes, Mask, Network, distinct

NONE: Indexes = np.empty(0, np.intp)

# Under these rules a diagonal step needs an open way round it, so it never joins anything new.
_STRAIGHT_STEPS_SUFFICE = ("square4", "square8", "square8-cut")


def cell_array(cells: Sequence[Cell]) -> Indexes:
    """Cells as an array with one (x, y) a row."""
    return np.fromiter(chain.from_iterable(cells), np.intp, 2 * len(cells)).reshape(-1, 2)


def one_tile(walker: Walker | None) -> Walker | None:
    """The walker with the same terrain prices that covers one tile."""
    return Walker(costs=walker.costs) if walker is not None and walker.costs else None


def fitted(walker: Walker | None, grid: Grid) -> Walker | None:
    """The walker as it moves on one map of a world: on hexes, everyone covers one tile."""
    return walker if grid.moves.startswith("square") else one_tile(walker)


def step_bit(dx: int, dy: int) -> int:
    """The bit of `Grid.steps` for this step."""
    return 1 << DIRECTIONS.index((dx, dy))


class Ground:
    """One walker's view of a grid that no longer changes."""

    def __init__(self, grid: Grid, walker: Walker | None) -> None:
        self.grid, self.walker = grid, walker
        self.width, self.height = grid.width, grid.height
        self.size = 1 if walker is None else walker.size
        self.open: Mask = np.isfinite(grid.costs_for(walker)).ravel()
        self.steps: NDArray[np.uint8] = grid.steps(walker).ravel() * self.open
        self.needs_diagonals = grid.moves not in _STRAIGHT_STEPS_SUFFICE
        self.directions = [step for step in DIRECTIONS if self.needs_diagonals or 0 in step]
        self.links = self.numbers(list(chain.from_iterable(grid.links))).reshape(-1, 2).T

    def numbers(self, cells: Sequence[Cell]) -> Indexes:
        """The number of each cell."""
        x, y = cell_array(cells).T
        return np.asarray(y * self.width + x)

    def cells(self, numbers: Indexes) -> Indexes:
        """The (x, y) of each number, one a row."""
        return np.column_stack(np.divmod(numbers, self.width)[::-1])

    def tiles_under(self, positions: Indexes) -> Indexes:
        """The tiles that the walker covers, a row for each position."""
        down, across = np.indices((self.size, self.size)).reshape(2, -1)
        return np.asarray(positions[:, None] + down * self.width + across)

    def positions_over(self, tiles: Indexes) -> Indexes:
        """The positions that a wall would rule out, a row for each tile; some may repeat."""
        up, back = np.indices((self.size, self.size)).reshape(2, -1)
        y, x = np.divmod(tiles[:, None], self.width)
        return np.asarray(np.maximum(y - up, 0) * self.width + np.maximum(x - back, 0))

    def covered(self, positions: Mask) -> Mask:
        """The tiles that the walker covers from any of these positions."""
        tiles = positions.copy()
        for stride in (1, self.width):
            for _ in range(self.size - 1):
                tiles[stride:] |= tiles[:-stride].copy()
        return tiles

    def line(self, cells: Sequence[Cell]) -> Indexes:
        """A path as positions, using only the steps in `directions` and links."""
        line = self.numbers(cells)
        if self.needs_diagonals:
            return line
        dx, dy = np.diff(self.cells(line), axis=0).T
        diagonal = np.flatnonzero((np.abs(dx) == 1) & (np.abs(dy) == 1))
        here, dx, dy = line[diagonal], dx[diagonal], dy[diagonal]
        across = np.where(dx > 0, step_bit(1, 0), step_bit(-1, 0))
        down = np.where(dy > 0, step_bit(0, 1), step_bit(0, -1))
        beside, below = here + dx, here + dy * self.width
        by_side = (self.steps[here] & across > 0) & (self.steps[beside] & down > 0)
        by_below = (self.steps[here] & down > 0) & (self.steps[below] & across > 0)
        stepped = by_side | by_below  # the others went through a link
        return np.insert(line, diagonal[stepped] + 1, np.where(by_side, beside, below)[stepped])

    def ways(self, dx: int, dy: int) -> tuple[Mask, Mask]:
        """For each position, whether one can take this step from it, and the step back to it.

        The step must lead to a higher number.
        """
        stride = dy * self.width + dx
        back = np.zeros(len(self.open), bool)
        back[: max(len(back) - stride, 0)] = self.steps[stride:] & step_bit(-dx, -dy) > 0
        return self.steps & step_bit(dx, dy) > 0, back

    def moves_between(self, before: Mask, after: Mask) -> Iterator[tuple[Cell, Cell]]:
        """The steps and links that lead from one set of positions into another."""
        moves = [self.links]
        for dx, dy in self.directions:
            here = np.flatnonzero(before & (self.steps & step_bit(dx, dy) > 0))
            moves.append(np.array([here, here + dy * self.width + dx]))
        a, b = np.hstack(moves)
        crossing = before[a] & after[b]
        for ax, ay, bx, by in np.hstack(
            [self.cells(a[crossing]), self.cells(b[crossing])]
        ).tolist():
            yield (ax, ay), (bx, by)

    @cached_property
    def regions(self) -> Network:
        """The ground with no place kept apart."""
        return self.network()

    def network(self, keep: Indexes = NONE, within: Mask | None = None) -> Network:
        """The ground, or the part `within` a mask, with a node for each position to `keep`."""
        inside = self.open if within is None else self.open & within
        merging = inside.copy()
        merging[keep] = False
        # Runs along rows come from one cumulative sum, and leave far fewer edges to look at.
        continues = np.zeros_like(inside)
        continues[1:] = np.logical_and(*self.ways(1, 0))[:-1] & merging[:-1] & merging[1:]
        runs: Indexes = np.cumsum(inside & ~continues, dtype=np.intp)
        count = int(runs[-1]) + 1
        runs *= inside

        two_way, one_way = [], [runs[self.links]]
        for dx, dy in self.directions:
            if (dy, dx) < (0, 0):
                continue
            stride = dy * self.width + dx
            forth, back = self.ways(dx, dy)
            both = _once_per_pair_of_runs(forth & back, continues, stride)
            ends = np.array([[0], [stride]])
            two_way.append(runs[both + ends])
            one_way.append(runs[np.flatnonzero(forth & ~back) + ends])
            one_way.append(runs[np.flatnonzero(back & ~forth) + ends[::-1]])
        return Network(count, _real(two_way), _real(one_way), runs).contract(keep)

    def reached_from(self, positions: Indexes) -> Mask:
        """The positions that the walker can get to from any of these."""
        reached = np.zeros(self.regions.count, bool)
        reached[list(self.regions.reach(distinct(self.regions.nodes(positions)).tolist()))] = True
        return self.regions.spread(reached)


def _once_per_pair_of_runs(steps: Mask, continues: Mask, stride: int) -> Indexes:
    """Where these steps start, less each one that joins the same runs as the one on its left."""
    end = max(len(steps) - stride, 1)
    repeat = np.zeros_like(steps)
    repeat[1:end] = steps[: end - 1] & continues[1:end] & continues[stride + 1 :]
    return np.flatnonzero(steps & ~repeat)


def _real(edges: Iterable[Indexes]) -> Indexes:
    """All the edges that join two different nodes."""
    a, b = joined = np.hstack(list(edges))
    return joined.compress((a != b) & (a != NOWHERE) & (b != NOWHERE), axis=1)
