"""The steps that one kind of walker may take, read from the live arrays of its board."""

from typing import Any

import cython

from ...base.area import Area
from ...base.lattice import Lattice
from ...base.links import Links
from ...base.native import Bytes, Flag, Floats, Index, Void, Word, bytes_of, floats_of, whole
from ...base.storage import Stack
from ...base.units import gap


@cython.final
@cython.cclass
class Steps:
    lattice: Lattice
    links: Links
    size: Index
    directions: Index  # 4, or 8 with diagonals or hexagons
    cheapest = cython.declare(cython.double, visibility="public")  # no tile costs less
    cost: Floats
    exits: Bytes
    arrays: object

    def __init__(self, lattice: Lattice, links: Links, size: Index, board: Any) -> None:
        self.lattice = lattice
        self.links = links
        self.size = size
        self.directions = 4 if lattice.ways_round == 3 else 8
        self.cheapest = 0
        self.arrays = board.cost_array, board.exit_array
        self.cost = floats_of(board.cost_array)
        self.exits = bytes_of(board.exit_array)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_open(self, tile: Index) -> Flag:
        return self.cost[tile] > 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def units(self, entered: Index, direction: Index) -> Word:
        return whole(self.cost[entered] * self.lattice.unit_length[direction] + 0.5)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def leads_from(self, tile: Index, direction: Index) -> Flag:
        return 0 <= tile < self.lattice.tiles and self.exits[tile] >> direction & 1 == 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def can_step(self, source: Index, target: Index) -> Flag:
        if self.exits[source] >> self.lattice.direction_between(source, target) & 1:
            return True
        if self.links.between(source, target) == 0:
            return False
        return self.is_open(source) and self.is_open(target)

    @cython.cfunc
    @cython.inline
    def list_from(self, tile: Index, found: Stack) -> Index:
        """Add pairs to `found`: a tile one step or link on, and the units. Returns the first."""
        first: Index = found.size
        direction: Index
        for direction in range(self.directions):
            if self.exits[tile] >> direction & 1:
                neighbour: Index = tile + self.lattice.offset[direction]
                found.push(neighbour)
                found.push(self.units(neighbour, direction))
        if self.links.count:
            self.list_links(tile, False, found)
        return first

    @cython.cfunc
    def list_links(self, tile: Index, backward: Flag, found: Stack) -> Void:
        link: Index = self.links.first(tile, backward)
        while link:
            if self.is_open(tile) and self.is_open(self.links.far_end(link)):
                found.push(self.links.far_end(link))
                found.push(self.links.units(link))
            link = self.links.following(link)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def covered(self, tile: Index, part: Index) -> Index:
        """One of the size * size tiles under a walker on `tile`."""
        if part == 0:
            return tile
        return tile + part // self.size * self.lattice.stride + part % self.size

    @cython.cfunc
    @cython.exceptval(check=False)
    def overlaps(self, tile: Index, other: Index, other_size: Index) -> Flag:
        """Whether a walker on `tile` shares ground with one of that size on `other`."""
        if self.size == 1 and other_size == 1:
            return tile == other
        stride: Index = self.lattice.stride
        return (
            -other_size < other % stride - tile % stride < self.size
            and -other_size < other // stride - tile // stride < self.size
        )

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def least_step(self) -> Word:
        return whole(self.cheapest * self.lattice.unit_length[0] + 0.5)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def least_units(self, tile: Index, area: Area) -> Word:
        """A lower bound on the cost of walking between a tile and an area, links aside."""
        y: Index = tile // self.lattice.stride
        x: Index = tile - y * self.lattice.stride
        across: Index = max(area.left - x, x - area.right, 0)
        down: Index = max(area.top - y, y - area.bottom, 0)
        straight: Word = self.least_step()
        if self.directions == 4:
            return straight * (across + down)
        diagonal: Word = whole(self.cheapest * self.lattice.unit_length[4] + 0.5)
        return straight * gap(across, down) + diagonal * min(across, down)
