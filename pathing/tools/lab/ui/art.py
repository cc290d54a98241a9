"""A Tiled map's own art, drawn once by Arcade into a texture."""

from __future__ import annotations

import contextlib
import io
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import arcade
import numpy as np
from arcade.gl import Texture2D
from numpy.typing import NDArray
from pytiled_parser import Layer, LayerGroup, OrderedPair, Size, TiledMap, TileLayer

from pathing import Level
from pathing.tools.lab.sketch_file import is_tiled
from pathing.tools.lab.ui.art_file import parse_leniently
from pathing.tools.lab.ui.tiles import upload
from pathing.tools.picture import GROUND

NO_ART = "This level has no art of its own."
LARGEST_TEXTURE = 4096
MOST_SPRITES = 20_000
MOST_SLOTS = 256  # along one side, as a slot's column and row are a byte each


class NoArt(Exception):
    """The message says why the level is shown as plain tiles."""


class Art(NamedTuple):
    """`picture` is a lattice of squares, `slot` pixels wide. `stacks` gives each tile's square."""

    picture: Texture2D
    stacks: Texture2D
    slot: int


def load_art(ctx: arcade.ArcadeContext, level: Level) -> Art:
    if not is_tiled(level):
        raise NoArt(NO_ART)
    if level.layout.orientation != "orthogonal":
        raise NoArt("Arcade draws art on square tiles only, so this map is shown plain.")
    warnings = io.StringIO()
    try:
        with contextlib.redirect_stdout(warnings):
            return draw_art(ctx, level)
    except NoArt:
        raise
    except Exception as error:  # Arcade and its parser refuse many good maps, in many ways
        if isinstance(error, FileNotFoundError) or "can't find image" in warnings.getvalue():
            raise NoArt("An image of this map is missing, so it is shown plain.") from error
        raise NoArt("Arcade cannot draw this map's art, so it is shown plain.") from error


def draw_art(ctx: arcade.ArcadeContext, level: Level) -> Art:
    tiled = parse_leniently(level.file)
    if tiled.infinite:
        raise NoArt("Arcade cannot draw infinite maps, so this one is shown plain.")
    tiled.layers = list(visible_layers(tiled.layers))
    for number, layer in enumerate(tiled.layers):
        layer.name = str(number)  # Arcade refuses two layers of one name
    slots = share_stacks(tiled)
    tile_map = arcade.TileMap(
        tiled_map=tiled,
        hit_box_algorithm=arcade.hitbox.algo_bounding_box,
        texture_cache_manager=arcade.TextureCacheManager(),  # the images may have been edited
    )
    if not any(tile_map.sprite_lists.values()):
        raise NoArt(NO_ART)
    columns, rows = int(tiled.map_size.width), int(tiled.map_size.height)
    sharp = 2 ** math.ceil(math.log2(max(tiled.tile_size)))
    slot = min(sharp, 2 ** int(math.log2(LARGEST_TEXTURE / max(columns, rows))))
    picture = ctx.texture((columns * slot, rows * slot))
    target = ctx.framebuffer(color_attachments=[picture])
    extent = arcade.LBWH(0, 0, columns * tile_map.tile_width, rows * tile_map.tile_height)
    camera = arcade.Camera2D(position=(0, 0), projection=extent, render_target=target)
    with camera.activate():
        target.clear(color=(*(tiled.background_color or GROUND)[:3], 255))
        for layer in tiled.layers:
            if sprites := tile_map.sprite_lists.get(layer.name):
                sprites.move(layer.offset.x, -layer.offset.y)  # Arcade ignores layers' offsets
                sprites.draw(pixelated=slot >= sharp)
    picture.build_mipmaps()
    picture.filter = ctx.LINEAR_MIPMAP_NEAREST, ctx.NEAREST
    return Art(picture, upload(ctx, slots), slot)


def visible_layers(layers: Iterable[Layer], right: float = 0, down: float = 0) -> Iterator[Layer]:
    """Each takes on the offsets of its groups."""
    for layer in layers:
        layer.offset = OrderedPair(layer.offset.x + right, layer.offset.y + down)
        if layer.visible and isinstance(layer, LayerGroup):
            yield from visible_layers(layer.layers or (), *layer.offset)
        elif layer.visible:
            yield layer


def share_stacks(tiled: TiledMap) -> NDArray[np.uint8]:
    """Returns each tile's column and row in the map that is then drawn, [y, x, 2].

    A sprite for each tile of a large map would take Arcade minutes. Such a map is cut down to
    one of each distinct stack of tiles, and loses its offsets and its object and image layers.
    """
    columns, rows = int(tiled.map_size.width), int(tiled.map_size.height)
    layers = [layer for layer in tiled.layers if isinstance(layer, TileLayer)]
    gids = np.array([layer.data for layer in layers], np.int64).reshape(-1, rows * columns)
    numbers = np.arange(rows * columns)
    if np.count_nonzero(gids) > MOST_SPRITES or max(columns, rows) > MOST_SLOTS:
        numbers = np.zeros_like(numbers)
        firsts = numbers[:1]
        for layer_gids in gids:
            stacks = numbers << 32 | layer_gids
            _, firsts, numbers = np.unique(stacks, return_index=True, return_inverse=True)
        side = math.ceil(math.sqrt(len(firsts)))
        if side > MOST_SLOTS:
            raise NoArt("This map has too much different art to draw, so it is shown plain.")
        for layer, layer_gids in zip(layers, gids, strict=True):
            layer.data = np.resize(layer_gids[firsts], (side, side)).tolist()
            layer.offset = OrderedPair(0, 0)
        tiled.layers, tiled.map_size = list(layers), Size(side, side)
    row, column = np.divmod(numbers.reshape(rows, columns), int(tiled.map_size.width))
    return np.stack([column, row], axis=-1).astype(np.uint8)
