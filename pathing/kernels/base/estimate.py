"""A consistent lower bound on the cost between any tile and one target.

It is the larger of the plain distance, lowered where links could beat it, and the bounds from
the few waypoint tables that know most about this query.
"""

from typing import Any

import cython

from .area import Area
from .board import Board
from .lattice import Lattice
from .links import Links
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

NEAREST = cython.declare(Index, 0xFFFF_FFFF)
MOST_TABLES = cython.declare(Index, 6)  # more cost more to read than they save

# How distance is measured: by the grid's own steps, or as one of SHAPES.
SHAPES = (None, "manhattan", "chebyshev", "euclidean", "hex", "octile")
OWN_STEPS = cython.declare(Index, 0)
MANHATTAN = cython.declare(Index, 1)
CHEBYSHEV = cython.declare(Index, 2)
EUCLIDEAN = cython.declare(Index, 3)
HEX_STEPS = cython.declare(Index, 4)


@cython.final
@cython.cclass
class WaypointTables:
    """For each table and tile, its nearness: NEAREST less the distance, or 0 if unreached.

    Even tables measure from a waypoint and odd ones to it, in whole quanta.
    """

    values: Halves
    tiles: Index
    quantum = cython.declare(Word, visibility="readonly")
    sound: Stack  # the tables that are a lower bound on the board as it is
    revision = cython.declare(Index, visibility="readonly")  # rises when one ceases to be
    array: object

    def __init__(self, array: Any, quantum: Word) -> None:
        self.array = array
        self.values = halves_of(array)
        self.tiles = array.shape[1]
        self.quantum = quantum
        self.sound = Stack()
        self.revision = 0

    def set_sound(self, tables: list[int]) -> None:
        self.revision += not set(tables).issuperset(self.sound.to_list())
        self.sound.size = 0
        for table in tables:
            self.sound.push(table)


