"""Who stands on each tile, who is about to, and the rules that keep agents apart."""

from typing import Any

import cython
import numpy as np

from ...base.lattice import Lattice
from ...base.native import Flag, Halves, Index, Void, Word, Words, halves_of, words_of
from ...base.pages import lazy_zeros
from ...base.units import NOWHERE
from .body import Body


@cython.final
@cython.cclass
class Occupancy:
    """With `glides`, each step's moves can also be made one by one, in the order of `movers`,
    by squares that never touch: no ring of agents turns, and a diagonal needs its corners free.
    """

    lattice: Lattice
    glides: Flag
    bodies: list[Any]  # by number, with None for 0 and for those removed
    occupant: Halves
    claimed: Words  # the `turn` in which a move last claimed the tile
    turn: Word
    movers: list[Any]
    buffers: object

    def __init__(self, lattice: Lattice, glides: Flag) -> None:
        self.lattice = lattice
        self.glides = glides
        self.bodies = [None]
        occupant = lazy_zeros((lattice.tiles,), np.uint32)
        claimed = lazy_zeros((lattice.tiles,), np.uint64)
        self.buffers = occupant, claimed
        self.occupant = halves_of(occupant)
        self.claimed = words_of(claimed)
        self.turn = 1
        self.movers = []

    @cython.cfunc
    @cython.inline
    def body_on(self, tile: Index) -> Body:
        """The tile must be occupied."""
        return self.bodies[self.occupant[tile]]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def has_other(self, body: Body, tile: Index) -> Flag:
        return self.occupant[tile] != 0 and self.occupant[tile] != body.number

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def write(self, body: Body, number: Index) -> Void:
        part: Index
        for part in range(body.parts):
            self.occupant[body.steps.covered(body.tile, part)] = number

    @cython.cfunc
    @cython.inline
    def may_enter(self, body: Body, tile: Index) -> Flag:
        """Whether a step fits the moves decided so far. The undecided may still be in its way."""
        part: Index
        for part in range(body.parts):
            covered: Index = body.steps.covered(tile, part)
            if self.claimed[covered] == self.turn:
                return False
            if self.has_other(body, covered) and not self.may_follow(body, self.body_on(covered)):
                return False
        return not self.is_diagonal(body.tile, tile) or self.may_pass_corners(body, tile)

    @cython.cfunc
    @cython.inline
    def may_follow(self, body: Body, other: Body) -> Flag:
        if not other.is_leaving():
            return other.is_free()
        if self.glides and other.is_pushing:
            return False
        return not body.steps.overlaps(body.tile, other.next_tile, other.steps.size)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_diagonal(self, source: Index, target: Index) -> Flag:
        if self.lattice.is_hex:
            return False
        direction: Index = self.lattice.direction_between(source, target)
        if not 4 <= direction < 8:
            return False
        # A link from one side of the map to the other can have a diagonal's offset.
        x: Index = source % self.lattice.stride + self.lattice.step_x[direction]
        return 0 <= x < self.lattice.width

    @cython.cfunc
    @cython.exceptval(check=False)
    def corner(self, body: Body, source: Index, target: Index, side: Index) -> Index:
        """One of the two tiles that a diagonal step brushes: 0 across from it, 1 above or below."""
        direction: Index = self.lattice.direction_between(source, target)
        last: Index = body.steps.size - 1
        right: Index = last if self.lattice.step_x[direction] > 0 else 0
        down: Index = last if self.lattice.step_y[direction] > 0 else 0
        if side == 0:
            right += self.lattice.step_x[direction]
            down = last - down
        else:
            right = last - right
            down += self.lattice.step_y[direction]
        return source + down * self.lattice.stride + right

    @cython.cfunc
    def may_pass_corners(self, body: Body, tile: Index) -> Flag:
        direction: Index = self.lattice.direction_between(body.tile, tile)
        crossing: Index = tile - body.tile - 2 * self.lattice.step_x[direction]
        side: Index
        for side in range(2):
            corner: Index = self.corner(body, body.tile, tile, side)
            if self.glides and (self.occupant[corner] or self.claimed[corner] == self.turn):
                return False
            if self.occupant[corner]:
                other: Body = self.body_on(corner)
                if other.is_leaving() and other.next_tile - other.tile == crossing:
                    return False
            crossing = -crossing
        return True

    @cython.cfunc
    def is_clear(self, body: Body, tile: Index) -> Flag:
        """Whether it can take a step without anybody else having to make way."""
        part: Index
        for part in range(body.parts):
            covered: Index = body.steps.covered(tile, part)
            if self.has_other(body, covered) and not self.body_on(covered).is_leaving():
                return False
        return self.may_enter(body, tile)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def write_claim(self, body: Body, source: Index, target: Index, turn: Word) -> Void:
        part: Index
        for part in range(body.parts):
            self.claimed[body.steps.covered(target, part)] = turn
        if self.glides and self.is_diagonal(source, target):
            self.claimed[self.corner(body, source, target, 0)] = turn
            self.claimed[self.corner(body, source, target, 1)] = turn

    @cython.cfunc
    @cython.inline
    def claim(self, body: Body, tile: Index) -> Void:
        body.next_tile = tile
        self.write_claim(body, body.tile, tile, self.turn)

    @cython.cfunc
    @cython.inline
    def release(self, body: Body) -> Void:
        self.write_claim(body, body.tile, body.next_tile, 0)
        body.next_tile = NOWHERE

    @cython.cfunc
    def move(self, body: Body, tile: Index) -> Void:
        """Decide on a step that `is_clear`."""
        self.claim(body, tile)
        self.movers.append(body)

    @cython.cfunc
    def make_moves(self) -> list[Any]:
        movers: list[Any] = self.movers
        body: Body
        for body in movers:
            self.write(body, 0)
        for body in movers:
            body.last_offset = body.next_tile - body.tile
            body.tile = body.next_tile
            self.write(body, body.number)
        self.movers = []
        self.turn += 1
        return movers
