"""Where one kind of walker can get to in a whole world, with every door open.

Each map is boiled down to its regions, and warps and seams join those. The work is therefore in
proportion to the number of maps.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from pathing import Cell, Walker
from pathing.formats._connections import Connection
from pathing.formats._world import World
from pathing.tools.check.doors import with_doors_open
from pathing.tools.check.ground import Ground, cell_array, fitted
from pathing.tools.check.model import allows
from pathing.tools.check.network import NOWHERE, Indexes, Mask

Node = tuple[str, int]
"""A region: the name of its map, and its number there."""

_Graph = Mapping[Node, Sequence[Node]]


class Reach:
    """The player also takes a warp in a wall by touching it, where the project allows those."""

    def __init__(self, world: World, walker: Walker | None, *, is_player: bool = False) -> None:
        levels = world.levels.items()
        self._touched = {
            name for name, level in levels if is_player and allows(level, "warps-in-walls")
        }
        self.grounds = {
            name: Ground(with_doors_open(level), fitted(walker, level.grid))
            for name, level in levels
        }
        self._successors: dict[Node, list[Node]] = defaultdict(list)
        for name, ground in self.grounds.items():
            for a, b in ground.regions.one_way.T.tolist():
                self._successors[name, a].append((name, b))
        for warp in world.connections:
            ends = self.landing_nodes(warp)
            for node in self.entrances(warp.level, warp.cells):
                self._successors[node] += ends
        for name in self._touched:
            for portal in world.levels[name].portals:
                for node in self.entrances(name, [portal.cell]):
                    self._successors[node] += self.nodes(name, [portal.to])
        self.seam_landings: dict[str, list[Cell]] = defaultdict(list)
        for one, other, cells, other_cells in world.seams:
            self._join_seam(one, other, cells, other_cells)

    def nodes(self, name: str, cells: Iterable[Cell]) -> set[Node]:
        """The regions of those cells on which the walker can stand."""
        ground = self.grounds[name]
        on_map = [(x, y) for x, y in cells if 0 <= x < ground.width and 0 <= y < ground.height]
        numbers = ground.regions.nodes(ground.numbers(on_map)).tolist()
        return {(name, number) for number in numbers if number != NOWHERE}

    def entrances(self, name: str, cells: Sequence[Cell]) -> set[Node]:
        """The regions from which a warp on these cells is taken."""
        nodes = self.nodes(name, cells)
        if nodes or name not in self._touched:
            return nodes
        sides = (1, 0), (0, 1), (-1, 0), (0, -1)
        return self.nodes(name, [(x + dx, y + dy) for x, y in cells for dx, dy in sides])

    def landing_nodes(self, warp: Connection) -> set[Node]:
        cell = landing(warp)
        return self.nodes(warp.to_level, [cell]) if warp.to_level and cell else set()

    def positions(self, name: str, nodes: Iterable[Node]) -> Mask:
        """The ground of one map that lies in any of these regions."""
        regions = self.grounds[name].regions
        inside = np.zeros(regions.count, bool)
        inside[[number for level, number in nodes if level == name]] = True
        return regions.spread(inside)

    def flood(self, sources: Iterable[Node]) -> set[Node]:
        """All that can be reached from these regions."""
        return _flood(self._successors, sources, set())

    def dead_ends(self, reached: set[Node]) -> Iterator[set[Node]]:
        """Each set of these regions that lead to one another, and to no other."""
        predecessors: dict[Node, list[Node]] = defaultdict(list)
        for node in sorted(reached):
            for other in self._successors.get(node, ()):
                predecessors[other].append(node)
        # As in Kosaraju's algorithm, the last to be finished backwards lies in a dead end.
        leads_to_one: set[Node] = set()
        for node in reversed(_finishing_order(predecessors, sorted(reached))):
            if node not in leads_to_one:
                yield self.flood([node])
                _flood(predecessors, [node], leads_to_one)

    def _join_seam(self, one: str, other: str, cells: Indexes, other_cells: Indexes) -> None:
        def numbers(name: str, border: Indexes) -> list[int]:
            ground = self.grounds[name]
            return list(ground.regions.nodes(border[:, 1] * ground.width + border[:, 0]).tolist())

        pairs = zip(numbers(one, cells), numbers(other, other_cells), strict=True)
        for (a, b), index in {pair: index for index, pair in enumerate(pairs)}.items():
            if NOWHERE not in (a, b):
                self._successors[one, a].append((other, b))
                self._successors[other, b].append((one, a))
                for name, border in ((one, cells), (other, other_cells)):
                    self.seam_landings[name].append((int(border[index, 0]), int(border[index, 1])))


def landing(warp: Connection) -> Cell | None:
    """Where a warp lands, or would once mended. So a bad warp is not blamed twice."""
    return warp.nearest if warp.fault else warp.to_cell


def nearest_of(ground: Ground, positions: Mask, cell: Cell) -> Cell:
    """Of some positions, the one nearest to a cell."""
    cells = ground.cells(np.flatnonzero(positions))
    x, y = cells[np.square(cells - cell_array([cell])).sum(axis=1).argmin()].tolist()
    return x, y


def _flood(graph: _Graph, sources: Iterable[Node], seen: set[Node]) -> set[Node]:
    stack = list(sources)
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            stack += graph.get(node, ())
    return seen


def _finishing_order(graph: _Graph, nodes: Iterable[Node]) -> list[Node]:
    """The nodes in the order in which a depth-first search is done with them."""
    order, seen = [], set()
    stack = [(node, False) for node in nodes]
    while stack:
        node, is_done = stack.pop()
        if is_done:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            stack += [(other, False) for other in graph.get(node, ()) if other not in seen]
    return order
