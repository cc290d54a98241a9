"""The rules of movement written out a second time, and solved by SciPy's Dijkstra.

Nothing here imports the product. An `Oracle` takes the same edits as a `Grid`, and judges paths.
"""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

SQUARE_MOVES = ("square4", "square8", "square8-cut", "square8-squeeze")
HEX_MOVES = ("hex-odd-r", "hex-even-r", "hex-odd-q", "hex-even-q")
ALL_MOVES = SQUARE_MOVES + HEX_MOVES
AROUND = [(dx, dy) for dx, dy in product((-1, 0, 1), repeat=2) if dx or dy]
WAYS_ROUND_NEEDED = {"square8": 2, "square8-cut": 1, "square8-squeeze": 0}


def exactly(cost):
    """What the design calls exact: within one part in a million."""
    return pytest.approx(cost, rel=1e-6, abs=1e-12)


def squared_distance(moves, a, b):
    """Between two centres, with neighbours in a line 2 apart, so that it is a whole number."""
    (ax, ay), (bx, by) = a, b
    if moves in SQUARE_MOVES:
        return 4 * ((ax - bx) ** 2 + (ay - by) ** 2)
    if moves.endswith("q"):
        ax, ay, bx, by = ay, ax, by, bx
    shift = (ay % 2 - by % 2) * (1 if "odd" in moves else -1)
    return (2 * (ax - bx) + shift) ** 2 + 3 * (ay - by) ** 2


def seen_from(array, dx, dy, outside):
    """At [y, x], what `array` holds at [y + dy, x + dx]."""
    margin = max(abs(dx), abs(dy))
    padded = np.full([side + 2 * margin for side in array.shape], outside, array.dtype)
    height, width = array.shape
    padded[margin : margin + height, margin : margin + width] = array
    return padded[margin + dy : margin + dy + height, margin + dx : margin + dx + width]


class Oracle:
    def __init__(self, costs, moves="square8", diagonal_cost=2**0.5):
        self.costs = np.array(costs, float)
        self.costs[self.costs == 0] = np.inf
        self.height, self.width = self.costs.shape
        self.moves = moves
        self.diagonal_cost = diagonal_cost
        self.terrain = {}
        self.last_open = {}
        self.closed_edges = set()
        self.links = {}
        self._views = {}

    @classmethod
    def of(cls, grid):
        """For a grid with plain costs: no terrain, closed edges or links."""
        return cls(grid.costs, grid.moves, grid.diagonal_cost)

    def __contains__(self, cell):
        return 0 <= cell[0] < self.width and 0 <= cell[1] < self.height

    def set_cost(self, cell, cost, terrain=None):
        if self.costs[cell[::-1]] < np.inf:
            self.last_open[cell] = self.costs[cell[::-1]], self.terrain.get(cell)
        self.costs[cell[::-1]] = cost or np.inf
        self.terrain[cell] = terrain
        self._views.clear()

    def block(self, cell):
        self.set_cost(cell, np.inf)

    def unblock(self, cell):
        if self.costs[cell[::-1]] == np.inf:
            self.set_cost(cell, *self.last_open.get(cell, (1, None)))

    def fill(self, cell, width, height, cost, terrain=None):
        for dx, dy in product(range(width), range(height)):
            self.set_cost((cell[0] + dx, cell[1] + dy), cost, terrain)

    def paste(self, cell, costs):
        for (dy, dx), cost in np.ndenumerate(costs):
            self.set_cost((cell[0] + dx, cell[1] + dy), cost)

    def close_edge(self, a, b, two_way=True):
        self.closed_edges.update(self._edited_steps(a, b, two_way))

    def open_edge(self, a, b, two_way=True):
        self.closed_edges.difference_update(self._edited_steps(a, b, two_way))

    def link(self, a, b, cost, two_way=True):
        self.links.update(dict.fromkeys(self._edited_steps(a, b, two_way), cost))

    def unlink(self, a, b, two_way=True):
        for step in self._edited_steps(a, b, two_way):
            self.links.pop(step, None)

    def _edited_steps(self, a, b, two_way):
        self._views.clear()
        return [(a, b), (b, a)] if two_way else [(a, b)]

    def touching(self, cell):
        """The cells on the map next to this one, whatever stands there."""
        around = [(cell[0] + dx, cell[1] + dy) for dx, dy in AROUND]
        reach = 4 if self.moves in (*HEX_MOVES, "square4") else 8
        return [
            to for to in around if to in self and squared_distance(self.moves, cell, to) <= reach
        ]

    def view(self, walker=None):
        """The map as it is now, for that walker."""
        if walker not in self._views:
            size, prices = (walker.size, walker.costs) if walker else (1, {})
            self._views[walker] = View(self, size, prices)
        return self._views[walker]

    def check(self, path, start, goal, walker=None, exact=True, partial=False):
        """Fail unless `path` is a right answer to `find` with these arguments."""
        view = self.view(walker)
        status, ends, best = view.answer(start, goal, partial)
        assert path.status.value == status
        assert bool(path) == bool(ends)
        if not ends:
            assert (path.cells, path.cost) == ((), math.inf)
            return
        assert path.cells[0] == start
        assert path.cells[-1] in ends
        assert path.cost == exactly(view.walk(path.cells))
        assert path.exact or not exact
        if path.exact:
            assert path.cost == exactly(best)


