"""Open ground that nobody can reach."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pathing.formats import Level, LevelObject
from pathing.formats._tiled.properties import Thing
from pathing.tools.check.ground import Ground
from pathing.tools.check.model import allows, entrances
from pathing.tools.check.network import Indexes, Mask, components, groups

_OVER_A_COUNTER = 2  # tiles


class Island(NamedTuple):
    """`objects` are the names of those on it that nobody can get at."""

    area: Indexes
    objects: list[str]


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

    def islands(self) -> Iterator[Island]:
        """Largest first."""
        left_over = self._plain.open & ~self._reached
        if not left_over.any():
            return
        # A nook that is merely too small for every NPC is no island; a room behind one is.
        cut_off = ~self._plain.reached_from(np.flatnonzero(self._reached))
        counts = cut_off | self._fits_someone
        things = [thing for thing in self._things() if self._level.has_tile(thing.cell)]
        standing: dict[int, list[LevelObject]] = defaultdict(list)
        numbers = self._plain.numbers([thing.cell for thing in things]).tolist()
        for number, thing in zip(numbers, things, strict=True):
            standing[number].append(thing)
        occupied = np.zeros_like(left_over)
        occupied[numbers] = True
        for tiles in self._pieces(left_over):
            on_it = [thing for tile in tiles[occupied[tiles]].tolist() for thing in standing[tile]]
            if counts[tiles].any() and not self._is_scenery(tiles, on_it):
                names = [each.name or each.kind for each in on_it if not self._is_at_hand(each)]
                if names or not allows(self._level, "empty-islands"):
                    yield Island(self._plain.cells(tiles), names)

    def _is_at_hand(self, thing: LevelObject) -> bool:
        """Does it extend onto reached ground? A script, such as a shop's, need only be near."""
        reached = self._reached.reshape(self._plain.height, self._plain.width)
        far = _OVER_A_COUNTER if _is_script(self._level, thing) else 0
        return any(
            reached[y, max(x - far, 0) : x + far + 1].any()
            or reached[max(y - far, 0) : y + far + 1, x].any()
            for x, y in thing.cells or [thing.cell]
        )

    def _is_scenery(self, tiles: Indexes, on_it: Sequence[LevelObject]) -> bool:
        level = self._level
        if not self._edge[tiles].any() or not all(_is_script(level, thing) for thing in on_it):
            return False
        # A start with no way out, beside a larger part of the map, is on the wrong side of a wall.
        is_lone_start = level.starts and not (level.npcs or level.warps or level.portals)
        is_shut_out = is_lone_start and self._edge[self._reached].any()
        return not (is_shut_out and len(tiles) > self._reached.sum())

    def _things(self) -> Iterator[LevelObject]:
        level = self._level
        yield from (thing for thing in level.objects if not thing.is_wall)
        for cell in level.waypoints:
            yield LevelObject(name="", kind="waypoint", cell=cell)
        for door in level.doors:
            yield from (LevelObject(name=door.name, kind="door", cell=cell) for cell in door.cells)
        for name, cells in entrances(level):
            if not self._reached[self._plain.numbers(cells)].any():
                yield from (LevelObject(name=name, kind="portal", cell=cell) for cell in cells)

    @cached_property
    def _edge(self) -> Mask:
        on_map = np.pad(self._level.tile_mask(), 1)
        inner = on_map[:-2, 1:-1] & on_map[2:, 1:-1] & on_map[1:-1, :-2] & on_map[1:-1, 2:]
        return np.asarray(~inner.ravel())

    def _pieces(self, mask: Mask) -> list[Indexes]:
        network, tiles = self._plain.network(within=mask), np.flatnonzero(mask)
        piece = components(network.count, network.edges)[network.nodes(tiles)]
        return sorted((tiles[places] for places in groups(piece)), key=len, reverse=True)


def _is_script(level: Level, thing: LevelObject) -> bool:
    """Games park events such as a map's music outside its walls. `text` rules tell their class."""
    rules = (rule for rule in level.project.objects if rule.text) if level.project else ()
    return any(rule.matches(Thing(node=rule.node, kind=thing.kind)) for rule in rules)
