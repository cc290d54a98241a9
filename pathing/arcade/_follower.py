"""The follower as a game sees it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from arcade import BasicSprite, Sprite
from arcade.types import Point2

from pathing import Cell, Field, Route, Walker
from pathing.arcade._checks import as_point, not_negative
from pathing.arcade._mover import Mover, State
from pathing.arcade._orders import STAND_BY, Chase, Flow, Patrol, Trip
from pathing.arcade._projection import Point

if TYPE_CHECKING:
    from pathing.arcade._troop import Troop

Callback = Callable[["Follower"], object]


class Follower:
    """Moves one sprite round the walls. Made by `Navigator.follower`, moved by its `update`.

    It carries out one order at a time: `go_to`, `chase`, `patrol` or `follow_field`. Giving the
    order that it already has changes nothing, so that may be done every frame. The game may move
    the sprite too; the follower carries on from wherever it finds it.

    `on_arrive`, `on_stuck` and `on_reroute` are called with the follower, at the end of `update`.
    """

    def __init__(
        self, troop: Troop, mover: Mover, *, exact: bool, partial: bool, priority: int
    ) -> None:
        self.on_arrive: Callback | None = None
        self.on_stuck: Callback | None = None
        self.on_reroute: Callback | None = None
        self._troop = troop
        self._mover = mover
        self._exact, self._partial, self._priority = exact, partial, priority
        self._patrol: Patrol | None = None

    def __repr__(self) -> str:
        return f"<Follower {self._mover.state.value} at {self.cell}>"

    @property
    def sprite(self) -> Sprite:
        """The sprite that it moves."""
        return self._mover.sprite

    @property
    def walker(self) -> Walker | None:
        """Its size and terrain prices, if it has any of its own."""
        return self._mover.footing.walker

    @property
    def speed(self) -> float:
        """Pixels a second. May be changed at any time; 0 holds it still."""
        return self._mover.speed

    @speed.setter
    def speed(self, speed: float) -> None:
        if speed != self._mover.speed:
            self._mover.speed = not_negative(speed, "speed")
            self._mover.course.cancel()

    @property
    def cell(self) -> Cell:
        """The cell that the sprite is in."""
        return self._mover.footing.cell_at(self.sprite.position)

    @property
    def heading(self) -> Point:
        """The way it is going or last went, as a unit vector; (0, 0) before its first step."""
        return self._mover.legs.heading

    @property
    def moving(self) -> bool:
        """Is it on its way, or waiting for its route?"""
        return self._mover.state is State.MOVING

    @property
    def arrived(self) -> bool:
        """Has it reached its goal, or the crowd that stands round it?"""
        return self._mover.state is State.ARRIVED

    @property
    def stuck(self) -> bool:
        """Has it come as near as it can without arriving? It sets off again when a way opens."""
        return self._mover.state is State.STUCK

    @property
    def route(self) -> Route | None:
        """The route that it is following, to be read and not changed. None if there is none."""
        route = self._mover.order.route
        return None if route is None or route.cancelled else route

    @property
    def points(self) -> list[Point]:
        """The way still to go in pixels, from the sprite through each turn. Empty at rest."""
        mover, route = self._mover, self.route
        legs, footing = mover.legs, mover.footing
        if mover.resting:
            return []
        points = [self.sprite.position]
        line = legs.line if legs.line is not None and legs.line.stops else None
        if legs.to is not None and line is None:
            points.append(legs.target)
        if route is None or len(cells := route.path.cells) < 2:
            return points
        if not mover.smooth:
            turns = route.path.corners[1:]
        elif line is not None and line.corner in cells:
            turns = footing.finder.smooth(cells[cells.index(line.corner) :], walker=self.walker)
        else:
            turns = footing.finder.smooth(cells, walker=self.walker)[1:]
        points += map(footing.centre, turns)
        if turns[-1] == mover.order.goal:
            points[-1] = mover.destination(turns[-1])
        return points

    def go_to(self, point: Point2) -> None:
        """Walk to a point in pixels, or as near to it as the sprite fits."""
        destination = as_point(point, "point")
        mover = self._ready()
        order = mover.order
        if type(order) is not Trip or order.destination != destination:
            mover.take(Trip(self._route_to(mover.footing.goal_at(destination)), destination))

    def chase(self, sprite: BasicSprite, within: float = 0) -> None:
        """Keep walking to another sprite, until their centres are `within` pixels apart.

        Being that near with a wall in between does not count. The chase ends when that sprite
        is removed from its lists.
        """
        if not isinstance(sprite, BasicSprite):
            raise TypeError(f"chase takes a sprite, not {sprite!r}; use go_to for a point")
        if sprite is self.sprite:
            raise ValueError("a follower cannot chase its own sprite")
        within = not_negative(within, "within")
        mover = self._ready()
        order = mover.order
        if order.quarry is None or order.quarry.sprite is not sprite or order.within != within:
            quarry = self._troop.quarry(sprite, mover.footing)
            mover.take(Chase(self._route_to(quarry.cell), quarry, within))

    def patrol(self, points: Iterable[Point2], loop: bool = True) -> None:
        """Walk from point to point for ever, calling `on_arrive` at each.

        With `loop` the last point leads to the first; without, it turns round at each end. Given
        the points of its last patrol, it takes that up where it left off.
        """
        lap = [as_point(point, "a patrol point") for point in points]
        if not lap:
            raise ValueError("a patrol needs at least one point")
        if len(set(lap)) == 1:
            return self.go_to(lap[0])
        if not loop:
            lap += lap[-2:0:-1]
        mover, last = self._ready(), self._patrol
        index = last.index if last is not None and last.lap == lap else None
        if index is None or mover.order is not last:
            route = self._route_to(mover.footing.goal_at(lap[index or 0]))
            self._patrol = Patrol(route, mover.footing, lap, index or 0)
            mover.take(self._patrol)

    def follow_field(self, field: Field) -> None:
        """Walk down a flow field, made for the same walker, to the nearest of its goals."""
        if not isinstance(field, Field):
            raise TypeError(f"follow_field takes a Field from finder.field(), not {field!r}")
        mover = self._ready()
        if not isinstance(mover.order, Flow) or mover.order.field is not field:
            mover.take(Flow(field))

    def stop(self) -> None:
        """Drop the order and its route, and stand still."""
        if self._mover.order is not STAND_BY:
            self._mover.take(STAND_BY)

    def remove(self) -> None:
        """Stop for good, and leave the navigator. Removing the sprite from its lists does this."""
        self.stop()
        self._troop.dismiss(self._mover)

    def _ready(self) -> Mover:
        """The mover, up to date with whatever the game has done since the last frame."""
        mover = self._mover
        if mover not in self._troop.followers:
            raise ValueError("this follower was removed, or its sprite was; make a new one")
        if mover.throttle is None and mover.sprite.position != mover.shown:
            mover.notice_hand()
        return mover

    def _route_to(self, goal: Cell) -> Route:
        """The present route turned to a new goal, so that it has a path to be going on with."""
        mover, route = self._mover, self.route
        start = mover.legs.to or mover.legs.cell
        if route is not None:
            route.move_to(start)
            route.retarget(goal)
            return route
        return mover.footing.finder.request(
            start,
            goal,
            walker=self.walker,
            exact=self._exact,
            partial=self._partial,
            priority=self._priority,
            on_change=lambda _: mover.notice_new_path(),
        )
