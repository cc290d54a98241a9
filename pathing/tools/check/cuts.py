"""Which tiles and doors a route cannot do without.

Trying a wall on each tile of each route would take a search a tile. Instead:

1. A tile with an unbroken way round its rim is no chokepoint. That leaves few suspects.
2. One pass over the map makes a network that keeps apart the suspects of all routes.
3. Each route's suspects are judged in one sweep over that network, from start to goal.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from pathing import Cell
from pathing.formats import Door
from pathing.tools.check.ground import NONE, Ground
from pathing.tools.check.network import Indexes, Mask, Network, components, distinct

_DOORSTEP = 2  # steps: a doorway, and the tile in front of it


@dataclass(frozen=True)
class Cuts:
    """What one route depends on.

    Each corridor is an unbroken stretch of chokepoint tiles, in walking order; doorsteps are
    left out. Closing any of `doors` would cut the route. `crossed` are all that it goes through.
    """

    corridors: list[Indexes]
    doors: list[int]
    crossed: list[int]


def door_positions(ground: Ground, door: Door) -> Indexes:
    """The positions that shutting this door rules out."""
    return distinct(ground.positions_over(ground.numbers(door.cells)))


def find_cuts(
    ground: Ground, paths: Sequence[Sequence[Cell]], doors: Sequence[Door]
) -> Iterator[Cuts]:
    """The cuts of each path in turn. Doors are given back by their place in `doors`."""
    rims = _Rims(ground)
    lines = [ground.line(path) for path in paths]
    suspects = [rims.suspects(line) for line in lines]
    doorways = [door_positions(ground, door) for door in doors]
    in_doorways = np.concatenate([NONE, *doorways])
    door_at = np.repeat(np.arange(len(doors)), [len(doorway) for doorway in doorways])
    over_suspects = ground.positions_over(distinct(np.concatenate([NONE, *suspects])))
    network = ground.network(keep=np.append(over_suspects, in_doorways))

    for line, tiles in zip(lines, suspects, strict=True):
        crossed = distinct(door_at[np.isin(in_doorways, line)]).tolist() if doors else []
        cut_doors = [
            door for door in crossed if _cutting(network, line, doorways[door][None, :])[0]
        ]
        if len(tiles):
            tiles = tiles[_cutting(network, line, ground.positions_over(tiles))]
        corridors = _corridors(ground, line, tiles)
        corridors = [each for each in corridors if not _is_doorstep(ground, line, each)]
        yield Cuts(corridors, cut_doors, crossed)


class _Rims:
    """Looks at the ring of positions round those that a wall on a tile would rule out."""

    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        size = ground.size

        def padded(mask: Mask) -> Mask:
            return np.pad(mask.reshape(ground.height, ground.width), (size, 1)).ravel()

        self.open = padded(ground.open)
        self.across = padded(np.logical_and(*ground.ways(1, 0)))
        self.down = padded(np.logical_and(*ground.ways(0, 1)))
        self.stride = ground.width + size + 1
        # In the padded arrays the ring's top left corner has the tile's own x and y.
        side, far = np.arange(size + 1), size + 1
        self.across_at = np.concatenate([side, side + far * self.stride])
        self.down_at = np.concatenate([side * self.stride, side * self.stride + far])
        self.ring_at = distinct(np.concatenate([self.across_at, self.across_at + 1, self.down_at]))
        self.link_ends = np.zeros_like(ground.open)
        self.link_ends[ground.links.ravel()] = True

    def suspects(self, line: Indexes) -> Indexes:
        """The tiles under a path, its ends aside, that the walker cannot simply walk round."""
        ground = self.ground
        tiles = distinct(ground.tiles_under(line))
        y, x = np.divmod(tiles, ground.width)
        corner = y * self.stride + x
        arcs = (
            self.open[self.ring_at[:, None] + corner].sum(axis=0)
            - self.across[self.across_at[:, None] + corner].sum(axis=0)
            - self.down[self.down_at[:, None] + corner].sum(axis=0)
        )
        suspect = arcs > 1
        suspect[np.searchsorted(tiles, ground.tiles_under(line[self.link_ends[line]]))] = True
        suspect[np.searchsorted(tiles, ground.tiles_under(line[[0, -1]]))] = False
        return tiles.compress(suspect)


def _cutting(network: Network, line: Indexes, obstacles: Indexes) -> Mask:
    """Which obstacles, each a row of positions that `line` touches, leave no way through."""
    cutting = np.zeros(len(obstacles), bool)
    doubtful = np.flatnonzero(~_skipped(network, line, obstacles))
    if len(doubtful):
        obstacles = obstacles[doubtful]
        network = network.contract(keep=obstacles.ravel())
        nodes = network.nodes(obstacles)
        sure = np.asarray(_unspanned(network, network.nodes(line))[nodes].any(axis=1))
        if not sure.all():
            network = network.contract(keep=obstacles[~sure].ravel())
            sure[~sure] = _sweep(network, network.nodes(line), network.nodes(obstacles[~sure]))
        cutting[doubtful] = sure
    return cutting


def _visits(count: int, line: Indexes) -> tuple[Indexes, Indexes]:
    """When the line is first and last at each node: its length and -1 if never."""
    first, last = np.full(count, len(line)), np.full(count, -1)
    np.minimum.at(first, line, np.arange(len(line)))
    np.maximum.at(last, line, np.arange(len(line)))
    return first, last


def _skipped(network: Network, line: Indexes, obstacles: Indexes) -> Mask:
    """Obstacles that are surely harmless: the line is at one node both before and after them."""
    line, nodes = network.nodes(line), network.nodes(obstacles)
    first, last = _visits(network.count, line)
    furthest_before = np.append(-1, np.maximum.accumulate(last[line]))
    return np.asarray(furthest_before[first[nodes].min(axis=1)] > last[nodes].max(axis=1))


def _unspanned(network: Network, line: Indexes) -> Mask:
    """Nodes that are surely needed: no way leads past them, even against one-way edges."""
    first, last = _visits(network.count, line)
    edges = network.edges
    off_line = (last[edges] < 0).all(axis=0)
    a, b = np.hstack([edges, edges[::-1]])
    side_way = components(network.count, edges.compress(off_line, axis=1))
    rejoins_at = np.full(network.count, -1)
    np.maximum.at(rejoins_at, side_way[a], last[b])
    furthest = last.copy()
    np.maximum.at(furthest, a, np.where(last[b] < 0, rejoins_at[side_way[b]], last[b]))
    furthest_before = np.append(-1, np.maximum.accumulate(furthest[line]))
    return np.asarray((last >= 0) & (furthest_before[first] <= first))


def _sweep(network: Network, line: Indexes, obstacles: Indexes) -> Mask:
    """Judge obstacles exactly, in walking order, exploring the network about once in all.

    `safe` is what can be reached without touching any obstacle still to be judged, so it only
    grows. `waiting` are the nodes of those obstacles on its rim. An obstacle is harmless if one
    can get from there, round it, to a later point of the line.
    """
    first, last_visits = _visits(network.count, line)
    last, rows, successors = last_visits.tolist(), obstacles.tolist(), network.successors
    holders = Counter(chain.from_iterable(rows))
    safe: set[int] = set()
    waiting: set[int] = set()
    furthest = -1

    def gets_past(obstacle: list[int], its_end: int) -> bool:
        seen = waiting.union(obstacle)
        queue = list(waiting.difference(obstacle))
        for node in queue:
            if last[node] > its_end:
                return True
            onward = [other for other in successors[node] if not (other in safe or other in seen)]
            seen.update(onward)
            queue += onward
        return False

    cutting = np.zeros(len(rows), bool)
    arrivals = [int(line[0])]
    for index in np.argsort(first[obstacles].min(axis=1)).tolist():
        while arrivals:
            node = arrivals.pop()
            furthest = max(furthest, last[node])
            if holders[node]:
                waiting.add(node)
            elif node not in safe:
                safe.add(node)
                arrivals += successors[node]
        obstacle = rows[index]
        its_end = max(last[node] for node in obstacle)
        cutting[index] = furthest <= its_end and not gets_past(obstacle, its_end)
        holders.subtract(obstacle)
        arrivals = [node for node in waiting.intersection(obstacle) if not holders[node]]
        waiting.difference_update(arrivals)
    return cutting


def _corridors(ground: Ground, line: Indexes, tiles: Indexes) -> list[Indexes]:
    """Split sorted tiles into the stretches that the walker crosses without a break."""
    if not len(tiles):
        return []
    under = ground.tiles_under(line)
    which = np.searchsorted(tiles, under).clip(max=len(tiles) - 1)
    when, part = np.nonzero(tiles[which] == under)
    which = which[when, part]
    first = np.full(len(tiles), len(line))
    np.minimum.at(first, which, when)
    stretch_starts = when[1:][np.diff(when) > 1]
    order = np.argsort(first, kind="stable")
    stretches = np.split(tiles[order], np.searchsorted(first[order], stretch_starts))
    return [stretch for stretch in stretches if len(stretch)]


def _is_doorstep(ground: Ground, line: Indexes, corridor: Indexes) -> bool:
    """Is it just the way out of the nook at one end? Near both ends, it is the route itself."""
    ends = line[: _DOORSTEP + 1], line[-_DOORSTEP - 1 :]
    if len(corridor) > (_DOORSTEP + 1) * ground.size**2:
        return False
    at_start, at_goal = (
        set(corridor.tolist()) <= set(ground.tiles_under(end).flat) for end in ends
    )
    return at_start != at_goal
