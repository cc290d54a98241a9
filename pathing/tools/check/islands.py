"""Open ground that nobody can reach."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from pathing import Cell
from pathing.formats import Level
from pathing.tools.check.ground import Ground
from pathing.tools.check.network import Indexes, Mask, components, groups


class Coverage:
    """Gathers, one kind of walker at a time, the tiles that someone can get to."""

    def __init__(self, level: Level, plain: Ground) -> None:
        self._level, self._plain = level, plain
        self._reached = np.zeros_like(plain.open)
        self._fits_someone = np.zeros_like(plain.open)

    @property
    def is_empty(self) -> bool:
        return not self._reached.any()

    def add(self, ground: Ground, positions: Indexes) -> None:
        """Count all that this walker can reach from these positions."""
        self._reached |= ground.covered(ground.reached_from(positions))
        self._fits_someone |= ground.covered(ground.open)

    def add_largest(self) -> None:
        """Count the largest area, for want of anything that says where play takes place."""
        for tiles in self._pieces(self._plain.open)[:1]:
            self._reached[tiles] = True
        self._fits_someone |= self._plain.open

    def islands(self) -> list[Indexes]:
        """The tiles of each island, largest first."""
        left_over = self._plain.open & ~self._reached
        if not left_over.any():
            return []
        # A nook that is merely too small for every NPC is no island; a room behind one is.
        cut_off = ~self._plain.reached_from(np.flatnonzero(self._reached))
        counts = cut_off | self._fits_someone
        return [
            tiles
            for tiles in self._pieces(left_over)
            if counts[tiles].any() and not self._is_scenery(tiles)
        ]

    def _is_scenery(self, tiles: Indexes) -> bool:
        if not self._edge[tiles].any() or self._occupied[tiles].any():
            return False
        # A start with no way out, beside a larger part of the map, is on the wrong side of a wall.
        level = self._level
        is_lone_start = level.starts and not (level.npcs or level.warps or level.portals)
        is_shut_out = is_lone_start and self._edge[self._reached].any()
        return not (is_shut_out and len(tiles) > self._reached.sum())

    @cached_property
    def _edge(self) -> Mask:
        on_map = np.pad(self._level.tile_mask(), 1)
        inner = on_map[:-2, 1:-1] & on_map[2:, 1:-1] & on_map[1:-1, :-2] & on_map[1:-1, 2:]
        return np.asarray(~inner.ravel())

    @cached_property
    def _occupied(self) -> Mask:
        occupied = np.zeros_like(self._plain.open)
        cells = [cell for cell in _places_of_objects(self._level) if cell in self._plain.grid]
        occupied[self._plain.numbers(cells)] = True
        return occupied

    def _pieces(self, mask: Mask) -> list[Indexes]:
        network, tiles = self._plain.network(within=mask), np.flatnonzero(mask)
        piece = components(network.count, network.edges)[network.nodes(tiles)]
        return sorted((tiles[places] for places in groups(piece)), key=len, reverse=True)


def _places_of_objects(level: Level) -> Iterator[Cell]:
    yield from (thing.cell for thing in level.objects if not thing.is_wall)
    yield from level.waypoints
    yield from (portal.cell for portal in level.portals)
    yield from (cell for door in level.doors for cell in door.cells)
    yield from (cell for warp in level.warps for cell in warp.cells)
