"""Matching the sprites of an `arcade.TileMap` with the walls that `load_level` finds in its file."""

from __future__ import annotations

from collections.abc import Iterable

from arcade import TileMap

from pathing.formats import Level, LevelError, load_level


def load_tilemap(tile_map: TileMap, walls: str | Iterable[str] | None, moves: str | None) -> Level:
    if not isinstance(tile_map, TileMap):
        raise TypeError(f"from_tilemap takes an arcade.TileMap, not {tile_map!r}")
    level = load_level(tile_map.tiled_map.map_file, walls, moves)
    if level.layout.orientation != "orthogonal":
        raise LevelError(
            f"{level.file.name}: Arcade draws {tile_map.tiled_map.orientation} maps as squares. "
            "Place the sprites yourself, and use Navigator.from_level"
        )
    return level
