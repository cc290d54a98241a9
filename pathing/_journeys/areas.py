"""What can be crossed without a warp: one grid, or several that lie edge to edge."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from .._map.cells import Cell
from .._map.costs import WALL, Array
from ..finder import Pathfinder
from ..grid import Grid
from ..path import Path, Status, _turns
from ..walker import Walker

Legs = list[tuple[str, Path]]
Step = tuple[Cell, Cell]


class Area:
    """`grid` is the one that is searched."""

    def __init__(self, name: str, grid: Grid) -> None:
        self._name = name
        self.grid = grid

    @cached_property
    def finder(self) -> Pathfinder:
        return Pathfinder(self.grid, waypoints=0, coarse=0)  # nothing here would build tables

    def catch_up(self) -> None:
        """Bring `grid` in line with those that the game edits."""

    def cell_of(self, name: str, cell: Cell) -> Cell:
        return cell

    def is_open(self, name: str, cell: Cell, walker: Walker | None) -> bool:
        return self.grid.is_open(cell, walker)

    def legs(self, path: Path) -> Legs:
        return [(self._name, path)]


class Part:
    """One grid of a joined area, and how it was when last copied there."""

    def __init__(self, grid: Grid, offset: Cell, mask: Array, borders: Iterable[Step]) -> None:
        self.grid, self.offset, self.mask = grid, offset, mask
        self.closed_borders = [(self.moved(a), self.moved(b)) for a, b in borders]
        x, y = offset
        self.box = slice(y, y + grid.height), slice(x, x + grid.width)
        self._version = -1
        self._costs = grid.costs.copy()
        self._terrains = grid.terrains
        self._closed: frozenset[Step] = frozenset()
        self._links: dict[Step, float] = {}

    def moved(self, cell: Cell) -> Cell:
        return cell[0] + self.offset[0], cell[1] + self.offset[1]

    def copy_edits(self, joined: Grid) -> None:
        grid = self.grid
        if self._version == grid.version:
            return
        self._version = grid.version
        costs, terrains, closed, links = (
            grid.costs.copy(),
            grid.terrains,
            grid.closed_edges,
            grid.links,
        )
        changed = costs != self._costs
        for name, covered in terrains.items():
            changed |= covered != self._terrains.get(name, False)
        for y, x in np.argwhere(changed & self.mask).tolist():
            joined.set_cost(self.moved((x, y)), costs[y, x], grid.terrain((x, y)))
        for a, b in closed ^ self._closed:
            edit = joined.close_edge if (a, b) in closed else joined.open_edge
            edit(self.moved(a), self.moved(b), two_way=False)
        for a, b in self._links.keys() - links.keys():
            joined.unlink(self.moved(a), self.moved(b), two_way=False)
        for (a, b), cost in links.items() - self._links.items():
            joined.link(self.moved(a), self.moved(b), cost, two_way=False)
        self._costs, self._terrains, self._closed, self._links = costs, terrains, closed, links


class JoinedArea(Area):
    """Grids copied into one, so that diagonals and big walkers cross a seam by the usual rules."""

    def __init__(self, parts: Mapping[str, Part]) -> None:
        self._parts = dict(parts)
        self._names = list(parts)
        shape = [max(part.box[axis].stop for part in parts.values()) for axis in (0, 1)]
        costs = np.full(shape, WALL)
        terrains: dict[str, Array] = {}
        self._owners = np.zeros(shape, np.min_scalar_type(len(parts)))
        for number, part in enumerate(parts.values()):
            np.copyto(costs[part.box], part.grid.costs, where=part.mask)
            self._owners[part.box][part.mask] = number
            for name, covered in part.grid.terrains.items():
                if name not in terrains:
                    terrains[name] = np.zeros(shape, bool)
                terrains[name][part.box] |= covered & part.mask
        first = parts[self._names[0]].grid
        self.grid = Grid(costs, first.moves, first.diagonal_cost, terrain=terrains)
        for a, b in (step for part in parts.values() for step in part.closed_borders):
            if a in self.grid and b in self.grid:
                self.grid.close_edge(a, b, two_way=False)

    def catch_up(self) -> None:
        for part in self._parts.values():
            part.copy_edits(self.grid)

    def cell_of(self, name: str, cell: Cell) -> Cell:
        return self._parts[name].moved(cell)

    def is_open(self, name: str, cell: Cell, walker: Walker | None) -> bool:
        self.catch_up()
        part = self._parts[name]
        return bool(part.mask[cell[::-1]]) and self.grid.is_open(part.moved(cell), walker)

    def legs(self, path: Path) -> Legs:
        trail, cells = path._trail, np.array(path.cells)
        assert trail is not None
        owners = self._owners[cells[:, 1], cells[:, 0]]
        crossings = np.flatnonzero(owners[1:] != owners[:-1]) + 1
        legs = []
        for first, end in pairwise([0, *crossings.tolist(), len(cells)]):
            name = self._names[owners[first]]
            own = tuple(zip(*(cells[first:end] - self._parts[name].offset).T.tolist(), strict=True))
            cost = trail.cost_from(path._first + first) - trail.cost_from(path._first + end - 1)
            legs.append(
                (name, Path(Status.FOUND)._with_cells(own, _turns(own, trail.lattice), cost))
            )
        return legs
