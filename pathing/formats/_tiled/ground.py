"""Painting a map's layers, from the bottom up, into costs, terrain, walls and fences."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pathing.formats._tiled.lattice import Footprint, Lattice, Spots
from pathing.formats._tiled.model import Chunk, Layer, MapObject
from pathing.formats._tiled.paint import Block, Paint, Painter
from pathing.formats._tiled.sides import forbidden_steps
from pathing.grid import WALL, Cell, Grid

Mask = NDArray[np.bool_]
Step = tuple[Cell, Cell]


class Ground:
    def __init__(self, lattice: Lattice, painter: Painter) -> None:
        self._lattice = lattice
        self._painter = painter
        shape = lattice.size[::-1]
        self._costs = np.ones(shape)
        self._terrain = np.zeros(shape, np.uint8)
        self._is_blocked = np.zeros(shape, bool)
        self._wall_terrain = np.zeros(shape, np.uint8)  # of walls that some walkers may cross
        self._no_entry = np.zeros(shape, np.uint8)
        self._no_exit = np.zeros(shape, np.uint8)
        self._fences: list[Spots] = []

    def add_layer(self, layer: Layer) -> None:
        if layer.chunk is not None:
            self._add_tiles(layer, layer.chunk)
        for _, (footprint, paint) in self._painter.object_strokes(layer):
            for spots in footprint.covered_in_batches():
                self._apply_at(spots, paint)
            self._fences.append(footprint.crossed)

    def add_door(self, door: MapObject, cells: Sequence[Cell]) -> None:
        """A door is a way through whatever wall it is drawn on."""
        x, y = np.array(cells).T
        self._is_blocked[y, x] = False
        self._wall_terrain[y, x] = 0
        ground = self._costs[y, x]
        self._costs[y, x] = door.cost() or np.where(np.isinf(ground), 1, ground)
        self._terrain[y, x] = self._painter.terrain_number(door.terrain or "door", door)

    def to_grid(self, moves: str, diagonal_cost: float) -> Grid:
        costs, terrain = self._costs, self._terrain
        is_crossable_wall = self._wall_terrain > 0
        costs[is_crossable_wall] = WALL
        terrain[is_crossable_wall] = self._wall_terrain[is_crossable_wall]
        names = enumerate(self._painter.terrain_names, start=1)
        masks = {name: mask for number, name in names if (mask := terrain == number).any()}
        (width, height), (left, top) = self._lattice.size, self._lattice.first
        y, x = np.ogrid[top : top + height, left : left + width]
        self._is_blocked |= np.logical_not(self._lattice.layout._covers(x, y))
        grid = Grid(costs, moves, diagonal_cost, terrain=masks, blocked=self._is_blocked)
        for a, b in self._steps(self._fences):
            grid.close_edge(a, b)
        for a, b in self._steps(self._one_way(moves)):
            grid.close_edge(a, b, two_way=False)
        return grid

    def closed_borders(self, moves: str) -> frozenset[Step]:
        """The steps onto the map and off it that a thin wall or a one-way tile forbids."""
        fences = self._steps(self._fences, ends_on_map=1)
        one_way = self._steps(self._one_way(moves), ends_on_map=1)
        return frozenset([*fences, *((b, a) for a, b in fences), *one_way])

    def _one_way(self, moves: str) -> list[Spots]:
        return list(forbidden_steps(self._no_entry, self._no_exit, self._lattice, moves))

    def _steps(self, batches: list[Spots], ends_on_map: int = 2) -> list[Step]:
        """Each once."""
        ends = self._lattice.steps(np.concatenate(batches), ends_on_map).tolist() if batches else []
        return list(dict.fromkeys(((ax, ay), (bx, by)) for ax, ay, bx, by in ends))

    def _apply(self, where: Any, paint: Paint) -> None:
        if paint.cost is not None:
            self._costs[where] = paint.cost
        if paint.no_entry is not None:
            self._no_entry[where] = paint.no_entry
        if paint.no_exit is not None:
            self._no_exit[where] = paint.no_exit
        if paint.is_wall and paint.terrain:
            self._wall_terrain[where] = paint.terrain
        elif paint.is_wall:
            self._is_blocked[where] = True
        elif paint.terrain:
            self._terrain[where] = paint.terrain

    def _apply_at(self, spots: Spots, paint: Paint) -> None:
        x, y = self._lattice.cells(spots).T
        self._apply((y, x), paint)

    def _add_tiles(self, layer: Layer, chunk: Chunk) -> None:
        alike: dict[tuple[Block, Paint], list[int]] = {}
        for gid, block, paint in self._painter.tile_blocks(layer):
            alike.setdefault((block, paint), []).append(gid)
        for (block, paint), gids in alike.items():
            self._repeat_block(block, chunk, np.isin(chunk.gids, gids), paint)
        for gid, (footprint, paint) in self._painter.tile_strokes(layer):
            self._repeat(footprint, self._spots_of(chunk, chunk.gids == gid), paint)

    def _repeat_block(self, block: Block, chunk: Chunk, placed: Mask, paint: Paint) -> None:
        if self._lattice.is_hex:
            self._apply_at(self._spots_of(chunk, placed) + block[0], paint)
            return
        (left, top), (right, bottom) = block
        x, y = chunk.left - self._lattice.first[0], chunk.top - self._lattice.first[1]
        width, height = self._lattice.size
        rows = _spread(placed, y + top, y + bottom, height)
        self._apply(_spread(rows.T, x + left, x + right, width).T, paint)

    def _repeat(self, footprint: Footprint, spots: Spots, paint: Paint) -> None:
        # Either loop gives the same result, so the shorter one is left to Python.
        few, many = sorted((footprint.covered, spots), key=len)
        for offset in few:
            self._apply_at(many + offset, paint)
        self._fences.append((np.hstack([spots, spots])[:, None] + footprint.crossed).reshape(-1, 4))

    def _spots_of(self, chunk: Chunk, placed: Mask) -> Spots:
        tiles = np.argwhere(placed)[:, ::-1] + np.array([chunk.left, chunk.top])
        return self._lattice.from_tiles(tiles)


def _spread(placed: Mask, first: int, last: int, length: int) -> Mask:
    """`length` rows, in which each row i of `placed` is laid over rows i + first to i + last."""
    spread = np.zeros_like(placed, shape=(length, placed.shape[1]))
    for shift in range(max(first, 1 - len(placed)), min(last, length - 1) + 1):
        start, stop = max(shift, 0), min(shift + len(placed), length)
        spread[start:stop] |= placed[start - shift : stop - shift]
    return spread
