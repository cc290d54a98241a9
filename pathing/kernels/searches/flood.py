"""Dijkstra's search with no goal, out to a greatest cost."""

from typing import Any

import cython
import numpy as np

from ..base.board import Board
from ..base.job import Budget
from ..base.native import (
    Doubles,
    Flag,
    Halves,
    Index,
    Word,
    cells_of,
    check_signals,
    doubles_of,
    halves_of,
)
from ..base.storage import Stack
from ..base.units import NEVER, UNITS
from ..base.workspace import Workspace
from .astar import Search


@cython.final
@cython.cclass
class Flood(Search):
    limit: Word

    def __init__(self, board: Board, space: Workspace, start: Index, max_cost: float) -> None:
        Search.__init__(self, board, space)
        self.limit = NEVER
        if max_cost <= 1e10:
            self.limit = round(max_cost * UNITS)
        self.plant(start)

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        while self.frontier.size and self.frontier.smallest_key() <= self.limit:
            if budget.left <= 0:
                return False
            self.visit(self.frontier.pop(), budget)
        return True

    def logged_cells(self, first: Index, count: Index) -> tuple[tuple[int, int], ...]:
        buffer = bytearray(4 * count)
        tiles: Halves = halves_of(buffer)
        place: Index
        for place in range(count):
            tiles[place] = self.log.items[first + place]  # type: ignore[union-attr]
        return cells_of(tiles, 0, count, self.lattice.stride)

    def true_costs(self, tiles: Stack) -> Any:
        """An array of the costs of its log, with no rounding. This ends the search."""
        array = np.zeros(tiles.size)
        costs: Doubles = doubles_of(array)
        place: Index
        for place in range(tiles.size):
            check_signals()
            tile: Index = tiles.items[place]
            parent: Index = self.parent_of(tile)
            if place:
                costs[place] = costs[self.units_at(parent)] + self.board.step_cost(parent, tile)
            self.record(tile, place, parent, 0)  # so that its children can find its cost
        return array
