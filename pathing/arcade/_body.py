"""A sprite's body: reading where it is, and putting it where the follower has walked to."""

from __future__ import annotations

import math

from arcade import Sprite
from arcade.hitbox import RotatableHitBox

from pathing.arcade._footing import Footing
from pathing.arcade._projection import Point

# Degrees clockwise from up, as Arcade measures angles.
FACES = {"up": 0.0, "right": 90.0, "down": 180.0, "left": 270.0}

_MOST_SLACK = 0.4
_ENGINE_ROUNDING = 0.02  # PhysicsEngineSimple rounds positions to two decimals
_CLEARANCE = 0.01  # pixels from a wall, so that no rounding makes a collision of it
_SECONDS_TO_JAM = 1.0


class _UprightHitBox(RotatableHitBox):
    """Stays as it is when its sprite turns."""

    @property
    def angle(self) -> float:
        return 0

    @angle.setter
    def angle(self, angle: float) -> None:
        pass


def slack_of(sprite: Sprite, footing: Footing, *, turns: bool) -> Point:
    """How far the sprite's hit box may stray from the middle of its tiles: see `Footing`."""
    across, down = _room(sprite, footing, turns and not isinstance(sprite.hit_box, _UprightHitBox))
    return min(max(across, 0), _MOST_SLACK), min(max(down, 0), _MOST_SLACK)


def keep_from_wedging(sprite: Sprite, footing: Footing) -> None:
    """Stop a hit box from turning if it has no room to in a corridor.

    An engine that finds a sprite wedged throws it to any free spot, be that beyond the wall.
    """
    if min(_room(sprite, footing, turns=True)) < 0:
        box = sprite.hit_box
        sprite.hit_box = _UprightHitBox(box.points, position=box.position, scale=box.scale)
        sprite.update_spatial_hash()


def _room(sprite: Sprite, footing: Footing, turns: bool) -> Point:
    """The tiles between the hit box, at any angle if it `turns`, and the edge of its own tiles."""
    centre_x, centre_y = sprite.position
    corners = [(x - centre_x, y - centre_y) for x, y in sprite.hit_box.get_adjusted_points()]

    def along(per_x: float, per_y: float) -> float:
        per_pixel = math.hypot(per_x, per_y)
        reaches = (
            math.hypot(x, y) * per_pixel if turns else abs(x * per_x + y * per_y)
            for x, y in corners
        )
        return footing.size / 2 - max(reaches, default=0) - _CLEARANCE * per_pixel

    return along(*footing.projection.per_column), along(*footing.projection.per_row)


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
