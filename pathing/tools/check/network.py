"""A map boiled down to a small graph that still says exactly who can get where.

Ground joined by steps that work both ways becomes one node. Places that a question is about,
such as a door, are kept as nodes of their own, so that they can be taken out again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Indexes: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
_Value = TypeVar("_Value", bound=np.generic)

NOWHERE = 0
"""The node of every position where the walker cannot stand. No edge touches it."""


def components(count: int, edges: Indexes) -> Indexes:
    """Number the connected parts of a graph from 0, in the order of their lowest nodes."""
    root = np.arange(count)
    a, b = edges
    while len(a):
        np.minimum.at(root, np.maximum(a, b), np.minimum(a, b))
        while not np.array_equal(higher := root[root], root):
            root = higher
        a, b = root[a], root[b]
        apart = a != b
        a, b = a[apart], b[apart]
    number: Indexes = np.cumsum(root == np.arange(count)) - 1
    return number[root]


def distinct(values: Indexes) -> Indexes:
    """The values, sorted and without repeats. On integers `np.unique` is many times slower."""
    values = np.sort(values, axis=None)
    first = np.ones(len(values), bool)
    first[1:] = values[1:] != values[:-1]
    return values[first]


def groups(labels: Indexes) -> list[Indexes]:
    """For each label that occurs, lowest first, the places where it does."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(order) else []


@dataclass(frozen=True, eq=False)
class Network:
    """`count` nodes, and edges as two rows: where from and where to.

    `labels` gives the node of each node of `finer`, or with no `finer` of each position.
    """

    count: int
    two_way: Indexes
    one_way: Indexes
    labels: Indexes
    finer: Network | None = None

    def nodes(self, positions: Indexes) -> Indexes:
        """The node that holds each position."""
        return self.labels[positions if self.finer is None else self.finer.nodes(positions)]

    def spread(self, values: NDArray[_Value]) -> NDArray[_Value]:
        """Turn a value for each node into a value for each position."""
        values = values[self.labels]
        return values if self.finer is None else self.finer.spread(values)

    def contract(self, keep: Indexes) -> Network:
        """Merge all that two-way edges join, except the nodes at the positions to `keep`."""
        kept = np.zeros(self.count, bool)
        kept[self.nodes(keep)] = True
        fixed = kept[self.two_way[0]] | kept[self.two_way[1]]
        labels = components(self.count, self.two_way.compress(~fixed, axis=1))
        count = int(labels.max()) + 1

        def relabelled(edges: Indexes) -> Indexes:
            a, b = labels[edges]
            return np.array(np.divmod(distinct((a * count + b)[a != b]), count))

        two_way = relabelled(self.two_way.compress(fixed, axis=1))
        return Network(count, two_way, relabelled(self.one_way), labels, self)

    @property
    def edges(self) -> Indexes:
        """Every edge once, whichever ways it works."""
        return np.hstack([self.two_way, self.one_way])

    @cached_property
    def successors(self) -> defaultdict[int, list[int]]:
        successors = defaultdict(list)
        for a, b in zip(*np.hstack([self.edges, self.two_way[::-1]]).tolist(), strict=True):
            successors[a].append(b)
        return successors

    def reach(self, sources: Iterable[int], avoid: Collection[int] = ()) -> set[int]:
        """The nodes that one can get to from `sources` without touching those to `avoid`."""
        seen = {node for node in sources if node != NOWHERE and node not in avoid}
        stack = list(seen)
        while stack:
            for node in self.successors[stack.pop()]:
                if node not in seen and node not in avoid:
                    seen.add(node)
                    stack.append(node)
        return seen

    def joins(self, start: int, goal: int, avoid: Collection[int] = ()) -> bool:
        """Is there a way from one position to the other, past the nodes to `avoid`?"""
        source, target = self.nodes(np.array([start, goal])).tolist()
        return target in self.reach([source], avoid)
