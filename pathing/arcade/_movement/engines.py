"""Followers that leave the moving to a physics engine."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import Any

import arcade
from arcade import Sprite

from pathing.arcade._projection import Point
from pathing.kernels.agents.steering import Terrain

_SECONDS_TO_JAM = 1.0


class Drive(ABC):
    """Asks an engine for each frame's move, and notices when the sprite is held back."""

    tolerance: float  # pixels by which the engine may miss
    has_collisions: bool  # whether other bodies may shove the sprite

    def __init__(self, sprite: Sprite) -> None:
        self._sprite = sprite
        self._start: Point = sprite.position
        self._asked = 0.0
        self._held_for = 0.0
        self._held_at = self._start
        self._seconds = 0.0

    @property
    def is_still(self) -> bool:
        """Has it asked for no move, or been refused one?"""
        return not self._asked or self._held_for > 0

    @property
    def is_jammed(self) -> bool:
        return self._held_for >= _SECONDS_TO_JAM

    def has_reached(self, point: Point) -> bool:
        """Did the engine take the sprite to the point that was last asked for?"""
        position, start = self._sprite.position, self._start
        reached = math.dist(position, point) <= self.tolerance
        if self._held_for:  # a body that presses on another trembles
            held = math.dist(position, self._held_at) < self._asked
        else:
            held = not reached and math.dist(position, start) < self._asked / 2
            self._held_at = position
        self._held_for = self._held_for + self._seconds if held else 0
        return reached

    def has_fallen_short(self) -> bool:
        """Did the engine make only a part of the move? If not, the game moved the sprite."""
        moved = math.dist(self._sprite.position, self._start)
        return self._asked > 0 and moved <= self._asked + self.tolerance

    def ask_for(self, point: Point, seconds: float, terrain: Terrain) -> None:
        self._start, self._seconds = self._sprite.position, seconds
        distance = math.dist(point, self._start)
        if distance <= self.tolerance / 2:
            self.release()
        else:
            self._asked = distance
            self._push(point, terrain)

    def release(self) -> None:
        """Stop the sprite, but leave alone a velocity that the game gave it."""
        if self._asked:
            self._asked = 0.0
            self.halt()

    def put(self, point: Point) -> None:
        self._sprite.position = point

    def turn(self) -> None:  # noqa: B027
        """Tell the engine the sprite's angle."""

    @abstractmethod
    def halt(self) -> None: ...

    @abstractmethod
    def _push(self, point: Point, terrain: Terrain) -> None: ...


class SimpleDrive(Drive):
    """For `PhysicsEngineSimple`, which reads `change_x` and `change_y`."""

    tolerance = 0.02  # it rounds positions to two decimals
    has_collisions = False

    def halt(self) -> None:
        self._sprite.velocity = 0.0, 0.0

    def _push(self, point: Point, terrain: Terrain) -> None:
        x, y = self._start
        # The engine moves along y first, which may hit a corner that the straight move clears.
        hits_corner = point[0] != x and terrain.slide(x, y, x, point[1]) != (x, point[1])
        is_cut_on_purpose = hits_corner and terrain.slide(x, y, point[0], y) != (point[0], y)
        self._sprite.velocity = (
            point[0] - x,
            0.0 if hits_corner and not is_cut_on_purpose else point[1] - y,
        )


class PymunkDrive(Drive):
    tolerance = 0.001
    has_collisions = True
    _SINKING = 0.5  # pixels that it may press into another body

    def __init__(self, sprite: Sprite, engine: arcade.PymunkPhysicsEngine) -> None:
        super().__init__(sprite)
        known = engine.sprites.get(sprite)
        if known is None or known.body is None:
            raise ValueError("add the sprite to the PymunkPhysicsEngine before making its follower")
        if known.body.body_type == engine.STATIC:
            raise ValueError("the sprite's body is STATIC, so the engine cannot move it")
        self._space = engine.space
        self._body = known.body

    def put(self, point: Point) -> None:
        super().put(point)
        self._body.position = point

    def turn(self) -> None:
        self._body.angle = -self._sprite.radians
        self._body.angular_velocity = 0

    def halt(self) -> None:
        self._body.velocity = 0, 0

    def _push(self, point: Point, terrain: Terrain) -> None:
        body = self._body
        # A step that is longer than the frame would overshoot.
        seconds = max(self._seconds, self._space.current_time_step)
        body.velocity = (point - body.position) / seconds if seconds else (0, 0)
        body.each_arbiter(self._yield_to)

    def _yield_to(self, arbiter: Any) -> None:
        """Pymunk moves a body before it resolves contacts, so a set velocity would bore in."""
        contact = arbiter.contact_point_set
        inwards = self._body.velocity.dot(contact.normal)
        is_sensor = any(shape.sensor for shape in arbiter.shapes)
        is_deep = any(point.distance < -self._SINKING for point in contact.points)
        if inwards > 0 and is_deep and not is_sensor:
            self._body.velocity -= contact.normal * inwards


def drive_for(sprite: Sprite, physics: object) -> Drive | None:
    has_pymunk = hasattr(arcade, "PymunkPhysicsEngine")  # Arcade 4 comes without it
    if has_pymunk and isinstance(physics, arcade.PymunkPhysicsEngine):
        return PymunkDrive(sprite, physics)
    return SimpleDrive(sprite) if physics else None
