"""Matching the sprites of an `arcade.TileMap` with the walls in its file."""

from __future__ import annotations

import logging
import math
import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from arcade import BasicSprite, TileMap
from arcade.types import Point2List

from pathing.arcade._walls.watch import Footprint, Walls
from pathing.formats import LevelError
from pathing.formats._project import ProjectChoice
from pathing.formats._tiled.parts import (
    Box,
    DrawnLevel,
    Prototype,
    SpriteLayer,
    WallPart,
    read_as_drawn,
)

_SAME_PLACE = 0.01  # of the map's pixels


def read_tilemap(
    tile_map: TileMap,
    walls: str | Iterable[str] | None,
    moves: str | None,
    project: ProjectChoice = None,
) -> DrawnLevel:
    if not isinstance(tile_map, TileMap):
        raise TypeError(f"from_tilemap takes an arcade.TileMap, not {tile_map!r}")
    tiled = tile_map.tiled_map
    if tiled.orientation != "orthogonal":
        raise LevelError(
            f"{tiled.map_file}: Arcade draws {tiled.orientation} maps as squares. "
            "Use Navigator.from_level, and place the sprites with its point_at"
        )
    return read_as_drawn(Path(tiled.map_file), walls, moves, project)


def watch_wall_sprites(tile_map: TileMap, drawn: DrawnLevel, walls: Walls) -> None:
    """Hand each wall over to the sprite that shows it. Shapes have none, and stay for good."""
    walls.adopt(map(_footprint, drawn.shapes))
    walls.adopt(_footprint(part) for layer in drawn.layers for _, part in layer.walls)
    last_of_name = {layer.name: layer for layer in drawn.layers}
    handed_over = [layer for layer in drawn.layers if layer.name in tile_map.sprite_lists]
    for layer in handed_over:
        if layer is not last_of_name[layer.name]:
            _warn_of_lost_walls(layer, drawn)
        elif layer.walls or layer.is_all_wall:
            sprites = tile_map.sprite_lists[layer.name]
            layer_walls = _LayerWalls(layer, walls)
            layer_walls.find_homes(sprites, tile_map)
            walls.watch(sprites, layer_walls.footprint)
    # What is left of a wall whose sprite the game had already moved or taken away goes with this.
    walls.remove(_footprint(part) for layer in handed_over for _, part in layer.walls)


def _warn_of_lost_walls(layer: SpriteLayer, drawn: DrawnLevel) -> None:
    if layer.walls:
        logging.getLogger("pathing").warning(
            "%s: Arcade keeps only the last layer named %r, so %r has no sprites and no walls. "
            "Give each layer a name of its own",
            *(drawn.level.file, layer.name, layer.path),
        )


class _LayerWalls:
    """A wall's sprite blocks what the map says while it is at home, and elsewhere what it covers.

    It may never have been at home: `layer_options` can shift or scale a whole layer.
    """

    def __init__(self, layer: SpriteLayer, walls: Walls) -> None:
        self._layer, self._walls = layer, walls
        self._homes: dict[BasicSprite, tuple[Point2List, Footprint]] = {}
        self._is_wall = WallTest(layer)

    def find_homes(self, sprites: Iterable[BasicSprite], tile_map: TileMap) -> None:
        vacant = defaultdict(list)
        for wall in self._layer.walls:
            vacant[_pixel(wall[0])].append(wall)
        for sprite in sprites:
            box = _box_on_map(sprite, tile_map)
            here = vacant.get(_pixel(box), [])
            for index, (home, part) in enumerate(here):
                if math.dist(box, home) < _SAME_PLACE and self._is_wall(sprite):
                    self._homes[sprite] = sprite.hit_box.get_adjusted_points(), _footprint(part)
                    del here[index]
                    break

    def footprint(self, sprite: BasicSprite) -> Footprint:
        outline, at_home = self._homes.get(sprite, (None, Footprint()))
        if sprite.hit_box.get_adjusted_points() == outline:
            return at_home
        if outline is not None or self._is_wall(sprite):
            return self._walls.under_hit_box(sprite)
        return Footprint()


class WallTest:
    """Says whether the wall rules take a sprite of a layer, wherever it now is.

    A sprite knows its tile's number but not its tileset or object, so likeness decides.
    """

    def __init__(self, layer: SpriteLayer) -> None:
        self._layer = layer
        self._real_path = cache(os.path.realpath)
        self._by_tile: dict[int, list[Prototype]] = defaultdict(list)
        for prototype in layer.prototypes:
            self._by_tile[prototype.tile_id].append(prototype)
        self._verdicts = {(each.tile_id, each.is_wall) for each in layer.prototypes}

    def __call__(self, sprite: BasicSprite) -> bool:
        properties = getattr(sprite, "properties", {})
        tile_id = properties.get("tile_id", -1)
        if self._layer.is_all_wall or (tile_id, True) not in self._verdicts:
            return self._layer.is_all_wall
        if (tile_id, False) not in self._verdicts:
            return True
        image = self._real_path(sprite.texture.file_path or "")

        def rank(each: Prototype) -> tuple[bool, tuple[int, int], bool]:
            is_same_image = self._real_path(each.image) == image
            return is_same_image, _likeness(each.properties, properties), each.is_wall

        return max(self._by_tile[tile_id], key=rank).is_wall


def _likeness(ours: Mapping[str, Any], arcades: Mapping[str, Any]) -> tuple[int, int]:
    """Fewest properties that differ, then most that agree. Arcade has types of its own for some."""
    agreeing = sum(
        key in arcades
        and (arcades[key] == value or not isinstance(arcades[key], str | int | float))
        for key, value in ours.items()
    )
    return agreeing - len(ours), agreeing


def _footprint(part: WallPart) -> Footprint:
    return Footprint(part.cells, {(min(edge), max(edge)) for edge in part.edges})


def _box_on_map(sprite: BasicSprite, tile_map: TileMap) -> Box:
    (x, y), (left, bottom), scaling = sprite.position, tile_map.offset, tile_map.scaling
    top = tile_map.height * tile_map.tile_height
    width, height = sprite.width / scaling, sprite.height / scaling
    return (x - left) / scaling, top - (y - bottom) / scaling, width, height


def _pixel(box: Box) -> tuple[int, int]:
    # Off the half-way marks, where maps put things and rounding errors would decide.
    return round(box[0] + 0.1234), round(box[1] + 0.1234)
