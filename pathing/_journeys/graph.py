"""A world as one kind of walker sees it: the landings of warps, and the ways between them."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import accumulate, compress
from math import inf
from operator import attrgetter, ne

import numpy as np

from .._map.cells import Cell
from ..kernels.agents.warps import WarpSearch
from ..walker import Walker
from .areas import Area, Legs
from .table import Exit, Table

__all__ = ["Exit", "WarpGraph"]

_KEPT_FIELDS = 64
_version_of = attrgetter("_version")  # polled for every grid, where the property would show


class WarpGraph:
    """Each area has a node for each landing and then one for a start. The last node is the goal."""

    def __init__(self, exits: Mapping[Area, list[Exit]], walker: Walker | None) -> None:
        landings: dict[Area, dict[Cell, int]] = {area: {} for area in exits}
        for way in (way for ways in exits.values() for way in ways):
            landings[way.to].setdefault(way.landing, len(landings[way.to]))
        shapes = [(len(landings[area]) + 1, len(exits[area]) + 1) for area in exits]
        first_nodes = dict(
            zip(exits, accumulate((rows for rows, _ in shapes), initial=0), strict=False)
        )
        self._goal_node = sum(rows for rows, _ in shapes)
        weights = np.full(sum(rows * columns for rows, columns in shapes), inf)
        self._tables: dict[Area, Table] = {}
        self._rows: list[tuple[Table, int]] = []  # by node
        self._start_nodes: dict[Area, int] = {}
        nodes: list[tuple[int, int, int]] = []
        targets: list[int] = []
        first = 0
        for area, (rows, columns) in zip(exits, shapes, strict=True):
            block = weights[first : first + rows * columns].reshape(rows, columns)
            table = self._tables[area] = Table(
                area, list(landings[area]), exits[area], block, walker
            )
            self._rows += [(table, row) for row in range(rows)]
            nodes += [(first + row * columns, len(targets), columns) for row in range(rows)]
            self._start_nodes[area] = len(nodes) - 1
            targets += [first_nodes[way.to] + landings[way.to][way.landing] for way in exits[area]]
            targets.append(self._goal_node)
            first += block.size
        nodes.append((0, 0, 0))
        self._search = WarpSearch(np.array(nodes, np.int64), np.array(targets, np.int64), weights)
        self._grids = [grid for area in exits for grid in area.sources]
        self._tables_of_grids = [self._tables[area] for area in exits for _ in area.sources]
        self._versions = [-1] * len(self._grids)
        self._goal_table: Table | None = None
        self._fields = lru_cache(_KEPT_FIELDS)(lambda area, cells: area.finder.field(cells, walker))

    def cheapest(self, start: tuple[Area, Cell], goal: tuple[Area, Cell]) -> tuple[float, Legs]:
        self._follow_edits()
        self._set_ends(start, goal)
        while True:
            edges = self._search.cheapest(self._start_nodes[start[0]], self._goal_node)
            way = [(*self._rows[node], column) for node, column in edges]
            bounds = [edge for edge in way if not edge[0].is_measured[edge[1:]]]
            if not bounds:
                break
            for table, row, column in bounds:
                table.measure(row, column, self._fields)
        cost, legs = 0.0, []
        for table, row, column in way:
            fare, stretch = table.legs(row, column)
            cost += fare
            legs += stretch
        return cost, legs

    def _follow_edits(self) -> None:
        versions = list(map(_version_of, self._grids))
        if versions != self._versions:
            is_edited = map(ne, versions, self._versions)
            for table in dict.fromkeys(compress(self._tables_of_grids, is_edited)):
                table.forget()
            self._versions = versions

    def _set_ends(self, start: tuple[Area, Cell], goal: tuple[Area, Cell]) -> None:
        if self._goal_table and self._goal_table.area is not goal[0]:
            self._goal_table.set_goal(None)
        self._goal_table = self._tables[goal[0]]
        self._goal_table.set_goal(goal[1])
        self._tables[start[0]].set_start(start[1])
