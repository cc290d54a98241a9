"""Matching the sprites of an `arcade.TileMap` with the walls in its file."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from pathlib import Path

from arcade import BasicSprite, SpriteSequence, TileMap
from arcade.math import rotate_point
from pytiled_parser import Layer, LayerGroup, ObjectLayer, TileLayer, tiled_object

from pathing.arcade._projection import Point, Projection
from pathing.arcade._walls.watch import Footprint, Walls
from pathing.formats import LevelError
from pathing.formats._tiled.parts import DrawnLevel, WallPart, read_as_drawn


def read_tilemap(
    tile_map: TileMap, walls: str | Iterable[str] | None, moves: str | None
) -> DrawnLevel:
    if not isinstance(tile_map, TileMap):
        raise TypeError(f"from_tilemap takes an arcade.TileMap, not {tile_map!r}")
    tiled = tile_map.tiled_map
    if tiled.orientation != "orthogonal":
        raise LevelError(
            f"{tiled.map_file}: Arcade draws {tiled.orientation} maps as squares. "
            "Use Navigator.from_level, and place the sprites with its point_at"
        )
    return read_as_drawn(Path(tiled.map_file), walls, moves)


def watch_wall_sprites(
    tile_map: TileMap, drawn: DrawnLevel, walls: Walls, projection: Projection
) -> None:
    """Hand each wall over to the sprite that shows it. Shapes have none, and stay for good."""
    walls.adopt(map(_footprint, drawn.parts))
    handed_over: list[WallPart] = []
    for layer in _layers(tile_map.tiled_map.layers):
        sprites = tile_map.sprite_lists.get(layer.name)
        parts = [part for part in drawn.parts if part.layer == layer.name]
        is_all_wall = layer.name in drawn.wall_layers
        if sprites is None or not (parts or is_all_wall):
            continue
        places: list[tuple[Hashable, WallPart]]
        if isinstance(layer, TileLayer):
            places = [(part.tile, part) for part in parts if part.tile is not None]
            homes = _match(places, sprites, lambda sprite: _tile_of(sprite, projection))
        elif isinstance(layer, ObjectLayer):
            places = list(_object_places(tile_map, layer, parts))
            homes = _match(places, sprites, lambda sprite: _rounded(sprite.position))
        else:
            continue
        walls.watch(sprites, _LayerWalls(homes, is_all_wall, walls).footprint)
        handed_over += [part for _, part in places]
    # What is left of a wall whose sprite the game had already taken away goes with this.
    walls.remove(map(_footprint, handed_over))


class _LayerWalls:
    """A sprite blocks what the map says while it stays put, and what it covers once it moves."""

    def __init__(self, homes: dict[BasicSprite, WallPart], is_all_wall: bool, walls: Walls) -> None:
        self._homes = {
            sprite: (sprite.hit_box.get_adjusted_points(), _footprint(part))
            for sprite, part in homes.items()
        }
        self._is_all_wall = is_all_wall
        self._walls = walls

    def footprint(self, sprite: BasicSprite) -> Footprint:
        if sprite not in self._homes:
            return self._walls.under_hit_box(sprite) if self._is_all_wall else Footprint()
        outline, at_home = self._homes[sprite]
        has_stayed = sprite.hit_box.get_adjusted_points() == outline
        return at_home if has_stayed else self._walls.under_hit_box(sprite)


def _footprint(part: WallPart) -> Footprint:
    return Footprint(part.cells, {(min(edge), max(edge)) for edge in part.edges})


def _layers(layers: Iterable[Layer]) -> Iterator[Layer]:
    for layer in layers:
        if isinstance(layer, LayerGroup):
            yield from _layers(layer.layers or ())
        else:
            yield layer


def _match(
    places: Iterable[tuple[Hashable, WallPart]],
    sprites: SpriteSequence[BasicSprite],
    place_of: Callable[[BasicSprite], Hashable],
) -> dict[BasicSprite, WallPart]:
    """Sprites do not say what they were made from, so pair them up by where they stand."""
    waiting: dict[Hashable, list[WallPart]] = {}
    for place, part in places:
        waiting.setdefault(place, []).append(part)
    return {sprite: here.pop(0) for sprite in sprites if (here := waiting.get(place_of(sprite)))}


def _tile_of(sprite: BasicSprite, projection: Projection) -> Hashable:
    """Arcade puts the bottom left of a tile's picture on that of its cell."""
    (x, y), (width, height) = sprite.position, projection.tile_size
    return projection.cell_at((x + (width - sprite.width) / 2, y + (height - sprite.height) / 2))


def _object_places(
    tile_map: TileMap, layer: ObjectLayer, parts: list[WallPart]
) -> Iterator[tuple[Point, WallPart]]:
    """Where Arcade puts the sprite of each tile object that is a wall."""
    by_id = {part.object_id: part for part in parts}
    scaling, (left, bottom) = tile_map.scaling, tile_map.offset
    for thing in layer.tiled_objects:
        if isinstance(thing, tiled_object.Tile) and thing.id in by_id:
            x, y = rotate_point(thing.size[0] / 2, thing.size[1] / 2, 0, 0, thing.rotation or 0)
            x += thing.coordinates.x
            y += tile_map.height * tile_map.tile_height - thing.coordinates.y
            yield _rounded((left + x * scaling, bottom + y * scaling)), by_id[thing.id]


def _rounded(point: Point) -> Point:
    # Off the half-way marks, where maps put things and rounding errors would decide.
    return round(point[0] + 0.1234), round(point[1] + 0.1234)
