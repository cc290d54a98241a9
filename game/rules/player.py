"""The player's tank, and the controls that work it."""

from __future__ import annotations

import math
from collections import deque
from dataclasses import dataclass
from typing import TYPE_CHECKING

from pathing import Cell

from .barricades import Site, barricade_site
from .driving import slide
from .events import Happening
from .kinds import PLAYER
from .tank import Tank
from .units import FRAME, TILE, Point, ahead, bearing, tiles_between, turn_between, turned

if TYPE_CHECKING:
    from .world import World

_GRACE_SECONDS = 1.1
_CALM_SECONDS = 5.0
_FRAMES_PER_MEND = 150
_TURRET_TURN = 14.0
_AIM_ASSIST = math.radians(32)
_MOST_SHOVE = 0.2


@dataclass(frozen=True)
class Controls:
    """One frame's input. With `fire` and no `aim`, the gun fires ahead."""

    drive: Point = (0, 0)
    go_to: Point | None = None
    fire: bool = False
    aim: Point | None = None
    barricade: bool = False


class Player(Tank):
    def __init__(self, world: World, cell: Cell, barricades: int) -> None:
        super().__init__(world, PLAYER, cell)
        self.barricades = barricades
        self.follower = world.navigator.follower(
            self.body, PLAYER.speed * TILE, priority=2, smooth=True, slow_on_cost=True
        )
        self._trail = deque([cell], maxlen=5)
        self._parked = True
        self._portals = {portal.cell: portal.to for portal in world.mission.level.portals}

    def obey(self, controls: Controls) -> None:
        if controls.drive != (0, 0):
            self._drive(controls.drive)
        elif controls.go_to:
            self.follower.go_to(controls.go_to)
        self._parked = controls.drive == (0, 0) and not self.follower.moving
        if self.follower.moving:
            self.turn_hull(self.follower.heading)
        self._bump_into_enemies()
        if self.cell != self._trail[0]:
            self._trail.appendleft(self.cell)
        self._work_gun(controls)
        if controls.barricade:
            self._drop_barricade()
        # Armour mends out of harm's way, which is what a well-placed barricade buys.
        is_calm = self.world.time - self.hurt_at > _CALM_SECONDS
        if is_calm and self.world.frame % _FRAMES_PER_MEND == 0:
            self.mend(1)

    def mend(self, points: int) -> None:
        self.armour = min(PLAYER.armour, self.armour + points)

    def hurt(self, damage: int) -> None:
        if self.armour and self.world.time - self.hurt_at >= _GRACE_SECONDS:
            self.world.report(Happening.PLAYER_HURT, self.point)
            super().hurt(damage)

    def next_barricade(self) -> Site | None:
        """Where a barricade would land, if there is one left and room for it."""
        return barricade_site(self.world, self._trail, self._parked) if self.barricades else None

    def _drive(self, direction: Point) -> None:
        self.follower.stop()
        self.turn_hull(direction)
        start, grid = self.cell, self.world.grid
        pace = PLAYER.speed * TILE * FRAME / max(grid.cost(start), 0.5) / math.hypot(*direction)
        self._shift((direction[0] * pace, direction[1] * pace))
        far_end = self._portals.get(self.cell)
        if far_end and self.cell != start and grid.is_open(far_end):
            self.body.position = self.world.navigator.point_at(far_end)

    def _shift(self, move: Point) -> None:
        self.body.position = slide(self.world.navigator, self.point, move, self.radius)

    def _bump_into_enemies(self) -> None:
        for enemy in self.world.enemies_near:
            overlap = (self.kind.size + enemy.kind.size) / 2 - tiles_between(
                self.point, enemy.point
            )
            if overlap > 0:
                away = bearing(enemy.point, self.point)
                self._shift(ahead((0, 0), away, min(overlap, _MOST_SHOVE)))

    def _work_gun(self, controls: Controls) -> None:
        if controls.aim:
            wanted = bearing(self.point, controls.aim)
        else:
            wanted = self._assisted_aim() if controls.fire else self.hull
        if controls.fire and self.world.time - self.fired_at >= PLAYER.reload:
            self.turret = wanted  # a tap must not be lost to a turret that is still turning
            self.fire()
        elif controls.aim or self.world.time - self.fired_at > PLAYER.reload:
            self.turret = turned(self.turret, wanted, _TURRET_TURN * FRAME)

    def _assisted_aim(self) -> float:
        """The keys give only eight directions, so lean towards an enemy that is nearly ahead."""
        for target in self.world.targets():
            angle = bearing(self.point, target)
            nearly_ahead = abs(turn_between(self.hull, angle)) < _AIM_ASSIST
            if nearly_ahead and self.world.in_sight(self.point, target):
                return angle
        return self.hull

    def _drop_barricade(self) -> None:
        world, site = self.world, self.next_barricade()
        if site is None:
            world.report(Happening.REFUSED, self.point)
            return
        self.barricades -= 1
        for cell in site.cells:
            world.terrain.barricade(cell)
            world.swarm.crush(cell)
            world.report(Happening.BARRICADE, world.navigator.point_at(cell))
