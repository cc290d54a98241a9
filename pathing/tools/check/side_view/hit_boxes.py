"""The hit boxes that Arcade gives a map's tiles and objects, in the map's pixels."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PIL import Image

from pathing._platforms import Outline, Point
from pathing.formats import Layout
from pathing.formats._rules import SHAPES, Rule
from pathing.formats._tiled.model import Layer, MapObject, Tile, TiledMap
from pathing.formats._tiled.outlines import Points, object_outline, shape_on_object, shape_on_tile
from pathing.formats._tiled.properties import Thing
from pathing.tools.art.images import Images

_HALF_A_LINE = 0.5  # pixels: lines and points are given a thickness


class HitBox(NamedTuple):
    """Convex `outlines` round a `position`. `thing` is None for a tile of a tile layer."""

    outlines: tuple[Outline, ...]
    position: Point
    layer: Layer
    thing: MapObject | None


class HitBoxes:
    """Reads a model that nothing else uses, as it sets each tile's size to its image's."""

    def __init__(self, tiled: TiledMap, layout: Layout) -> None:
        self.images = Images()
        self._tiled, self._layout = tiled, layout
        self._shapes: dict[tuple[Tile, int], MapObject] = {}

    def taken_by(self, rules: list[Rule]) -> Iterator[HitBox]:
        def takes(thing: Thing, tile: Tile | None) -> bool:
            shapes = tile.shapes if tile else []
            is_taken = any(rule.takes(each) for rule in rules for each in (thing, *shapes))
            return is_taken or bool(shapes and SHAPES in rules)

        for layer in self._tiled.layers:
            is_whole = any(takes(each, None) for each in (layer, *layer.groups))
            for gid, tile in layer.tiles.items():
                if is_whole or takes(tile, tile):
                    yield from self._of_tiles(layer, gid)
            for thing in layer.objects:
                if thing.form != "text" and (is_whole or takes(thing, thing.tile)):
                    yield self.of_object(thing, layer)

    def of_object(self, thing: MapObject, layer: Layer) -> HitBox:
        if thing.tile is not None:
            shape = self._shape(thing.tile, thing.tile_number)
            parts = [shape_on_object(shape, thing, self._layout).points]
        else:
            outline = object_outline(thing, self._layout)
            parts = [outline.points]
            if not outline.is_area:
                parts = list(_thick_lines(outline.points))
            elif thing.form == "polygon":
                parts = list(_trapezoids(outline.points)) or list(_thick_lines(outline.points))
            elif len(outline.points) > 16:  # a curve
                parts = [outline.points[:: len(outline.points) // 16]]
        return _centred([part + layer.offset for part in parts], layer, thing)

    def _of_tiles(self, layer: Layer, gid: int) -> Iterator[HitBox]:
        assert layer.chunk is not None
        layout, tile = self._layout, layer.tiles[gid]
        shape = self._shape(tile, self._tiled.numbers.local(gid))
        points = shape_on_tile(shape, tile, gid, layout).points + layer.offset
        first = _centred([points], layer, None)
        x, y = first.position
        for row, column in np.argwhere(layer.chunk.gids == gid).tolist():
            across = (column + layer.chunk.left) * layout.tile_width
            down = (row + layer.chunk.top) * layout.tile_height
            yield first._replace(position=(x + across, y + down))

    def _shape(self, tile: Tile, number: int) -> MapObject:
        """Arcade takes a tile's last collision shape, or else trims its picture."""
        if (tile, number) not in self._shapes:
            image = self.images.of_tile(tile, number)
            tile_size = self._layout.tile_width, self._layout.tile_height
            tile.size = image.size if image else tile.size if all(tile.size) else tile_size
            drawn = [shape for shape in tile.shapes if shape.points[2:] or all(shape.size)]
            self._shapes[tile, number] = (
                _as_arcade_reads(drawn[-1]) if drawn else _polygon(tile, _trimmed(image, tile.size))
            )
        return self._shapes[tile, number]


def _as_arcade_reads(shape: MapObject) -> MapObject:
    shape = replace(shape, rotation=0)
    if shape.form != "ellipse":
        return shape
    (width, height), angles = shape.size, [step * math.pi / 4 for step in range(8)]
    points = [(width / 2 * (1 + math.cos(a)), height / 2 * (1 + math.sin(a))) for a in angles]
    return replace(shape, form="polygon", points=points)


def _polygon(tile: Tile, points: list[Point]) -> MapObject:
    return MapObject(
        node=tile.node,
        id=0,
        form="polygon",
        position=(0, 0),
        size=(0, 0),
        rotation=0,
        points=points,
        tile=None,
        tile_number=0,
        flips=0,
    )


def _trimmed(image: Image.Image | None, size: Point) -> list[Point]:
    """Arcade's simple hit box: the box round what is opaque, with its empty corners cut off."""
    ys, xs = np.nonzero(np.asarray(image.getchannel("A") if image else [[0]]))
    if not len(xs):
        return [(0, 0), (size[0], 0), size, (0, size[1])]
    left, top, right, bottom = int(xs.min()), int(ys.min()), int(xs.max()) + 1, int(ys.max()) + 1
    top_left, top_right, bottom_left, bottom_right = (
        int((across + down).min())
        for down in (ys - top, bottom - 1 - ys)
        for across in (xs - left, right - 1 - xs)
    )
    corners: list[Point] = [
        *((left, top + top_left), (left + top_left, top)),
        *((right - top_right, top), (right, top + top_right)),
        *((right, bottom - bottom_right), (right - bottom_right, bottom)),
        *((left + bottom_left, bottom), (left, bottom - bottom_left)),
    ]
    return list(dict.fromkeys(corners))


def _trapezoids(points: Points) -> Iterator[Points]:
    """A polygon cut into convex pieces by an upright line through each corner."""
    starts, ends = points, np.roll(points, -1, axis=0)
    lefts, rights = np.minimum(starts, ends)[:, 0], np.maximum(starts, ends)[:, 0]
    for left, right in pairwise(np.unique(points[:, 0]).tolist()):
        crossing = (lefts <= left) & (rights >= right)
        (x, y), (run, rise) = starts[crossing].T, (ends - starts)[crossing].T
        heights = np.column_stack([y + rise * (side - x) / run for side in (left, right)])
        for upper, lower in heights[np.argsort(heights.sum(axis=1))].reshape(-1, 2, 2):
            yield np.column_stack([[left, right, right, left], [*upper, *lower[::-1]]])


def _thick_lines(points: Points) -> Iterator[Points]:
    for start, end in list(pairwise(points)) or [(points[0], points[0])]:
        length = math.dist(start, end)
        along = _HALF_A_LINE * ((end - start) / length if length else np.array([1, 0]))
        aside = along[::-1] * (1, -1)
        start, end = start - along, end + along
        yield np.array([start + aside, end + aside, end - aside, start - aside])


def _centred(parts: list[Points], layer: Layer, thing: MapObject | None) -> HitBox:
    points = np.concatenate(parts)
    x, y = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
    outlines = (tuple(map(tuple, (part - (x, y)).round(9).tolist())) for part in parts)
    return HitBox(tuple(outlines), (x, y), layer, thing)
