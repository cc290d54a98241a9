"""A Tiled map as it was saved, with its templates, tilesets and groups resolved."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pathing.formats._tiled.documents import Node
from pathing.formats._tiled.properties import Thing

Pair = tuple[float, float]

FLIPPED_ACROSS = 1 << 31
FLIPPED_DOWN = 1 << 30
FLIPPED_DIAGONALLY = 1 << 29  # on hexes: turned by 60 degrees
TURNED_120 = 1 << 28
NUMBER_MASK = TURNED_120 - 1


@dataclass(kw_only=True, eq=False)
class Tileset:
    """`isometric_grid` is the tile size on which collision shapes were drawn, if isometric."""

    node: Node
    tile_size: Pair = (0, 0)
    offset: Pair = (0, 0)
    alignment: str = ""
    isometric_grid: Pair | None = None
    is_drawn_at_grid_size: bool = False
    keeps_aspect: bool = False
    tiles: dict[int, Tile] = field(default_factory=dict)

    def tile(self, number: int) -> Tile:
        """Tiles with nothing set on them are not listed in the file, so all share one."""
        return self.tiles.get(number) or self._plain_tile()

    def _plain_tile(self) -> Tile:
        if -1 not in self.tiles:
            self.tiles[-1] = Tile(node=self.node, tileset=self, size=self.tile_size)
        return self.tiles[-1]


@dataclass(kw_only=True, eq=False)
class Tile(Thing):
    tileset: Tileset
    size: Pair
    shapes: list[MapObject] = field(default_factory=list)


class TileNumbers:
    """The tilesets of a map or template, each under the first tile number it was given."""

    def __init__(self, tilesets: dict[int, Tileset]) -> None:
        self._tilesets = tilesets
        self._firsts = sorted(tilesets)

    def tile(self, gid: int, user: Node) -> Tile:
        number = gid & NUMBER_MASK
        index = bisect_right(self._firsts, number) - 1
        if index < 0:
            raise user.error(f"tile {number} is in none of the tilesets")
        first = self._firsts[index]
        return self._tilesets[first].tile(number - first)

    def local(self, gid: int) -> int:
        """A tile's number in its own tileset."""
        number = gid & NUMBER_MASK
        return number - self._firsts[bisect_right(self._firsts, number) - 1]


@dataclass(kw_only=True, eq=False)
class MapObject(Thing):
    """`form` is rectangle, ellipse, capsule, polygon, polyline, point, text or tile.

    One that a project's rule has `read_from` another may stand `at` a tile of Tiled's instead.
    `lacking` is, for each property that the rule could not fill in, the name that had no value.
    """

    id: int
    form: str
    position: Pair
    size: Pair
    rotation: float
    points: list[Pair]
    tile: Tile | None
    tile_number: int  # in its own tileset
    flips: int
    is_collision_shape: bool = False
    read_from: MapObject | None = None
    at: tuple[int, int] | None = None
    lacking: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Chunk:
    """Tile numbers with their flip flags, [y, x], and the tile at which they start."""

    left: int
    top: int
    gids: NDArray[np.uint32]


@dataclass(kw_only=True, eq=False)
class Layer(Thing):
    """A layer or a group. `offset` includes that of its `groups`, which run outermost first."""

    groups: tuple[Layer, ...]
    offset: Pair
    chunk: Chunk | None = None
    tiles: dict[int, Tile] = field(default_factory=dict)  # by each gid in the chunk
    objects: list[MapObject] = field(default_factory=list)

    @property
    def path(self) -> str:
        return "/".join(layer.name for layer in (*self.groups, self))


@dataclass(kw_only=True, eq=False)
class TiledMap(Thing):
    """`layers` run from the bottom up, with each group just before what it holds."""

    width: int
    height: int
    is_infinite: bool
    layers: list[Layer]
    numbers: TileNumbers
    sources: list[Path]
