"""Extra steps between any two tiles, listed by the tile they leave and the tile they enter."""

import cython
import numpy as np

from .native import Flag, Halves, Index, Word, halves_of, whole
from .pages import lazy_zeros
from .storage import NEXT, Records
from .units import UNITS

NEAR_END = cython.declare(Index, 1)
FAR_END = cython.declare(Index, 2)
LINK_UNITS = cython.declare(Index, 3)
# A link is stored twice, once under each end. This tells which record it is, or that it is free.
LISTED_AS = cython.declare(Index, 4)
LINK_FIELDS = cython.declare(Index, 5)
UNLISTED = cython.declare(Word, 2)


@cython.final
@cython.cclass
class Links:
    count = cython.declare(Index, visibility="readonly")
    records: Records
    heads: Halves  # two to a tile: links that leave it, then links that enter it
    buffer: object

    def __init__(self, tiles: Index) -> None:
        self.count = 0
        self.records = Records(LINK_FIELDS)
        self.buffer = lazy_zeros((2 * tiles,), np.uint32)
        self.heads = halves_of(self.buffer)

    def add(self, source: Index, target: Index, cost: float) -> None:
        self.insert(source, target, False, whole(cost * UNITS + 0.5))
        self.insert(target, source, True, whole(cost * UNITS + 0.5))
        self.count += 1

    def remove(self, source: Index, target: Index) -> None:
        self.delete(source, target, False)
        self.delete(target, source, True)
        self.count -= 1

    @cython.cfunc
    def insert(self, near: Index, far: Index, backward: Flag, units: Word) -> None:
        link: Index = self.records.add(self.heads[2 * near + backward])
        self.heads[2 * near + backward] = link
        self.records.put(link, NEAR_END, near)
        self.records.put(link, FAR_END, far)
        self.records.put(link, LINK_UNITS, units)
        self.records.put(link, LISTED_AS, backward)

    @cython.cfunc
    def delete(self, near: Index, far: Index, backward: Flag) -> None:
        previous: Index = 0
        link: Index = self.heads[2 * near + backward]
        while self.far_end(link) != far:
            previous = link
            link = self.following(link)
        self.records.put(link, LISTED_AS, UNLISTED)
        if previous:
            self.records.put(previous, NEXT, self.records.release(link))
        else:
            self.heads[2 * near + backward] = self.records.release(link)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def first(self, tile: Index, backward: Flag) -> Index:
        return self.heads[2 * tile + backward] if self.count else 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def following(self, link: Index) -> Index:
        return self.records.get(link, NEXT)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_of_all(self, link: Index, backward: Flag) -> Index:
        """Go through every link, starting from 0 and ending at 0."""
        link += LINK_FIELDS
        while link < self.records.words.size:
            if self.records.get(link, LISTED_AS) == backward:
                return link
            link += LINK_FIELDS
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def near_end(self, link: Index) -> Index:
        return self.records.get(link, NEAR_END)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def far_end(self, link: Index) -> Index:
        return self.records.get(link, FAR_END)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def units(self, link: Index) -> Word:
        """Never 0, so that costs rise along every path, through a free portal too."""
        return max(self.records.get(link, LINK_UNITS), 1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cost(self, link: Index) -> float:
        return self.records.get(link, LINK_UNITS) / UNITS

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def between(self, source: Index, target: Index) -> Index:
        link: Index = self.first(source, False)
        while link and self.far_end(link) != target:
            link = self.following(link)
        return link
