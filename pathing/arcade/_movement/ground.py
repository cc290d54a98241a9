"""The map for one kind of walker: the cells that points stand for, and each body's terrain."""

from __future__ import annotations

import math
from weakref import WeakValueDictionary

from pathing import Cell, Pathfinder, Walker
from pathing.arcade._movement.body import Body
from pathing.arcade._projection import Point, Projection
from pathing.kernels.agents.steering import Terrain


class Ground:
    """Shared by all followers with the same walker. Points are the middle of a body.

    `plain` is the terrain of a body that fills its tiles.
    """

    def __init__(self, finder: Pathfinder, projection: Projection, walker: Walker | None) -> None:
        self.finder = finder
        self.grid = finder.grid
        self.projection = projection
        self.walker = walker
        self.size = walker.size if walker else 1
        with self.grid._lock:
            self._view = self.grid._view(walker).built()
        self._terrains: WeakValueDictionary[tuple[Body, bool], Terrain] = WeakValueDictionary()
        self._links: dict[Cell, dict[Cell, float]] = {}
        self._links_version = -1
        self.plain = self.terrain(Body())

    def terrain(self, body: Body, *, unbounded: bool = False) -> Terrain:
        terrain = self._terrains.get((body, unbounded))
        if terrain is None:
            terrain = Terrain(self._view, self.grid.moves, self.projection, body, unbounded)
            self._terrains[body, unbounded] = terrain
        return terrain

    @property
    def links(self) -> dict[Cell, dict[Cell, float]]:
        """The cost of each link, by the cell that it leaves and then the cell that it enters."""
        if self._links_version != (version := self._view.journal.last_link_edit):
            self._links_version, self._links = version, {}
            for (source, target), cost in self.grid.links.items():
                self._links.setdefault(source, {})[target] = cost
        return self._links

    def can_link(self, cell: Cell, to: Cell) -> bool:
        return to in self.links.get(cell, ()) and self.plain.is_open(*to)

    def goal_at(self, point: Point, *, loosely: bool = False) -> Cell:
        """The nearest open cell from which the walker covers the point, else the cell there.

        With `loosely`, coming within half a tile will do.
        """
        cell: Cell = self.plain.cell_at(*point)
        if self.plain.is_open(*cell) or self.projection.is_hex:
            return cell
        column, row = self.plain.in_cells(*point)
        reach = (self.size + loosely) / 2
        covering = [
            (x, y)
            for x, y in self._open_cells_round(cell)
            if abs(x - column) < reach and abs(y - row) < reach
        ]
        return self._nearest(covering, point) or cell

    def goal_for(self, point: Point, body: Body) -> Cell:
        """The cell from which that body's sprite stands on the point, or as near as it fits."""
        cell = self.goal_at(point)
        under_box = self.plain.cell_at(point[0] + body.offset[0], point[1] + body.offset[1])
        leans_on_a_wall = self.plain.is_open(*under_box) and not self.plain.is_open(*cell)
        return under_box if leans_on_a_wall or self.plain.can_step(*cell, *under_box) else cell

    def refuge(self, point: Point, came_from: Cell) -> Cell | None:
        """The open cell to make for when a wall has landed on the point."""
        cell = self.plain.cell_at(*point)
        if not self.plain.is_on_map(*cell):
            return None
        near = self._open_cells_round(cell)
        if came_from in near:
            return came_from
        fences = self.grid.closed_edges
        near = [to for to in near if (cell, to) not in fences]
        # A diagonal may squeeze between two old walls into another room.
        straight = [to for to in near if to[0] == cell[0] or to[1] == cell[1]]
        return self._nearest(straight or near, point) or self.finder.nearest_open(
            cell, walker=self.walker
        )

    def _open_cells_round(self, cell: Cell) -> list[Cell]:
        span = range(-self.size, self.size + 1)
        around = ((cell[0] + dx, cell[1] + dy) for dy in span for dx in span)
        return [near for near in around if self.plain.is_open(*near)]

    def _nearest(self, cells: list[Cell], point: Point) -> Cell | None:
        return min(cells, key=lambda cell: math.dist(self.plain.centre(*cell), point), default=None)
