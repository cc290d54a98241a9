"""Shells in flight, and the damage that they and exploding barrels do."""

from collections.abc import Collection
from itertools import product

from .arena import Arena, Shell
from .events import Happening
from .swarm import Swarm
from .tank import Tank
from .units import FRAME, Point, ahead, tiles_between

PLAYER_SHELL_SPEED = 17.0
_ENEMY_SHELL_SPEED = 9.0  # slow enough to dodge
_SHELL_RADIUS = 0.12
_SPLASH_RADIUS = 1.0
_PLOUGH_RADIUS = 0.6
_BUGS_TO_STOP_A_SHELL = 6
BLAST_RADIUS = 2.6
_BLAST_DAMAGE = 7
_BLAST_DAMAGE_TO_PLAYER = 2


class Gunfire:
    def __init__(self, arena: Arena, player: Tank, swarm: Swarm) -> None:
        self._arena = arena
        self._player = player
        self._swarm = swarm

    def update(self, enemies: Collection[Tank], near: Collection[Tank]) -> None:
        """Only the enemies that are `near` can be in the way of the player's shells."""
        arena = self._arena
        arena.shells = [shell for shell in arena.shells if self._fly(shell, near)]
        while arena.fuses and arena.fuses[0][0] <= arena.time:
            self._explode(arena.fuses.pop(0)[1], enemies)

    def _fly(self, shell: Shell, enemies: Collection[Tank]) -> bool:
        """Move a shell one frame on; False once it has burst."""
        arena = self._arena
        stride = (_ENEMY_SHELL_SPEED if shell.hostile else PLAYER_SHELL_SPEED) * FRAME
        before, shell.point = shell.point, ahead(shell.point, shell.angle, stride)
        shell.tiles_left -= stride
        cell = arena.navigator.cell_at(shell.point)
        if arena.terrain.stops_shells(cell):
            arena.strike(cell, shell.damage, shell.hostile)
        elif not self._hits_someone(shell, enemies) and shell.tiles_left > 0:
            return True
        arena.report(Happening.SHELL_BURST, before)
        if not shell.hostile:
            self._swarm.squash(before, _SPLASH_RADIUS)
        return False

    def _hits_someone(self, shell: Shell, enemies: Collection[Tank]) -> bool:
        for tank in [self._player] if shell.hostile else enemies:
            if tank.armour and tiles_between(shell.point, tank.point) < tank.radius + _SHELL_RADIUS:
                tank.take_shell(shell.damage)
                return True
        if not shell.hostile:  # it ploughs on, so herding bugs into a file pays
            shell.bugs_hit += self._swarm.squash(shell.point, _PLOUGH_RADIUS)
        return shell.bugs_hit >= _BUGS_TO_STOP_A_SHELL

    def _explode(self, point: Point, enemies: Collection[Tank]) -> None:
        arena = self._arena
        arena.report(Happening.BLAST, point)
        self._swarm.squash(point, BLAST_RADIUS + 0.5)
        for tank in (self._player, *enemies):
            if tank.armour and tiles_between(point, tank.point) < BLAST_RADIUS + tank.radius - 0.5:
                tank.hurt(_BLAST_DAMAGE_TO_PLAYER if tank is self._player else _BLAST_DAMAGE)
        x, y = arena.navigator.cell_at(point)
        for dx, dy in product(range(-2, 3), repeat=2):
            if dx * dx + dy * dy < BLAST_RADIUS**2:
                arena.strike((x + dx, y + dy), _BLAST_DAMAGE, by_enemy=False)
