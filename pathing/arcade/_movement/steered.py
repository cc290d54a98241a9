"""The follower that the steering kernel moves."""

from __future__ import annotations

import math
from typing import Any

from arcade import BasicSprite, Sprite

from pathing import Cell, Route, Walker
from pathing.arcade._following.base import State
from pathing.arcade._following.follower import Follower
from pathing.arcade._following.options import FACES
from pathing.arcade._following.orders import Chase, Flee, FollowField, GoTo, Order, Patrol
from pathing.arcade._following.roster import Roster
from pathing.arcade._movement.body import keep_from_wedging, measure
from pathing.arcade._movement.chase import ChaseGuide
from pathing.arcade._movement.engines import Drive
from pathing.arcade._movement.flee import FleeGuide
from pathing.arcade._movement.flow import FlowGuide
from pathing.arcade._movement.guides import Guide, PatrolGuide, TripGuide
from pathing.arcade._movement.outskirts import Outskirts
from pathing.arcade._movement.router import ROUTE_OPTIONS, Router
from pathing.arcade._movement.targets import Targets
from pathing.arcade._movement.turns import turns_ahead
from pathing.arcade._projection import Point
from pathing.kernels.agents.steering import Agent

_STATES = tuple(State)


class Watchlist:
    """The followers that need more of a frame than the kernel gives them."""

    def __init__(self) -> None:
        self.driven: dict[SteeredFollower, Drive] = {}
        self.fleeing: dict[SteeredFollower, FleeGuide] = {}
        # For each sprite that is chased or fled, its followers; and those seen in a list.
        self.by_sprite: dict[BasicSprite, dict[SteeredFollower, None]] = {}
        self.listed: set[BasicSprite] = set()