class View:
    """Where one kind of walker can stand and step, as a graph."""

    def __init__(self, oracle, size, prices):
        self.oracle = oracle
        self.body = list(product(range(size), repeat=2))
        self.costs = self._standing_costs(prices)
        self.graph = self._graph()

    def _standing_costs(self, prices):
        tiles = self.oracle.costs.copy()
        for (x, y), terrain in self.oracle.terrain.items():
            if terrain in prices:
                tiles[y, x] = prices[terrain] or np.inf
        costs = np.max([seen_from(tiles, dx, dy, np.inf) for dx, dy in self.body], axis=0)
        for a, b in self.oracle.closed_edges:
            if (b, a) in self.oracle.closed_edges and math.dist(a, b) == 1:
                for x, y in self._cells_covering(a) & self._cells_covering(b):
                    costs[y, x] = np.inf
        return costs

    def _cells_covering(self, tile):
        cells = ((tile[0] - dx, tile[1] - dy) for dx, dy in self.body)
        return {cell for cell in cells if cell in self.oracle}

    def _step_costs(self):
        """For each direction, what that step costs from each cell: inf where it is illegal."""
        moves = self.oracle.moves
        stands = np.isfinite(self.costs)
        free = {step: stands & seen_from(stands, *step, False) for step in AROUND}
        for a, b in self.oracle.closed_edges:
            for x, y in self._cells_covering(a):
                free[b[0] - a[0], b[1] - a[1]][y, x] = False
        ys, xs = np.indices(stands.shape)
        for dx, dy in AROUND:
            legal, length = free[dx, dy], 1
            if dx and dy and moves in WAYS_ROUND_NEEDED:
                x_first = free[dx, 0] & seen_from(free[0, dy], dx, 0, False)
                y_first = free[0, dy] & seen_from(free[dx, 0], 0, dy, False)
                legal = legal & (x_first.astype(int) + y_first >= WAYS_ROUND_NEEDED[moves])
                length = self.oracle.diagonal_cost
            else:
                legal = legal & (squared_distance(moves, (xs, ys), (xs + dx, ys + dy)) == 4)
            entered = seen_from(self.costs, dx, dy, np.inf)
            yield (dx, dy), np.where(legal, length * entered, np.inf)

    def _graph(self):
        self.step_costs = dict(self._step_costs())
        self.links = {
            (a, b): cost
            for (a, b), cost in self.oracle.links.items()
            if self.is_open(a) and self.is_open(b) and cost < self._plain_step(a, b)
        }
        sources = [[self._index(a) for a, _ in self.links]]
        targets = [[self._index(b) for _, b in self.links]]
        weights = [list(self.links.values())]
        for step, costs in self.step_costs.items():
            legal = np.isfinite(costs)
            for a, b in self.links:
                if (b[0] - a[0], b[1] - a[1]) == step:
                    legal[a[::-1]] = False  # SciPy would add the two costs up.
            sources.append(np.flatnonzero(legal))
            targets.append(sources[-1] + self._index(step))
            weights.append(costs[legal])
        ends = tuple(np.concatenate(side).astype(np.int32) for side in (sources, targets))
        return csr_array((np.concatenate(weights), ends), shape=(self.costs.size,) * 2)

    def _index(self, cell):
        return cell[1] * self.oracle.width + cell[0]

    def _plain_step(self, a, b):
        costs = self.step_costs.get((b[0] - a[0], b[1] - a[1]))
        return math.inf if costs is None else costs[a[::-1]]

    def is_open(self, cell):
        return cell in self.oracle and self.costs[cell[::-1]] < np.inf

    def open_cells(self):
        return cells_where(np.isfinite(self.costs))

    def step(self, a, b):
        """What it costs to get from `a` to `b` in one step or by one link; inf if one cannot."""
        if a not in self.oracle:
            return math.inf
        return self.links.get((a, b), self._plain_step(a, b))

    def neighbours(self, cell):
        near = self.oracle.touching(cell) + [b for a, b in self.links if a == cell]
        return {to: self.step(cell, to) for to in near if self.step(cell, to) < math.inf}

    def walk(self, cells):
        """What it costs to walk these cells, all of whose steps must be legal."""
        illegal = [(a, b) for a, b in pairwise(cells) if self.step(a, b) == math.inf]
        assert not illegal
        return math.fsum(self.step(a, b) for a, b in pairwise(cells))

    def costs_from(self, start):
        return self._distances(self.graph, [start])

    def costs_to(self, goals):
        return self._distances(self.graph.T, goals)

    def _distances(self, graph, cells):
        indices = [self._index(cell) for cell in cells if self.is_open(cell)]
        if not indices:
            return np.full(self.costs.shape, np.inf)
        return dijkstra(graph, indices=indices, min_only=True).reshape(self.costs.shape)

    def cost(self, start, goal):
        return self.costs_from(start)[goal[::-1]] if goal in self.oracle else math.inf

    def islands(self):
        _, labels = connected_components(self.graph, connection="weak")
        return np.where(np.isfinite(self.costs), labels.reshape(self.costs.shape) + 1, 0)

    def nearest(self, allowed, target):
        """The cells in the mask `allowed` that are nearest `target` in a straight line."""
        ys, xs = np.indices(allowed.shape)
        distances = squared_distance(self.oracle.moves, (xs, ys), target)
        return cells_where(allowed & (distances == distances[allowed].min()))

    def answer(self, start, goal, partial=False):
        """The status that is due, the cells where the path may end, and its cheapest cost."""
        if start not in self.oracle or not (goal in self.oracle or partial):
            return "out_of_bounds", [], math.inf
        if not self.is_open(start):
            return "start_blocked", [], math.inf
        costs = self.costs_from(start)
        if self.is_open(goal) and costs[goal[::-1]] < math.inf:
            return "found", [goal], costs[goal[::-1]]
        if not partial:
            return "unreachable" if self.is_open(goal) else "goal_blocked", [], math.inf
        ends = self.nearest(np.isfinite(costs), goal)
        return "partial", ends, min(costs[y, x] for x, y in ends)


def cells_where(mask):
    return [(x, y) for y, x in np.argwhere(mask).tolist()]
