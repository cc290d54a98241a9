"""A follower's frame: choosing each leg as its order says, and knowing when to rest."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from enum import Enum

from arcade import Sprite

from pathing import Cell
from pathing.arcade._body import Throttle, slack_of, turn
from pathing.arcade._footing import Footing
from pathing.arcade._legs import Legs
from pathing.arcade._line import plan_line
from pathing.arcade._orders import STAND_BY, Chase, Order, Patrol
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


def advance_all(movers: Iterable[Mover], seconds: float) -> None:
    """Move everyone by one frame. Most are in the middle of a leg, and need no decision."""
    for mover in movers:
        left = mover.coast - seconds
        sprite = mover.sprite
        if left > 0 and sprite.position is mover.shown and sprite.sprite_lists:
            mover.coast = left
            x, y, speed_x, speed_y = mover.course
            mover.shown = sprite.position = x - speed_x * left, y - speed_y * left
        else:
            mover.advance(seconds)


class Mover:
    """Carries out an order with one sprite.

    `shown` is where the sprite was last put. For the next `coast` seconds it only has to run
    along `course`: the end of its leg, then its velocity. Setting `coast` to 0 asks for a
    decision in the next frame.
    """

    def __init__(
        self, sprite: Sprite, footing: Footing, events: deque[tuple[Mover, Event]]
    ) -> None:
        self.sprite = sprite
        self.footing = footing
        self.shown: Point = sprite.position
        self.coast = 0.0
        self.course = (0.0, 0.0, 0.0, 0.0)
        self.legs = Legs(footing, self.shown, slack_of(sprite, footing))
        self.order: Order = STAND_BY
        self.state = State.IDLE
        self.resting = True
        self.push: Point | None = None
        self.speed = self.spacing = self.turn_speed = 0.0
        self.smooth = self.slow_on_cost = False
        self.face: float | None = None
        self.throttle: Throttle | None = None
        self._events = events
        self._was_listed = bool(sprite.sprite_lists)
        self._is_new_order = self._ends_patrol_leg = self._has_turned = False
        self._quarry_was, self._tolerance = self.shown, 0.0
        self._cost = 1.0
        self._rested_on: object = None

    def take(self, order: Order) -> None:
        self.order.release()
        if self.order.route is not None and self.order.route is not order.route:
            self.order.route.cancel()
        self.order = order
        self.coast, self._ends_patrol_leg = 0, False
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
        self.coast, came_from = 0, legs.cell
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
        if self.legs.line is not None and self.legs.to is not None:
            self.legs.line = None
            self._head_for(self.legs.to)

    def notice_hand(self) -> None:
        """Carry on from wherever the game, or its physics engine, has put the sprite."""
        legs, order, came_from = self.legs, self.order, self.legs.cell
        self.shown, self.coast = self.sprite.position, 0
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
        self.resting, self.coast, self._tolerance = True, 0, tolerance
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
            self._reconsider()

        if throttle and self.speed:  # an engine goes straight, so it must not be sent round a wall
            seconds = min(seconds, self.footing.tile / 2 * self._cost / self.speed)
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
        self.coast = 0
        if throttle:
            throttle.ask_for(self.shown)
            if throttle.is_jammed:
                self._report(State.STUCK)
            elif self.state is State.STUCK and legs.to is not None and not self.resting:
                self.state = State.MOVING
        else:
            sprite.position = self.shown
            if legs.to is not None and legs.on_rails:
                self._start_coasting()

    def _start_coasting(self) -> None:
        order, (x, y) = self.order, self.legs.target
        if self._is_new_order or (self.face is not None and not self._has_turned):
            return
        if isinstance(order, Chase) and order.gap(self.shown) < _NEAR * self.footing.tile:
            return
        distance = math.hypot(x - self.shown[0], y - self.shown[1])
        if distance and self.speed:
            self.coast = left = distance * self._cost / self.speed
            self.course = x, y, (x - self.shown[0]) / left, (y - self.shown[1]) / left

    def _walk(self, seconds: float) -> None:
        """Spend the time on as many legs as it takes, so that frame rate makes no difference."""
        legs, order = self.legs, self.order
        effort, idle_legs = self.speed * seconds, 0
        while idle_legs < _MOST_IDLE_LEGS:
            if legs.to is None and (self.resting or not self._start_leg()):
                return
            distance = stride = effort / self._cost
            if order.within and isinstance(order, Chase) and not legs.rigid:
                gap = order.gap(legs.position)
                if gap < distance and order.quarry.is_seen_from(legs.cell):
                    if gap < 0.01:
                        return self.rest(State.ARRIVED)
                    stride = gap
            left = legs.walk(stride) if legs.to is not None else stride
            if left < 0 and stride == distance:
                return
            if left >= 0 and self._ends_patrol_leg:
                self._end_patrol_leg()
            idle_legs += left == stride
            effort = (max(left, 0) + distance - stride) * self._cost

    def _start_leg(self) -> bool:
        """Aim at the next cell or jump to it. False if there is nothing to walk just now."""
        legs, order, footing = self.legs, self.order, self.footing
        cell = legs.cell
        if legs.line is not None:
            if legs.line.stops:
                return self._follow_line()
            legs.line = None
        step = order.next_cell(cell) if cell != order.goal else None
        if step is None:
            return self._finish()
        if self.state is not State.MOVING:
            self._set_off()
        if footing.is_roomy(cell, step):
            if self.smooth and self.push is None and self._start_line():
                return self._follow_line()
            self._aim(step)
        elif not footing.can_step(cell, step):
            self._jump(step)
            self._head_for(step)
        else:  # past a corner, where only the exact diagonal will do
            to = step if legs.centred else cell
            legs.aim(to, footing.centre(to), on_rails=True, rigid=True)
            self._head_for(to)
        return True

    def _aim(self, to: Cell) -> None:
        legs = self.legs
        if to == self.order.goal:
            legs.aim(to, self.destination(to), on_rails=False)
        else:
            legs.aim(to, self.footing.centre(to), on_rails=legs.centred)
        self._head_for(to)

    def _head_for(self, cell: Cell) -> None:
        if not self.resting:
            self._ends_patrol_leg = self.order.head_for(cell)
        self._price(cell)

    def _price(self, cell: Cell) -> None:
        if self.slow_on_cost and self.footing.is_open(cell):
            self._cost = self.footing.price(cell)

    def destination(self, cell: Cell) -> Point:
        order = self.order
        point = order.destination if order.quarry is None else order.quarry.position
        return self.footing.fit(point, cell, self.legs.slack)

    def _start_line(self) -> bool:
        legs, footing, route = self.legs, self.footing, self.order.route
        if route is None or route.pending:
            return False
        corner = footing.finder.smooth(route.path, walker=footing.walker)[1]
        spot = self.destination(corner) if corner == self.order.goal else footing.centre(corner)
        legs.line = plan_line(footing, legs.position, corner, spot, legs.cell)
        return legs.line is not None

    def _follow_line(self) -> bool:
        assert self.legs.line is not None
        point, cell = self.legs.line.stops.popleft()
        self.legs.aim(cell, point, on_rails=True)
        # The route waits at the start of the line, since the cells along it are not on its path.
        if self.legs.line.stops:
            self._price(cell)
        else:
            self._head_for(cell)
        return True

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

    def _reconsider(self) -> None:
        """Turn in the middle of a leg if the new order leads another way."""
        legs, order = self.legs, self.order
        self._is_new_order = False
        if legs.to is None or legs.rigid:
            return
        step = legs.to if legs.to == order.goal else order.next_cell(legs.to)
        if step is None:
            return
        here = self.footing.cell_at(legs.position)
        ends = legs.cell, legs.to, here
        if all(step == cell or self.footing.is_roomy(cell, step) for cell in ends):
            legs.cell = here
            self._aim(step)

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
        legs.jostle(push, self.shown, self.speed * seconds / self._cost, seconds)
        if legs.to is None:
            if was_walking:
                self._head_for(legs.cell)
        elif legs.cell == legs.to:
            # In a crowd the middle of a cell may be taken, so getting near it has to do.
            if legs.to != self.order.goal:
                legs.to = None
                if self._ends_patrol_leg:
                    self._end_patrol_leg()
            elif math.dist(legs.position, legs.target) < self.spacing / 2:
                self.rest(State.ARRIVED, self.spacing / 2)

    def _step_off_wall(self, came_from: Cell) -> bool:
        legs, footing = self.legs, self.footing
        if footing.is_open(legs.cell) or not footing.is_on_map(legs.cell):
            return False
        refuge = footing.refuge(legs.position, came_from)
        if refuge is None:
            return False
        if max(abs(refuge[0] - legs.cell[0]), abs(refuge[1] - legs.cell[1])) > footing.size:
            self._jump(refuge)  # buried, so that any walk would lead through more walls
        else:
            legs.cell = refuge
            legs.aim(refuge, footing.centre(refuge), on_rails=True, rigid=True)
        return True

    def _jump(self, cell: Cell) -> None:
        legs = self.legs
        self.sprite.position = self.shown = legs.position = self.footing.centre(cell)
        legs.cell, legs.centred = cell, True

    def _end_patrol_leg(self) -> None:
        self._ends_patrol_leg = False
        self._events.append((self, Event.ARRIVED))

    def _question(self) -> object:
        return self.footing.finder.grid.version, self.order.goal

    def _report(self, state: State) -> None:
        if state is not self.state:
            self.state = state
            self._events.append((self, Event.ARRIVED if state is State.ARRIVED else Event.STUCK))
