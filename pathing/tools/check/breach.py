"""The fewest walls to remove so that a walker gets through.

This is a cheapest-path search in which a step costs the walls that it newly runs into. Open
ground is free, so each region of it is one node, and all nodes of one cost are expanded at once.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pathing import Cell, Grid, Walker
from pathing.tools.check.ground import Ground, cell_array, one_tile, step_bit
from pathing.tools.check.network import Indexes, Mask, distinct

# Ties go to walls already suggested, so that one hole serves everyone, and then to walls near
# the straight line. Both are far too small ever to add up to one wall.
_ANOTHER_WALL = 1e-6
_DETOUR = 1e-12

Edge = tuple[Cell, Cell]


@dataclass(frozen=True)
class Breach:
    """Walls to remove and closed steps to open, and positions that they lead through."""

    walls: tuple[Cell, ...]
    fences: tuple[Edge, ...]
    through: Indexes


class Breacher:
    """Finds breaches for one walker, `within` the cells that are tiles of the map."""

    def __init__(self, ground: Ground, within: Mask) -> None:
        self._ground, self._within = ground, within
        self._walls: Mask = np.isinf(ground.grid.costs_for(one_tile(ground.walker)))
        self._wall_sums = _running_sums(self._walls)
        self._closed = ground.grid.closed_edges
        self._found: dict[tuple[int, ...], Breach] = {}

        regions, positions = ground.regions, np.arange(len(ground.open))
        self._node = np.where(ground.open, regions.nodes(positions), regions.count + positions)
        self._first_wall_node = regions.count
        self._unfenced_steps = self._steps_without_walls(())
        # Only from its rim can a region be left.
        on_rim = np.zeros_like(ground.open)
        on_rim[ground.links[0]] = True
        for dx, dy in ground.directions:
            on_rim |= self._node != np.roll(self._node, -(dy * ground.width + dx))
        rim = np.flatnonzero(on_rim & ground.open)
        self._rim = rim[np.argsort(self._node[rim], kind="stable")]
        self._rim_starts = np.searchsorted(self._node[self._rim], np.arange(regions.count + 1))

    def between(self, start: Cell, goal: Cell, suggested: Collection[Cell] = ()) -> Breach:
        """The breach between two positions where the walker fits.

        Fences are opened only if no removal of walls would do.
        """
        ends = self._ground.numbers([start, goal])
        key = tuple(self._node[ends].tolist())
        if key not in self._found:
            others = self._walls.copy()
            x, y = cell_array(list(suggested)).T
            others[y, x] = False
            other_sums = _running_sums(others)
            steps = self._search(ends, other_sums, self._fenced_steps)
            if not steps.size:
                steps = self._search(ends, other_sums, self._unfenced_steps)
            self._found[key] = self._breach(steps)
        return self._found[key]

    @cached_property
    def _fenced_steps(self) -> NDArray[np.uint8]:
        return self._steps_without_walls(self._closed) if self._closed else self._unfenced_steps

    def _steps_without_walls(self, closed: Collection[Edge]) -> NDArray[np.uint8]:
        bare = Grid(self._within, self._ground.grid.moves)
        for a, b in closed:
            bare.close_edge(a, b, two_way=False)
        return bare.steps(Walker(size=self._ground.size)).ravel()

    @cached_property
    def _usable_links(self) -> tuple[Indexes, Mask]:
        """The links at whose ends the walker is on the map, and which end astride no fence."""
        ground = self._ground
        y, x = np.divmod(ground.links, ground.width)
        on_map = (x + ground.size <= ground.width) & (y + ground.size <= ground.height)
        links = ground.links.compress(on_map.all(axis=0), axis=1)
        clear = [not self._fences_under((x, y)) for x, y in ground.cells(links[1]).tolist()]
        return links, np.array(clear, bool)

    def _search(self, ends: Indexes, other_sums: Indexes, allowed: NDArray[np.uint8]) -> Indexes:
        """The steps of the cheapest way, as rows of (from, to); none if there is no way."""
        source, target = self._node[ends]
        score = np.full(self._first_wall_node + len(self._node), np.inf)
        entered_by = np.empty((len(score), 2), np.intp)
        score[source] = 0
        pending = np.array([source])
        while len(pending) and (lowest := score[pending].min()) < score[target]:
            due = score[pending] < np.floor(lowest) + 1
            here, there, fenced = self._moves(self._positions_of(pending[due]), allowed)
            offer = score[self._node[here]] + fenced
            promising = offer < score[self._node[there]]
            here, there, offer = here[promising], there[promising], offer[promising]
            offer += self._price(here, there, fenced[promising], ends, other_sums)
            nodes = self._node[there]
            better = offer < score[nodes]
            np.minimum.at(score, nodes, offer)
            best = np.flatnonzero(better & (offer == score[nodes]))
            entered_by[nodes[best]] = np.column_stack([here[best], there[best]])
            pending = distinct(np.append(pending[~due], nodes[best]))

        steps = []
        while target != source and np.isfinite(score[target]):
            steps.append(entered_by[target])
            target = self._node[steps[-1][0]]
        return np.array(steps[::-1], np.intp)

    def _positions_of(self, nodes: Indexes) -> Indexes:
        regions = nodes[nodes < self._first_wall_node]
        starts, stops = self._rim_starts[regions].tolist(), self._rim_starts[regions + 1].tolist()
        rims = [self._rim[start:stop] for start, stop in zip(starts, stops, strict=True)]
        return np.concatenate([nodes[len(regions) :] - self._first_wall_node, *rims])

    def _moves(
        self, positions: Indexes, allowed: NDArray[np.uint8]
    ) -> tuple[Indexes, Indexes, Mask]:
        """Every step and link from these positions, and whether a fence is in its way."""
        ground = self._ground
        bits = np.array([step_bit(*step) for step in ground.directions], np.uint8)
        strides = np.array([dy * ground.width + dx for dx, dy in ground.directions])
        which, way = np.nonzero(allowed[positions, None] & bits)
        here = positions[which]
        there, fenced = here + strides[way], self._fenced_steps[here] & bits[way] == 0
        links, clear = self._usable_links
        if not links.size:
            return here, there, fenced
        taken = np.isin(links[0], positions) & (clear | (allowed is self._unfenced_steps))
        starts, ends = links.compress(taken, axis=1)
        return np.append(here, starts), np.append(there, ends), np.append(fenced, ~clear[taken])

    def _price(
        self, here: Indexes, there: Indexes, fenced: Mask, ends: Indexes, other_sums: Indexes
    ) -> NDArray[np.float64]:
        """The walls that each step newly runs into, plus the tie-breaks."""
        size, width = self._ground.size, self._ground.width
        (old_y, old_x), (y, x) = np.divmod(here, width), np.divmod(there, width)

        def newly_covered(sums: Indexes) -> Indexes:
            covered = _sum_within(sums, x, y, x + size, y + size)
            if size == 1:
                return covered
            left, top = np.maximum(x, old_x), np.maximum(y, old_y)
            right = np.maximum(np.minimum(x, old_x) + size, left)
            bottom = np.maximum(np.minimum(y, old_y) + size, top)
            return covered - _sum_within(sums, left, top, right, bottom)

        distance = sum(np.hypot(x - end % width, y - end // width) for end in ends)
        walls = newly_covered(self._wall_sums)
        detour = _DETOUR * distance * (walls + fenced)
        return np.asarray(walls + detour + _ANOTHER_WALL * newly_covered(other_sums))

    def _breach(self, steps: Indexes) -> Breach:
        ground = self._ground
        tiles = ground.tiles_under(steps[:, 1]).ravel()
        walls = ground.cells(tiles[self._walls.ravel()[tiles]]).tolist()
        fences: list[Edge] = []
        if self._closed:
            links = ground.grid.links
            for ax, ay, bx, by in ground.cells(steps.ravel()).reshape(-1, 4).tolist():
                fences += self._fences_under((bx, by))
                if ((ax, ay), (bx, by)) not in links:
                    crossed = [
                        ((ax + dx, ay + dy), (bx + dx, by + dy))
                        for dy, dx in np.ndindex(ground.size, ground.size)
                    ]
                    fences += [edge for edge in crossed if edge in self._closed]
        once = {frozenset(edge): edge for edge in fences}
        return Breach(
            tuple(dict.fromkeys((x, y) for x, y in walls)), tuple(once.values()), steps[:, 1]
        )

    def _fences_under(self, position: Cell) -> list[Edge]:
        """The fences that the walker would stand astride."""
        size = self._ground.size
        body = {(position[0] + dx, position[1] + dy) for dy, dx in np.ndindex(size, size)}
        edges = [
            ((x, y), b) for x, y in sorted(body) for b in ((x + 1, y), (x, y + 1)) if b in body
        ]
        return [(a, b) for a, b in edges if (a, b) in self._closed and (b, a) in self._closed]


def _running_sums(mask: Mask) -> Indexes:
    """At [y, x], how many tiles of the mask lie above y and left of x."""
    return np.pad(mask.cumsum(axis=1).cumsum(axis=0), (1, 0))


def _sum_within(
    sums: Indexes, left: Indexes, top: Indexes, right: Indexes, bottom: Indexes
) -> Indexes:
    return np.asarray(sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left])
