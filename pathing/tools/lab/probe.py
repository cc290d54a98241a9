"""The route between the start and goal pins, kept right the way a game keeps its routes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from pathing import Cell, Grid, Pathfinder, Route, Walker
from pathing.formats import Npc
from pathing.tools.check.checker import trips


class Trip(NamedTuple):
    """Who goes from where to where. `name` is empty unless it is an NPC."""

    start: Cell
    goal: Cell
    walker: Walker | None = None
    name: str = ""
    leg: int = 0  # counts from 1 where an NPC has several

    @property
    def size(self) -> int:
        return size_of(self.walker)

    def middle(self, cell: Cell) -> tuple[float, float]:
        """The middle of the walker's body when it stands on a cell."""
        return cell[0] + (self.size - 1) / 2, cell[1] + (self.size - 1) / 2

    def resized(self, size: int) -> Trip:
        return Trip(self.start, self.goal, Walker(size=size) if size > 1 else None)


def size_of(walker: Walker | None) -> int:
    return walker.size if walker else 1


def trips_of(npc: Npc) -> list[Trip]:
    """The legs that the check judges, or one that goes nowhere."""
    legs = trips(npc) or [(npc.start, npc.start)]
    several = len(legs) > 1
    return [Trip(*leg, npc.walker, npc.name, n * several) for n, leg in enumerate(legs, 1)]


def long_trip(grid: Grid, start: Cell | None = None) -> Trip:
    """For want of an NPC that goes anywhere: far from `start`, or across the largest ground."""
    islands = Pathfinder(grid, waypoints=0).islands()
    if start is not None and grid.is_open(start):
        ys, xs = np.nonzero(islands == islands[start[::-1]])
        index = np.hypot(xs - start[0], ys - start[1]).argmax()
        return Trip(start, (int(xs[index]), int(ys[index])))
    sizes = np.bincount(islands.ravel(), minlength=2)
    ys, xs = np.nonzero(islands == sizes[1:].argmax() + 1)
    if not len(xs):
        return Trip((0, 0), (grid.width - 1, grid.height - 1))

    def nearest(share: float) -> Cell:
        x, y = xs.min() + share * np.ptp(xs), ys.min() + share * np.ptp(ys)
        index = np.hypot(xs - x, ys - y).argmin()
        return int(xs[index]), int(ys[index])

    return Trip(nearest(0.12), nearest(0.88))


def budget_ms(frame_seconds: float) -> float:
    """Path work gets half of each frame, so that slow drawing does not make routes slow too."""
    return max(8.0, 500 * frame_seconds)


class Probe:
    """`touched` holds the tiles of the repair after the last edit, or None if there was none."""

    def __init__(self, grid: Grid, trip: Trip) -> None:
        # With no waypoint tables to help it, the repair compares fairly with plain A*.
        self._finder = Pathfinder(grid, cache=0, waypoints=0)
        self._grid_version = grid.version
        self._mending = False
        self._expanded = 0
        self.trip = trip
        self.route = self._request()
        self.touched: tuple[Cell, ...] | None = None
        self.age = 0.0

    def set_trip(self, trip: Trip) -> None:
        before, self.trip = self.trip, trip
        if before[:3] == trip[:3]:
            return
        self.touched, self._mending = None, False
        if trip.walker == before.walker:
            self.route.move_to(trip.start)
            self.route.retarget(trip.goal)
        else:
            self.route.cancel()
            self.route = self._request()

    def update(self, seconds: float) -> None:
        self.age += seconds
        finder = self._finder
        if finder.grid.version != self._grid_version:
            self._grid_version, self._mending = finder.grid.version, True
        if not (self._mending or self.route.pending):
            return
        finder.update(budget_ms(seconds))
        if not self.route.pending:
            # After an edit that needs no search, `route.touched` still tells of an earlier one.
            earlier, self._expanded = self._expanded, finder.stats.expanded
            if self._mending:
                self.touched = () if self._expanded == earlier else self.route.touched
                self._mending, self.age = False, 0.0

    def _request(self) -> Route:
        return self._finder.request(*self.trip[:2], walker=self.trip.walker, trace=True)
