"""The solid followers' share of a frame: `look`, then `plan` inside the budget, then `move`."""

from __future__ import annotations

import math
import time
from typing import Any

from arcade import BasicSprite, Sprite

from pathing import Cell, Walker
from pathing._solids import Solids
from pathing.arcade._checks import as_number, not_negative
from pathing.arcade._following.base import State
from pathing.arcade._following.follower import Follower
from pathing.arcade._following.orders import FollowField, GoTo
from pathing.arcade._following.roster import Roster
from pathing.arcade._movement.targets import Targets
from pathing.arcade._solid.boxes import Box
from pathing.arcade._solid.course import Course
from pathing.arcade._solid.follower import SolidFollower
from pathing.arcade._solid.glides import footprint
from pathing.arcade._solid.gliding import Gliding
from pathing.arcade._solid.obstacles import Obstacles
from pathing.arcade._solid.places import nearest_place

_SLICE = 500  # steps of work between looks at the clock
_SHARE_OF_BUDGET = 0.75  # the rest is sure to be the finder's
_MOST_ROUNDS = 32  # steps that one follower may take in one update
# The crowd counts its patience with a jam in beats: the time that the slowest takes over a tile.
_LONGEST_BEAT = 0.5


class SolidMovement:
    def __init__(self, targets: Targets, roster: Roster[Follower]) -> None:
        ground = targets.ground(None)
        self.targets = targets
        self._roster = roster
        self._grid = ground.grid
        self._projection = ground.projection
        with self._grid._lock:
            self._solids = Solids(self._grid, 0, glides=True)
            self._solids.steps_of(None)
        self._obstacles = Obstacles(self._solids, ground.projection)
        self._gliding = Gliding(self._solids, self._obstacles)
        self._followers: dict[BasicSprite, SolidFollower] = {}
        self._to_plan: dict[SolidFollower, None] = {}  # the longest waiting first
        self._version = -1
        self._beats = 0.0

    @property
    def pending(self) -> int:
        """How many goals and orders still await the search that lets their followers step."""
        return self._solids.stepper.count_needed() + len(self._to_plan)

    def add(self, sprite: Sprite, walker: Walker | None, options: dict[str, Any]) -> Follower:
        follower = SolidFollower(self._roster, self, sprite, walker, options)
        solids = self._solids
        self._obstacles.discard(sprite)
        self._catch_up()
        self._look_at_obstacles()
        cell = self._place_for(follower, self._followers.get(sprite))
        if cell is None:
            raise ValueError(f"no tile is free for a solid follower on or near {follower.cell}")
        self._roster.add(follower)
        with self._grid._lock:
            body = solids.stepper.add(solids.steps_of(walker), solids.view.tile_of(cell))
        body.owner = self._followers[sprite] = follower
        follower._course = Course(solids, follower._ground, body, follower._options)
        follower._option_changed("speed")
        self._put_down(follower)
        return follower

    def discard(self, follower: SolidFollower) -> None:
        self._gliding.end(follower)
        self._solids.stepper.remove(follower._course.body)
        self._to_plan.pop(follower, None)
        del self._followers[follower.sprite]

    def add_obstacle(self, sprite: BasicSprite) -> None:
        if sprite not in self._followers:  # which is solid already
            self._obstacles.add(sprite)

    def discard_obstacle(self, sprite: BasicSprite) -> None:
        self._obstacles.discard(sprite)

    def owner_of(self, sprite: BasicSprite) -> object:
        return self._followers.get(sprite, sprite)

    def follower_on(self, cell: Cell) -> SolidFollower | None:
        """The one that is leaving a cell, or else the one that is on it or entering it."""
        for glide in self._gliding.leavers.on([cell]):
            return self._gliding.followers[glide]
        owner = self._owner_on(cell)
        return owner if isinstance(owner, SolidFollower) else None

    def look(self) -> None:
        """Catch up with edits, and with what the game has done to sprites."""
        self._catch_up()
        moved = []
        for sprite, follower in list(self._followers.items()):
            if sprite.sprite_lists:
                follower._was_listed = True
            elif follower._was_listed:
                follower.remove()
                continue
            if sprite.position != follower._position:
                moved.append(follower)
        self._look_at_obstacles()
        self._move_by_hand(moved)
        for follower in self._followers.values():
            follower._look()
            if follower._guide is not None and follower._guide.needs_plan:
                self._to_plan[follower] = None

    def plan(self, budget_ms: float, steps: int | None) -> float:
        """Search, first for those who cannot step. Returns the finder's milliseconds."""
        began = time.perf_counter()
        self._solids.stepper.review()
        if steps is None:
            if not as_number(budget_ms, "budget_ms") > 0:
                return budget_ms  # the finder says what is wrong with it
            self._search(began + _SHARE_OF_BUDGET * budget_ms / 1000, math.inf)
            return max(budget_ms - (time.perf_counter() - began) * 1000, 0)
        self._search(math.inf, not_negative(steps, "steps"))
        return budget_ms

    def _search(self, deadline: float, work_left: float) -> None:
        stepper = self._solids.stepper
        while work_left > 0 and time.perf_counter() < deadline:
            before, size = stepper.work, int(min(_SLICE, work_left))
            has_planned = bool(self._to_plan)
            if has_planned:
                work_left -= self._plan_one()
                if not self._to_plan:
                    stepper.review()
            if not (stepper.find_needed_ways(size) or stepper.think(size) or has_planned):
                break
            work_left -= stepper.work - before

    def move(self, seconds: float) -> None:
        self._catch_up()  # the game's own routes have callbacks too, which may edit the map
        gliding, beat = self._gliding, 0.0
        for follower in self._followers.values():
            follower._seconds_left = seconds
            if follower._state is State.MOVING and (speed := follower._options["speed"]):
                beat = max(beat, self._projection.tile / speed)
        self._beats += seconds / min(beat or _LONGEST_BEAT, _LONGEST_BEAT)
        glides = list(gliding.followers)
        for _ in range(_MOST_ROUNDS if seconds else 0):
            gliding.advance(glides)
            if not self._step():
                break
            glides = [glide for glide, each in gliding.followers.items() if each._seconds_left]
        if self._obstacles.cells:
            gliding.turn_back_the_halted(seconds)
        for follower in self._followers.values():
            follower._show(seconds)

    def _step(self) -> bool:
        """Give those who stand their next steps. True if anybody has one."""
        beats, self._beats = divmod(self._beats, 1)
        movers = self._solids.stepper.step(int(min(beats, _MOST_ROUNDS)))
        for follower in movers:
            self._gliding.begin(
                follower, self._solids.view.cell_of(follower._course.body.last_tile)
            )
        self._obstacles.lay()
        return bool(movers)

    def _plan_one(self) -> int:
        follower = next(iter(self._to_plan))
        guide = follower._guide
        work = guide.plan() if guide is not None and guide.needs_plan else 0
        if guide is None or not guide.needs_plan:
            del self._to_plan[follower]
        return work

    def _catch_up(self) -> None:
        if self._version != self._grid.version:
            with self._grid._lock:
                self._version = self._grid.version
                self._solids.catch_up()
            self._gliding.turn_back_from_walls()

    def _look_at_obstacles(self) -> None:
        held_up = self._gliding.cells_held_up()
        self._obstacles.look({cell: follower.sprite for cell, follower in held_up.items()})

    def _move_by_hand(self, followers: list[SolidFollower]) -> None:
        """Carry on from wherever the game has put their sprites. They may have changed places."""
        stepper, view = self._solids.stepper, self._solids.view
        for follower in followers:
            self._gliding.end(follower)
        for follower in followers:
            cell = self._place_for(follower, follower) or follower._course.cell
            stepper.place(follower._course.body, view.tile_of(cell))
            self._put_down(follower)
            if follower.arrived and isinstance(follower.order, GoTo | FollowField):
                follower.stop()  # the trip is over, so it does not walk back
            else:
                follower._start(follower.order)

    def _place_for(self, follower: SolidFollower, former: SolidFollower | None) -> Cell | None:
        """The tiles that `former` has count as free."""
        ground, sprite = follower._ground, follower.sprite

        def is_free(cell: Cell) -> bool:
            cells = footprint(cell, ground.size)
            if any(self._owner_on(each) not in (None, former) for each in cells):
                return False
            leavers = [self._gliding.followers[glide] for glide in self._gliding.leavers.on(cells)]
            others = [other.sprite for other in leavers if other is not former]
            is_its_own = cell == follower.cell
            return not any(not is_its_own or Box.of(o).overlaps(Box.of(sprite)) for o in others)

        return nearest_place(ground, sprite.position, is_free)

    def _put_down(self, follower: SolidFollower) -> None:
        """It glides to the centre of its own cell, and is set straight down on any other."""
        cell = follower._course.cell
        if cell != follower.cell:
            follower.sprite.position = follower._ground.plain.centre(*cell)
        follower._position = follower.sprite.position
        self._gliding.settle(follower)

    def _owner_on(self, cell: Cell) -> object:
        tile = self._solids.view.tile_of(cell)
        return self._solids.stepper.owner_on(tile) if tile >= 0 else None
