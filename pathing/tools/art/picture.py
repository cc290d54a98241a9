"""Drawing a map's layers into one picture."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from pathing.formats import Level, LevelError
from pathing.formats._files import quote, read_text
from pathing.formats._load import TILED_SUFFIXES
from pathing.formats._tiled.build import LevelBuilder
from pathing.formats._tiled.parse import SharedFiles
from pathing.tools.art.images import parse_colour
from pathing.tools.art.layers import ArtLayer, Scene, Sprite
from pathing.tools.picture import GROUND, Colour
from pathing.tools.shapes import Box, map_box

NO_ART = "This level has no art of its own."
LONGEST_SIDE = 4096
# Beyond either, a picture of the whole map would take long or be blurred.
MOST_SPRITES = 100_000
MOST_TILES_ACROSS = 256


class NoArt(Exception):
    """The message says why the level is shown as plain tiles."""


@dataclass(frozen=True, eq=False)
class Art:
    """`image` covers `box`, in the level's pixels. `missing` are the images left out of it.

    On a large map, `image` is instead a sheet with a square of `slot` pixels for each distinct
    stack of tiles, and `stacks` is [y, x, 2]: the column and row of each cell's square.
    """

    image: Image.Image
    box: Box
    background: Colour
    missing: tuple[str, ...]
    stacks: NDArray[np.intp] | None = None
    slot: int = 0

    def flattened(self) -> Image.Image:
        """`image` on the map's background."""
        backdrop = Image.new("RGBA", self.image.size, self.background)
        return Image.alpha_composite(backdrop, self.image).convert("RGB")

    def cell_colours(self) -> NDArray[np.uint8]:
        """For a large map, the mean colour of each cell, as [y, x, 3]."""
        assert self.stacks is not None
        means = np.asarray(self.flattened().reduce(self.slot))
        return np.asarray(means[self.stacks[..., 1], self.stacks[..., 0]])


def draw_art(level: Level, longest: int = LONGEST_SIDE, shared: SharedFiles | None = None) -> Art:
    """Reads the level's file again, and those of its tilesets that are not yet in `shared`.

    `longest` limits the picture's sides. Raises `NoArt`.
    """
    if level.file.suffix.lower() not in TILED_SUFFIXES:
        raise NoArt(NO_ART)
    box = map_box(level)
    try:
        text = read_text(level.file)
        builder = LevelBuilder(level.file, text, "none", None, project=False, world=shared)
        scene = Scene(builder.tiled, builder.lattice.layout, box)
        layers = scene.layers()
        colour = parse_colour(builder.tiled.node.text("backgroundcolor"))
    except LevelError as error:
        raise NoArt(f"The art cannot be read: {error}") from None
    missing = tuple(dict.fromkeys(scene.images.missing))
    background = colour[:3] if colour else GROUND
    is_large = (
        max(box[2] / level.layout.tile_width, box[3] / level.layout.tile_height) > MOST_TILES_ACROSS
        or sum(len(layer.which) for layer in layers) > MOST_SPRITES
    )
    if is_large and any(layer.cells is not None for layer in layers):
        sheet, stacks, slot = _stacks(level, layers, builder.lattice.first, longest)
        return Art(sheet, box, background, missing, stacks, slot)
    if layers:
        return Art(*_whole_map(level, layers, box, longest), background, missing)
    if missing:
        raise NoArt(f"The image {quote(missing[0])} is missing or damaged, so the map is plain.")
    raise NoArt(NO_ART)


