"""One-way ground: tiles that can be entered or left only by some of their sides."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from pathing.formats._files import quote
from pathing.formats._markup_rules import SIDES, split_sides
from pathing.formats._spelling import advice
from pathing.formats._tiled.lattice import Lattice, Spots
from pathing.formats._tiled.properties import Thing, as_text
from pathing.grid import Cell

_UP, _DOWN, _LEFT, _RIGHT = (1 << bit for bit in range(len(SIDES)))
_ALL_SIDES = _UP | _DOWN | _LEFT | _RIGHT
_STRAIGHT = ((1, 0), (-1, 0), (0, 1), (0, -1))
_HEX_SLANT = ((1, -1), (-1, 1))
_DIAGONALS = (*_HEX_SLANT, (1, 1), (-1, -1))


def shut_sides(thing: Thing, key: str, listed: object) -> int:
    """A bit for each side that is not listed."""
    shut = _ALL_SIDES
    for side in split_sides(as_text(listed)):
        if side not in SIDES:
            raise thing.error(f"{key} lists {quote(side)}, which is no side. {advice(side, SIDES)}")
        shut &= ~(1 << SIDES.index(side))
    return shut


def forbidden_steps(
    no_entry: NDArray[np.uint8], no_exit: NDArray[np.uint8], lattice: Lattice, moves: str
) -> Iterator[Spots]:
    """The steps, from and to, that pass a shut side. The arrays hold `shut_sides`, [y, x]."""
    slanting = _HEX_SLANT if lattice.is_hex else () if moves == "square4" else _DIAGONALS
    for shut, is_exit in ((no_entry, False), (no_exit, True)):
        if not shut.any():
            continue
        cells = np.argwhere(shut)[:, ::-1]
        spots, sides = lattice.from_cells(cells), shut[shut > 0]
        for step in (*_STRAIGHT, *slanting):
            inside = spots[sides & _sides_passed(step, lattice) > 0]
            ends = (inside, inside + step) if is_exit else (inside + step, inside)
            yield np.hstack(ends)


def _sides_passed(step: Cell, lattice: Lattice) -> int:
    """A diagonal passes two sides. A hex's sides go by the way that they mostly face."""
    x, y = step
    if lattice.is_hex:
        by_rows = lattice.layout.orientation.endswith("r")
        x, y = ((0, y) if y else (x, 0)) if by_rows else ((x, 0) if x else (0, y))
    return _LEFT * (x < 0) | _RIGHT * (x > 0) | _UP * (y < 0) | _DOWN * (y > 0)
