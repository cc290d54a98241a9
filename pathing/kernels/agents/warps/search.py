"""The cheapest way over a world's warps. Its nodes are the rows of the tables, and then the goal.

Dijkstra's search runs on the weights as they stand. The bounds on the way that it finds are
measured, and it runs again until a way holds none. That is LazySP (Dellin and Srinivasa, 2016):
areas far from the way are never searched.
"""

from typing import Any

import cython
import numpy as np

from ...base.native import Flag, Index, Indexes, Void, indexes_of
from ...base.units import NOWHERE
from .crossing import Crossing
from .labels import Labels
from .table import Table


@cython.final
@cython.cclass
class WarpSearch:
    tables: list[Table]  # by node
    rows: Indexes
    columns: Indexes  # by which each node was reached from its parent
    goal: Index
    labels: Labels
    crossing = cython.declare(Crossing, visibility="readonly")
    buffers: object

    def __init__(self, nodes: list[tuple[Table, int]], directions: Any) -> None:
        self.goal = len(nodes)
        self.tables = [table for table, _ in nodes]
        rows = np.array([row for _, row in nodes], np.int64)
        columns = np.zeros(self.goal + 1, np.int64)
        self.buffers = rows, columns
        self.rows = indexes_of(rows)
        self.columns = indexes_of(columns)
        self.labels = Labels(self.goal + 1)
        self.crossing = Crossing(max([table.tile_count for table in self.tables]), directions)

    def cheapest(self, start: Index) -> list[tuple[Any, float]]:
        """For each area on the way, the leg across it and the fare of its exit."""
        is_measured: Flag = False
        while not is_measured:
            if not self.reaches_goal(start):
                return []
            is_measured = self.measure_way()
        way = []
        node: Index = self.goal
        while node != start:
            column: Index = self.columns[node]
            node = self.labels.parents[node]
            table: Table = self.tables[node]
            edge: Index = self.rows[node] * table.columns + column
            if table.legs[edge] is None:  # it was weighed with the rest of its row
                self.crossing.measure(table, self.rows[node], column)
            way.append((table.legs[edge], table.fares[column]))
        return way[::-1]

    @cython.cfunc
    def reaches_goal(self, start: Index) -> Flag:
        self.labels.begin(start)
        node: Index = self.labels.settle_next()
        while node != NOWHERE and node != self.goal:
            self.relax_exits(self.tables[node], node)
            node = self.labels.settle_next()
        return node != NOWHERE

    @cython.cfunc
    @cython.inline
    def relax_exits(self, table: Table, node: Index) -> Void:
        first_edge: Index = self.rows[node] * table.columns
        so_far: float = self.labels.costs[node]
        column: Index
        for column in range(table.columns):
            cost: float = so_far + table.weights[first_edge + column]
            target: Index = table.targets[column]
            if self.labels.improves(target, cost):
                self.labels.reach(target, node, cost, 0)
                self.columns[target] = column

    @cython.cfunc
    def measure_way(self) -> Flag:
        """Whether the way costs no more than the search took it to."""
        holds: Flag = True
        node: Index
        for node in self.labels.way_to(self.goal)[1:]:
            parent: Index = self.labels.parents[node]
            table: Table = self.tables[parent]
            edge: Index = self.rows[parent] * table.columns + self.columns[node]
            # A bound that an earlier leg's search has raised may no longer be worth measuring.
            if self.is_as_cheap(table, edge, node) and not table.is_exact(edge):
                self.crossing.measure(table, self.rows[parent], self.columns[node])
            holds = holds and self.is_as_cheap(table, edge, node)
        return holds

    @cython.cfunc
    @cython.inline
    def is_as_cheap(self, table: Table, edge: Index, node: Index) -> Flag:
        so_far: float = self.labels.costs[self.labels.parents[node]]
        return so_far + table.weights[edge] <= self.labels.costs[node]
