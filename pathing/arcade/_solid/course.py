"""The cell that a solid follower is bound for, or the nearest to it that can be reached."""

from __future__ import annotations

from typing import Any

from pathing import Cell, Route
from pathing._solids import Solids
from pathing.arcade._following.base import State
from pathing.arcade._movement.ground import Ground
from pathing.kernels.agents.crowd import Body


class Course:
    """`route` exists only while there is no way. It finds the nearest cell, and sees ways open."""

    def __init__(self, solids: Solids, ground: Ground, body: Body, options: dict[str, Any]) -> None:
        self.ground = ground
        self.body = body
        self.stepper = solids.stepper
        self.goal: Cell | None = None
        self.route: Route | None = None
        self._view = solids.view
        self._options = options
        self._end: Cell | None = None  # the crowd's goal
        self._version = ground.grid.version

    @property
    def cell(self) -> Cell:
        """Where it stands, or will at the end of its glide."""
        return self._view.cell_of(self.body.tile)

    def aim(self, goal: Cell | None) -> None:
        """With None it keeps its place, stepping aside and coming back."""
        self._drop_route()
        self.goal = goal
        self._head_for(goal)

    def follow(self, goal: Cell) -> None:
        """Aim at a goal that keeps moving. A search is let finish first, or none might."""
        if goal == self.goal or self.stepper.awaits_first_search(self.body):
            return
        self.goal = goal
        if self.route is not None:
            self.route.retarget(goal)
        else:
            self._end = goal
            self.stepper.move_goal(self.body, self._view.tile_of(goal))

    def cells_ahead(self) -> list[Cell]:
        return [self._view.cell_of(tile) for tile in self.stepper.way_of(self.body)]

    def review(self) -> State:
        """Call while it stands."""
        body, ground = self.body, self.ground
        if self.route is not None:
            self._read(self.route)
        elif body.is_lost and self.goal is not None and self._options["partial"]:
            self.route = ground.finder.request(self.cell, self.goal, ground.walker, partial=True)
        if self.route is not None and self._end == self.goal:
            return State.MOVING
        if body.has_arrived:
            return State.ARRIVED if self.route is None else State.STUCK
        return State.STUCK if body.is_stuck else State.MOVING

    def _read(self, route: Route) -> None:
        if self._version != self.ground.grid.version or self.body.is_lost:
            self._version = self.ground.grid.version
            route.move_to(self.cell)
        if not route.pending:
            end = route.path.cells[-1] if route.path.cells else self.cell
            if end == self.goal:
                self.aim(end)
            elif end != self._end:
                self._head_for(end)

    def _head_for(self, end: Cell | None) -> None:
        self._end = end
        tile = self.body.tile if end is None else self._view.tile_of(end)
        self.stepper.set_goal(self.body, tile, end is None)

    def _drop_route(self) -> None:
        if self.route is not None:
            self.route.cancel()
            self.route = None
