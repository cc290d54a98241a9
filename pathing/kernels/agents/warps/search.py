"""Dijkstra's search over the landings of warps, whose edges are the rows of each map's table.

A node's edges are `count` weights in a row. They lead to the nodes that `targets` lists for the
columns of that table. The caller changes weights between searches.
"""

from typing import Any

import cython

from ...base.frontier import Frontier
from ...base.native import (
    Doubles,
    Flag,
    Index,
    Indexes,
    Void,
    Word,
    Words,
    doubles_of,
    indexes_of,
    words_of,
)

# The fields of a node.
FIRST_WEIGHT = cython.declare(Index, 0)
FIRST_COLUMN = cython.declare(Index, 1)
COLUMN_COUNT = cython.declare(Index, 2)
NODE_FIELDS = cython.declare(Index, 3)
# The bits of a positive double rise with its value, so they serve as a key, and costs of any size
# stay exact. With keys this far apart, a bucket of the frontier holds a 512th of a doubling.
KEY_STEP_BITS = cython.declare(Index, 51)


@cython.final
@cython.cclass
class WarpSearch:
    nodes: Indexes
    targets: Indexes
    weights: Doubles
    costs: Doubles
    keys: Words  # the same memory as `costs`
    parents: Indexes
    columns: Indexes  # by which each node was reached from its parent
    node_count: Index
    frontier: Frontier
    buffers: object

    def __init__(self, nodes: Any, targets: Any, weights: Any) -> None:
        self.node_count = len(nodes)
        costs, parents, columns = [bytearray(8 * len(nodes)) for _ in range(3)]
        self.buffers = nodes, targets, weights, costs, parents, columns
        self.nodes = indexes_of(nodes)
        self.targets = indexes_of(targets)
        self.weights = doubles_of(weights)
        self.costs = doubles_of(costs)
        self.keys = words_of(costs)
        self.parents = indexes_of(parents)
        self.columns = indexes_of(columns)
        self.frontier = Frontier()

    def cheapest(self, start: Index, goal: Index) -> list[tuple[int, int]]:
        """The node and the column of each edge from the start to the goal; empty if no way."""
        edges = []
        node: Index = goal if self.reach(start, goal) else start
        while node != start:
            edges.append((self.parents[node], self.columns[node]))
            node = self.parents[node]
        return edges[::-1]

    @cython.cfunc
    def reach(self, start: Index, goal: Index) -> Flag:
        node: Index
        never: float = float("inf")
        for node in range(self.node_count):
            self.costs[node] = never
        self.frontier.reset(KEY_STEP_BITS)
        self.costs[start] = 0
        self.frontier.push(0, 0, start)
        while self.frontier.size:
            key: Word = self.frontier.smallest_key()
            node = self.frontier.pop()
            if node == goal:
                return True
            if key == self.keys[node]:
                self.relax_edges(node)
        return False

    @cython.cfunc
    @cython.inline
    def relax_edges(self, node: Index) -> Void:
        first_weight: Index = self.nodes[NODE_FIELDS * node + FIRST_WEIGHT]
        first_column: Index = self.nodes[NODE_FIELDS * node + FIRST_COLUMN]
        so_far: float = self.costs[node]
        column: Index
        for column in range(self.nodes[NODE_FIELDS * node + COLUMN_COUNT]):
            cost: float = so_far + self.weights[first_weight + column]
            target: Index = self.targets[first_column + column]
            if cost < self.costs[target]:
                self.costs[target] = cost
                self.parents[target] = node
                self.columns[target] = column
                self.frontier.push(self.keys[target], 0, target)
