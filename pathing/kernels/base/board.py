"""The map as one kind of walker meets it: a cost and a byte of legal steps for each tile.

Move rule, corner rule, closed edges, size and terrain prices all end here, so no search has a
case for any of them.
"""

from typing import Any

import cython
import numpy as np

from .area import Area
from .bitplanes import BitPlanes
from .census import Census
from .ground import Ground
from .journal import Journal
from .lattice import Lattice
from .links import Links
from .native import (
    Bytes,
    Doubles,
    Flag,
    Floats,
    Index,
    Void,
    Word,
    bytes_of,
    doubles_of,
    floats_of,
    lowest_bit,
    whole,
)
from .pages import lazy_zeros
from .storage import Stack
from .units import INFINITE, NEVER


@cython.final
@cython.cclass
class Board:
    ground: Ground
    lattice = cython.declare(Lattice, visibility="readonly")
    links: Links
    size: Index
    prices: Doubles  # by terrain; 0 leaves the tile's own cost

    cost: Floats  # 0 where the walker cannot stand
    is_rounded: Flag  # some cost lost digits on becoming a 32-bit float
    exits: Bytes
    entries: Bytes  # the directions whose neighbour can step here; `exits` until an edge closes
    cost_array: Any = cython.declare(object, visibility="readonly")
    exit_array: Any = cython.declare(object, visibility="readonly")
    entry_array: Any
    price_array: object
    census = cython.declare(Census, visibility="readonly")
    planes: BitPlanes

    # What the latest refresh did. Every step that it added or made cheaper has an end in `gained`.
    changed: Area
    gained: Area
    has_opened: Flag
    journal = cython.declare(Journal, visibility="readonly")

    def __init__(self, ground: Ground, size: Index, prices: Any) -> None:
        """Start as all walls; `fill_in` does the rest. `prices` has 256 doubles and stays live."""
        self.ground = ground
        self.lattice = ground.lattice
        self.links = ground.links
        self.size = size
        self.price_array = prices
        self.prices = doubles_of(prices)
        self.is_rounded = self.has_opened = False
        shape = self.lattice.height, self.lattice.stride
        self.cost_array = lazy_zeros(shape, np.float32)
        self.entry_array = self.exit_array = lazy_zeros(shape, np.uint8)
        self.cost = floats_of(self.cost_array)
        self.entries = self.exits = bytes_of(self.exit_array)
        self.census = Census(self.lattice.height)
        self.planes = BitPlanes(self.lattice.width, self.lattice.height)
        self.changed = Area()
        self.gained = Area()
        self.journal = Journal()

    @cython.ccall
    @cython.nogil
    @cython.exceptval(check=False)
    def is_open(self, tile: Index) -> Flag:
        return self.cost[tile] > 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def units(self, entered: Index, direction: Index) -> Word:
        return whole(self.cost[entered] * self.lattice.unit_length[direction] + 0.5)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def usable_link(self, source: Index, target: Index) -> Index:
        link: Index = self.links.between(source, target) if self.links.count else 0
        return link if link and self.cost[source] > 0 and self.cost[target] > 0 else 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def step_units(self, source: Index, target: Index) -> Word:
        direction: Index = self.lattice.direction_between(source, target)
        units: Word = NEVER
        if self.exits[source] >> direction & 1:
            units = self.units(target, direction)
        link: Index = self.usable_link(source, target)
        return min(units, self.links.units(link)) if link else units

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def step_cost(self, source: Index, target: Index) -> float:
        """The true cost of a step or link, or infinity if there is none."""
        direction: Index = self.lattice.direction_between(source, target)
        cost: float = INFINITE
        if self.exits[source] >> direction & 1:
            cost = self.price(target) if self.is_rounded else self.cost[target]
            cost *= self.lattice.length[direction]
        link: Index = self.usable_link(source, target)
        return min(cost, self.links.cost(link)) if link else cost

    @cython.ccall
    @cython.nogil
    def suits_jumps(self) -> Flag:
        is_plain: Flag = self.ground.closed_count == 0 and self.links.count == 0
        return is_plain and self.lattice.ways_round == 2 and self.census.is_uniform()

    def can_step(self, source: Index, target: Index) -> bool:
        return self.step_cost(source, target) < INFINITE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def list_steps(self, tile: Index, backward: Flag, steps: Stack) -> Void:
        """Fill `steps` with pairs: a tile one step or link away, and the step's units."""
        steps.size = 0
        mask: Word = self.entries[tile] if backward else self.exits[tile]
        while mask:
            direction: Index = lowest_bit(mask)
            mask &= mask - 1
            neighbour: Index = tile + self.lattice.offset[direction]
            pair: Index = steps.extend(2)
            steps.items[pair] = neighbour
            steps.items[pair + 1] = self.units(tile if backward else neighbour, direction)
        link: Index = self.links.first(tile, backward)
        while link:
            if self.cost[tile] > 0 and self.cost[self.links.far_end(link)] > 0:
                steps.push(self.links.far_end(link))
                steps.push(self.links.units(link))
            link = self.links.following(link)

    def neighbours(self, tile: Index) -> dict[int, float]:
        steps: Stack = Stack()
        self.list_steps(tile, False, steps)
        return {other: self.step_cost(tile, other) for other in steps.to_list()[::2]}

    def write_prices(self, out: Any) -> None:
        """Write each tile's unrounded cost into an array of doubles shaped like `cost_array`."""
        prices: Doubles = doubles_of(out)
        tile: Index
        for tile in range(self.lattice.tiles):
            prices[tile] = self.true_cost(tile)

    @cython.ccall
    def true_cost(self, tile: Index) -> float:
        return self.price(tile) if self.cost[tile] > 0 else INFINITE

    def refresh(self, left: Index, top: Index, right: Index, bottom: Index) -> None:
        """Follow an edit of the ground within these inclusive bounds."""
        self.fill_in(max(left - self.size + 1, 0), max(top - self.size + 1, 0), right, bottom)
        if not self.changed.is_empty():
            self.journal.record(self.changed, self.gained, self.has_opened)

    def note_link(self, x: Index, y: Index, is_gain: Flag) -> None:
        """Follow an edit of a link with an end here."""
        self.changed.clear()
        self.gained.clear()
        self.changed.cover(x, y)
        if is_gain:
            self.gained.cover(x, y)
        self.journal.record(self.changed, self.gained, is_gain)
        self.journal.last_link_edit = self.journal.version

    def fill_in(self, left: Index, top: Index, right: Index, bottom: Index) -> None:
        """Work out the costs and steps of a walker whose cell is within these bounds."""
        if self.ground.has_closed_edges and self.entry_array is self.exit_array:
            self.entry_array = self.exit_array.copy()
            self.entries = bytes_of(self.entry_array)
        self.changed.clear()
        self.gained.clear()
        self.has_opened = False
        x: Index
        y: Index
        for y in range(top, bottom + 1):
            for x in range(left, right + 1):
                self.refresh_cost(x, y)
            self.census.finish_row(y, self.cost, y * self.lattice.stride, self.lattice.width)
        self.census.finish()
        self.planes.refresh_stops(left, top, right, bottom)
        for y in range(max(top - 1, 0), min(bottom + 2, self.lattice.height)):
            for x in range(max(left - 1, 0), min(right + 2, self.lattice.width)):
                self.refresh_exits(x, y)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def refresh_cost(self, x: Index, y: Index) -> Void:
        tile: Index = y * self.lattice.stride + x
        fits: Flag = self.lattice.contains(x + self.size - 1, y + self.size - 1)
        price: float = self.price(tile) if fits else INFINITE
        before: float = self.cost[tile]
        self.cost[tile] = price if price < INFINITE else 0
        after: float = self.cost[tile]
        if after > 0 and after != price:
            self.is_rounded = True
        if after != before:
            self.changed.cover(x, y)
            if before > 0:
                self.census.count(y, before, -1)
            if after > 0:
                self.census.count(y, after, 1)
            if before == 0 or after == 0:
                self.planes.flip(x, y)
            if before == 0 or 0 < after < before:
                self.gained.cover(x, y)
            if before == 0:
                self.has_opened = True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def price(self, tile: Index) -> float:
        """The dearest tile under a walker who fits on the map here."""
        if self.size == 1:
            return self.tile_price(tile)
        dearest: float = 0
        x: Index
        y: Index
        for y in range(self.size):
            for x in range(self.size):
                covered: Index = tile + y * self.lattice.stride + x
                dearest = max(dearest, self.tile_price(covered))
                if x > 0 and self.is_fence(covered, 2):
                    return INFINITE
                if y > 0 and self.is_fence(covered, 3):
                    return INFINITE
        return dearest

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def tile_price(self, tile: Index) -> float:
        price: float = self.prices[self.ground.terrain[tile]]
        return price if price > 0 else self.ground.cost[tile]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_fence(self, tile: Index, direction: Index) -> Flag:
        if not self.ground.has_closed_edges or not self.ground.closed[tile] >> direction & 1:
            return False
        return self.ground.closed[tile + self.lattice.offset[direction]] >> (direction ^ 2) & 1 == 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def refresh_exits(self, x: Index, y: Index) -> Void:
        tile: Index = y * self.lattice.stride + x
        before: Word = self.exits[tile]
        after: Word = self.legal_steps(x, y) if self.cost[tile] > 0 else 0
        differing: Word = before ^ after
        if differing:
            self.set_exits(tile, after)
            self.changed.cover(x, y)
            if after & differing:
                self.has_opened = True
                self.cover_new_steps(x, y, before, after & differing)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def set_exits(self, tile: Index, exits: Word) -> Void:
        differing: Word = self.exits[tile] ^ exits
        self.exits[tile] = exits
        while differing and self.ground.has_closed_edges:
            direction: Index = lowest_bit(differing)
            differing &= differing - 1
            self.entries[tile + self.lattice.offset[direction]] ^= 1 << (direction ^ 2)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def cover_new_steps(self, x: Index, y: Index, before: Word, added: Word) -> Void:
        # Either end will do. This choice keeps the area to the tile itself when a wall goes.
        if before == 0:
            self.gained.cover(x, y)
        while before and added:
            direction: Index = lowest_bit(added)
            added &= added - 1
            self.gained.cover(
                x + self.lattice.step_x[direction], y + self.lattice.step_y[direction]
            )

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def legal_steps(self, x: Index, y: Index) -> Word:
        tile: Index = y * self.lattice.stride + x
        inland: Flag = 0 < x < self.lattice.width - 1 and 0 < y < self.lattice.height - 1
        steps: Word = 0
        direction: Index
        for direction in range(8):
            if inland or self.lattice.contains(
                x + self.lattice.step_x[direction], y + self.lattice.step_y[direction]
            ):
                steps |= (self.cost[tile + self.lattice.offset[direction]] > 0) << direction
        if self.ground.has_closed_edges:
            steps &= ~self.closed_steps(tile)
        if self.lattice.is_hex:
            return steps & self.lattice.neighbour_mask(x, y)
        return steps & (self.passable_corners(tile, steps & 15) << 4 | 15)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def passable_corners(self, tile: Index, straight: Word) -> Word:
        """Bit i: the corner rule allows the diagonal between straight steps i and i + 1."""
        clockwise: Word = straight
        anticlockwise: Word = (straight >> 1 | straight << 3) & 15
        first: Index
        if self.ground.has_closed_edges:
            for first in range(4):
                if straight >> first & 1:
                    closed: Word = self.closed_steps(tile + self.lattice.offset[first])
                    clockwise &= ~(closed >> ((first + 1) & 3) << first & 1 << first)
                    anticlockwise &= ~(closed & 1 << ((first + 3) & 3))
        if self.lattice.ways_round == 2:
            return clockwise & anticlockwise
        if self.lattice.ways_round == 1:
            return clockwise | anticlockwise
        return 15 if self.lattice.ways_round == 0 else 0

    @cython.cfunc
    @cython.nogil
    def closed_steps(self, tile: Index) -> Word:
        closed: Word = 0
        x: Index
        y: Index
        for y in range(self.size):
            for x in range(self.size):
                closed |= self.ground.closed[tile + y * self.lattice.stride + x]
        return closed
