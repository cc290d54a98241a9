"""Shells in flight, and the damage that they and exploding barrels do."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

from pathing import Cell

from .events import Happening
from .kinds import PLAYER
from .units import FRAME, Point, ahead, tiles_between

if TYPE_CHECKING:
    from .tank import Tank
    from .world import World

PLAYER_SHELL_SPEED = 17.0
_ENEMY_SHELL_SPEED = 9.0  # slow enough to dodge
_SHELL_RADIUS = 0.12
_SPLASH_RADIUS = 1.0
_PLOUGH_RADIUS = 0.6
_BUGS_TO_STOP_A_SHELL = 6
BLAST_RADIUS = 2.6
_BLAST_DAMAGE = 7
_BLAST_DAMAGE_TO_PLAYER = 2
_FUSE_SECONDS = 0.12


@dataclass
class Shell:
    point: Point
    angle: float
    tiles_left: float
    damage: int
    hostile: bool
    bugs_hit: int = 0


class Shells:
    def __init__(self, world: World) -> None:
        self.flying: list[Shell] = []
        self._world = world
        self._fuses: list[tuple[float, Point]] = []

    def launch(self, tank: Tank) -> None:
        kind, muzzle = tank.kind, ahead(tank.point, tank.turret, tank.radius / 2)
        self.flying.append(Shell(muzzle, tank.turret, kind.reach + 1, kind.damage, kind != PLAYER))

    def update(self) -> None:
        self.flying = [shell for shell in self.flying if self._fly(shell)]
        while self._fuses and self._fuses[0][0] <= self._world.time:
            self._explode(self._fuses.pop(0)[1])

    def strike(self, cell: Cell, hits: int, by_enemy: bool) -> None:
        """Damage whatever block is here. A barrel goes off a moment later, so chains ripple."""
        world = self._world
        broken = world.terrain.damage(cell, hits, by_enemy)
        if broken:
            world.report(Happening.BLOCK_BROKEN, world.navigator.point_at(cell))
        if broken == "barrel":
            self._fuses.append((world.time + _FUSE_SECONDS, world.navigator.point_at(cell)))

    def _fly(self, shell: Shell) -> bool:
        """Move a shell one frame on; False once it has burst."""
        world = self._world
        stride = (_ENEMY_SHELL_SPEED if shell.hostile else PLAYER_SHELL_SPEED) * FRAME
        before, shell.point = shell.point, ahead(shell.point, shell.angle, stride)
        shell.tiles_left -= stride
        cell = world.navigator.cell_at(shell.point)
        if world.terrain.stops_shells(cell):
            self.strike(cell, shell.damage, shell.hostile)
        elif not self._hits_someone(shell) and shell.tiles_left > 0:
            return True
        world.report(Happening.SHELL_BURST, before)
        if not shell.hostile:
            world.swarm.squash(before, _SPLASH_RADIUS)
        return False

    def _hits_someone(self, shell: Shell) -> bool:
        world = self._world
        for tank in [world.player] if shell.hostile else world.enemies_near:
            if tank.armour and tiles_between(shell.point, tank.point) < tank.radius + _SHELL_RADIUS:
                tank.hurt(shell.damage)
                return True
        if not shell.hostile:  # it ploughs on, so herding bugs into a file pays
            shell.bugs_hit += world.swarm.squash(shell.point, _PLOUGH_RADIUS)
        return shell.bugs_hit >= _BUGS_TO_STOP_A_SHELL

    def _explode(self, point: Point) -> None:
        world = self._world
        world.report(Happening.BLAST, point)
        world.swarm.squash(point, BLAST_RADIUS + 0.5)
        for tank in (world.player, *world.enemies):
            if tank.armour and tiles_between(point, tank.point) < BLAST_RADIUS + tank.radius - 0.5:
                tank.hurt(_BLAST_DAMAGE_TO_PLAYER if tank is world.player else _BLAST_DAMAGE)
        x, y = world.navigator.cell_at(point)
        for dx, dy in product(range(-2, 3), repeat=2):
            if dx * dx + dy * dy < BLAST_RADIUS**2:
                self.strike((x + dx, y + dy), _BLAST_DAMAGE, by_enemy=False)
