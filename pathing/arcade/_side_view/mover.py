"""What a side-view follower does from frame to frame, whoever moves its sprite."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from typing import Any

from arcade import Sprite

from pathing._platforms import PlatformGraph, Point
from pathing._platforms.goals import Goal, goal_at
from pathing._platforms.pilot import Leg, Pilot
from pathing.arcade._following.base import State
from pathing.arcade._side_view.quarry import Quarry
from pathing.kernels.agents.platforms import CLIMB, Flight, Move, Stand

OFF_THE_RUNG = 1.5  # pixels
_STALE_SHARE = 1 / 8  # of its distance: how far a quarry may move before the route follows it
_TRIES_AT_A_MOVE = 5  # the engine's resting height varies from frame to frame


class Mover(ABC):
    """The body is on a `stand`, walking a `leg`; or in a `flight`; or else falling.

    It heads for `point` or for `quarry`, or has no order. `on_state` is told of each new state.
    """

    def __init__(self, sprite: Sprite, pilot: Pilot, on_state: Callable[[State], None]) -> None:
        self.sprite = sprite
        self.pilot = pilot
        self.state = State.IDLE
        self.point: Point | None = None
        self.quarry: Quarry | None = None
        self.within = 0.0
        self.needs_sight = True
        self.is_held = False  # its speed is 0
        self.x, self.y = sprite.position
        self.change_y = 0.0
        self.stand: Stand | None = None
        self.leg: Leg | None = None
        self.flight: Flight | None = None
        self.frame = 0.0  # of the flight
        self.shift: Point = (0, 0)  # in the last update
        self.last_shift: Point = (0, 0)  # the last that was not (0, 0)
        self._on_state = on_state
        self._version = -1
        self._wanted: Stand | None = None  # where a flight that went wrong was to land
        self._tries: Counter[Move] = Counter()  # on the way to this goal, undisturbed
        self._sighting: tuple[Any, bool] = None, False

    @property
    def graph(self) -> PlatformGraph:
        return self.pilot.graph

    @property
    def is_driven(self) -> bool:
        return self.state is not State.IDLE and not self.is_held

    def head_for(self, point: Point | None, quarry: Quarry | None = None) -> None:
        """With neither, it stops once it has landed."""
        self.point, self.quarry, self.leg = point, quarry, None
        self.state = State.IDLE if point is None and quarry is None else State.MOVING
        self._aim()

    def change_pilot(self, pilot: Pilot, quarry: Quarry | None) -> None:
        self.pilot.drop_route()
        self.pilot, self.quarry = pilot, quarry
        self._version = -1
        self.lose_footing()

    def look(self) -> None:
        """Before the routes are worked on: notice edits, and a quarry that has moved."""
        pilot, quarry = self.pilot, self.quarry
        if self._version != pilot.graph.version:
            self._version = pilot.graph.version
            self.lose_footing()
            self._aim()
        elif quarry is not None and (goal := quarry.goal) is not (old := pilot.goal):
            leg = self.leg
            if goal is not None and old is not None:
                if goal.stand is old.stand and goal.is_exact == old.is_exact:
                    pilot.goal = goal
                    if leg is not None and leg.is_last:
                        self.leg = None
                    return
                moved = abs(goal.x - old.x) + abs(goal.y - old.y)
                is_far = moved < _STALE_SHARE * (abs(goal.x - self.x) + abs(goal.y - self.y))
                if is_far and self.state is State.MOVING and not (leg and leg.is_last):
                    return
            self._aim()

    @abstractmethod
    def move(self, frames: float) -> None:
        """Go on for this long, in sixtieths of a second."""

    @abstractmethod
    def halt(self) -> None:
        """Take the hands off the controls."""

    def lose_footing(self) -> None:
        """Forget where it was and what it was doing, as that may no longer be true."""
        if self.flight is not None:
            self._wanted = self.flight.stand
        self.stand = self.leg = self.flight = None
        self._tries.clear()

    def is_in_range(self) -> bool:
        quarry = self.quarry
        if quarry is None:
            return self.state is State.ARRIVED
        x, y = quarry.position
        if math.hypot(x - self.x, y - self.y) > self.within:
            return False
        view = self.x, self.y, x, y, self._version
        if self.needs_sight and view != self._sighting[0]:
            self._sighting = view, not self.graph.space.walls.hides(*view[:4])
        return not self.needs_sight or self._sighting[1]

    def points(self) -> list[Point]:
        if self.state is not State.MOVING:
            return []
        flown = self.flight.frames[int(self.frame) + 1 :] if self.flight else []
        ahead = self.pilot.points()
        return [self.sprite.position, *(frame[:2] for frame in flown), *ahead]

    def _aim(self) -> None:
        goal: Goal | None = None
        if self.quarry is not None:
            goal = self.quarry.goal
        elif self.point is not None:
            goal = goal_at(self.graph, self.point)
        stand = self.flight.stand if self.flight else self.stand
        if stand is None and goal is not None and self._version == self.graph.version:
            stand = self.graph.stands.at(*self.sprite.position)
        self.pilot.aim(goal, stand)
        self._tries.clear()

    def _enter(self, state: State) -> None:
        if state is not self.state and self.state is not State.IDLE:
            self.state = state
            self._on_state(state)

    def _next_leg(self, stand: Stand) -> Leg | None:
        """What to walk now. None if it is to stand still, or has just begun a flight."""
        if self.within and self.quarry is not None and self.is_in_range():
            self.leg = None
            self._enter(State.ARRIVED)
            return None
        pilot = self.pilot
        if self.leg is not None and not pilot.has_news:
            return self.leg
        self.leg = leg = pilot.leg_from(stand, self.x)
        if leg is None:
            return None
        if not leg.is_last or abs(leg.x - self.x) > 1e-3:
            self._enter(State.MOVING)
        is_on_ladder = self.graph.space.ladders.covers(self.x, self.y)
        move = leg.move
        is_ready = move and move.source is stand and (is_on_ladder or self.change_y == 0)
        if move and is_ready and (flight := pilot.take_off(move, self.x, self.y, 0)):
            self._try(move, flight)
        if is_on_ladder and self.flight is None:
            self._climb_level(stand, leg)
        return self.leg

    def _climb_level(self, stand: Stand, leg: Leg) -> None:
        """On a ladder: get to the height of the goal, or of the stand that is to be walked."""
        goal = self.pilot.goal
        x, y = self.x, stand.height(self.x)
        if leg.is_to_goal and goal is not None and goal.stand is stand and stand.is_rung:
            x, y = goal.x, goal.y
        if abs(y - self.y) > OFF_THE_RUNG:
            self._begin(self.graph.simulator.climb(self.x, self.y, self.x, x, y))

    def _end_leg(self, leg: Leg, stand: Stand) -> None:
        """It has walked to the leg's x."""
        pilot, move = self.pilot, leg.move
        if move is not None:
            flight = pilot.take_off(move, self.x, self.y, self.change_y)
            if flight is None and move.kind != CLIMB:
                surveyor = self.graph.surveyor
                flight = surveyor.land(self.x, self.y, self.change_y, move.lift, move.target)
                flight = flight if flight and flight.stand is move.target else None
            self._try(move, flight)
        elif not leg.is_last:
            self.leg = None
        else:
            if stand.is_rung and self.state is State.MOVING:
                self._climb_level(stand, leg)
            if self.flight is None:
                self._enter(State.ARRIVED if leg.is_to_goal else State.STUCK)

    def _try(self, move: Move, flight: Flight | None) -> None:
        """A quickest route makes no move twice, so one that keeps coming up is not working."""
        self._tries[move] += 1
        if self._tries[move] < _TRIES_AT_A_MOVE:
            self._begin(flight)
        else:
            self.graph.bar(move)
            self.leg = None

    def _begin(self, flight: Flight | None) -> None:
        if flight is None or len(flight.frames) < 2:
            return
        self.flight, self.frame = flight, 0
        self.stand = self.leg = self._wanted = None
        if self.pilot.goal is not None:  # so that the way on is known when it lands
            self.pilot.route_from(flight.stand, self.pilot.goal)
        self._enter(State.MOVING)

    def _find_ground(self) -> None:
        """It is on no stand, and did not mean to be: steer for one, or walk or hop to one."""
        graph, x, y = self.graph, self.x, self.y
        walls = graph.space.walls
        if walls.covers(x, y):
            return
        wanted = self._wanted or graph.stands.under(x, y)
        flight = graph.surveyor.land(x, y, self.change_y, None, wanted)
        if flight is None and self.change_y == 0 and walls.covers(x, y - 1):
            if nearest := graph.stands.nearest(x, y):
                flight = graph.simulator.fly(x, y, 0, None, (1, nearest.x))
            flight = flight or graph.surveyor.land(x, y, 0, graph.physique.jump_speed, None)
        self._begin(flight)
        if flight is None:
            self._enter(State.STUCK)
