"""A world as one kind of walker sees it: the landings of warps, and the ways between them."""

from collections.abc import Mapping
from itertools import compress
from math import inf
from operator import attrgetter, ne
from typing import NamedTuple

from .._map.cells import OFF_MAP, Cell
from ..grid import DIRECTIONS
from ..kernels.agents.warps import Table, WarpSearch
from ..walker import Walker
from .areas import Area, Legs

_MOST_GAINS = 16  # each costs a pass over the table, and so many leave few weights standing
_version_of = attrgetter("_version")  # polled for every grid, where the property would show


class Exit(NamedTuple):
    """A warp: from any of `cells` to `landing` in `to`."""

    cells: tuple[Cell, ...]
    cost: float
    to: Area
    landing: Cell


class AreaTable:
    """An area's table of costs, kept in step with the walker's view of it."""

    def __init__(
        self,
        area: Area,
        walker: Walker | None,
        landings: list[Cell],
        exits: list[tuple[tuple[Cell, ...], float, int]],
    ) -> None:
        area.catch_up()
        self.area = area
        grid = area.grid
        self.view = view = grid._view(walker).built()
        diagonal = (
            2 if grid.moves == "square4" else 1 if "hex" in grid.moves else grid.diagonal_cost
        )
        by_tile = [(list(map(view.tile_of, cells)), fare, node) for cells, fare, node in exits]
        self.kernel = Table(view.board, diagonal, list(map(view.tile_of, landings)), by_tile)
        self._version = -1

    def follow_edits(self) -> None:
        self.area.catch_up()
        view, grid = self.view, self.area.grid
        if view.journal.last_link_edit > self._version:
            links = grid.links.items()
            self.kernel.set_links(
                [(view.tile_of(a), view.tile_of(b), cost) for (a, b), cost in links]
            )
        changes = view.changes_since(self._version) if self._version >= 0 else None
        gains = [gained for _, gained in changes or () if gained]
        if changes is None or len(gains) > _MOST_GAINS:
            gains = [(0, 0, grid.width, grid.height)]
        if gains or changes:
            self.kernel.follow_edits(gains, view.board.census.cheapest())
        self._version = view.version


class WarpGraph:
    """Each area has a node for each landing and then one for a start. The last node is the goal."""

    def __init__(self, exits: Mapping[Area, list[Exit]], walker: Walker | None) -> None:
        self._walker = walker
        is_big = walker is not None and walker.size > 1
        landings: dict[Area, dict[Cell | None, None]] = {
            area: {} for area in exits if not (is_big and "hex" in area.grid.moves)
        }
        usable = {area: [way for way in exits[area] if way.to in landings] for area in landings}
        for way in (way for ways in usable.values() for way in ways):
            landings[way.to][way.landing] = None
        self._nodes = [(area, cell) for area, cells in landings.items() for cell in (*cells, None)]
        self._numbers = {node: number for number, node in enumerate(self._nodes)}
        self._tables: dict[Area, AreaTable] = {}
        rows = []
        for area, cells in landings.items():
            columns = [
                (way.cells, way.cost, self._numbers[way.to, way.landing]) for way in usable[area]
            ]
            columns.append((((0, 0),), inf, len(self._nodes)))  # no goal as yet
            table = self._tables[area] = AreaTable(area, walker, list(filter(None, cells)), columns)
            rows += [(table.kernel, row) for row in range(len(cells) + 1)]
        self._search = WarpSearch(rows, DIRECTIONS)
        self._grids = [grid for area in landings for grid in area.sources]
        self._tables_of_grids = [self._tables[area] for area in landings for _ in area.sources]
        self._versions = [-1] * len(self._grids)
        self._goal_table: AreaTable | None = None

    def cheapest(self, start: tuple[Area, Cell], goal: tuple[Area, Cell]) -> tuple[float, Legs]:
        self._follow_edits()
        self._set_ends(start, goal)
        cost, legs = 0.0, []
        for node, end, fare in self._search.cheapest(self._numbers[start[0], None]):
            area, landing = self._nodes[node]
            path = area.finder.find(landing or start[1], end, self._walker)
            cost += path.cost + fare
            legs += area.legs(path)
        return cost, legs

    def _follow_edits(self) -> None:
        versions = list(map(_version_of, self._grids))
        if versions != self._versions:
            for table in compress(self._tables_of_grids, map(ne, versions, self._versions)):
                table.follow_edits()
            self._versions = versions

    def _set_ends(self, start: tuple[Area, Cell], goal: tuple[Area, Cell]) -> None:
        first, last = self._tables[start[0]], self._tables[goal[0]]
        if self._goal_table and self._goal_table is not last:
            self._goal_table.kernel.set_goal(OFF_MAP)
        self._goal_table = last
        last.kernel.set_goal(last.view.tile_of(goal[1]))
        first.kernel.set_start(first.view.tile_of(start[1]))
        if first is last:  # often the whole journey, so it is worth the finder's cache and speed
            direct = first.area.finder.find(start[1], goal[1], self._walker)
            first.kernel.set_direct_cost(direct.cost)
