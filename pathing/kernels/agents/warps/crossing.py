"""Measuring the ways across an area, from one landing."""

from typing import Any

import cython
import numpy as np

from ...base.native import (
    Doubles,
    Flag,
    Index,
    Indexes,
    Void,
    Word,
    doubles_of,
    indexes_of,
    lowest_bit,
)
from ...base.units import INFINITE, NOWHERE
from .labels import Labels
from .table import FIRST_EXIT, HERE, Table

# Tiles. A smaller area is searched whole at once, as that measures a whole row.
LARGE_AREA = cython.declare(Index, 10_000)


@cython.final
@cython.cclass
class Crossing:
    labels: Labels
    directions: Indexes  # x and y of each
    offsets: Indexes
    lengths: Doubles
    column: Index  # that the search is guided to, or NOWHERE
    expanded = cython.declare(Index, visibility="readonly")
    buffers: object

    def __init__(self, most_tiles: Index, directions: Any) -> None:
        self.labels = Labels(most_tiles)
        steps, offsets, lengths = np.array(directions, np.int64), np.zeros(8, np.int64), np.ones(8)
        self.buffers = steps, offsets, lengths
        self.directions = indexes_of(steps)
        self.offsets = indexes_of(offsets)
        self.lengths = doubles_of(lengths)
        self.expanded = 0

    @cython.cfunc
    def measure(self, table: Table, row: Index, column: Index) -> Void:
        """Weigh an edge and lay its leg. The rest of its row is weighed too, if that is cheap.

        In a large area A* takes the one edge, unless the row's bounds have let it down before.
        """
        edge: Index = row * table.columns + column
        is_guided: Flag = table.tile_count > LARGE_AREA and (
            table.is_measured[edge] != 0 or not table.was_searched[row]
        )
        table.was_searched[row] = True
        self.column = column if is_guided else NOWHERE
        self.search(table, table.landings[row])
        end: Index = self.record(table, row, column)
        if end != NOWHERE:
            table.legs[edge] = table.leg_through(self.labels.way_to(end))
        if not is_guided:
            self.record_rest(table, row)

    @cython.cfunc
    def record_rest(self, table: Table, row: Index) -> Void:
        other: Index
        for other in range(table.columns):
            if not table.is_measured[row * table.columns + other]:
                self.record(table, row, other)
        for other in range(table.rows):
            if other != row and table.landings[other] != NOWHERE:
                table.bound_by_row(other, row, self.labels.cost_of(table.landings[other]))

    @cython.cfunc
    def search(self, table: Table, start: Index) -> Void:
        direction: Index
        for direction in range(8):
            across: Index = self.directions[2 * direction]
            down: Index = self.directions[2 * direction + 1]
            self.offsets[direction] = down * table.stride + across
            self.lengths[direction] = table.diagonal if across and down else 1
        self.labels.begin(start)
        tile: Index = self.labels.settle_next()
        while tile != NOWHERE and not self.is_at_exit(table, tile):
            self.relax_neighbours(table, tile)
            self.expanded += 1
            tile = self.labels.settle_next()

    @cython.cfunc
    @cython.inline
    def relax_neighbours(self, table: Table, tile: Index) -> Void:
        so_far: float = self.labels.costs[tile]
        steps: Word = table.steps[tile]
        while steps:
            direction: Index = lowest_bit(steps)
            steps &= steps - 1
            entered: Index = tile + self.offsets[direction]
            self.relax(table, tile, entered, so_far + self.lengths[direction] * table.cost[entered])
        link: Index = (
            table.first_link(tile) if table.link_count and table.cost[tile] else table.link_count
        )
        while link < table.link_count and table.link_ends[2 * link] == tile:
            target: Index = table.link_ends[2 * link + 1]
            if table.cost[target]:
                self.relax(table, tile, target, so_far + table.link_costs[link])
            link += 1

    @cython.cfunc
    @cython.inline
    def relax(self, table: Table, parent: Index, tile: Index, cost: float) -> Void:
        if self.labels.improves(tile, cost):
            estimate: float = 0
            if self.column != NOWHERE:
                table.set_point(HERE, tile)
                estimate = table.least_cost(HERE, FIRST_EXIT + self.column)
            self.labels.reach(tile, parent, cost, estimate)

    @cython.cfunc
    @cython.inline
    def is_at_exit(self, table: Table, tile: Index) -> Flag:
        index: Index
        if self.column != NOWHERE:
            for index in range(table.first_tiles[self.column], table.first_tiles[self.column + 1]):
                if table.exit_tiles[index] == tile:
                    return True
        return False

    @cython.cfunc
    def record(self, table: Table, row: Index, column: Index) -> Index:
        """Returns the exit's nearest tile."""
        edge: Index = row * table.columns + column
        cheapest: float = INFINITE
        end: Index = NOWHERE
        index: Index
        for index in range(table.first_tiles[column], table.first_tiles[column + 1]):
            tile: Index = table.exit_tiles[index]
            if table.cost[tile] and self.labels.cost_of(tile) < cheapest:
                cheapest = self.labels.cost_of(tile)
                end = tile
        table.weights[edge] = cheapest + table.fares[column]
        table.is_measured[edge] = True
        table.legs[edge] = None
        return end
