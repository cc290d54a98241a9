"""A map as Arcade draws it, with each wall traced to the tile or object that made it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from pathing.formats._files import read_text
from pathing.formats._level import Level
from pathing.formats._project import ProjectChoice
from pathing.formats._tiled.build import LevelBuilder
from pathing.formats._tiled.documents import Node
from pathing.formats._tiled.lattice import Footprint, Spots
from pathing.formats._tiled.model import Layer, MapObject, Tile, TiledMap
from pathing.formats._tiled.outlines import object_outline, tile_box
from pathing.grid import Cell

Box = tuple[float, float, float, float]  # the middle, width and height, in the map's pixels


@dataclass(frozen=True)
class Prototype:
    """What Arcade makes a sprite from: a tile of a tile layer, or a tile object."""

    tile_id: int
    image: Path
    properties: Mapping[str, Any]
    is_wall: bool


@dataclass(frozen=True)
class WallPart:
    """The cells that one object, or one tile of a tile layer, blocks, and the steps it closes."""

    cells: tuple[Cell, ...]
    edges: tuple[tuple[Cell, Cell], ...]


@dataclass(frozen=True)
class SpriteLayer:
    """A layer that Arcade makes a sprite list of. `walls` says where each wall's sprite starts."""

    name: str
    path: str
    is_all_wall: bool = False
    prototypes: list[Prototype] = field(default_factory=list)
    walls: list[tuple[Box, WallPart]] = field(default_factory=list)


@dataclass(frozen=True)
class DrawnLevel:
    """`shapes` are the walls that have no sprite. `layers` run from the bottom up."""

    level: Level
    shapes: tuple[WallPart, ...]
    layers: tuple[SpriteLayer, ...]


def read_as_drawn(
    file: Path, walls: str | Iterable[str] | None, moves: str | None, project: ProjectChoice = None
) -> DrawnLevel:
    """Like `load_level`, but with everything where Arcade puts it."""
    builder = LevelBuilder(
        file, read_text(file), walls, moves, project=project, adjust=_drop_what_arcade_ignores
    )
    level = builder.build()
    tracer = _Tracer(builder, level)
    read = {id(layer.node.data): layer for layer in builder.tiled.layers}
    layers = []
    for node in _leaves(builder.tiled.node):
        if (layer := read.get(id(node.data))) is None:  # an image
            layers.append(SpriteLayer(node.text("name"), node.text("name")))
        elif (traced := tracer.trace(layer)).prototypes or layer.chunk is not None:
            layers.append(traced)
    return DrawnLevel(level, tuple(tracer.shapes), tuple(layers))


def _drop_what_arcade_ignores(tiled: TiledMap) -> None:
    for layer in tiled.layers:
        layer.offset = 0, 0
        if layer.chunk is not None:
            layer.chunk = replace(layer.chunk, left=0, top=0)
        tiles = [*layer.tiles.values(), *(thing.tile for thing in layer.objects if thing.tile)]
        for tileset in {tile.tileset for tile in tiles}:
            tileset.offset, tileset.alignment = (0, 0), ""
            tileset.is_drawn_at_grid_size = tileset.keeps_aspect = False
            tileset.isometric_grid = None


def _leaves(parent: Node) -> Iterator[Node]:
    for node in parent.children("layers"):
        yield from _leaves(node) if node.text("type") == "group" else [node]


class _Tracer:
    def __init__(self, builder: LevelBuilder, level: Level) -> None:
        self._tiled, self._painter, self._lattice = builder.tiled, builder.painter, builder.lattice
        self._in_doors = {cell for door in level.doors for cell in door.cells}
        self.shapes: list[WallPart] = []

    def trace(self, layer: Layer) -> SpriteLayer:
        traced = SpriteLayer(layer.name, layer.path, self._painter.layer_paint(layer).is_wall)
        self._add_objects(layer, traced)
        self._add_tiles(layer, traced)
        return traced

    def _add_objects(self, layer: Layer, traced: SpriteLayer) -> None:
        walls: dict[MapObject, Footprint] = {}
        for thing, (footprint, paint) in self._painter.object_strokes(layer):
            if paint.is_wall:
                walls[thing] = footprint.joined(walls.get(thing))
        self.shapes += [self._part(wall) for thing, wall in walls.items() if thing.tile is None]
        distinct = {}
        for thing in layer.objects:
            if thing.tile is not None:
                prototype = _prototype(thing, thing.tile, thing.tile_number, thing in walls)
                distinct[repr(prototype)] = prototype
                if thing in walls:
                    x, y = object_outline(thing, self._lattice.layout).points.mean(axis=0).tolist()
                    traced.walls.append(((x, y, *thing.size), self._part(walls[thing])))
        traced.prototypes.extend(distinct.values())

    def _add_tiles(self, layer: Layer, traced: SpriteLayer) -> None:
        layout, patterns = self._lattice.layout, self._patterns(layer)
        for gid, tile in layer.tiles.items():
            prototype = _prototype(tile, tile, self._tiled.numbers.local(gid), gid in patterns)
            traced.prototypes.append(prototype)
            if layer.chunk is not None and gid in patterns:
                corners = tile_box(tile, gid, layout)
                (x, y), (width, height) = corners.mean(0).tolist(), np.ptp(corners, 0).tolist()
                for spot in np.argwhere(layer.chunk.gids == gid)[:, ::-1]:
                    right, down = spot.tolist()
                    box = x + right * layout.tile_width, y + down * layout.tile_height
                    part = self._part(patterns[gid].moved(spot))
                    traced.walls.append(((*box, width, height), part))

    def _patterns(self, layer: Layer) -> dict[int, Footprint]:
        """By gid, the wall that a tile makes if it lies on cell (0, 0)."""
        patterns: dict[int, Footprint] = {}
        for gid, ((left, top), (right, bottom)), paint in self._painter.tile_blocks(layer):
            if paint.is_wall:
                spots = np.mgrid[left : right + 1, top : bottom + 1].reshape(2, -1).T
                patterns[gid] = Footprint.of(spots)
        for gid, (footprint, paint) in self._painter.tile_strokes(layer):
            if paint.is_wall:
                patterns[gid] = footprint.joined(patterns.get(gid))
        return patterns

    def _part(self, wall: Footprint) -> WallPart:
        found = dict.fromkeys((x, y) for x, y in self._lattice.cells(wall.covered).tolist())
        cells = tuple(cell for cell in found if cell not in self._in_doors)
        return WallPart(cells, self._edges(wall.crossed))

    def _edges(self, steps: Spots) -> tuple[tuple[Cell, Cell], ...]:
        pairs = self._lattice.steps(steps).tolist() if len(steps) else []
        return tuple(dict.fromkeys(((ax, ay), (bx, by)) for ax, ay, bx, by in pairs))


def _prototype(source: Tile | MapObject, tile: Tile, number: int, is_wall: bool) -> Prototype:
    labels = {"class": source.kind, "name": source.name}
    properties = source.properties | {key: text for key, text in labels.items() if text}
    image = tile.node.text("image") or tile.tileset.node.text("image")
    return Prototype(number, tile.node.file.parent / image, properties, is_wall)
