"""One waypoint table, built and mended by the same resumable Dijkstra search.

A table bounds costs from below as long as no step loses more nearness than it costs. That can be
checked around an edit alone, and dearer tiles never break it. Mending raises tiles' nearness until
it holds again; a new table is one of zeros, with its waypoints raised to NEAREST.
"""

import cython

from ..base.board import Board
from ..base.estimate import NEAREST, WaypointTables
from ..base.frontier import Frontier
from ..base.job import Budget, Job
from ..base.native import Flag, Halves, Index, Void, Word
from ..base.storage import Stack


@cython.final
@cython.cclass
class DistanceTable(Job):
    board: Board
    tables: WaypointTables
    values: Halves
    first: Index
    backward: Flag
    frontier: Frontier
    steps: Stack
    uncleared: Index
    waypoints: Stack
    faults: Stack  # tiles with a step that drops too far
    is_running: Flag

    def __init__(self, board: Board, tables: WaypointTables, number: Index) -> None:
        Job.__init__(self)
        self.board = board
        self.tables = tables
        self.values = tables.values
        self.first = number * tables.tiles
        self.backward = number & 1 == 1
        self.frontier = Frontier()
        self.steps = Stack()
        self.uncleared = 0
        self.waypoints = Stack()
        self.faults = Stack()
        self.is_running = False

    def restart(self, waypoints: list[int]) -> None:
        self.uncleared = self.tables.tiles
        self.is_running = False
        self.faults.size = self.waypoints.size = 0
        for waypoint in waypoints:
            self.waypoints.push(waypoint)

    @cython.ccall
    @cython.nogil
    def is_sound(self) -> Flag:
        return not (self.is_running or self.uncleared or self.waypoints.size or self.faults.size)

    def fault_count(self) -> int:
        return self.faults.size

    def inspect(self, left: Index, top: Index, right: Index, bottom: Index) -> None:
        """Look for faults among the steps into and out of these tiles."""
        x: Index
        y: Index
        for y in range(top, bottom + 1):
            for x in range(left, right + 1):
                self.inspect_tile(y * self.board.lattice.stride + x)

    @cython.cfunc
    def inspect_tile(self, tile: Index) -> Void:
        pair: Index
        self.board.list_steps(tile, self.backward, self.steps)
        for pair in range(0, self.steps.size, 2):
            if self.nearness_after(tile, pair) > self.values[self.first + self.steps.items[pair]]:
                self.faults.push(tile)
                break
        self.board.list_steps(tile, not self.backward, self.steps)
        for pair in range(0, self.steps.size, 2):
            if self.nearness_after(self.steps.items[pair], pair) > self.values[self.first + tile]:
                self.faults.push(self.steps.items[pair])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def nearness_after(self, tile: Index, pair: Index) -> Index:
        # Rounding each step down keeps the bound consistent.
        drop: Index = self.steps.items[pair + 1] // self.tables.quantum
        return self.values[self.first + tile] - drop

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        tile: Index
        if self.is_sound():
            return True
        if not self.is_running:
            self.frontier.reset(13)
            self.is_running = True
        while budget.left > 0:
            budget.left -= 1
            if self.uncleared:
                self.clear_some()
            elif self.waypoints.size:
                tile = self.waypoints.pop()
                self.values[self.first + tile] = NEAREST
                self.faults.push(tile)
            elif self.faults.size:
                tile = self.faults.pop()
                self.frontier.push(NEAREST - self.values[self.first + tile], 0, tile)
            elif self.frontier.size:
                distance: Word = self.frontier.smallest_key()
                tile = self.frontier.pop()
                if distance + self.values[self.first + tile] == NEAREST:
                    self.raise_neighbours(tile)
            else:
                self.is_running = False
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def clear_some(self) -> Void:
        end: Index = self.uncleared
        self.uncleared = max(end - 6, 0)  # few, as the first touch of each page is slow
        tile: Index
        for tile in range(self.uncleared, end):
            self.values[self.first + tile] = 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def raise_neighbours(self, tile: Index) -> Void:
        self.board.list_steps(tile, self.backward, self.steps)
        pair: Index
        for pair in range(0, self.steps.size, 2):
            neighbour: Index = self.steps.items[pair]
            nearness: Index = self.nearness_after(tile, pair)
            if nearness > self.values[self.first + neighbour]:
                self.values[self.first + neighbour] = nearness
                self.frontier.push(NEAREST - nearness, 0, neighbour)
