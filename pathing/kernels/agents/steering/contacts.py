"""Parts discs that would overlap, one pair at a time, as in position-based dynamics."""

import cython
import numpy as np

from ...base.native import Doubles, Index, Indexes, Void, doubles_of, indexes_of, square_root

_PASSES = cython.declare(Index, 4)


@cython.final
@cython.cclass
class Contacts:
    """`clear` it, `add` pairs, `place` their discs where they would like to be, and `solve`."""

    count: Index
    most_discs: Index
    buffers: object
    places: Doubles  # by disc: x and y
    discs: Indexes  # two for each contact
    terms: Doubles  # by contact: the distance to keep, and each disc's share of an overlap

    def __init__(self) -> None:
        self.count = self.most_discs = 0

    @cython.cfunc
    def clear(self, most_discs: Index, contacts_each: Index) -> None:
        self.count = 0
        if most_discs != self.most_discs:
            most: Index = most_discs * contacts_each
            places, terms = np.zeros(2 * most_discs), np.zeros(3 * most)
            discs = np.zeros(2 * most, np.int64)
            self.most_discs = most_discs
            self.buffers = places, discs, terms
            self.places = doubles_of(places)
            self.discs = indexes_of(discs)
            self.terms = doubles_of(terms)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def add(self, one: Index, other: Index, apart: float, give: float, other_give: float) -> Void:
        """A give is from 0, which holds a disc still, to 1. If neither has much, they overlap."""
        total: float = max(give + other_give, 1.0)
        self.discs[2 * self.count] = one
        self.discs[2 * self.count + 1] = other
        self.terms[3 * self.count] = apart
        self.terms[3 * self.count + 1] = give / total
        self.terms[3 * self.count + 2] = other_give / total
        self.count += 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def place(self, disc: Index, x: float, y: float) -> Void:
        self.places[2 * disc] = x
        self.places[2 * disc + 1] = y

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def place_of(self, disc: Index) -> tuple[cython.double, cython.double]:
        return self.places[2 * disc], self.places[2 * disc + 1]

    @cython.cfunc
    @cython.exceptval(check=False)
    def solve(self) -> Void:
        contact: Index
        _sweep: Index
        for _sweep in range(_PASSES // 2):  # there and back, so that no direction is favoured
            for contact in range(self.count):
                self.part(contact)
            for contact in range(self.count - 1, -1, -1):
                self.part(contact)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def part(self, contact: Index) -> Void:
        one: Index = self.discs[2 * contact]
        other: Index = self.discs[2 * contact + 1]
        x, y = self.place_of(one)
        other_x, other_y = self.place_of(other)
        # A slight slant parts two on one spot, and buckles a perfectly straight row.
        across: float = other_x - x + ((one * 7 + other * 29) % 61 - 30.5) * 1e-5
        up: float = other_y - y + ((one * 31 + other * 11) % 67 - 33.5) * 1e-5
        apart: float = self.terms[3 * contact]
        squared: float = across * across + up * up
        if 0 < squared < apart * apart:
            overlap: float = apart / square_root(squared) - 1
            share: float = overlap * self.terms[3 * contact + 1]
            self.place(one, x - across * share, y - up * share)
            share = overlap * self.terms[3 * contact + 2]
            self.place(other, other_x + across * share, other_y + up * share)
