"""A follower's frame: spending its time on legs, and knowing when to rest and what to report."""

from __future__ import annotations

import math
from collections import deque
from enum import Enum

from arcade import Sprite

from pathing.arcade._body import Throttle, turn
from pathing.arcade._footing import Footing
from pathing.arcade._orders import STAND_BY, Chase, Order, Patrol
from pathing.arcade._pilot import Pilot
from pathing.arcade._projection import Point

_MOST_IDLE_LEGS = 16  # a ring of portals takes no time, and must not take the frame
_NEAR = 3  # tiles from its quarry at which a chaser starts to look every frame


class State(Enum):
    IDLE = "idle"
    MOVING = "moving"
    ARRIVED = "arrived"
    STUCK = "stuck"


class Event(Enum):
    ARRIVED = "arrived"
    STUCK = "stuck"
    REROUTED = "rerouted"
    REMOVED = "removed"


class Mover(Pilot):
    """Carries out an order with one sprite.

    While its `course` lasts, `Rails` moves it and `advance` is not called. `pressed` is how long
    it has been touching the crowd that stands round its goal.
    """

    def __init__(
        self,
        sprite: Sprite,
        footing: Footing,
        events: deque[tuple[Mover, Event]],
        face: float | None,
    ) -> None:
        super().__init__(sprite, footing, turns=face is not None)
        self.state = State.IDLE
        self.push: Point | None = None
        self.speed = self.spacing = self.turn_speed = self.pressed = 0.0
        self.face = face
        self.throttle: Throttle | None = None
        self._events = events
        self._was_listed = bool(sprite.sprite_lists)
        self._is_new_order = self._has_turned = False
        self._quarry_was, self._tolerance = self.shown, 0.0
        self._rested_on: object = None

    def take(self, order: Order) -> None:
        self.order.release()
        if self.order.route is not None and self.order.route is not order.route:
            self.order.route.cancel()
        self.order = order
        self.course.cancel()
        self.ends_patrol_leg = False
        self.resting = order is STAND_BY
        self.state = State.IDLE if self.resting else State.MOVING
        self._is_new_order = self.legs.to is not None and not self.resting
        self.legs.line = None
        if self.resting and not self.legs.rigid:
            self.legs.position = self.shown
            self.legs.abandon()
            if self.throttle:
                self.throttle.release()

    def notice_edit(self) -> None:
        legs = self.legs
        if self.state is State.STUCK and self.order.route is None:
            self.resting = False
        if legs.is_undisturbed():
            return
        self.course.cancel()
        came_from = legs.cell
        legs.position = self.shown
        legs.abandon()
        if not self._step_off_wall(came_from) and self.footing.is_open(legs.cell):
            clear = self.footing.fit(legs.position, legs.cell, legs.slack)
            legs.aim(legs.cell, clear, on_rails=True, rigid=True)
        self._head_for(legs.cell)

    def notice_new_path(self) -> None:
        self._events.append((self, Event.REROUTED))
        # Being jostled gives a route a new answer too, but no reason to set off again.
        if self._rested_on != self._question():
            self.resting = False
        legs, route = self.legs, self.order.route
        if legs.line and legs.to and not (route and legs.line.still_serves(route)):
            legs.line = None
            self._head_for(legs.to)

    def notice_hand(self) -> None:
        """Carry on from wherever the game, or its physics engine, has put the sprite."""
        legs, order, came_from = self.legs, self.order, self.legs.cell
        self.shown = self.sprite.position
        self.course.cancel()
        legs.displace(self.shown)
        legs.is_put_there = True
        if self.state is State.ARRIVED and order.quarry is None:
            self.take(STAND_BY)  # the trip is over, so it does not walk back
        elif order is not STAND_BY:
            self.resting = False
            if legs.to is None:
                self._step_off_wall(came_from)

    def rest(self, state: State, tolerance: float = 0) -> None:
        """Stand until the route changes, or the quarry has moved by more than `tolerance`."""
        if self.spacing or not self.order.within:  # else it will go on where it left off
            self.legs.abandon()
        self.resting, self.pressed, self._tolerance = True, 0, tolerance
        self.course.cancel()
        self._rested_on = None if self.order.pending else self._question()
        self._report(state)
        if self.order.quarry is not None:
            self._quarry_was = self.order.quarry.position
        elif state is State.ARRIVED and self.order.route is not None:
            self.order.route.cancel()

    def advance(self, seconds: float) -> None:
        sprite, legs, throttle = self.sprite, self.legs, self.throttle
        if sprite.sprite_lists:
            self._was_listed = True
        elif self._was_listed:
            self._events.append((self, Event.REMOVED))
            return
        if throttle.has_reached(self.shown, seconds) if throttle else sprite.position == self.shown:
            legs.position = self.shown
        else:
            self.notice_hand()
        if self.order.quarry is not None:
            self._watch_quarry()
        if self._is_new_order and not self.order.pending:
            self._is_new_order = False
            self._reconsider()

        if throttle and self.speed:  # an engine goes straight, so it must not be sent round a wall
            seconds = min(seconds, self.footing.tile / 2 * self.cost / self.speed)
        if legs.to is not None or not self.resting:
            self._walk(seconds)
        if self.push is not None:
            self._give_way(self.push, seconds)
        if (
            self.face is not None
            and legs.heading != (0, 0)
            and not (self.resting and self._has_turned)
        ):
            self._has_turned = turn(sprite, legs.heading, self.face, self.turn_speed * seconds)

        if throttle and not legs.rigid and legs.position[0] != self.shown[0]:
            legs.hold_back(self.shown)
        self.shown = legs.position
        self.course.cancel()
        if throttle:
            throttle.ask_for(self.shown)
            if throttle.is_jammed:
                self._report(State.STUCK)
            elif self.state is State.STUCK and legs.to is not None and not self.resting:
                self.state = State.MOVING
        else:
            sprite.position = self.shown
            if legs.to is not None and legs.on_rails:
                self._set_course()

    def is_closing_in(self) -> bool:
        order = self.order
        return isinstance(order, Chase) and order.gap(self.shown) < _NEAR * self.footing.tile

    def _set_course(self) -> None:
        x, y = self.legs.target
        if self._is_new_order or (self.face is not None and not self._has_turned):
            return
        distance = math.hypot(x - self.shown[0], y - self.shown[1])
        if distance and self.speed and not self.is_closing_in():
            left = distance * self.cost / self.speed
            self.course.set((x, y), ((x - self.shown[0]) / left, (y - self.shown[1]) / left), left)

    def _walk(self, seconds: float) -> None:
        """Spend the time on as many legs as it takes, so that frame rate makes no difference."""
        legs, order = self.legs, self.order
        effort, idle_legs = self.speed * seconds, 0
        while idle_legs < _MOST_IDLE_LEGS:
            if legs.to is None:
                if self.resting:
                    return
                if self._start_leg(may_smooth=self.push is None):
                    self._set_off()
                elif not self._finish():
                    return
            distance = stride = effort / self.cost
            if order.within and isinstance(order, Chase) and not legs.rigid:
                gap = order.gap(legs.position)
                if gap < distance and order.quarry.is_seen_from(legs.cell):
                    if gap < 0.01:
                        return self.rest(State.ARRIVED)
                    stride = gap
            left = legs.walk(stride) if legs.to is not None else stride
            if left < 0 and stride == distance:
                return
            if left >= 0 and self.ends_patrol_leg:
                self._end_patrol_leg()
            idle_legs += left == stride
            effort = (max(left, 0) + distance - stride) * self.cost

    def _finish(self) -> bool:
        """There is no next cell: walk the last few pixels, or wait for the route, or rest."""
        legs, order = self.legs, self.order
        there = self.footing.is_open(legs.cell) and order.is_goal(legs.cell)
        if there and order.goal is not None:
            if isinstance(order, Patrol) or legs.position != self.destination(legs.cell):
                self._aim(legs.cell)
                return True
        elif self._step_off_wall(legs.cell):
            return True
        elif order.pending:
            return False
        # An engine has yet to make this frame's move, and may refuse it.
        if self.throttle is None or legs.position == self.shown:
            self.rest(State.ARRIVED if there else State.STUCK)
        return False

    def _watch_quarry(self) -> None:
        legs, quarry = self.legs, self.order.quarry
        assert quarry is not None
        if self.resting:
            self.resting = math.dist(quarry.position, self._quarry_was) <= self._tolerance
            if not self.resting and self.state is State.ARRIVED:
                self._set_off()
        elif legs.to == quarry.cell and not legs.rigid and legs.line is None:
            self._aim(quarry.cell)

    def _set_off(self) -> None:
        order = self.order
        # A chaser that keeps up with a moving quarry has arrived once, not once a frame.
        keeps_up = (
            self.state is State.ARRIVED
            and isinstance(order, Chase)
            and order.gap(self.legs.position) < self.footing.tile / 2
        )
        if not keeps_up and not (self.throttle and self.throttle.is_jammed):
            self.state = State.MOVING

    def _give_way(self, push: Point, seconds: float) -> None:
        legs = self.legs
        self.push = None
        if legs.rigid and legs.to is not None:
            return
        was_walking = legs.to is not None
        legs.jostle(push, self.shown, self.speed * seconds / self.cost, seconds)
        if legs.to is None:
            if was_walking:
                self._head_for(legs.cell)
        elif legs.cell == legs.to:
            # In a crowd the middle of a cell may be taken, so getting near it has to do.
            if legs.to != self.order.goal:
                legs.to = None
                if self.ends_patrol_leg:
                    self._end_patrol_leg()
            elif math.dist(legs.position, legs.target) < self.spacing / 2:
                self.rest(State.ARRIVED, self.spacing / 2)

    def _end_patrol_leg(self) -> None:
        self.ends_patrol_leg = False
        self._events.append((self, Event.ARRIVED))

    def _question(self) -> object:
        return self.footing.finder.grid.version, self.order.goal

    def _report(self, state: State) -> None:
        if state is not self.state:
            self.state = state
            self._events.append((self, Event.ARRIVED if state is State.ARRIVED else Event.STUCK))