@cython.final
@cython.cclass
class Estimate:
    board: Board
    lattice: Lattice
    backward: Flag
    shape: Index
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

    tables: WaypointTables | None
    revision: Index  # of the tables, when some were chosen
    source: Index
    values: Halves
    chosen_count: Index
    chosen: Indexes  # four numbers each: first value, bits to flip, the target's value, merit
    quantum: Word
    most_quanta: Index
    buffer: object

    def __init__(self) -> None:
        self.link_starts = Area()
        self.buffer = bytearray(32 * (MOST_TABLES + 1))
        self.chosen = indexes_of(self.buffer)
        self.switch_off()

    @cython.ccall
    def switch_off(self) -> None:
        self.is_zero = True
        self.chosen_count = 0
        self.tables = None

    @cython.ccall
    def aim(self, board: Board, target: Index, backward: Flag, shape: str | None = None) -> None:
        """Bound the cost to `target`, or from it if backward. `shape` names a distance."""
        self.board = board
        self.lattice = board.lattice
        self.backward = backward
        self.shape = OWN_STEPS if shape is None else SHAPES.index(shape)
        self.tables = None
        self.move_target(target, 1)

    @cython.cfunc
    @cython.nogil
    def move_target(self, target: Index, weight: float) -> Void:
        """With a weight above 1 it is no lower bound."""
        self.is_zero = False
        self.chosen_count = 0
        self.target_x = target % self.lattice.stride
        self.target_y = target // self.lattice.stride
        cheapest: float = self.board.census.cheapest() * weight
        longest: Word = 2 * (self.lattice.width + self.lattice.height)
        self.straight = min(
            whole(cheapest * self.lattice.unit_length[0] + 0.5), ESTIMATE_CAP // longest
        )
        diagonal: Word = min(whole(cheapest * self.lattice.unit_length[4] + 0.5), 2 * self.straight)
        has_diagonals: Flag = self.lattice.ways_round < 3
        self.is_round = self.shape == EUCLIDEAN
        if self.shape == MANHATTAN or (self.shape == OWN_STEPS and not has_diagonals):
            diagonal = 2 * self.straight
        elif self.shape == CHEBYSHEV:
            diagonal = self.straight
        elif self.is_round and has_diagonals and not self.lattice.is_hex:
            self.straight = min(self.straight, whole(diagonal / square_root(2)))
        is_in_steps: Flag = (self.shape == OWN_STEPS) | (self.shape == HEX_STEPS)
        self.in_hexes = self.lattice.is_hex and is_in_steps
        self.diagonal_extra = max(diagonal, self.straight) - self.straight
        self.allow_for_links(self.board.links)

    @cython.cfunc
    @cython.nogil
    def allow_for_links(self, links: Links) -> Void:
        stride: Index = self.lattice.stride
        self.past_links = NEVER
        self.link_starts.clear()
        link: Index = links.next_of_all(0, self.backward)
        while link:
            near: Index = links.near_end(link)
            far: Index = links.far_end(link)
            x: Index = near % stride
            y: Index = near // stride
            king_steps: Word = max(gap(x, far % stride), gap(y, far // stride))
            walk: Word = self.between(x, y, far % stride, far // stride)
            if links.units(link) < max(walk, king_steps * self.straight):
                onward: Word = links.units(link) + self.distance(far % stride, far // stride)
                self.link_starts.cover(x, y)
                self.past_links = min(self.past_links, onward)
            link = links.next_of_all(link, self.backward)

    def consult(self, tables: WaypointTables, source: Index) -> None:
        """Also use the tables that give the highest bound at `source`."""
        self.tables = tables
        self.choose_tables(source)

    @cython.cfunc
    @cython.nogil
    def choose_tables(self, source: Index) -> Void:
        if self.tables is not None:
            self.source = source
            self.revision = self.tables.revision
            self.values = self.tables.values
            self.quantum = self.tables.quantum
            self.most_quanta = ESTIMATE_CAP // self.quantum
            self.chosen_count = 0
            position: Index
            for position in range(self.tables.sound.size):
                table: Index = self.tables.sound.items[position]
                self.consider(table * self.tables.tiles, table & 1 != self.backward)

    @cython.cfunc
    @cython.nogil
    def consider(self, first: Index, is_reversed: Flag) -> Void:
        """Keep `chosen` sorted by merit."""
        chosen: Indexes = self.chosen
        flip: Index = NEAREST if is_reversed else 0
        target: Index = self.target_y * self.lattice.stride + self.target_x
        at_target: Index = self.values[first + target] ^ flip
        merit: Index = (self.values[first + self.source] ^ flip) - at_target
        slot: Index = 4 * self.chosen_count
        field: Index
        while slot and chosen[slot - 1] < merit:
            for field in range(slot, slot + 4):
                chosen[field] = chosen[field - 4]
            slot -= 4
        chosen[slot] = first
        chosen[slot + 1] = flip
        chosen[slot + 2] = at_target
        chosen[slot + 3] = merit
        self.chosen_count = min(self.chosen_count + 1, MOST_TABLES)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def is_outdated(self) -> Flag:
        """Whether a chosen table may be in for repair, and so must not be read."""
        if self.tables is None or self.chosen_count == 0:
            return False
        return self.revision != self.tables.revision

    @cython.cfunc
    @cython.nogil
    def replace_outdated_tables(self) -> Flag:
        """Tell whether there were any. Keys made with the old ones remain lower bounds."""
        if not self.is_outdated():
            return False
        self.choose_tables(self.source)
        return True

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
        if self.chosen_count == 0:
            return bound
        quanta: Index = 0
        chosen: Indexes = self.chosen
        slot: Index
        for slot in range(0, 4 * self.chosen_count, 4):
            quanta = max(
                quanta, (self.values[chosen[slot] + tile] ^ chosen[slot + 1]) - chosen[slot + 2]
            )
        return max(bound, self.quantum * min(quanta, self.most_quanta))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def expect(self, tile: Index) -> Void:
        """Start loading what `at` will read."""
        slot: Index
        for slot in range(0, 4 * self.chosen_count, 4):
            prefetch(self.values, self.chosen[slot] + tile)

    @cython.ccall
    @cython.nogil
    @cython.exceptval(check=False)
    def at_tile(self, tile: Index) -> Word:
        if self.is_zero:
            return 0
        return self.at(tile, tile % self.lattice.stride, tile // self.lattice.stride)
