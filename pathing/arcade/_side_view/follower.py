"""The side-view follower as a game sees it."""

from __future__ import annotations

import math
from typing import Any

from arcade import Sprite

from pathing import Cell, Route
from pathing._platforms import Physique, Point
from pathing._platforms.physique import FASTEST, FRAMES_A_SECOND, SLOWEST
from pathing._platforms.pilot import Pilot
from pathing._platforms.scenery import check_place
from pathing.arcade._checks import not_negative
from pathing.arcade._following.base import BaseFollower, State
from pathing.arcade._following.options import Option, as_priority
from pathing.arcade._following.orders import Chase, GoTo, Order, Patrol
from pathing.arcade._following.roster import Roster
from pathing.arcade._side_view.direct import DirectMover
from pathing.arcade._side_view.engine import EngineMover
from pathing.arcade._side_view.graphs import Graphs
from pathing.arcade._side_view.sprites import outline_of

_USUAL_SPEED = 300  # for the links of one that starts with none


def _as_speed(value: float, name: str) -> float:
    least, most = SLOWEST * FRAMES_A_SECOND, FASTEST * FRAMES_A_SECOND
    if (speed := not_negative(value, name)) and not least <= speed <= most:
        raise ValueError(
            f"{name}, in pixels a second, must be 0 or from {least:g} to {most:,}, not {value!r}"
        )
    return speed


class PlatformFollower(BaseFollower):
    """Runs, jumps and climbs. Made by `PlatformNavigator.follower`, and moved by its `update`.

    It carries out one order at a time: `go_to`, `chase` or `patrol`. A point is where the sprite's
    centre should be, and one in the air means the ground under it. The game may move the sprite
    too; the follower carries on from where it lands.
    """

    speed = Option(_as_speed, "Pixels a second, running, steering or climbing; 0 holds it still.")
    jump_speed = Option(not_negative, "Pixels a frame at take-off; with 0 it does not jump.")
    priority = Option(as_priority, "Higher routes are served first when the budget is short.")

    def __init__(
        self,
        graphs: Graphs,
        roster: Roster[PlatformFollower],
        sprite: Sprite,
        physics: bool,
        options: dict[str, Any],
    ) -> None:
        super().__init__(roster, sprite, options)
        check_place("the sprite", sprite.position)
        self._graphs = graphs
        self._outline = outline_of(sprite)
        self._was_listed = False
        pilot = self._new_pilot(self.speed or _USUAL_SPEED)
        self._mover = (EngineMover if physics else DirectMover)(sprite, pilot, self._note_state)
        self._mover.is_held = self.speed == 0

    def __repr__(self) -> str:
        x, y = self.sprite.position
        return f"<PlatformFollower {self._state.value} at ({x:.0f}, {y:.0f})>"

    @property
    def in_range(self) -> bool:
        """Is it really at its goal, or within reach and sight of its quarry?"""
        return self._mover.is_in_range()

    @property
    def heading(self) -> Point:
        """The way it is going or last went, as a unit vector; (0, 0) before its first step."""
        x, y = self._mover.last_shift
        length = math.hypot(x, y) or 1
        return x / length, y / length

    @property
    def velocity(self) -> Point:
        """How it moved in the last update, in pixels a second; (0, 0) at rest."""
        x, y = self._mover.shift
        frames = 1 if isinstance(self._mover, EngineMover) else self._graphs.frames or 1
        return x * FRAMES_A_SECOND / frames, y * FRAMES_A_SECOND / frames

    @property
    def points(self) -> list[Point]:
        """The way still to go in pixels, from the sprite along each arc. Empty at rest."""
        return self._mover.points()

    @property
    def on_ladder(self) -> bool:
        """Is it holding on to a ladder, with no ground under its feet?"""
        is_by_ladder = self._mover.graph.space.ladders.covers(*self.sprite.position)
        return bool(is_by_ladder) and not self.on_ground

    @property
    def on_ground(self) -> bool:
        """Are its feet on a wall? This is what the engine's `can_jump` asks."""
        x, y = self.sprite.position
        return bool(self._mover.graph.space.walls.covers(x, y - 5))

    @property
    def cell(self) -> Cell:
        """Where it is, on the grid that holds the links of followers like it."""
        graph, position = self._mover.graph, self.sprite.position
        stand = graph.stands.at(*position)
        return graph.cell_at(position) if stand is None else stand.cell

    @property
    def route(self) -> Route | None:
        """The route that it follows, to be read and not changed. Its costs are seconds."""
        return self._mover.pilot.route

    @property
    def walker(self) -> None:
        """Always None: its size is that of its hit box."""

    def _start(self, order: Order | None) -> None:
        mover = self._mover
        if order is None:
            mover.head_for(None)
            if mover.flight is None:
                mover.halt()
        elif isinstance(order, Chase):
            if not isinstance(order.sight, bool):
                raise TypeError(f"in a side view, sight is True or False, not {order.sight!r}")
            mover.within, mover.needs_sight = order.within, order.sight
            mover.head_for(None, self._graphs.quarry(order.sprite, mover.graph))
        elif isinstance(order, GoTo | Patrol):
            mover.head_for(order.point if isinstance(order, GoTo) else order.lap[order.index])
        else:
            raise TypeError(f"a side-view follower can go_to, chase and patrol, but not {order!r}")
        self._state = mover.state

    def _note_state(self, state: State) -> None:
        self._state = state
        if state is State.MOVING:
            return
        self._tell("on_arrive" if state is State.ARRIVED else "on_stuck")
        if isinstance(self._order, Patrol):
            self._go_on_patrolling(self._order.advanced(), state)

    def _go_on_patrolling(self, patrol: Patrol, state: State) -> None:
        """It skips a point that it cannot reach, but rests once it has moved for none of them."""
        here = self._mover.x, self._mover.y
        where, misses = self._misses
        misses = misses + 1 if state is State.STUCK and where == here else int(state is State.STUCK)
        self._misses = here, misses
        if misses < len(patrol.lap):
            self._start(patrol)
            self._note(patrol)

    _misses: tuple[Point | None, int] = None, 0

    def _option_changed(self, name: str) -> None:
        mover = self._mover
        if name in ("speed", "jump_speed", "priority"):
            physique = mover.graph.physique
            try:
                pilot = self._new_pilot(self.speed or physique.run_speed * FRAMES_A_SECOND)
            except ValueError:
                self._options["jump_speed"] = physique.jump_speed
                raise
            quarry = mover.quarry and self._graphs.quarry(mover.quarry.sprite, pilot.graph)
            mover.change_pilot(pilot, quarry)
            mover.is_held = self.speed == 0

    def _new_pilot(self, speed: float) -> Pilot:
        graphs = self._graphs
        physique = Physique(self._outline, graphs.gravity, self.jump_speed, speed / FRAMES_A_SECOND)
        return Pilot(graphs.graph(physique), self.priority, lambda: self._tell("on_reroute"))

    def _leave(self) -> None:
        self._mover.halt()

    def _look(self) -> bool:
        """False if its sprite has been removed, and so it too."""
        mover = self._mover
        if self._sprite.sprite_lists:
            if not self._was_listed:
                self._was_listed = True
        elif self._was_listed:
            self.remove()
            return False
        if mover.quarry is not None and mover.quarry.is_gone:
            self.stop()
        mover.look()
        return True
