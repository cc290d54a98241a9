"""The follower that keeps its tiles to itself."""

from __future__ import annotations

import math
from typing import Any, Protocol

from arcade import BasicSprite, Sprite

from pathing import Cell, Route, Walker
from pathing.arcade._following.base import State
from pathing.arcade._following.follower import Follower
from pathing.arcade._following.options import FACES, Option, Value
from pathing.arcade._following.orders import Chase, Flee, FollowField, GoTo, Order, Patrol
from pathing.arcade._following.roster import Roster
from pathing.arcade._movement.ground import Ground
from pathing.arcade._movement.targets import Targets
from pathing.arcade._projection import Point
from pathing.arcade._solid.course import Course
from pathing.arcade._solid.glides import Glide
from pathing.arcade._solid.guides import ChaseGuide, FieldGuide, FleeGuide, Guide, PatrolGuide


class Mover(Protocol):
    targets: Targets

    def owner_of(self, sprite: BasicSprite) -> object: ...
    def discard(self, follower: SolidFollower) -> None: ...


def as_unused(value: Value, name: str) -> Value:
    if value:
        raise ValueError(f"a solid follower keeps to its tiles, so it takes no {name}")
    return value


class SolidFollower(Follower):
    smooth: Option[bool] = Option(as_unused, "Always False.")
    spacing: Option[float] = Option(as_unused, "Always 0.")

    _course: Course  # given by the mover, once it has found it a place

    def __init__(
        self,
        roster: Roster[Follower],
        mover: Mover,
        sprite: Sprite,
        walker: Walker | None,
        options: dict[str, Any],
    ) -> None:
        super().__init__(roster, sprite, options)
        self._mover = mover
        self._ground: Ground = mover.targets.ground(walker)
        self._guide: Guide | None = None
        self._glide: Glide | None = None
        self._position: Point = sprite.position
        self._heading = self._velocity = (0.0, 0.0)
        self._travelled = (0.0, 0.0)  # in this update
        self._seconds_left = 0.0  # of this update
        self._was_listed = bool(sprite.sprite_lists)
        self._was_target_listed = False
        self._has_arrived_before = False
        self._searches = 0

    @property
    def solid(self) -> bool:
        return True

    @property
    def walker(self) -> Walker | None:
        return self._ground.walker

    @property
    def cell(self) -> Cell:
        cell: Cell = self._ground.plain.cell_at(*self._sprite.position)
        return cell

    @property
    def heading(self) -> Point:
        return self._heading

    @property
    def velocity(self) -> Point:
        return self._velocity

    @property
    def in_range(self) -> bool:
        return self._guide is not None and self._guide.is_in_range(self._position)

    @property
    def route(self) -> Route | None:
        return self._course.route

    @property
    def points(self) -> list[Point]:
        if not self.moving:
            return []
        cells = [self._course.cell, *self._course.cells_ahead()]
        way = [self._sprite.position, *(self._ground.plain.centre(*cell) for cell in cells)]
        turns = [b for a, b, c in zip(way, way[1:], way[2:], strict=False) if _is_turn(a, b, c)]
        return [way[0], *turns, way[-1]]

    def _is_doing(self, order: Order) -> bool:
        if isinstance(order, FollowField) and isinstance(self._guide, FieldGuide) and order.field:
            return order.field is self._guide.field
        return order == self._order and self._sprite.position == self._position

    def _start(self, order: Order | None) -> None:
        course, ground, targets = self._course, self._ground, self._mover.targets
        if self._guide is not None:
            self._guide.release()
            self._guide = None
        if isinstance(order, GoTo):
            course.aim(ground.goal_at(order.point))
            self._guide = Guide(course)
        elif isinstance(order, Chase):
            self._guide = ChaseGuide(course, targets.hunt(ground, order), self._mover.owner_of)
        elif isinstance(order, Patrol):
            self._guide = PatrolGuide(course, order, self._note, self._tell)
        elif isinstance(order, FollowField):
            self._guide = FieldGuide(course, targets.flow(ground, order).field)
        elif isinstance(order, Flee):
            self._guide = FleeGuide(course, order)
        else:
            course.aim(None)
        self._was_target_listed = isinstance(order, Chase | Flee) and bool(
            order.sprite.sprite_lists
        )
        self._has_arrived_before = False
        self._state = State.IDLE if order is None else State.MOVING

    def _option_changed(self, name: str) -> None:
        if name == "speed":
            self._course.stepper.pin(self._course.body, self.speed == 0)
        elif name == "partial" and self._course.route is not None:
            self._course.aim(self._course.goal)

    def _leave(self) -> None:
        self._mover.discard(self)
        self._velocity = 0.0, 0.0

    # The mover calls the rest.

    def _look(self) -> None:
        order = self._order
        if isinstance(order, Chase | Flee):
            if order.sprite.sprite_lists:
                self._was_target_listed = True
            elif self._was_target_listed:
                self.stop()
        if self._guide is not None:
            self._guide.look()
            if self._glide is None:
                self._review()

    def _review(self) -> None:
        """Take stock while it stands, and before the crowd gives it another step."""
        if self._guide is not None:
            self._enter(self._guide.review(self._position))

    def _enter(self, state: State) -> None:
        if state is self._state:
            return
        self._state = state
        if state is State.STUCK:
            self._tell("on_stuck")
        elif state is State.ARRIVED:
            # Coming back from making way for another is no second arrival.
            if not (self._has_arrived_before and isinstance(self._order, GoTo | FollowField)):
                self._tell("on_arrive")
            self._has_arrived_before = True

    def _show(self, seconds: float) -> None:
        """End the update."""
        sprite, options, (across, up) = self._sprite, self._options, self._travelled
        if self._position != sprite.position:
            sprite.position = self._position
        if seconds:
            self._velocity, self._travelled = (across / seconds, up / seconds), (0.0, 0.0)
        if options["face"] is not None and self._heading != (0, 0):
            self._turn(FACES[options["face"]], options["turn_speed"] * seconds)
        if options["on_reroute"] is not None and self._searches != self._course.body.searches:
            self._searches = self._course.body.searches
            if self._searches and self._order is not None:
                self._tell("on_reroute")

    def _turn(self, face: float, most: float) -> None:
        wanted = (math.degrees(math.atan2(*self._heading)) - face) % 360
        change = (wanted - self._sprite.angle + 180) % 360 - 180
        if abs(change) > most:
            self._sprite.angle = (self._sprite.angle + math.copysign(most, change)) % 360
        elif abs(change) > 1e-9:
            self._sprite.angle = wanted


def _is_turn(before: Point, at: Point, after: Point) -> bool:
    return math.dist(before, at) + math.dist(at, after) > math.dist(before, after) + 1e-6
