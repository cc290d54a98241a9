"""A consistent lower bound on the cost between any tile and one target.

It is the larger of the plain distance, lowered where links could beat it, and the bounds from
the few waypoint tables that know most about this query.
"""

from typing import Any

import cython

from .area import Area
from .board import Board
from .lattice import Lattice
from .native import (
    Flag,
    Halves,
    Index,
    Indexes,
    Void,
    Word,
    halves_of,
    indexes_of,
    prefetch,
    square_root,
    whole,
)
from .storage import Stack
from .units import ESTIMATE_CAP, NEVER, gap

SUMMIT = cython.declare(Index, 0xFFFF_FFFF)
MOST_LANES = cython.declare(Index, 6)  # more cost more to read than they save


@cython.final
@cython.cclass
class Heights:
    """Waypoint tables: for each lane and tile, SUMMIT less the distance, or 0 if unreached.

    Even lanes measure from a waypoint and odd lanes to it, in whole quanta.
    """

    values: Halves
    tiles: Index
    quantum = cython.declare(Word, visibility="readonly")
    sound: Stack  # the lanes that are a lower bound on the board as it is
    array: object

    def __init__(self, array: Any, quantum: Word) -> None:
        self.array = array
        self.values = halves_of(array)
        self.tiles = array.shape[1]
        self.quantum = quantum
        self.sound = Stack()

    def set_sound(self, lanes: list[int]) -> None:
        self.sound.size = 0
        for lane in lanes:
            self.sound.push(lane)


@cython.final
@cython.cclass
class Estimate:
    lattice: Lattice
    target_x: Index
    target_y: Index
    straight: Word
    diagonal_extra: Word
    is_round: Flag  # measure in a straight line, not in steps
    in_hexes: Flag
    is_zero: Flag

    # A path through a link that beats walking starts that link in `link_starts`, and costs at
    # least `past_links` from there.
    link_starts: Area
    past_links: Word

    heights: Heights | None
    values: Halves
    lane_count: Index
    lanes: Indexes  # four numbers each: first value, bits to flip, the target's value, merit
    quantum: Word
    most_quanta: Index
    buffer: object

    def __init__(self) -> None:
        self.link_starts = Area()
        self.buffer = bytearray(32 * (MOST_LANES + 1))
        self.lanes = indexes_of(self.buffer)
        self.switch_off()

    @cython.ccall
    def switch_off(self) -> None:
        self.is_zero = True
        self.lane_count = 0
        self.heights = None

    @cython.ccall
    def aim(self, board: Board, target: Index, backward: Flag, shape: str | None = None) -> None:
        """Bound the cost to `target`, or from it if backward. `shape` names a distance."""
        self.switch_off()
        self.is_zero = False
        self.lattice = board.lattice
        self.target_x = target % self.lattice.stride
        self.target_y = target // self.lattice.stride
        cheapest: float = board.census.cheapest()
        longest: Word = 2 * (self.lattice.width + self.lattice.height)
        self.straight = min(
            whole(cheapest * self.lattice.unit_length[0] + 0.5), ESTIMATE_CAP // longest
        )
        diagonal: Word = min(whole(cheapest * self.lattice.unit_length[4] + 0.5), 2 * self.straight)
        self.is_round = False
        if shape is None:
            if self.lattice.ways_round == 3:
                diagonal = 2 * self.straight
        elif shape == "manhattan":
            diagonal = 2 * self.straight
        elif shape == "chebyshev":
            diagonal = self.straight
        elif shape == "euclidean":
            self.is_round = True
            if self.lattice.ways_round < 3 and not self.lattice.is_hex:
                self.straight = min(self.straight, whole(diagonal / square_root(2)))
        self.in_hexes = self.lattice.is_hex and (shape is None or shape == "hex")
        self.diagonal_extra = max(diagonal, self.straight) - self.straight
        self.allow_for_links(board, backward)

    @cython.cfunc
    def allow_for_links(self, board: Board, backward: Flag) -> None:
        stride: Index = self.lattice.stride
        self.past_links = NEVER
        self.link_starts.clear()
        link: Index = board.links.next_of_all(0, backward)
        while link:
            near: Index = board.links.near_end(link)
            far: Index = board.links.far_end(link)
            x: Index = near % stride
            y: Index = near // stride
            king_steps: Word = max(gap(x, far % stride), gap(y, far // stride))
            walk: Word = self.between(x, y, far % stride, far // stride)
            if board.links.units(link) < max(walk, king_steps * self.straight):
                onward: Word = board.links.units(link) + self.distance(far % stride, far // stride)
                self.link_starts.cover(x, y)
                self.past_links = min(self.past_links, onward)
            link = board.links.next_of_all(link, backward)

    @cython.ccall
    def consult(self, heights: Heights, source: Index, backward: Flag) -> None:
        """Also use the lanes that give the highest bound at `source`."""
        target: Index = self.target_y * self.lattice.stride + self.target_x
        self.heights = heights
        self.values = heights.values
        self.quantum = heights.quantum
        self.most_quanta = ESTIMATE_CAP // heights.quantum
        lanes: Indexes = self.lanes
        position: Index
        field: Index
        for position in range(heights.sound.size):
            lane: Index = heights.sound.items[position]
            first: Index = lane * heights.tiles
            flip: Index = SUMMIT if lane & 1 != backward else 0
            at_target: Index = self.values[first + target] ^ flip
            merit: Index = (self.values[first + source] ^ flip) - at_target
            slot: Index = 4 * self.lane_count
            while slot and lanes[slot - 1] < merit:
                for field in range(slot, slot + 4):
                    lanes[field] = lanes[field - 4]
                slot -= 4
            lanes[slot] = first
            lanes[slot + 1] = flip
            lanes[slot + 2] = at_target
            lanes[slot + 3] = merit
            self.lane_count = min(self.lane_count + 1, MOST_LANES)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def between(self, x: Index, y: Index, to_x: Index, to_y: Index) -> Word:
        if self.is_round:
            squared: Index = self.lattice.span_squared(x, y, to_x, to_y)
            return whole(square_root(squared) / 2 * self.straight)
        if self.in_hexes:
            return self.straight * self.lattice.hex_steps(x, y, to_x, to_y)
        across: Word = gap(x, to_x)
        down: Word = gap(y, to_y)
        return self.straight * max(across, down) + self.diagonal_extra * min(across, down)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def distance(self, x: Index, y: Index) -> Word:
        return self.between(x, y, self.target_x, self.target_y)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def at(self, tile: Index, x: Index, y: Index) -> Word:
        if self.is_zero:
            return 0
        bound: Word = self.distance(x, y)
        if self.past_links != NEVER:
            to_links: Word = self.straight * self.link_starts.king_steps_from(x, y)
            bound = min(bound, to_links + self.past_links)
        if self.lane_count == 0:
            return bound
        quanta: Index = 0
        lanes: Indexes = self.lanes
        slot: Index
        for slot in range(0, 4 * self.lane_count, 4):
            quanta = max(
                quanta, (self.values[lanes[slot] + tile] ^ lanes[slot + 1]) - lanes[slot + 2]
            )
        return max(bound, self.quantum * min(quanta, self.most_quanta))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def expect(self, tile: Index) -> Void:
        """Start loading what `at` will read."""
        slot: Index
        for slot in range(0, 4 * self.lane_count, 4):
            prefetch(self.values, self.lanes[slot] + tile)

    @cython.ccall
    @cython.nogil
    @cython.exceptval(check=False)
    def at_tile(self, tile: Index) -> Word:
        if self.is_zero:
            return 0
        return self.at(tile, tile % self.lattice.stride, tile // self.lattice.stride)
