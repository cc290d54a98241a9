"""The cost of crossing one area, from each landing to each exit: measured, or a lower bound."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

import numpy as np

from .._map.cells import Cell
from .._map.costs import Array
from ..field import Field
from ..grid import Grid
from ..walker import Walker
from .areas import Area, Legs

FieldSource = Callable[[Area, tuple[Cell, ...]], Field]

_MANY_LANDINGS = 64  # from here on, reading a whole field is quicker than asking it each one
_ROUNDING = 1 - 1e-6  # measured costs are only this exact, and no bound may pass one


class Exit(NamedTuple):
    """A warp: from any of `cells` to `landing` in `to`."""

    cells: tuple[Cell, ...]
    cost: float
    to: Area
    landing: Cell


class Table:
    """`weights` has a row for each landing and a column for each exit, whose cost it includes.

    The last row is from the start, and the last column to the goal, where those are in the area.
    """

    def __init__(
        self,
        area: Area,
        landings: list[Cell],
        exits: list[Exit],
        weights: Array,
        walker: Walker | None,
    ) -> None:
        self.area = area
        self._walker = walker
        self._weights = weights
        self._sources: list[Cell | None] = [*landings, None]
        self._targets = [*(way.cells for way in exits), ()]
        self._fares = np.array([*(way.cost for way in exits), 0])
        self.is_measured = np.zeros(weights.shape, bool)
        self._legs: dict[tuple[int, int], tuple[float, Legs]] = {}
        self._bounds = np.full(weights.shape, inf)
        self._bounded_by: tuple[float, object] | None = None
        self._is_barred = bool(walker and walker.size > 1 and area.grid.moves.startswith("hex"))

    def forget(self) -> None:
        """After an edit: back to lower bounds."""
        self.area.catch_up()
        grid = self.area.grid
        prices = self._walker.costs.values() if self._walker else ()
        basis = min([float(grid.costs.min()), *prices]), grid.links.keys()
        if basis != self._bounded_by:
            self._bounded_by = basis
            self._bound(slice(None), slice(None))
        self._reset(slice(None), slice(None))

    def set_start(self, cell: Cell) -> None:
        if cell != self._sources[-1]:
            self._sources[-1] = cell
            self._bound(slice(-1, None), slice(None))
            self._reset(slice(-1, None), slice(None))

    def set_goal(self, cell: Cell | None) -> None:
        cells = () if cell is None else (cell,)
        if cells != self._targets[-1]:
            self._targets[-1] = cells
            self._bound(slice(None), slice(-1, None))
            self._reset(slice(None), slice(-1, None))

    def measure(self, row: int, column: int, fields: FieldSource) -> None:
        """Make a weight exact, and the others that come with it."""
        if (row + 1, column + 1) == self._weights.shape:  # one search beats a field
            self._weights[row, column] = self.legs(row, column)[0]
            self.is_measured[row, column] = True
            return
        field = fields(self.area, self._targets[column])
        sources = [cell for cell in self._sources if cell is not None]
        if len(sources) < _MANY_LANDINGS:
            costs = list(map(field.cost, sources))
        else:
            costs = field.costs[tuple(np.array(sources).T[::-1])].tolist()
        self._weights[: len(costs), column] = self._fares[column] + costs
        self.is_measured[: len(costs), column] = True

    def legs(self, row: int, column: int) -> tuple[float, Legs]:
        """The way from a landing to an exit, and its cost with the exit's."""
        if (row, column) not in self._legs:
            start, goals, finder = self._sources[row], self._targets[column], self.area.finder
            assert start is not None
            if len(goals) == 1:
                path = finder.find(start, goals[0], self._walker)
            else:
                path = finder.find_nearest(start, goals, self._walker)
            cost = path.cost + float(self._fares[column])
            self._legs[row, column] = cost, self.area.legs(path) if path else []
        return self._legs[row, column]

    def _reset(self, rows: slice, columns: slice) -> None:
        self._weights[rows, columns] = self._bounds[rows, columns]
        self.is_measured[rows, columns] = False
        self._legs.clear()

    def _bound(self, rows: slice, columns: slice) -> None:
        """No way is shorter than a straight one, or the walks to and from the nearest links."""
        assert self._bounded_by is not None
        grid, cheapest = self.area.grid, self._bounded_by[0]
        if self._is_barred or cheapest == inf:
            self._bounds[rows, columns] = inf
            return
        sources = _boxes([() if cell is None else (cell,) for cell in self._sources[rows]])
        targets = _boxes(self._targets[columns])
        lengths = _lengths(grid, sources, targets)
        if links := list(grid.links):
            ways_in, ways_out = (
                _boxes([(cell,) for cell in ends]) for ends in zip(*links, strict=True)
            )
            walk_in = _lengths(grid, sources, ways_in).min(axis=1, keepdims=True)
            lengths = np.minimum(lengths, walk_in + _lengths(grid, ways_out, targets).min(axis=0))
        bounds = lengths * (cheapest * _ROUNDING) + self._fares[columns]
        self._bounds[rows, columns] = np.nan_to_num(bounds, nan=inf, posinf=inf)


def _boxes(groups: list[tuple[Cell, ...]]) -> Array:
    """The lowest x and y and the highest of each group of cells; NaN for an empty one."""
    boxes = np.full((len(groups), 2, 2), np.nan)
    for box, cells in zip(boxes, groups, strict=True):
        if cells:
            xs, ys = zip(*cells, strict=True)
            box[:] = (min(xs), min(ys)), (max(xs), max(ys))
    return boxes


def _lengths(grid: Grid, sources: Array, targets: Array) -> Array:
    """The shortest walk over open ground between each two boxes, [source, target]."""
    before, after = targets[:, 0] - sources[:, None, 1], sources[:, None, 0] - targets[:, 1]
    gaps = np.maximum(np.maximum(before, after), 0)
    # On hexes one step changes x and y by at most 1 each.
    diagonal = 2 if grid.moves == "square4" else 1 if "hex" in grid.moves else grid.diagonal_cost
    lengths: Array = gaps.max(axis=2) + (diagonal - 1) * gaps.min(axis=2)
    return lengths