class SteeredFollower(Follower):
    def __init__(
        self,
        roster: Roster[Follower],
        targets: Targets,
        watchlist: Watchlist,
        sprite: Sprite,
        walker: Walker | None,
        options: dict[str, Any],
    ) -> None:
        super().__init__(roster, sprite, options)
        self._targets = targets
        self._watchlist = watchlist
        self._ground = ground = targets.ground(walker)
        self._agent = Agent(self, sprite, ground.plain)
        outskirts = Outskirts(ground) if targets.is_unbounded else None
        self._router = Router(self._agent, ground, outskirts, self._options, self._note_reroute)
        self._guide: Guide | None = None
        self._drive: Drive | None = None
        self._measured: object = None

    @property
    def walker(self) -> Walker | None:
        return self._ground.walker

    @property
    def cell(self) -> Cell:
        cell: Cell = self._agent.terrain.cell_at(*self._sprite.position)
        return cell

    @property
    def heading(self) -> Point:
        return self._agent.heading_x, self._agent.heading_y

    @property
    def velocity(self) -> Point:
        if self._drive is not None and self._drive.is_still:
            return 0.0, 0.0
        return self._agent.velocity_x, self._agent.velocity_y

    @property
    def in_range(self) -> bool:
        agent = self._agent
        if agent.quarry is not None:
            return bool(agent.quarry.is_reached_from(agent.terrain, agent.x, agent.y))
        return self.arrived and agent.is_at_the_head() and not isinstance(self._order, Flee)

    @property
    def waiting(self) -> bool:
        return self._agent.is_waiting()

    @property
    def route(self) -> Route | None:
        return self._router.route

    @property
    def points(self) -> list[Point]:
        if not self._agent.is_walking:
            return []
        return [self._sprite.position, *turns_ahead(self._router, self.smooth)]

    def _set_up(self, drive: Drive | None) -> None:
        self._drive = drive
        if drive is not None:
            self._agent.is_driven = True
            self._watchlist.driven[self] = drive
        self._option_changed("face")

    def _option_changed(self, name: str) -> None:
        agent, options, face = self._agent, self._options, self.face
        agent.speed, agent.spacing = options["speed"], options["spacing"]
        agent.smooth, agent.slow_on_cost = options["smooth"], options["slow_on_cost"]
        agent.face, agent.turn_speed = (FACES[face], options["turn_speed"]) if face else (0, 0)
        if name == "face":
            if face and self._drive is not None and not self._drive.has_collisions:
                keep_from_wedging(self._sprite, self._ground.projection, self._ground.size)
            self._measure()
        elif name in ROUTE_OPTIONS and self._router.route is not None:
            self._router.cancel()
            self._start(self._order)
        if name in ("smooth", "slow_on_cost", "spacing", "face"):
            agent.reconsider()

    def _measure(self) -> None:
        sprite, ground, turns = self._sprite, self._ground, self.face is not None
        box = sprite.hit_box
        shape = box.points, box.scale, type(box), None if turns else sprite.angle
        if shape != self._measured:
            self._measured = shape
            self._router.body = body = measure(sprite, ground.projection, ground.size, turns=turns)
            self._agent.terrain = ground.terrain(body, unbounded=self._agent.terrain.is_unbounded)

    def _is_doing(self, order: Order) -> bool:
        self._notice_hand()
        if isinstance(order, FollowField) and isinstance(self._guide, FlowGuide) and order.field:
            return order.field is self._guide.flow.field
        return order == self._order

    def _start(self, order: Order | None) -> None:
        agent, router, ground, targets = self._agent, self._router, self._ground, self._targets
        self._drop_order()
        self._measure()
        if not isinstance(order, GoTo | Chase | Patrol):
            router.cancel()
        if isinstance(order, GoTo):
            goal = ground.goal_for(order.point, router.body)
            self._guide = TripGuide(router, goal, order.point, targets.gathering(ground, goal))
        elif isinstance(order, Chase):
            self._guide = ChaseGuide(router, targets.hunt(ground, order))
        elif isinstance(order, Patrol):
            self._guide = PatrolGuide(router, order, self._note, self._tell)
        elif isinstance(order, FollowField):
            self._guide = FlowGuide(agent, targets.flow(ground, order))
        elif isinstance(order, Flee):
            self._guide = self._watchlist.fleeing[self] = FleeGuide(agent, ground, order)
        else:
            agent.take(None, None, None)
            if self._drive is not None:
                self._drive.release()
        if isinstance(order, Chase | Flee):
            self._watchlist.by_sprite.setdefault(order.sprite, {})[self] = None
            if order.sprite.sprite_lists:
                self._watchlist.listed.add(order.sprite)
        self._state = State.IDLE if order is None else State.MOVING

    def _drop_order(self) -> None:
        if self._guide is not None:
            self._guide.release()
            self._guide = None
        if isinstance(self._order, Chase | Flee):
            del self._watchlist.by_sprite[self._order.sprite][self]
            self._watchlist.fleeing.pop(self, None)

    def _leave(self) -> None:
        self._agent.is_removed = True
        self._watchlist.driven.pop(self, None)
        if self._drive is not None:
            self._drive.release()

    def _note_reroute(self) -> None:
        if self._options["on_reroute"] is not None:
            self._tell("on_reroute")

    def _read_engine(self, drive: Drive) -> None:
        agent = self._agent
        if not drive.has_reached((agent.x, agent.y)):
            position = self._sprite.position
            is_near = math.dist(position, (agent.x, agent.y)) < agent.terrain.tile
            is_shoved = drive.has_collisions and is_near and self._order is not None
            if not (is_shoved or drive.has_fallen_short()):
                self._move_by_hand()
            elif (
                not is_shoved
                or agent.is_walking
                or math.dist(position, agent.home()) < agent.terrain.tile
            ):
                agent.place(*position, True)
            else:  # shoved so far that it needs a route back
                agent.place(*position, False)
                self._start(self._order)
        agent.is_jammed = drive.is_jammed

    def _drive_engine(self, drive: Drive, seconds: float) -> None:
        agent = self._agent
        if self.face is not None:
            drive.turn()
        drive.ask_for((agent.x, agent.y), seconds, agent.terrain)

    def _move_by_hand(self) -> None:
        if self._state is State.ARRIVED and not isinstance(self._order, Chase | Flee):
            self.stop()  # the trip is over, so it does not walk back
        self._agent.place(*self._sprite.position, False)

    # The kernel calls the rest.

    def _notice_hand(self) -> None:
        """Carry on from wherever the game has put the sprite."""
        agent, (x, y) = self._agent, self._sprite.position
        if self._drive is None and (x != agent.x or y != agent.y):
            self._move_by_hand()

    def _enter(self, state: int) -> None:
        self._state = _STATES[state]
        if self._state is State.STUCK:
            self._tell("on_stuck")
        elif self._state is State.ARRIVED:
            self._tell("on_arrive")
            if isinstance(self._guide, TripGuide):
                self._router.cancel()
                self._agent.dismiss_guide()

    def _appear_at(self, point: Point) -> None:
        if self._drive is not None:
            self._drive.put(point)
        else:
            self._sprite.position = point

    def _can_link(self, cell: Cell, to: Cell) -> bool:
        return self._ground.can_link(cell, to)

    def _refuge(self, position: Point, came_from: Cell) -> Cell | None:
        offset = self._router.body.offset
        if self._router.outskirts is not None and self.cell in self._router.outskirts:
            return None
        return self._ground.refuge((position[0] + offset[0], position[1] + offset[1]), came_from)
