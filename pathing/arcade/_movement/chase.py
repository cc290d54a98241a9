"""Chasing a sprite to a place from which it is in range and in sight."""

from __future__ import annotations

import math
from typing import Protocol

from arcade import BasicSprite

from pathing import Cell
from pathing.arcade._movement.body import hit_box_centre
from pathing.arcade._movement.ground import Ground
from pathing.arcade._movement.guides import ARRIVED, MOVING, STUCK, Guide
from pathing.arcade._movement.router import AT_DEAD_END, Router, Way
from pathing.arcade._projection import Point
from pathing.kernels.agents.steering import Gathering, Quarry, Terrain

_OVERHANG = 0.1  # of a tile, as for a wall sprite
_WIDEST_SEARCH = 64  # tiles from the quarry


class Hunter(Protocol):
    vantage: Cell | None

    def retarget(self) -> None: ...


class Hunt:
    """A hunted sprite, looked at once a frame for all who hunt it alike."""

    def __init__(
        self, sprite: BasicSprite, ground: Ground, within: float, sight: Terrain | None
    ) -> None:
        self.sprite = sprite
        self.gathering = Gathering()
        self.guides: dict[Hunter, None] = {}  # a set that keeps its order, so that runs repeat
        self._ground = ground
        self._sight = sight
        self._offset = hit_box_centre(sprite)
        self.quarry = Quarry(sprite, within, self._offset, sight)
        self._seen: object = None
        self._version = ground.grid.version
        # For each terrain, cells that were searched from, each with the vantage that it found.
        self._vantages: dict[Terrain, dict[Cell, Cell | None]] = {}
        self.cell: Cell = (0, 0)
        self.look()

    def look(self) -> None:
        ground, position = self._ground, self.sprite.position
        if (position, ground.grid.version) == self._seen:
            return
        self._seen = position, ground.grid.version
        self._vantages.clear()
        self.quarry.move_to(*position)
        middle = position[0] + self._offset[0], position[1] + self._offset[1]
        if self._sight is not None:
            self._note_own_tiles(self._sight, middle)
        cell, is_edited = ground.goal_at(middle, loosely=True), ground.grid.version != self._version
        self._version = ground.grid.version
        if cell != self.cell:
            self.cell = cell
            for guide in self.guides:
                guide.retarget()
        elif is_edited:
            for guide in self.guides:
                if guide.vantage is not None:
                    guide.retarget()

    def vantage(self, terrain: Terrain, start: Cell) -> Cell | None:
        """A cell that can be reached from `start`, with a spot in range and in sight."""
        finder, walker = self._ground.finder, self._ground.walker
        known = self._vantages.setdefault(terrain, {})
        for tried, found in known.items():
            if finder.connected(*((start, found) if found else (tried, start)), walker):
                return found
        cells = [cell for cell in self._cells_in_range() if self.spot(terrain, cell)]
        path = finder.find_nearest(start, cells, walker) if cells else None
        known[start] = path.cells[-1] if path else None
        return known[start]

    def spot(self, terrain: Terrain, cell: Cell) -> Point | None:
        """Where in the cell a body has the quarry in range and in sight, if anywhere."""
        if terrain.is_open(*cell):
            for x, y in terrain.centre(*cell), terrain.fit(self.quarry.x, self.quarry.y, *cell):
                if self.quarry.is_reached_from(terrain, x, y):
                    return x, y
        return None

    def _cells_in_range(self) -> list[Cell]:
        ground, (x, y) = self._ground, self.cell
        per_pixel = max(
            math.hypot(*ground.projection.per_column), math.hypot(*ground.projection.per_row)
        )
        reach = min(math.ceil(self.quarry.within * per_pixel), _WIDEST_SEARCH) + ground.size + 1
        columns = range(max(x - reach, 0), min(x + reach + 1, ground.grid.width))
        rows = range(max(y - reach, 0), min(y + reach + 1, ground.grid.height))
        return [(column, row) for row in rows for column in columns]

    def _note_own_tiles(self, sight: Terrain, middle: Point) -> None:
        """A quarry whose middle is in a wall is that wall, which must not hide it."""
        x, y = sight.cell_at(*middle)
        if sight.is_open(x, y) or not sight.is_on_map(x, y):
            return self.quarry.cover(1, 1, 0, 0)
        corners = self.sprite.hit_box.get_adjusted_points() or [middle]
        columns, rows = zip(*(sight.in_cells(*corner) for corner in corners), strict=True)
        # A hexagon reaches past the square of its column and row.
        edge = 1.01 if self._ground.projection.is_hex else 0.501
        self.quarry.cover(
            min(round(min(columns) + _OVERHANG), x) - edge,
            min(round(min(rows) + _OVERHANG), y) - edge,
            max(round(max(columns) - _OVERHANG), x) + edge,
            max(round(max(rows) - _OVERHANG), y) + edge,
        )


class ChaseGuide(Guide):
    """Makes for the quarry's own cell, or if there is no way there, for a `vantage`."""

    def __init__(self, router: Router, hunt: Hunt) -> None:
        self._router = router
        self._hunt = hunt
        self.vantage: Cell | None = None
        self._route = router.aim(hunt.cell)
        self.head_for = self._route.move_to
        router.agent.take(self, hunt.gathering, hunt.quarry)
        hunt.guides[self] = None

    def retarget(self) -> None:
        router, cell = self._router, self._hunt.cell
        if self.vantage is not None:
            ground, start = router.ground, self._route.position
            is_shut_out = not ground.finder.connected(start, cell, ground.walker)
            if is_shut_out and self._take_vantage(self.vantage):
                return
            self.vantage = None
            router.agent.drop_end_point()
        if router.agent.is_on_a_line():
            self.head_for(router.agent.next_cell())
        router.retarget(cell)
        if router.outskirts is not None and cell in router.outskirts:
            router.agent.is_stale = True

    def way(self, count: int) -> Way:
        way = cells, ending, _ = self._router.way(count, may_leave=True)
        if ending == AT_DEAD_END and self.vantage is None and self._take_vantage(cells[-1]):
            return self._router.way(count)
        return way

    def finish(self, at_goal: bool) -> int:
        """It has come to the end of its way, and the quarry is not in range."""
        router = self._router
        here = router.agent.next_cell()
        is_outdated = self._route.pending and not router.agent.terrain.is_unbounded
        if is_outdated or (at_goal and here != router.goal):
            return MOVING
        if self._take_vantage(here):
            return MOVING
        if self.vantage is not None:
            self.retarget()
            return MOVING
        return ARRIVED if at_goal else STUCK

    def release(self) -> None:
        del self._hunt.guides[self]

    def _take_vantage(self, near: Cell) -> bool:
        """Searching from near the quarry is quick, but on a one-way map may miss."""
        router, hunt, start = self._router, self._hunt, self._route.position
        terrain, ground = router.agent.terrain, router.ground
        if not hunt.quarry.within or terrain.is_unbounded:
            return False
        found = hunt.vantage(terrain, near)
        if found is None or not ground.finder.connected(start, found, ground.walker):
            found = hunt.vantage(terrain, start)
        if found is None or (spot := hunt.spot(terrain, found)) is None:
            return False
        self.vantage = found
        router.retarget(found)
        router.agent.end_on(*spot)
        return True
