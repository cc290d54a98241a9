"""Whole-number costs. Float keys would break ties differently from one search to the next."""

import cython

from .native import Index, Word

# A billion units to a cost of 1 keeps the cheapest tile, 0.001, right to a part in a million.
UNITS = cython.declare(cython.double, 1e9)
# Sums stop at COST_CAP, just past the dearest path allowed, and estimates at ESTIMATE_CAP.
# The two together fit 64 bits, so nothing wraps.
COST_CAP = cython.declare(Word, 10_001_000_000_000_000_000)
ESTIMATE_CAP = cython.declare(Word, 8_000_000_000_000_000_000)
NEVER = cython.declare(Word, 0xFFFF_FFFF_FFFF_FFFE)
ALL_BITS = cython.declare(Word, 0xFFFF_FFFF_FFFF_FFFF)
ONE = cython.declare(Word, 1)
INFINITE = cython.declare(cython.double, float("inf"))
NOWHERE = cython.declare(Index, -2)  # not -1, which compiled functions return for an error


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def plus(cost: Word, more: Word) -> Word:
    return min(cost + more, COST_CAP)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def gap(one: Index, other: Index) -> Index:
    return max(one - other, other - one)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def sign(number: Index) -> Index:
    return (number > 0) - (number < 0)
