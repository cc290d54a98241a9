"""Sprites that are placed afresh each frame, from a pool, and drawn in one batch."""

import math

import arcade

from ..rules.units import Point
from .looks import Colour


class Stamps:
    def __init__(self) -> None:
        self._sprites: arcade.SpriteList[arcade.Sprite] = arcade.SpriteList()
        self._used = 0
        self._shown = 0

    def put(
        self,
        texture: arcade.Texture,
        point: Point,
        scale: float | Point = 1.0,
        facing: float = -math.pi / 2,
        colour: Colour = (255, 255, 255),
    ) -> None:
        """Place a picture. `facing` turns one that is drawn facing down."""
        if self._used == len(self._sprites):
            self._sprites.append(arcade.Sprite(texture))
        sprite = self._sprites[self._used]
        self._used += 1
        sprite.texture = texture
        sprite.position = point
        sprite.scale = scale
        sprite.angle = -90 - math.degrees(facing)
        sprite.color = colour if len(colour) == 4 else (*colour, 255)
        sprite.visible = True

    def draw(self) -> None:
        """Draw what was put since the last call."""
        for index in range(self._used, self._shown):
            self._sprites[index].visible = False
        self._sprites.draw()
        self._shown, self._used = self._used, 0
