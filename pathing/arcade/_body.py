"""A sprite's body: reading where it is, and putting it where the follower has walked to."""

from __future__ import annotations

import math

from arcade import Sprite

from pathing.arcade._footing import Footing
from pathing.arcade._projection import Point

# Degrees clockwise from up, as Arcade measures angles.
FACES = {"up": 0.0, "right": 90.0, "down": 180.0, "left": 270.0}

_MOST_SLACK = 0.4
_ENGINE_ROUNDING = 0.02  # PhysicsEngineSimple rounds positions to two decimals
_SECONDS_TO_JAM = 1.0


def slack_of(sprite: Sprite, footing: Footing) -> Point:
    """How far the sprite's hit box may stray from the middle of its tiles: see `Footing`."""
    scale_x, scale_y = sprite.scale
    points = [(x * scale_x, y * scale_y) for x, y in sprite.hit_box.points] or [(0, 0)]
    across, down = (
        footing.size / 2 - max(abs(x * per_x + y * per_y) for x, y in points)
        for per_x, per_y in (footing.projection.per_column, footing.projection.per_row)
    )
    return min(max(across, 0), _MOST_SLACK), min(max(down, 0), _MOST_SLACK)


def turn(sprite: Sprite, heading: Point, face: float, most: float) -> bool:
    """Turn by at most `most` degrees towards the heading. True once it is there."""
    wanted = math.degrees(math.atan2(*heading)) - face
    change = (wanted - sprite.angle + 180) % 360 - 180
    done = not abs(change) > most
    sprite.angle = (wanted if done else sprite.angle + math.copysign(most, change)) % 360
    return done


class Throttle:
    """Moves a sprite through `change_x` and `change_y`, and notices when an engine holds it."""

    def __init__(self, sprite: Sprite) -> None:
        self._sprite = sprite
        self._start: Point = sprite.position
        self._asked = 0.0
        self._held_for = 0.0

    @property
    def is_jammed(self) -> bool:
        return self._held_for >= _SECONDS_TO_JAM

    def has_reached(self, point: Point, seconds: float) -> bool:
        """Did the engine take the sprite to the point that was last asked for?"""
        position = self._sprite.position
        reached = math.dist(position, point) <= _ENGINE_ROUNDING
        held = not reached and math.dist(position, self._start) < self._asked / 10
        self._held_for = self._held_for + seconds if held else 0
        return reached

    def ask_for(self, point: Point) -> None:
        self._start = x, y = self._sprite.position
        distance = math.dist(point, self._start)
        if distance <= _ENGINE_ROUNDING / 2:
            self.release()
        else:
            self._sprite.velocity = point[0] - x, point[1] - y
            self._asked = distance

    def release(self) -> None:
        """Stop the sprite, but leave alone a velocity that the game gave it."""
        if self._asked:
            self._sprite.velocity = 0.0, 0.0
            self._asked = 0.0
