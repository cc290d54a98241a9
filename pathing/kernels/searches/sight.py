"""Straight lines between tile centres, followed exactly, in whole numbers.

A line is clear where a walker could follow it both ways, so sight is symmetric.
"""

import cython

from ..base.board import Board
from ..base.lattice import Lattice
from ..base.native import Flag, Index, Void, Word
from ..base.units import INFINITE, NOWHERE, gap, sign


@cython.final
@cython.cclass
class Sight:
    board: Board
    lattice: Lattice
    # Of the tiles under the latest clear line:
    mean_cost: float  # weighted by the length in each
    cheapest: float
    dearest: float
    covered: float  # the share of the line followed so far

    def __init__(self, board: Board) -> None:
        self.board = board
        self.lattice = board.lattice

    @cython.ccall
    @cython.nogil
    def is_clear(self, tile: Index, end: Index) -> Flag:
        if not self.board.is_open(tile):
            return False
        if self.lattice.is_hex:
            return self.follow_hexes(end, tile) and self.follow_hexes(tile, end)
        return self.follow_squares(tile, end)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_two_way(self, tile: Index, direction: Index) -> Flag:
        return (self.board.exits[tile] & self.board.entries[tile]) >> direction & 1 == 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def begin_line(self) -> Void:
        self.mean_cost = self.dearest = self.covered = 0
        self.cheapest = INFINITE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def cross(self, tile: Index, until: float) -> Void:
        self.mean_cost += (until - self.covered) * self.board.cost[tile]
        self.covered = until
        self.cheapest = min(self.cheapest, self.board.cost[tile])
        self.dearest = max(self.dearest, self.board.cost[tile])

    @cython.cfunc
    @cython.nogil
    def follow_squares(self, tile: Index, end: Index) -> Flag:
        across: Index = end % self.lattice.stride - tile % self.lattice.stride
        down: Index = end // self.lattice.stride - tile // self.lattice.stride
        sideways: Index = 0 if across > 0 else 2
        vertical: Index = 1 if down > 0 else 3
        diagonal: Index = self.lattice.directions[3 * sign(down) + sign(across) + 4]
        across, down = gap(across, 0), gap(down, 0)
        # Half tiles to the next border on each axis.
        next_column: Index = 1
        next_row: Index = 1
        self.begin_line()
        while tile != end:
            lead: Index = next_column * down - next_row * across
            self.cross(tile, 0.5 * next_column / across if lead < 0 else 0.5 * next_row / down)
            direction: Index = sideways if lead < 0 else vertical if lead > 0 else diagonal
            if lead == 0 and self.lattice.ways_round == 3:
                if not self.has_open_sides(tile, sideways, vertical):
                    return False
            elif not self.is_two_way(tile, direction):
                return False
            tile += self.lattice.offset[direction]
            next_column += 2 * (lead <= 0)
            next_row += 2 * (lead >= 0)
        self.cross(tile, 1)
        return True

    @cython.cfunc
    @cython.nogil
    def has_open_sides(self, tile: Index, sideways: Index, vertical: Index) -> Flag:
        """Whether the four tiles round a corner are all joined to each other."""
        return (
            self.is_two_way(tile, sideways)
            and self.is_two_way(tile, vertical)
            and self.is_two_way(tile + self.lattice.offset[sideways], vertical)
            and self.is_two_way(tile + self.lattice.offset[vertical], sideways)
        )

    @cython.cfunc
    @cython.nogil
    def fits_body(self, tile: Index, end: Index) -> Flag:
        """Whether a whole square tile can slide along a clear line without touching a wall."""
        across: Index = end % self.lattice.stride - tile % self.lattice.stride
        down: Index = end // self.lattice.stride - tile // self.lattice.stride
        if self.lattice.is_hex or across == 0 or down == 0:
            return True
        sideways: Index = 0 if across > 0 else 2
        vertical: Index = 1 if down > 0 else 3
        # Between centres the body lies on four tiles, and these count the centres passed.
        next_column: Index = 1
        next_row: Index = 1
        while tile != end:
            if not self.has_open_sides(tile, sideways, vertical):
                return False
            if self.crosses_closed_diagonal(tile, sideways, vertical):
                return False
            lead: Index = next_column * gap(down, 0) - next_row * gap(across, 0)
            if lead <= 0:
                tile += self.lattice.offset[sideways]
                next_column += 1
            if lead >= 0:
                tile += self.lattice.offset[vertical]
                next_row += 1
        return True

    @cython.cfunc
    @cython.nogil
    def crosses_closed_diagonal(self, tile: Index, sideways: Index, vertical: Index) -> Flag:
        opposite: Index = tile + self.lattice.offset[sideways] + self.lattice.offset[vertical]
        diagonal: Index = self.lattice.direction_between(tile, opposite)
        return self.lattice.ways_round < 3 and not self.is_two_way(tile, diagonal)

    @cython.cfunc
    @cython.nogil
    def follow_hexes(self, tile: Index, end: Index) -> Flag:
        """Leave each hexagon by the side that the line meets first; at a corner, by both."""
        start: Index = tile
        stride: Index = self.lattice.stride
        self.begin_line()
        while tile != end:
            x: Index = tile % stride
            y: Index = tile // stride
            first: Index = NOWHERE
            tied: Index = NOWHERE
            first_room: Index = 1
            first_pace: Index = 0
            sides: Word = self.lattice.neighbour_mask(x, y)
            direction: Index
            for direction in range(8):
                pace: Index = self.reach_towards(end, x, y, direction)
                pace -= self.reach_towards(start, x, y, direction)
                if sides >> direction & 1 and pace > 0:
                    room: Index = 2 - self.reach_towards(start, x, y, direction)
                    lead: Index = room * first_pace - first_room * pace
                    if first == NOWHERE or lead < 0 or (lead == 0 and pace > first_pace):
                        tied = first if first != NOWHERE and lead == 0 else NOWHERE
                        first, first_room, first_pace = direction, room, pace
                    elif lead == 0:
                        tied = direction
            if tied != NOWHERE and not self.has_neighbour(x, y, first):
                first, tied = tied, first
            if not self.is_two_way(tile, first):
                return False
            if (
                tied != NOWHERE
                and self.has_neighbour(x, y, tied)
                and not self.is_two_way(tile, tied)
            ):
                return False
            self.cross(tile, 1.0 * first_room / first_pace)
            tile += self.lattice.offset[first]
        self.cross(tile, 1)
        return True

    @cython.cfunc
    @cython.nogil
    def has_neighbour(self, x: Index, y: Index, direction: Index) -> Flag:
        return self.lattice.contains(
            x + self.lattice.step_x[direction], y + self.lattice.step_y[direction]
        )

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reach_towards(self, tile: Index, x: Index, y: Index, direction: Index) -> Index:
        """How far a tile's centre lies from (x, y) towards a neighbour; their border is at 2."""
        tile_x: Index = tile % self.lattice.stride
        tile_y: Index = tile // self.lattice.stride
        near_x: Index = x + self.lattice.step_x[direction]
        near_y: Index = y + self.lattice.step_y[direction]
        place: Index = self.lattice.hex_place(x, y)
        line: Index = self.lattice.hex_line(x, y)
        along: Index = self.lattice.hex_place(tile_x, tile_y) - place
        over: Index = self.lattice.hex_line(tile_x, tile_y) - line
        along *= self.lattice.hex_place(near_x, near_y) - place
        over *= self.lattice.hex_line(near_x, near_y) - line
        return along + 3 * over
