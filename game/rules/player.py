"""The player's tank, and the controls that work it."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from pathing import Cell

from .arena import Arena
from .barricades import Site, barricade_site
from .driving import slide
from .events import Happening
from .kinds import PLAYER
from .swarm import Swarm
from .tank import Tank
from .units import FRAME, TILE, Point, ahead, bearing, tiles_between, turn_between, turned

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
    def __init__(self, arena: Arena, swarm: Swarm, enemies_near: Sequence[Tank]) -> None:
        super().__init__(arena, PLAYER, arena.mission.start)
        self.barricades = arena.mission.barricades
        self._swarm = swarm
        self._enemies_near = enemies_near
        self.follower = arena.navigator.follower(
            self.body, PLAYER.speed * TILE, priority=2, smooth=True, slow_on_cost=True
        )
        self._trail = deque([self.cell], maxlen=5)
        self._parked = True
        self._portals = {portal.cell: portal.to for portal in arena.mission.level.portals}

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
        is_calm = self.arena.time - self.hurt_at > _CALM_SECONDS
        if is_calm and self.arena.frame % _FRAMES_PER_MEND == 0:
            self.mend(1)

    def mend(self, points: int) -> None:
        self.armour = min(PLAYER.armour, self.armour + points)

    def hurt(self, damage: int) -> None:
        if self.armour and self.arena.time - self.hurt_at >= _GRACE_SECONDS:
            self.arena.report(Happening.PLAYER_HURT, self.point)
            super().hurt(damage)

    def next_barricade(self) -> Site | None:
        """Where a barricade would land, if there is one left and room for it."""
        if not self.barricades:
            return None
        return barricade_site(self, self._trail, self._parked, self._can_build_on)

    def targets(self) -> list[Point]:
        """Where the enemies within range are, nearest first."""
        here = self.point
        points = [enemy.point for enemy in self._enemies_near]
        points += [bug.point for bug in self._swarm.near]
        ranged = sorted((tiles_between(here, point), point) for point in points)
        return [point for distance, point in ranged if distance < PLAYER.reach]

    def _can_build_on(self, cell: Cell) -> bool:
        arena = self.arena
        return (
            arena.grid.is_open(cell)
            and cell not in arena.terrain.gate_cells
            and all(item.cell != cell for item in arena.items)
            and not any(tank.overlaps(cell) for tank in (self, *self._enemies_near))
        )

    def _drive(self, direction: Point) -> None:
        self.follower.stop()
        self.turn_hull(direction)
        start, grid = self.cell, self.arena.grid
        pace = PLAYER.speed * TILE * FRAME / max(grid.cost(start), 0.5) / math.hypot(*direction)
        self._shift((direction[0] * pace, direction[1] * pace))
        far_end = self._portals.get(self.cell)
        if far_end and self.cell != start and grid.is_open(far_end):
            self.body.position = self.arena.navigator.point_at(far_end)

    def _shift(self, move: Point) -> None:
        self.body.position = slide(self.arena.navigator, self.point, move, self.radius)

    def _bump_into_enemies(self) -> None:
        for enemy in self._enemies_near:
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
        if controls.fire and self.arena.time - self.fired_at >= PLAYER.reload:
            self.turret = wanted  # a tap must not be lost to a turret that is still turning
            self.fire()
        elif controls.aim or self.arena.time - self.fired_at > PLAYER.reload:
            self.turret = turned(self.turret, wanted, _TURRET_TURN * FRAME)

    def _assisted_aim(self) -> float:
        """The keys give only eight directions, so lean towards an enemy that is nearly ahead."""
        for target in self.targets():
            angle = bearing(self.point, target)
            nearly_ahead = abs(turn_between(self.hull, angle)) < _AIM_ASSIST
            if nearly_ahead and self.arena.in_sight(self.point, target):
                return angle
        return self.hull

    def _drop_barricade(self) -> None:
        arena, site = self.arena, self.next_barricade()
        if site is None:
            arena.report(Happening.REFUSED, self.point)
            return
        self.barricades -= 1
        for cell in site.cells:
            arena.terrain.barricade(cell)
            self._swarm.crush(cell)
            arena.report(Happening.BARRICADE, arena.navigator.point_at(cell))
