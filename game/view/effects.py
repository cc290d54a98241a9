"""Sparks, smoke, tracks and shake: things that are seen and change nothing."""

import math
from collections import deque
from dataclasses import dataclass
from random import Random
from typing import NamedTuple
from weakref import WeakKeyDictionary

import arcade

from ..rules.events import Event, Happening
from ..rules.tank import Tank
from ..rules.units import FRAME, TILE, Point, ahead
from . import looks
from .looks import Colour
from .stamps import Stamps

_MOST_PARTICLES = 500
_MOST_MARKS = 220
_DRAG = 0.9


class Burst(NamedTuple):
    """`speed` is in tiles a second; `size` and `end_size` are in tiles."""

    shape: str
    colour: Colour
    pieces: int
    speed: float
    seconds: float
    size: float
    end_size: float


def _explosion(scale: float) -> list[Burst]:
    return [
        Burst("disc", (58, 54, 58), round(7 * scale), 5 * scale, 0.9, 0.5, 0.9),
        Burst("glow", (255, 190, 90), 1, 0, 0.3, 3 * scale, 4.5 * scale),
        Burst("disc", (255, 120, 40), round(8 * scale), 5 * scale, 0.45, 0.9, 0.2),
        Burst("disc", (255, 226, 110), round(6 * scale), 3 * scale, 0.32, 0.7, 0.1),
        Burst("square", (50, 46, 44), 7, 11, 0.6, 0.16, 0.1),
    ]


def _sparkle(colour: Colour) -> list[Burst]:
    return [Burst("glow", colour, 1, 0, 0.4, 1, 4), Burst("square", colour, 16, 10, 0.7, 0.2, 0.05)]


_DUST = [Burst("disc", (226, 220, 204), 8, 5, 0.45, 0.25, 0.55)]
_BURSTS = {
    Happening.SHELL_BURST: [
        Burst("glow", (255, 214, 130), 1, 0, 0.16, 1.2, 2.2),
        Burst("disc", (255, 232, 150), 6, 6, 0.22, 0.2, 0.05),
    ],
    Happening.SHELL_BOUNCED: [Burst("square", looks.WHITE, 8, 12, 0.3, 0.14, 0.04)],
    Happening.BLOCK_BROKEN: [*_DUST, Burst("square", (150, 92, 52), 10, 8, 0.6, 0.24, 0.14)],
    Happening.BLAST: _explosion(2.2),
    Happening.TANK_DESTROYED: _explosion(1.2),
    Happening.BUG_SQUASHED: [Burst("disc", looks.KIND_COLOURS["swarm"], 3, 5, 0.35, 0.22, 0.06)],
    Happening.ENEMY_ARRIVED: [Burst("glow", looks.RED, 1, 0, 0.6, 3.5, 1), *_DUST],
    Happening.BARRICADE: _DUST,
    Happening.GATE_MOVED: _DUST,
    Happening.SWITCH: _sparkle(looks.GREEN),
    Happening.FLAG: _sparkle(looks.GOLD),
    Happening.PICKUP: _sparkle(looks.WHITE),
    Happening.WON: _sparkle(looks.GOLD) + _sparkle(looks.GREEN) + _sparkle(looks.BLUE),
}
_SHAKE = {Happening.BLAST: 13, Happening.TANK_DESTROYED: 6, Happening.PLAYER_HURT: 8}
_SCORCH_TILES = {Happening.BLAST: 4.0, Happening.TANK_DESTROYED: 2.2}
_SHAPES = {"disc": looks.disc, "glow": looks.glow, "square": looks.square}


@dataclass(slots=True)
class _Particle:
    burst: Burst
    point: Point
    angle: float
    speed: float
    age: float = 0.0


class _Mark(NamedTuple):
    texture: arcade.Texture
    point: Point
    scale: float | Point
    facing: float
    colour: Colour


class Effects:
    def __init__(self) -> None:
        self._dice = Random(0)
        self._particles: deque[_Particle] = deque(maxlen=_MOST_PARTICLES)
        self._marks: deque[_Mark] = deque(maxlen=_MOST_MARKS)
        self._last_track: WeakKeyDictionary[Tank, Point] = WeakKeyDictionary()
        self._shake = 0.0

    def show(self, event: Event, on_land: bool) -> None:
        for burst in _BURSTS.get(event.what, ()):
            self._emit(burst, event.point)
        self._shake = max(self._shake, _SHAKE.get(event.what, 0))
        if on_land and event.what in _SCORCH_TILES:
            scale = _SCORCH_TILES[event.what] * TILE / 64
            self._marks.append(_Mark(looks.glow(), event.point, scale, 0, (24, 20, 18, 170)))

    def trail(self, tank: Tank) -> None:
        """Leave tracks, or spray, behind a tank that has moved."""
        last = self._last_track.setdefault(tank, tank.point)
        if math.dist(last, tank.point) < TILE * 0.5:
            return
        self._last_track[tank] = tank.point
        if tank.kind.floats:
            spray = Burst("disc", (235, 246, 255, 150), 2, 1.2, 0.8, 0.4, 0.8)
            self._emit(spray, ahead(tank.point, tank.hull, -0.4))
        else:
            tracks, scale = looks.kenney("tracksSmall"), (tank.kind.size * 1.05, 0.5)
            self._marks.append(_Mark(tracks, tank.point, scale, tank.hull, (255, 255, 255, 220)))

    def update(self) -> None:
        self._shake *= 0.86
        for particle in self._particles:
            particle.age += FRAME / particle.burst.seconds
            particle.point = ahead(particle.point, particle.angle, particle.speed * FRAME)
            particle.speed *= _DRAG
        alive = (particle for particle in self._particles if particle.age < 1)
        self._particles = deque(alive, maxlen=_MOST_PARTICLES)

    def shake(self) -> Point:
        return ahead((0, 0), self._dice.uniform(0, math.tau), self._shake / TILE)

    def stamp_marks(self, stamps: Stamps) -> None:
        for rank, mark in enumerate(self._marks, _MOST_MARKS - len(self._marks)):
            colour = looks.faded(mark.colour, _alpha(mark.colour) * rank / _MOST_MARKS)
            stamps.put(mark.texture, mark.point, mark.scale, mark.facing, colour)

    def stamp_particles(self, stamps: Stamps) -> None:
        for particle in self._particles:
            burst, age = particle.burst, particle.age
            size = (burst.size + (burst.end_size - burst.size) * age) * TILE / 64
            colour = looks.faded(burst.colour, _alpha(burst.colour) * (1 - age * age))
            stamps.put(_SHAPES[burst.shape](), particle.point, size, particle.angle + age, colour)

    def _emit(self, burst: Burst, point: Point) -> None:
        for _ in range(burst.pieces):
            angle, share = self._dice.uniform(0, math.tau), self._dice.uniform(0.3, 1)
            self._particles.append(_Particle(burst, point, angle, burst.speed * share))


def _alpha(colour: Colour) -> float:
    return (*colour, 255)[3] / 255
