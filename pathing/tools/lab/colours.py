"""The map's colours. For colour-blind eyes, pairs are orange against blue, scales run from light
to dark (viridis), and marks that share the map differ in shape too."""

import math
import zlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pathing.tools.lab.sketch import Ground
from pathing.tools.picture import CHEAP_GROUND, DEAR_GROUND, GROUND, WALL, Colour

Pixels = NDArray[np.uint8]  # [y, x, 4], RGB already multiplied by alpha

INK: Colour = (20, 23, 30)
OPEN: Colour = (230, 159, 0)
CLOSED: Colour = (150, 160, 238)
TOUCHED: Colour = (255, 214, 10)
FAULT: Colour = (213, 94, 0)
NPC: Colour = (94, 60, 153)
DOOR: Colour = (140, 81, 10)
WAYPOINT: Colour = (240, 228, 66)
SERIES: tuple[Colour, ...] = (CLOSED, OPEN, (0, 114, 178), WAYPOINT, (150, 60, 0), (0, 158, 115))
VIRIDIS: tuple[Colour, ...] = (
    (253, 231, 37),
    (160, 218, 57),
    (74, 193, 109),
    (31, 161, 135),
    (39, 127, 142),
    (54, 92, 141),
)
TERRAIN: dict[str, Colour] = {
    "water": (150, 195, 226),
    "forest": (160, 194, 148),
    "grass": (200, 220, 172),
    "mud": (200, 172, 134),
    "sand": (236, 217, 160),
    "road": (205, 205, 208),
    "paving": (234, 222, 216),
    "bridge": (222, 208, 186),
    "brick": (198, 126, 106),
    "crate": (206, 160, 98),
    "tree": (96, 160, 96),
    "stone": (170, 172, 180),
    "ice": (214, 238, 246),
    "lava": (240, 130, 70),
    "door": GROUND,
}


def blend(first: Colour, second: Colour, share: float) -> Colour:
    red, green, blue = (round(a + (b - a) * share) for a, b in zip(first, second, strict=True))
    return red, green, blue


def ground_colour(ground: Ground) -> Colour:
    """Terrains with a well-known name look like it. Otherwise dearer is browner, and a name adds a
    tint."""
    name = (ground.terrain or "").lower()
    tint = SERIES[zlib.crc32(name.encode(errors="replace")) % len(SERIES)]
    if math.isinf(ground.cost):
        return blend(TERRAIN.get(name, tint), WALL, 0.5) if name else WALL
    by_cost = CHEAP_GROUND if ground.cost < 1 else blend(GROUND, DEAR_GROUND, 1 - ground.cost**-0.7)
    return TERRAIN.get(name) or blend(by_cost, tint, 0.15 if name else 0)


def scale_colour(share: float) -> Colour:
    """The colour at `share`, from 0 to 1, of the way up a scale."""
    place = share * (len(VIRIDIS) - 1)
    below = min(int(place), len(VIRIDIS) - 2)
    return blend(VIRIDIS[below], VIRIDIS[below + 1], place - below)


def colour_in(
    codes: NDArray[np.integer] | NDArray[np.bool_],
    palette: Sequence[Colour | None],
    opacity: float | Sequence[float] = 1.0,
) -> Pixels:
    """Give each tile the colour that its code picks; None is clear."""
    table = np.array([(*colour, 255) if colour else (0, 0, 0, 0) for colour in palette], float)
    packed = (table * np.reshape(opacity, (-1, 1))).round().astype(np.uint8).view(np.uint32)
    pixels: Pixels = packed.ravel().take(codes).view(np.uint8).reshape(*codes.shape, 4)
    return pixels
