"""Moves solid followers along their glides, and turns back those that cannot end."""

from __future__ import annotations

from pathing import Cell
from pathing._solids import Solids
from pathing.arcade._following.base import State
from pathing.arcade._solid.boxes import Box
from pathing.arcade._solid.follower import SolidFollower
from pathing.arcade._solid.glides import Glide, Leavers, footprint
from pathing.arcade._solid.obstacles import Obstacles

_SECONDS_BEFORE_TURNING_BACK = 0.5


class Gliding:
    def __init__(self, solids: Solids, obstacles: Obstacles) -> None:
        self._solids = solids
        self._obstacles = obstacles
        self.leavers = Leavers()
        self.followers: dict[Glide, SolidFollower] = {}  # the earliest first

    def begin(self, follower: SolidFollower, source: Cell, share: float = 0) -> None:
        """Start on the step from `source` to the cell that the crowd has it on."""
        ground, target = follower._ground, follower._course.cell
        terrain = ground.plain
        glide = Glide(source, target, terrain.centre(*source), terrain.centre(*target))
        glide.share = share
        if terrain.can_step(*source, *target) or target not in ground.links.get(source, ()):
            glide.cost = follower._course.body.ground_cost
        else:
            glide.is_jump = True
            glide.length = ground.links[source][target] * ground.projection.tile
        glide.sweep(ground.size, ground.projection.is_hex)
        self._add(follower, glide)

    def settle(self, follower: SolidFollower) -> None:
        """Start it for the centre of its cell, from wherever it is."""
        ground, target = follower._ground, follower._course.cell
        glide = Glide(None, target, follower._position, ground.plain.centre(*target))
        glide.entered = footprint(target, ground.size)
        under = Box.of(follower.sprite, follower._position).cells(ground.projection)
        glide.vacated = sorted(under.difference(glide.entered))
        if glide.length < 1e-6:
            follower._position = glide.end
        else:
            self._add(follower, glide)

    def end(self, follower: SolidFollower) -> None:
        if (glide := follower._glide) is not None:
            self.leavers.remove(glide)
            del self.followers[glide]
            follower._glide, follower._course.body.is_busy = None, False

    def advance(self, glides: list[Glide]) -> None:
        """Spend what is left of their followers' time."""
        for glide in glides:
            follower = self.followers[glide]
            self._advance(follower, glide)
            if glide.share == 1:
                self.end(follower)
                follower._review()

    def cells_held_up(self) -> dict[Cell, SolidFollower]:
        """The cells that followers with no speed have not finished leaving."""
        return {
            cell: follower
            for glide, follower in self.followers.items()
            if follower._options["speed"] == 0
            for cell in glide.vacated
        }

    def turn_back_the_halted(self, seconds: float) -> None:
        """Those that an obstacle has stopped wait a moment, since it may be only passing."""
        for glide in list(self.followers):
            if glide.share < 1 and not self._obstacles.cells.keys().isdisjoint(glide.entered):
                is_halted = self.followers[glide]._travelled == (0, 0)
                glide.halted_for = glide.halted_for + seconds if is_halted else 0
                if glide.halted_for > _SECONDS_BEFORE_TURNING_BACK:
                    self._turn_back(glide)

    def turn_back_from_walls(self) -> None:
        """Call after edits. One that is more than half way into a tile carries on."""
        for glide in list(self.followers):
            if glide.share < 1 and glide.source and not self._is_walkable(glide):
                is_open = self.followers[glide]._ground.plain.is_open(*glide.target)
                if glide.share < 0.5 or glide.is_jump or not is_open:
                    self._turn_back(glide)

    def _add(self, follower: SolidFollower, glide: Glide) -> None:
        self.leavers.add(glide)
        self.followers[glide] = follower
        follower._glide, follower._course.body.is_busy = glide, True
        if follower._order is not None:
            follower._state = State.MOVING

    def _advance(self, follower: SolidFollower, glide: Glide) -> None:
        options, before = follower._options, glide.share
        pace = options["speed"] / (glide.cost if options["slow_on_cost"] else 1)
        if not (pace and follower._seconds_left):
            return
        reach = follower._seconds_left * pace
        share = before + reach / glide.length if reach < (1 - before) * glide.length - 1e-9 else 1
        if glide.after:
            share = min(share, glide.furthest_share())
        if self._obstacles.cells:
            share = min(share, self._obstacles.furthest_share(glide, follower._sprite))
        if share <= before + 1e-12 and share < 1:
            return
        glide.share, gain = share, share - before
        follower._seconds_left = max(follower._seconds_left - gain * glide.length / pace, 0)
        follower._position = glide.position
        if not glide.is_jump:
            (across, up), (dx, dy) = follower._travelled, glide.shift
            follower._travelled = across + dx * gain, up + dy * gain
            follower._heading = dx / glide.length, dy / glide.length

    def _is_walkable(self, glide: Glide) -> bool:
        assert glide.source is not None
        ground = self.followers[glide]._ground
        if glide.is_jump:
            return ground.can_link(glide.source, glide.target)
        return bool(ground.plain.can_step(*glide.source, *glide.target))

    def _turn_back(self, first: Glide) -> None:
        """All who were to follow it must go back too. If one of them cannot, nobody does."""
        chain = {first: self.followers[first]}
        for glide, follower in self.followers.items():
            if not chain.keys().isdisjoint(glide.after):
                chain[glide] = follower
        if not all(self._can_turn_back(glide) for glide in chain):
            return
        shares = {glide: 0 if glide.is_jump else glide.share for glide in chain}
        for follower in chain.values():
            self.end(follower)
        for glide, follower in reversed(chain.items()):
            assert glide.source is not None
            self._obstacles.lift(footprint(glide.source, follower._ground.size))
            tile = self._solids.view.tile_of(glide.source)
            self._solids.stepper.place(follower._course.body, tile)
            if shares[glide]:
                self.begin(follower, glide.target, 1 - shares[glide])
        self._obstacles.lay()

    def _can_turn_back(self, glide: Glide) -> bool:
        if glide.source is None:
            return False
        if glide.share == 0 or glide.is_jump:
            return True
        ground = self.followers[glide]._ground
        is_clear = self._obstacles.cells.keys().isdisjoint(footprint(glide.source, ground.size))
        return is_clear and ground.plain.is_open(*glide.source)
