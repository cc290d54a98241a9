"""What a map's visible layers show, and where, in the map's pixels."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from pathing.formats import Layout
from pathing.formats._tiled.documents import Node
from pathing.formats._tiled.model import Layer, MapObject, Tile, TiledMap
from pathing.formats._tiled.outlines import Points, shape_on_object, shape_on_tile
from pathing.tools.art.images import Images, parse_colour
from pathing.tools.shapes import Box

_UNIT_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)
_MOST_REPEATS = 256  # of an image layer along one axis


class Sprite(NamedTuple):
    """An image, and where its corners lie, clockwise from its own top left."""

    image: Image.Image
    corners: Points


class ArtLayer(NamedTuple):
    """In turn, sprite number `which[i]` is drawn, moved by `shifts[i]`.

    On a tile layer, `cells` says which of the lattice's cells each belongs to.
    """

    sprites: list[Sprite]
    which: NDArray[np.intp]
    shifts: Points
    cells: NDArray[np.intp] | None = None


class Scene:
    """Reads a model that nothing else uses, as it sets each tile's size to its image's."""

    def __init__(self, tiled: TiledMap, layout: Layout, box: Box) -> None:
        self.images = Images()
        self._tiled, self._layout, self._box = tiled, layout, box
        self._layers = {id(layer.node.data): layer for layer in tiled.layers}

    def layers(self) -> list[ArtLayer]:
        """From the bottom up."""
        found = self._within(self._tiled.node, np.zeros(2), np.ones(4))
        return [layer for layer in found if len(layer.which)]

    def _within(self, group: Node, offset: Points, tint: Points) -> Iterator[ArtLayer]:
        for node in filter(_is_visible, group.children("layers")):
            own_offset = offset + np.array([node.number("offsetx", 0), node.number("offsety", 0)])
            own_tint = tint * _tint(node)
            layer = self._layers.get(id(node.data))
            if layer is None:
                yield self._image_layer(node, own_offset, own_tint)
            elif layer.chunk is not None:
                yield self._tile_layer(layer, own_tint)
            elif layer.objects:
                yield self._object_layer(layer, own_tint)
            yield from self._within(node, own_offset, own_tint)

    def _image_layer(self, node: Node, offset: Points, tint: Points) -> ArtLayer:
        if not (image := self.images.of(node)):
            return _each_once([])
        places = []
        for axis, key in enumerate(("repeatx", "repeaty")):
            start, step = offset[axis], image.size[axis]
            low, high = self._box[axis], self._box[axis] + self._box[axis + 2]
            repeats = low - (low - start) % step + step * np.arange(_MOST_REPEATS)
            is_repeated = node.text(key).lower() in ("1", "true")
            places.append(repeats[repeats < high] if is_repeated else np.array([start]))
        shifts = np.stack(np.meshgrid(*places), axis=-1).reshape(-1, 2)
        sprite = Sprite(_tinted(image, tint), _UNIT_SQUARE * image.size)
        return ArtLayer([sprite], np.zeros(len(shifts), np.intp), shifts)

    def _tile_layer(self, layer: Layer, tint: Points) -> ArtLayer:
        assert layer.chunk is not None
        sprites = {}
        for gid, tile in sorted(layer.tiles.items()):
            if image := self.images.of_tile(tile, self._tiled.numbers.local(gid)):
                corners = shape_on_tile(_frame(tile, image), tile, gid, self._layout).points
                sprites[gid] = Sprite(_tinted(image, tint), corners + layer.offset)
        gids = np.array(list(sprites), np.uint32)
        rows, columns = np.nonzero(np.isin(layer.chunk.gids, gids))
        cells = np.column_stack([columns + layer.chunk.left, rows + layer.chunk.top])
        x, y = self._layout.centre((cells[:, 0].astype(float), cells[:, 1].astype(float)))
        is_square = self._layout.orientation == "orthogonal"
        order = self._tiled.node.text("renderorder") if is_square else ""
        in_turn = np.lexsort((-x if "left" in order else x, -y if "up" in order else y))
        which = np.searchsorted(gids, layer.chunk.gids[rows, columns])
        shifts = np.column_stack([x, y]) - self._layout.origin
        return ArtLayer(list(sprites.values()), which[in_turn], shifts[in_turn], cells[in_turn])

    def _object_layer(self, layer: Layer, tint: Points) -> ArtLayer:
        things = [thing for thing in layer.objects if _is_visible(thing.node)]
        if layer.node.text("draworder") != "index":
            is_projected = self._tiled.node.text("orientation") == "isometric"
            things.sort(key=lambda thing: thing.position[1] + is_projected * thing.position[0])
        sprites = []
        for thing in things:
            if thing.tile and (image := self.images.of_tile(thing.tile, thing.tile_number)):
                corners = shape_on_object(_frame(thing.tile, image), thing, self._layout).points
                image = _tinted(image, tint * _tint(thing.node))
                sprites.append(Sprite(image, corners + layer.offset))
        return _each_once(sprites)


def _each_once(sprites: list[Sprite]) -> ArtLayer:
    return ArtLayer(sprites, np.arange(len(sprites)), np.zeros((len(sprites), 2)))


def _frame(tile: Tile, image: Image.Image) -> MapObject:
    """The rim of a tile's picture as a collision shape, which the reader knows how to place."""
    tile.size, tile.tileset.isometric_grid = image.size, None
    return MapObject(
        node=tile.node,
        id=0,
        form="rectangle",
        position=(0, 0),
        size=image.size,
        rotation=0,
        points=[],
        tile=None,
        tile_number=0,
        flips=0,
    )


def _is_visible(node: Node) -> bool:
    return node.text("visible").lower() not in ("0", "false")


def _tint(node: Node) -> Points:
    """What red, green, blue and opacity are multiplied by."""
    tint: Points = np.array(parse_colour(node.text("tintcolor")) or (255,) * 4) / 255
    tint[3] *= min(max(node.number("opacity", 1), 0), 1)
    return tint


def _tinted(image: Image.Image, tint: Points) -> Image.Image:
    if (tint == 1).all():
        return image
    return image.point(np.outer(tint, np.arange(256)).round().astype(int).ravel().tolist())
