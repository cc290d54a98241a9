"""A flow field: one search that gives a whole crowd its next step."""

from math import inf

import numpy as np

from ._map.cells import Cell, as_cell
from ._map.costs import Array, within_limit
from ._routes.fields import FieldTree
from ._search.searcher import Searcher
from .kernels import Budget, JobQueue

__all__ = ["Field"]


class Field:
    """The cheapest way from every cell to the nearest goal, from `Pathfinder.field`.

    It always answers for the map as it is, and searches or repairs only as far as a question
    needs. `Pathfinder.update` does that work ahead of time, within its budget.

    >>> from pathing import Grid, Pathfinder
    >>> field = Pathfinder(Grid.from_text("S.3G")).field([(3, 0)])
    >>> field.cost((0, 0)), field.next_cell((0, 0))
    (5.0, (1, 0))
    """

    def __init__(self, searcher: Searcher, goals: tuple[Cell, ...], workers: JobQueue) -> None:
        self._view = searcher.view
        self._lock = searcher.grid._lock
        self._workers = workers
        self._finder_stats = searcher.stats
        self._goals = goals
        tiles = tuple(tile for tile in map(searcher.view.tile_of, goals) if tile >= 0)
        self._tree = FieldTree(searcher, tiles, self)

    @property
    def goals(self) -> tuple[Cell, ...]:
        """The cells that it leads to."""
        return self._goals

    @property
    def pending(self) -> bool:
        """Whether a question might still have to search before it can be answered."""
        with self._lock, self._workers:
            return not self._tree.is_settled()

    def cost(self, cell: Cell) -> float:
        """The cost from a cell to its nearest goal; infinite if there is no way."""
        with self._lock, self._workers:
            tile = self._settled(cell)
            cost = inf if tile is None else self._tree.kernel.cost_of(tile)
            return cost if cost == inf else within_limit(cost)

    def next_cell(self, cell: Cell) -> Cell | None:
        """The next step from a cell; None at a goal, or if there is no way."""
        with self._lock, self._workers:
            tile = self._settled(cell)
            following = None if tile is None else self._tree.kernel.next_tile(tile)
            if tile is None or following is None:
                return None
            within_limit(self._tree.kernel.cost_of(tile))
            return self._view.cell_of(following)

    @property
    def costs(self) -> Array:
        """A new `[y, x]` array of every cell's cost."""
        with self._lock, self._workers:
            self._tree.settle(Budget())
            costs = np.empty((self._view.lattice.height, self._view.lattice.width))
            within_limit(self._tree.kernel.write_costs(costs))
            return costs

    def _peek(self, cell: Cell, count: int) -> list[Cell]:
        """Up to `count` legal steps from a cell, as far as they are known. It never searches.

        Until a repair is done, they may be the steps from before the edit.
        """
        view, tree = self._view, self._tree
        tile = view.tile_of(cell)
        tiles: list[int] = []
        with self._lock, self._workers:
            for _ in range(count if tile >= 0 else 0):
                following = tree.kernel.next_tile(tile)
                if following is None and tree.was_whole and not tree.is_settled():
                    following = tree.kernel.former_next_tile(tile)
                if following is None or not view.board.can_step(tile, following):
                    break
                tiles.append(tile := following)
        return list(map(view.cell_of, tiles))

    def _settled(self, cell: Cell) -> int | None:
        view = self._view.built()
        tile = view.tile_of(as_cell(cell))
        if not view.is_open(tile):
            return None
        if not self._tree.is_settled(tile):
            self._tree.settle(Budget(), tile)
        return tile
