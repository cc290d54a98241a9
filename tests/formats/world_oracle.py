"""A world as one graph of all its tiles, for SciPy to search."""

import numpy as np
from scipy.sparse import block_diag, csr_array
from scipy.sparse.csgraph import dijkstra

from tests.core.oracle import Oracle


def oracle_of(grid):
    oracle = Oracle.of(grid)
    for name, mask in grid.terrains.items():
        oracle.terrain |= {(x, y): name for y, x in np.argwhere(mask).tolist()}
    oracle.closed_edges, oracle.links = set(grid.closed_edges), grid.links
    return oracle


class AllTiles:
    """`warps` are (map, cell, other map, cell, cost). Each map is judged by its own oracle."""

    def __init__(self, oracles, warps, walker=None):
        self.oracles, self._walker = oracles, walker
        sizes = [oracle.costs.size for oracle in oracles.values()]
        self._first = dict(zip(oracles, np.cumsum([0, *sizes]).tolist(), strict=False))
        self._warps = warps
        self.rebuild()

    def rebuild(self):
        """After an edit of an oracle."""
        views = {name: oracle.view(self._walker) for name, oracle in self.oracles.items()}
        steps = block_diag([view.graph for view in views.values()], format="coo")
        self.jumps = {}
        for name, cell, to_name, to_cell, cost in self._warps:
            if views[name].is_open(cell) and views[to_name].is_open(to_cell):
                ends = self.index((name, cell)), self.index((to_name, to_cell))
                self.jumps[ends] = min(cost, self.jumps.get(ends, cost))
        ends = np.array(list(self.jumps), np.int32).reshape(-1, 2).T
        rows, columns = np.append(steps.row, ends[0]), np.append(steps.col, ends[1])
        weights = np.append(steps.data, list(self.jumps.values()))
        # A warp may join two tiles that a step joins too, and SciPy would add up the two costs.
        order = np.argsort(weights, kind="stable")
        pairs = rows[order].astype(np.int64) * steps.shape[0] + columns[order]
        kept = order[np.unique(pairs, return_index=True)[1]]
        self.graph = csr_array((weights[kept], (rows[kept], columns[kept])), shape=steps.shape)

    def index(self, end):
        name, (x, y) = end
        return self._first[name] + y * self.oracles[name].width + x

    def costs_from(self, start):
        return dijkstra(self.graph, indices=self.index(start))

    def cost(self, start, goal):
        return self.costs_from(start)[self.index(goal)]

    def walk(self, journey):
        """What a journey's steps and warps cost. Fails if one of them is not allowed."""
        total, last = 0, None
        for name, path in journey.legs:
            if last is not None:
                total += self.jumps[last, self.index((name, path.cells[0]))]
            total += self.oracles[name].view(self._walker).walk(path.cells)
            last = self.index((name, path.cells[-1]))
        return total


def warps_of(world):
    return [
        (way.level, cell, way.to_level, way.to_cell, way.cost)
        for way in world.connections
        if way.fault is None
        for cell in way.cells
    ]
