"""The cost of crossing one area, from each landing to each exit: measured, or a lower bound.

The last row is from the start and the last column to the goal, where those are in the area.
"""

from typing import Any

import cython
import numpy as np

from ...base.native import (
    Bytes,
    Doubles,
    Flag,
    Floats,
    Index,
    Indexes,
    Void,
    bytes_of,
    doubles_of,
    floats_of,
    indexes_of,
)
from ...base.units import INFINITE, NOWHERE

# A table's boxes, each as left, top, right and bottom. Those of the exits follow.
LINK_SOURCES = cython.declare(Index, 0)
LINK_TARGETS = cython.declare(Index, 1)
HERE = cython.declare(Index, 2)
EDITED = cython.declare(Index, 3)
FIRST_EXIT = cython.declare(Index, 4)


@cython.final
@cython.cclass
class Table:
    cost: Floats  # these two are the board's own, so they follow edits
    steps: Bytes
    stride: Index
    tile_count = cython.declare(Index, visibility="readonly")
    diagonal: float  # the length of a step in x and y at once
    cheapest: float  # no tile costs less

    rows: Index
    columns: Index
    landings: Indexes  # by row
    first_tiles: Indexes  # by column, into `exit_tiles`
    exit_tiles: Indexes
    fares: Doubles
    targets: Indexes  # the node at which each column lands
    boxes: Indexes

    weights: Doubles  # by edge, with the fare
    is_measured: Bytes
    legs: list[Any]  # the way that an edge was last walked by, until its weight changes
    leg_through: Any
    was_searched: Bytes  # by row, since the last edit

    link_count: Index
    link_ends: Indexes  # pairs, in order of their sources
    link_costs: Doubles
    buffers: object
    link_buffers: object

    def __init__(
        self,
        board: Any,
        diagonal: float,
        landings: list[int],
        exits: list[tuple[list[int], float, int]],
        leg_through: Any,
    ) -> None:
        """Each exit is its tiles, its fare and the node it lands at. The last is the goal's.

        `leg_through(tiles)` makes a leg, which must have the method `is_intact`.
        """
        self.stride = board.cost_array.shape[1]
        self.tile_count = board.cost_array.size
        self.diagonal = diagonal
        self.cheapest = INFINITE
        self.rows, self.columns = len(landings) + 1, len(exits)
        self.buffers = [board.cost_array, board.exit_array]
        self.cost = floats_of(board.cost_array)
        self.steps = bytes_of(board.exit_array)
        tiles, fares, targets = zip(*exits, strict=True)
        edges = self.rows * self.columns
        self.landings = indexes_of(self.keep([*landings, NOWHERE], np.int64))
        self.first_tiles = indexes_of(self.keep(np.cumsum([0, *map(len, tiles)]), np.int64))
        self.exit_tiles = indexes_of(self.keep(np.concatenate(tiles), np.int64))
        self.fares = doubles_of(self.keep(fares, np.float64))
        self.targets = indexes_of(self.keep(targets, np.int64))
        self.boxes = indexes_of(self.keep(np.zeros(4 * (FIRST_EXIT + self.columns)), np.int64))
        self.weights = doubles_of(self.keep(np.full(edges, INFINITE), np.float64))
        self.is_measured = bytes_of(self.keep(np.zeros(edges), np.uint8))
        self.legs = [None] * edges
        self.leg_through = leg_through
        self.was_searched = bytes_of(self.keep(np.zeros(self.rows), np.uint8))
        self.link_count = 0
        for column, group in enumerate(tiles):
            self.enclose(FIRST_EXIT + column, group)

    def keep(self, values: Any, kind: Any) -> Any:
        self.buffers.append(np.array(values, kind))  # type: ignore[attr-defined]
        return self.buffers[-1]  # type: ignore[index]

    def enclose(self, box: Index, tiles: Any) -> None:
        xs, ys = [tile % self.stride for tile in tiles], [tile // self.stride for tile in tiles]
        self.set_box(box, min(xs), min(ys), max(xs), max(ys))

    def set_links(self, links: list[tuple[int, int, float]]) -> None:
        """Each is a source, a target and a cost."""
        self.link_count = len(links)
        if links:
            sources, targets, costs = zip(*sorted(links), strict=True)
            ends = np.column_stack([sources, targets]).astype(np.int64)
            self.link_buffers = ends, prices = ends, np.array(costs, np.float64)
            self.link_ends, self.link_costs = indexes_of(ends), doubles_of(prices)
            self.enclose(LINK_SOURCES, sources)
            self.enclose(LINK_TARGETS, targets)

    def follow_edits(self, gains: list[tuple[int, int, int, int]], cheapest: float) -> None:
        """Measured weights stay as bounds. Only a way through a box of `gains` can be cheaper."""
        edge: Index
        row: Index
        self.cheapest = cheapest
        for edge in range(self.rows * self.columns):
            self.is_measured[edge] = False
        for row in range(self.rows):
            self.was_searched[row] = False
        for left, top, right, bottom in gains:
            self.set_box(EDITED, left, top, right, bottom)
            for row in range(self.rows):
                if self.landings[row] != NOWHERE:
                    self.allow_for_edit(row)

    def set_start(self, tile: Index) -> None:
        row: Index = self.rows - 1
        column: Index
        if tile != self.landings[row]:
            self.landings[row] = tile
            for column in range(self.columns):
                self.forget(row, column)

    def set_goal(self, tile: Index) -> None:
        """A negative tile takes the goal away."""
        column: Index = self.columns - 1
        row: Index
        fare: float = INFINITE if tile < 0 else 0
        if fare != self.fares[column] or tile != self.exit_tiles[self.first_tiles[column]]:
            self.fares[column] = fare
            self.exit_tiles[self.first_tiles[column]] = max(tile, 0)
            self.set_point(FIRST_EXIT + column, max(tile, 0))
            for row in range(self.rows):
                self.forget(row, column)

    def set_direct_leg(self, leg: Any, cost: float) -> None:
        """From the start to the goal without a warp."""
        edge: Index = self.rows * self.columns - 1
        self.weights[edge] = cost
        self.is_measured[edge] = True
        self.legs[edge] = leg

    @cython.cfunc
    def is_exact(self, edge: Index) -> Flag:
        """A bound is exact if the leg that set it can still be walked at the same cost."""
        if not self.is_measured[edge] and self.legs[edge] is not None:
            self.is_measured[edge] = bool(self.legs[edge].is_intact())
        return self.is_measured[edge] != 0

    @cython.cfunc
    def bound_by_row(self, row: Index, measured: Index, between: float) -> Void:
        """Going from the `measured` row's landing to an exit by way of this one's saves nothing."""
        column: Index
        if between < INFINITE:
            for column in range(self.columns):
                edge: Index = row * self.columns + column
                bound: float = self.weights[measured * self.columns + column] - between
                if bound > self.weights[edge] and not self.is_measured[edge]:
                    self.weights[edge] = bound

    @cython.cfunc
    def allow_for_edit(self, row: Index) -> Void:
        self.set_point(HERE, self.landings[row])
        to_edit: float = self.least_cost(HERE, EDITED)
        column: Index
        for column in range(self.columns):
            edge: Index = row * self.columns + column
            through: float = to_edit + self.least_cost(EDITED, FIRST_EXIT + column)
            bound: float = max(through + self.fares[column], self.bound(column))
            if bound < self.weights[edge]:
                self.weights[edge] = bound
                self.legs[edge] = None

    @cython.cfunc
    def forget(self, row: Index, column: Index) -> Void:
        edge: Index = row * self.columns + column
        self.is_measured[edge] = False
        self.legs[edge] = None
        self.was_searched[row] = False
        self.weights[edge] = INFINITE
        if self.landings[row] != NOWHERE:
            self.set_point(HERE, self.landings[row])
            self.weights[edge] = self.bound(column)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def bound(self, column: Index) -> float:
        return self.least_cost(HERE, FIRST_EXIT + column) + self.fares[column]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def least_cost(self, source: Index, target: Index) -> float:
        """Between two boxes: over the cheapest ground, with links taken as free."""
        length: float = self.length(source, target)
        if self.link_count:
            by_link: float = self.length(source, LINK_SOURCES) + self.length(LINK_TARGETS, target)
            length = min(length, by_link)
        return length * self.cheapest if length else 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def length(self, source: Index, target: Index) -> float:
        boxes: Indexes = self.boxes
        one: Index = 4 * source
        other: Index = 4 * target
        across: Index = max(boxes[one] - boxes[other + 2], boxes[other] - boxes[one + 2], 0)
        down: Index = max(boxes[one + 1] - boxes[other + 3], boxes[other + 1] - boxes[one + 3], 0)
        return max(across, down) + (self.diagonal - 1) * min(across, down)

    @cython.cfunc
    @cython.inline
    def set_point(self, box: Index, tile: Index) -> Void:
        x: Index = tile % self.stride
        y: Index = tile // self.stride
        self.set_box(box, x, y, x, y)

    @cython.cfunc
    @cython.inline
    def set_box(self, box: Index, left: Index, top: Index, right: Index, bottom: Index) -> Void:
        self.boxes[4 * box] = left
        self.boxes[4 * box + 1] = top
        self.boxes[4 * box + 2] = right
        self.boxes[4 * box + 3] = bottom

    @cython.cfunc
    def first_link(self, source: Index) -> Index:
        """The first link from this tile or a later one."""
        low: Index = 0
        high: Index = self.link_count
        while low < high:
            middle: Index = (low + high) >> 1
            if self.link_ends[2 * middle] < source:
                low = middle + 1
            else:
                high = middle
        return low
