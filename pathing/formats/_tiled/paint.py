"""What each layer, tile and object does to the tiles under it."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from pathing.formats._files import fold
from pathing.formats._markup_rules import MarkupRule
from pathing.formats._tiled.lattice import Footprint, Lattice
from pathing.formats._tiled.model import Layer, MapObject
from pathing.formats._tiled.outlines import (
    Outline,
    object_outline,
    shape_on_object,
    shape_on_tile,
    tile_box,
)
from pathing.formats._tiled.properties import Thing
from pathing.formats._tiled.sides import shut_sides
from pathing.formats._tiled.walls import WallRules
from pathing.grid import Cell

MAX_TERRAINS = 255


class Paint(NamedTuple):
    """`terrain` counts from 1 in the painter's names, and 0 is none.

    `no_entry` and `no_exit` have a bit for each side that is shut, or are None to change nothing.
    """

    cost: float | None = None
    terrain: int = 0
    is_wall: bool = False
    no_entry: int | None = None
    no_exit: int | None = None


NO_PAINT = Paint()

Stroke = tuple[Footprint, Paint]
Block = tuple[Cell, Cell]  # the first and the last of a rectangle of spots


class Painter:
    """Tiles are described as they would lie on spot (0, 0), to be repeated where they are."""

    def __init__(
        self,
        lattice: Lattice,
        rules: WallRules,
        skip: Collection[MapObject],
        tile_rules: Sequence[MarkupRule],
        used: set[str],
    ) -> None:
        self._lattice = lattice
        self._layout = lattice.layout
        self._rules = rules
        self._skip = skip
        self._tile_rules = tile_rules
        self._used = used
        self._terrain_numbers: dict[str, int] = {}
        self.terrain_names: list[str] = []

    def layer_paint(self, layer: Layer) -> Paint:
        paint = NO_PAINT
        for each in (*layer.groups, layer):
            paint = self._paint_of(each, paint)
        return paint

    def is_wall(self, thing: MapObject, layer: Layer) -> bool:
        """Is the object itself a wall, as a point or a text never is?"""
        if thing in self._skip or thing.form in ("text", "point"):
            return False
        return any(map(self._rules.take, (thing, layer, *layer.groups)))

    def object_strokes(self, layer: Layer) -> Iterator[tuple[MapObject, Stroke]]:
        inherited = self.layer_paint(layer)
        for thing in layer.objects:
            if thing in self._skip or thing.form == "text":
                continue
            paint = self._paint_of(thing, inherited, layer)
            if paint != NO_PAINT:
                outline = object_outline(thing, self._layout).moved(layer.offset)
                yield thing, self._stroke(outline, paint)
            for shape in thing.tile.shapes if thing.tile else ():
                if (shape_paint := self._shape_paint(shape, paint)) != NO_PAINT:
                    outline = shape_on_object(shape, thing, self._layout).moved(layer.offset)
                    yield thing, self._stroke(outline, shape_paint)

    def tile_blocks(self, layer: Layer) -> Iterator[tuple[int, Block, Paint]]:
        """The paint of each whole tile, by gid."""
        inherited = self.layer_paint(layer)
        tiles = dict.fromkeys(layer.tiles.values())  # most gids share the one plain tile
        paints = {tile: self._paint_of(tile, inherited, layer) for tile in tiles}
        for gid, tile in layer.tiles.items():
            if (paint := paints[tile]) != NO_PAINT:
                yield gid, self._block_under(gid, layer), paint

    def tile_strokes(self, layer: Layer) -> Iterator[tuple[int, Stroke]]:
        """The paint of each tile's collision shapes, by gid."""
        inherited = self.layer_paint(layer)
        for gid, tile in layer.tiles.items():
            for shape in tile.shapes:
                paint = self._shape_paint(shape, self._paint_of(tile, inherited, layer))
                if paint != NO_PAINT:
                    outline = shape_on_tile(shape, tile, gid, self._layout).moved(layer.offset)
                    yield gid, self._stroke(outline, paint, is_pattern=True)

    def terrain_number(self, name: str, user: Thing) -> int:
        key = fold(name)
        if key not in self._terrain_numbers:
            if len(self.terrain_names) == MAX_TERRAINS:
                raise user.error(f"a map can have at most {MAX_TERRAINS} terrains")
            self.terrain_names.append(name)
            self._terrain_numbers[key] = len(self.terrain_names)
        return self._terrain_numbers[key]

    def _paint_of(self, thing: Thing, inherited: Paint, layer: Layer | None = None) -> Paint:
        is_wall, values = inherited.is_wall or self._rules.take(thing), self._by_rules(thing, layer)
        if values:
            thing = Thing(node=thing.node, properties=thing.settings | values)
        terrain = thing.terrain
        no_entry, no_exit = (
            shut_sides(thing, key, values[key]) if key in values else below
            for key, below in (("enter_from", inherited.no_entry), ("leave_to", inherited.no_exit))
        )
        return Paint(
            thing.cost() or inherited.cost,
            self.terrain_number(terrain, thing) if terrain else inherited.terrain,
            is_wall,
            no_entry,
            no_exit,
        )

    def _by_rules(self, thing: Thing, layer: Layer | None) -> dict[str, Any]:
        """What the project's [[tile]] rules set. For each key, the first rule to set it wins."""
        values: dict[str, Any] = {}
        for rule in self._tile_rules:
            # What is the same all over a layer is inherited from it.
            around = (layer, *layer.groups) if layer and rule.varies else ()
            if rule.matches(thing, *around):
                for reading in rule.read(thing, self._used):
                    values = reading.values | values
        return values

    def _shape_paint(self, shape: MapObject, tile: Paint) -> Paint:
        """What a tile's collision shape adds to the tile. As a wall it has the tile's terrain."""
        paint = self._paint_of(shape, NO_PAINT)
        if self._rules.take_shape(shape):
            return paint._replace(terrain=paint.terrain or tile.terrain, is_wall=True)
        return paint

    def _stroke(self, outline: Outline, paint: Paint, *, is_pattern: bool = False) -> Stroke:
        if outline.is_point:
            return Footprint(np.empty((0, 4), np.int64)), paint
        if not (outline.is_area or paint.is_wall):  # a road or a stream
            spots = self._lattice.under_line(outline.points, is_pattern=is_pattern)
            return Footprint.of(spots), paint
        footprint = self._lattice.footprint(outline, is_pattern=is_pattern)
        return footprint if paint.is_wall else Footprint(footprint.runs), paint

    def _block_under(self, gid: int, layer: Layer) -> Block:
        if self._layout.orientation != "orthogonal":  # a bigger picture is height, not ground
            x, y = self._layout.origin
            tile = self._layout.cell_at((x + layer.offset[0], y + layer.offset[1]))
            u, v = self._lattice.from_tiles(np.array([tile]))[0].tolist()
            return (u, v), (u, v)
        pixels = tile_box(layer.tiles[gid], gid, self._layout) + layer.offset
        box = self._lattice.from_pixels(pixels).round(9)
        first, last = np.floor(box[0]) + 1, np.floor(box[1])
        middle = np.floor(box.mean(axis=0) + 0.5)  # for a picture too small to cover a centre
        left, top, right, bottom = map(int, np.where(first <= last, [first, last], middle).flat)
        return (left, top), (right, bottom)
