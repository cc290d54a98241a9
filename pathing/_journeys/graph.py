"""A world as one kind of walker sees it: the landings of warps, and the ways between them."""

from collections.abc import Mapping
from functools import partial
from math import inf
from typing import NamedTuple

from .._map.cells import OFF_MAP, Cell
from .._map.view import View
from ..grid import DIRECTIONS
from ..kernels import trail_through
from ..kernels.agents.warps import Table, WarpSearch
from ..path import Path, Status
from ..walker import Walker
from .areas import Area, Legs

_MOST_GAINS = 16  # each costs a pass over the table, and so many leave few weights standing


class Exit(NamedTuple):
    """A warp: from any of `cells` to `landing` in `to`."""

    cells: tuple[Cell, ...]
    cost: float
    to: Area
    landing: Cell


class Leg:
    """A way across an area. `parts` are its paths on each of the area's maps."""

    __slots__ = ("_board", "_path", "cost", "parts")

    def __init__(self, area: Area, view: View, path: Path) -> None:
        self._board, self._path = view.board, path
        self.cost, self.parts = path.cost, area.legs(path)

    def is_intact(self) -> bool:
        trail = self._path._trail
        return trail is not None and trail.is_intact(self._board, self._path._first)


def _leg_through(area: Area, view: View, tiles: list[int]) -> Leg:
    return Leg(area, view, Path(Status.FOUND, trail_through(view.board, tiles)))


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
        tiles = list(map(view.tile_of, landings))
        self.kernel = Table(view.board, diagonal, tiles, by_tile, partial(_leg_through, area, view))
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
    """Each area has a node for each landing and then one for a start. The last node is the goal.

    Its owner adds each area that is edited to `stale`.
    """

    def __init__(self, exits: Mapping[Area, list[Exit]], walker: Walker | None) -> None:
        self._walker = walker
        is_big = walker is not None and walker.size > 1
        landings: dict[Area, dict[Cell | None, None]] = {
            area: {} for area in exits if not (is_big and "hex" in area.grid.moves)
        }
        usable = {area: [way for way in exits[area] if way.to in landings] for area in landings}
        for way in (way for ways in usable.values() for way in ways):
            landings[way.to][way.landing] = None
        nodes = [(area, cell) for area, cells in landings.items() for cell in (*cells, None)]
        self._numbers = {node: number for number, node in enumerate(nodes)}
        self._tables: dict[Area, AreaTable] = {}
        rows = []
        for area, cells in landings.items():
            columns = [
                (way.cells, way.cost, self._numbers[way.to, way.landing]) for way in usable[area]
            ]
            columns.append((((0, 0),), inf, len(nodes)))  # no goal as yet
            table = self._tables[area] = AreaTable(area, walker, list(filter(None, cells)), columns)
            rows += [(table.kernel, row) for row in range(len(cells) + 1)]
        self._search = WarpSearch(rows, DIRECTIONS)
        self.stale = set(landings)
        self._goal_table: AreaTable | None = None

    def cheapest(self, start: tuple[Area, Cell], goal: tuple[Area, Cell]) -> tuple[float, Legs]:
        self._follow_edits()
        self._set_ends(start, goal)
        cost, legs = 0.0, []
        for leg, fare in self._search.cheapest(self._numbers[start[0], None]):
            cost += leg.cost + fare
            legs += leg.parts
        return cost, legs

    def _follow_edits(self) -> None:
        while self.stale:
            if table := self._tables.get(self.stale.pop()):
                table.follow_edits()

    def _set_ends(self, start: tuple[Area, Cell], goal: tuple[Area, Cell]) -> None:
        first, last = self._tables[start[0]], self._tables[goal[0]]
        if self._goal_table and self._goal_table is not last:
            self._goal_table.kernel.set_goal(OFF_MAP)
        self._goal_table = last
        last.kernel.set_goal(last.view.tile_of(goal[1]))
        first.kernel.set_start(first.view.tile_of(start[1]))
        if first is last:  # often the whole journey, so it is worth the finder's cache and speed
            direct = first.area.finder.find(start[1], goal[1], self._walker)
            leg = Leg(first.area, first.view, direct) if direct else None
            first.kernel.set_direct_leg(leg, direct.cost)
