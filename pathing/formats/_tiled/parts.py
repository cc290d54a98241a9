"""A map as Arcade draws it, with each wall traced to the tile or object that made it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pathing import Cell
from pathing.formats._files import read_text
from pathing.formats._level import Level
from pathing.formats._tiled.build import LevelBuilder
from pathing.formats._tiled.lattice import Footprint, Spots
from pathing.formats._tiled.model import Layer, MapObject


@dataclass(frozen=True)
class WallPart:
    """The cells that one object, or one tile of a tile layer, blocks, and the steps it closes.

    `index` is the object's place in its layer, and `tile` the tile's column and row in its own.
    """

    layer: str
    cells: tuple[Cell, ...]
    edges: tuple[tuple[Cell, Cell], ...]
    object_id: int | None = None
    index: int | None = None
    tile: Cell | None = None


@dataclass(frozen=True)
class DrawnLevel:
    """`wall_layers` are the names of the layers on which anything at all is a wall."""

    level: Level
    parts: tuple[WallPart, ...]
    wall_layers: frozenset[str]


def read_as_drawn(file: Path, walls: str | Iterable[str] | None, moves: str | None) -> DrawnLevel:
    """Like `load_level`, but without the offsets of layers, which Arcade ignores."""
    builder = LevelBuilder(file, read_text(file), walls, moves, use_offsets=False)
    level, layers = builder.build(), builder.tiled.layers
    in_doors = {cell for door in level.doors for cell in door.cells}

    def cells(spots: Spots) -> tuple[Cell, ...]:
        found = dict.fromkeys((x, y) for x, y in builder.lattice.cells(spots).tolist())
        return tuple(cell for cell in found if cell not in in_doors)

    def edges(steps: Spots) -> tuple[tuple[Cell, Cell], ...]:
        pairs = builder.lattice.steps(steps).tolist() if len(steps) else []
        return tuple(dict.fromkeys(((ax, ay), (bx, by)) for ax, ay, bx, by in pairs))

    parts = []
    for layer in layers:
        places = {thing: index for index, thing in enumerate(layer.objects)}
        for thing, wall in _object_walls(builder, layer).items():
            covered, crossed = cells(wall.covered), edges(wall.crossed)
            parts.append(WallPart(layer.name, covered, crossed, thing.id, places[thing]))
        for tile, wall in _tile_walls(builder, layer):
            parts.append(WallPart(layer.name, cells(wall.covered), edges(wall.crossed), tile=tile))
    whole = (layer.name for layer in layers if builder.painter.layer_paint(layer).is_wall)
    return DrawnLevel(level, tuple(parts), frozenset(whole))


def _object_walls(builder: LevelBuilder, layer: Layer) -> dict[MapObject, Footprint]:
    walls: dict[MapObject, Footprint] = {}
    for thing, (footprint, paint) in builder.painter.object_strokes(layer):
        if paint.is_wall:
            walls[thing] = footprint.joined(walls.get(thing))
    return walls


def _tile_walls(builder: LevelBuilder, layer: Layer) -> Iterator[tuple[Cell, Footprint]]:
    if layer.chunk is None:
        return
    patterns: dict[int, Footprint] = {}
    for gid, ((left, top), (right, bottom)), paint in builder.painter.tile_blocks(layer):
        if paint.is_wall:
            spots = np.mgrid[left : right + 1, top : bottom + 1].reshape(2, -1).T
            patterns[gid] = Footprint.of(spots)
    for gid, (footprint, paint) in builder.painter.tile_strokes(layer):
        if paint.is_wall:
            patterns[gid] = footprint.joined(patterns.get(gid))
    gids = layer.chunk.gids
    for row, column in np.argwhere(np.isin(gids, list(patterns))).tolist():
        tile = np.array([(layer.chunk.left + column, layer.chunk.top + row)])
        spot = builder.lattice.from_tiles(tile)[0]
        yield (column, row), patterns[int(gids[row, column])].moved(spot)