def _whole_map(
    level: Level, layers: list[ArtLayer], box: Box, longest: int
) -> tuple[Image.Image, Box]:
    left, top, width, height = box
    if level.layout.orientation != "orthogonal":  # there a tall picture stands up from its tile
        tallest = max(np.ptp(each.corners[:, 1]) for layer in layers for each in layer.sprites)
        headroom = math.ceil(np.clip(tallest - level.layout.tile_height, 0, height))
        top, height = top - headroom, height + headroom
    # Whole pixels to a tile, if there is room for that, so that tiles do not blur into each other.
    scale, tile = min(longest / max(width, height), 1), level.layout.tile_width
    scale = math.floor(scale * tile) / tile or scale
    canvas = Image.new("RGBA", (math.ceil(width * scale), math.ceil(height * scale)))
    for layer in layers:
        stamps = [_stamp(sprite, scale, canvas.size) for sprite in layer.sprites]
        origins = np.array([sprite.corners.min(axis=0) for sprite in layer.sprites])
        places = np.floor((origins[layer.which] + layer.shifts - (left, top)) * scale + 0.501)
        is_opaque = [stamp.getchannel("A").getextrema() == (255, 255) for stamp in stamps]
        for which, (x, y) in zip(layer.which.tolist(), places.astype(int).tolist(), strict=True):
            stamp = stamps[which]
            if -stamp.width < x < canvas.width and -stamp.height < y < canvas.height:
                (canvas.paste if is_opaque[which] else canvas.alpha_composite)(stamp, (x, y))
    return canvas, (left, top, canvas.width / scale, canvas.height / scale)


def _stamp(sprite: Sprite, scale: float, room: tuple[int, int]) -> Image.Image:
    """The sprite, scaled, flipped and turned, in the box round its corners."""
    corners = (sprite.corners - sprite.corners.min(axis=0)) * scale
    size = np.ceil(corners.max(axis=0).round(6))
    # One that dwarfs the map is left out, as its pixels could take all memory.
    if size.min() < 1 or size.max() > 4 * max(*room, 256):
        return Image.new("RGBA", (1, 1))
    corners *= size / corners.max(axis=0)
    return _warped(sprite.image, corners, (int(size[0]), int(size[1])))


def _warped(image: Image.Image, corners: NDArray[np.float64], size: tuple[int, int]) -> Image.Image:
    sides = corners[[1, 3]] - corners[0]
    if abs(np.linalg.det(sides)) < 1e-9:
        return Image.new("RGBA", size)
    width, height = np.minimum(np.ceil(np.hypot(*sides.T).round(6)), image.size).astype(int)
    image = image.resize((int(width), int(height)), Image.Resampling.BOX)
    back = np.linalg.inv(sides / np.reshape(image.size, (2, 1)))
    matrix = np.vstack([back, -corners[0] @ back]).T
    return image.transform(size, Image.Transform.AFFINE, matrix.ravel().tolist())


def _stacks(
    level: Level, layers: list[ArtLayer], first: tuple[int, int], longest: int
) -> tuple[Image.Image, NDArray[np.intp], int]:
    """Only tile layers count, and of each tile only as much as would fit on its own cell."""
    layout, shape = level.layout, (level.grid.height, level.grid.width)
    numbers, grids = np.zeros(shape, np.intp), []
    for layer in layers:
        if layer.cells is not None:
            cells = layer.cells - first
            on_grid = ((cells >= 0) & (cells < shape[::-1])).all(axis=1)
            which = np.zeros(shape, np.int32)
            which[cells[on_grid, 1], cells[on_grid, 0]] = layer.which[on_grid] + 1
            grids.append((layer, which))
            _, firsts, numbers = np.unique(
                (numbers << 32 | which).ravel(), return_index=True, return_inverse=True
            )
            numbers = numbers.reshape(shape)
    side = math.ceil(math.sqrt(len(firsts)))
    tile = np.array([layout.tile_width, layout.tile_height])
    slot = 2 ** max(min(math.ceil(math.log2(tile.max())), int(math.log2(longest / side))), 0)
    sheet = Image.new("RGBA", (side * slot, side * slot))
    for layer, which in grids:
        squares = [np.zeros((slot, slot, 4), np.uint8)]
        for image, corners in layer.sprites:
            bottom_left = corners[:, 0].min(), corners[:, 1].max()
            placed = ((corners - bottom_left) / tile + (0, 1)) * slot
            squares.append(np.asarray(_warped(image, placed, (slot, slot))))
        pixels = np.array(squares)[np.resize(which.ravel()[firsts], (side, side))]
        sheet.alpha_composite(Image.fromarray(pixels.swapaxes(1, 2).reshape(*sheet.size, 4)))
    rows, columns = np.divmod(numbers, side)
    return sheet, np.stack([columns, rows], axis=-1), slot
