"""From a route to what a body does next: walk to an x, and perhaps take off there."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from .._map.cells import Cell
from ..kernels.agents.platforms import CLIMB, WALK, Flight, Move, Stand
from ..route import Route
from .goals import Goal
from .graph import PlatformGraph
from .scenery import Point

_CELLS_AHEAD = 12


class Leg(NamedTuple):
    """Walk to `x`. Then make `move`, or else stop if it `is_last`, or else ask again."""

    x: float
    move: Move | None = None
    is_last: bool = False
    is_to_goal: bool = False


class Pilot:
    """One body's route. `has_news` is set when its answer changes."""

    def __init__(
        self, graph: PlatformGraph, priority: float, on_change: Callable[[], None]
    ) -> None:
        self.graph = graph
        self.priority = priority
        self.goal: Goal | None = None
        self.route: Route | None = None
        self.has_news = False
        self._on_change = on_change
        self._finder = graph.finder

    def aim(self, goal: Goal | None, stand: Stand | None) -> None:
        """Head for a goal from a stand. In the air, the stand is not known."""
        self.goal = goal
        self.has_news = True
        if goal is None:
            self.drop_route()
        elif stand is not None:
            self.route_from(stand, goal)

    def drop_route(self) -> None:
        if self.route is not None:
            self.route.cancel()
            self.route = None

    def route_from(self, stand: Stand, goal: Goal) -> Route:
        finder = self.graph.finder
        if self.route is None or finder is not self._finder:
            self.drop_route()
            self._finder = finder
            self.route = finder.request(
                stand.cell,
                goal.stand.cell,
                partial=True,
                priority=self.priority,
                on_change=self._note_change,
                wait=True,
            )
        else:
            self.route.move_to(stand.cell)
            self.route.retarget(goal.stand.cell)
        return self.route

    def leg_from(self, stand: Stand, x: float) -> Leg | None:
        """None while it must wait for its route."""
        self.has_news = False
        if self.goal is None:
            return Leg(x, is_last=True)
        cells = self.route_from(stand, self.goal)._ahead(_CELLS_AHEAD)
        leg, walked = self._walk_along(stand, x, cells)
        return leg if leg.move or leg.is_last or len(walked) > 1 else None

    def take_off(self, move: Move, x: float, y: float, change_y: float) -> Flight | None:
        """A flight that makes this move from exactly here, if there is one."""
        simulator, target = self.graph.simulator, move.target
        if move.kind == CLIMB:
            end = move.landing, target.height(move.landing)
            flight: Flight | None = simulator.climb(x, y, move.take_off, *end)
            return flight
        cells = self.route._ahead(2 * _CELLS_AHEAD) if self.route else ()
        onward = cells[cells.index(target.cell) :] if target.cell in cells else ()
        leg, walked = self._walk_along(target, move.landing, onward)
        # A move lands as near as it can. Landing further along the route saves the walk.
        if onward and abs(leg.x - x) > abs(move.landing - x):
            flight = simulator.fly(x, y, change_y, move.lift, (move.steering[-2], leg.x))
            if flight is not None and flight.stand in walked:
                return flight
        flight = simulator.fly(x, y, change_y, move.lift, move.steering)
        return flight if flight and flight.stand in (target, target.left, target.right) else None

    def points(self) -> list[Point]:
        """The rest of the route: its turns on the ground, and each frame in the air."""
        points: list[Point] = []
        cells = self.route.path.cells if self.route else ()
        for ends in pairwise(cells):
            move = self.graph.moves.get(ends)
            if move is None:
                return points
            source, target = move.source, move.target
            if move.kind != WALK:
                points += self.graph.trace(move)
            elif source.slope != target.slope:
                x = target.low if target.x > source.x else target.high
                points.append((x, target.height(x)))
        goal = self.goal
        if goal is not None and cells and (last := self.graph.stand_of.get(cells[-1])):
            is_there = last is goal.stand
            points.append((goal.x, goal.y) if is_there else (last.x, last.y))
        return points

    def _note_change(self, route: Route) -> None:
        self.has_news = True
        self._on_change()

    def _walk_along(self, stand: Stand, x: float, cells: Sequence[Cell]) -> tuple[Leg, list[Stand]]:
        goal, moves, walked = self.goal, self.graph.moves, [stand]
        for ends in pairwise(cells):
            move = moves.get(ends)
            if move is None or (goal is not None and stand is goal.stand):
                break
            if move.kind != WALK:
                return Leg(min(max(move.take_off, stand.low), stand.high), move), walked
            stand = move.target
            x = stand.x
            walked.append(stand)
        if goal is not None and stand is goal.stand and goal.is_exact:
            return Leg(stand.nearest_x(goal.x, x), is_last=True, is_to_goal=True), walked
        route = self.route
        if goal and route and not route.pending and route.path.cells[-1:] == (stand.cell,):
            return Leg(self._nearest_x(stand, x, goal), is_last=True), walked
        return Leg(x), walked

    def _nearest_x(self, stand: Stand, x: float, goal: Goal) -> float:
        """As near a goal out of reach as it can walk, but with its feet still on the ledge."""

        def distance(stand: Stand) -> float:
            return math.hypot(
                max(stand.low - goal.x, goal.x - stand.high, 0), stand.height(goal.x) - goal.y
            )

        direction = 1 if goal.x > stand.x else -1
        while (onward := stand.two_way(direction)) and distance(onward) < distance(stand):
            stand = onward
        x = stand.nearest_x(goal.x, x)
        room = self.graph.physique.size[0] / 2
        for side in direction, -direction:
            end, end_x = walk(stand, x + side * room)
            is_at_wall = self.graph.space.walls.covers(end_x + side, end.height(end_x) + 1)
            if end_x != x + side * room and not is_at_wall:
                return walk(stand, end_x - side * room)[1]
        return x


def walk(stand: Stand, x: float) -> tuple[Stand, float]:
    """Where walking from a stand towards this x ends."""
    if x > stand.high:
        while x > stand.high and stand.right is not None:
            stand = stand.right
    else:
        while x < stand.low and stand.left is not None:
            stand = stand.left
    # Neighbours may be a hair's breadth apart, and that is walked over.
    if (x > stand.high and stand.right is None) or (x < stand.low and stand.left is None):
        x = min(max(x, stand.low), stand.high)
    return stand, x
