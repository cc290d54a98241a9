"""Colours and textures."""

from functools import cache
from typing import NamedTuple

import arcade
import numpy as np
from PIL import Image

from ..art.sheet import IMAGE_NAME, tile_box
from ..catalogue import LEVELS

Colour = tuple[int, int, int] | tuple[int, int, int, int]

WHITE = (244, 248, 252)
MUTED = (170, 182, 198)
GOLD = (255, 210, 62)
RED = (255, 92, 76)
GREEN = (93, 240, 160)
BLUE = (96, 190, 255)
NIGHT = (20, 24, 33)

KIND_COLOURS = {
    "player": BLUE,
    "hunter": RED,
    "guard": (255, 240, 170),
    "heavy": (40, 36, 44),
    "hovercraft": (208, 140, 255),
    "column": (60, 200, 120),
    "swarm": (255, 148, 38),
}


class TankLook(NamedTuple):
    hull: arcade.Texture
    hull_scale: float
    barrel: arcade.Texture
    barrel_scale: float


_TANK_SPRITES = {
    "player": ("tankBody_blue", 1.0, "tankBlue_barrel1", 0.95),
    "hunter": ("tankBody_red", 1.04, "tankRed_barrel1", 0.95),
    "guard": ("tankBody_sand", 1.0, "tankSand_barrel3", 1.0),
    "heavy": ("tankBody_bigRed", 1.66, "tankDark_barrel1", 1.8),
    "column": ("tankBody_green", 1.04, "tankGreen_barrel1", 0.8),
}


def faded(colour: Colour, alpha: float) -> tuple[int, int, int, int]:
    return colour[0], colour[1], colour[2], max(0, min(255, round(255 * alpha)))


@cache
def tileset() -> Image.Image:
    with Image.open(LEVELS / IMAGE_NAME) as image:
        picture: Image.Image = image.convert("RGBA")
    return picture


@cache
def tile(name: str) -> arcade.Texture:
    return arcade.Texture(tileset().crop(tile_box(name)))


@cache
def kenney(name: str) -> arcade.Texture:
    """One of the CC0 tank pictures that come with Arcade. They face down."""
    return arcade.load_texture(f":resources:images/topdown_tanks/{name}.png")


@cache
def tank_look(kind: str) -> TankLook:
    if kind not in _TANK_SPRITES:
        return TankLook(tile(kind), 1.0, kenney("tankDark_barrel2_outline"), 0.7)
    hull, hull_scale, barrel, barrel_scale = _TANK_SPRITES[kind]
    return TankLook(
        kenney(f"{hull}_outline"), hull_scale, kenney(f"{barrel}_outline"), barrel_scale
    )


@cache
def disc() -> arcade.Texture:
    return arcade.make_circle_texture(64, (255, 255, 255, 255))


@cache
def glow() -> arcade.Texture:
    image = Image.new("RGBA", (256, 256), "white")
    image.putalpha(Image.radial_gradient("L").point(lambda far: max(0, 255 - far * 3 // 2)))
    return arcade.Texture(image.resize((64, 64)))


@cache
def square() -> arcade.Texture:
    return arcade.Texture(Image.new("RGBA", (64, 64), "white"))


def average_colour(name: str) -> tuple[int, ...]:
    pixels = np.asarray(tileset().crop(tile_box(name))).reshape(-1, 4)
    return tuple(np.average(pixels[:, :3], 0, weights=pixels[:, 3]).astype(int))
