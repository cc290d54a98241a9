"""Where a heuristic overestimates, and where it is inconsistent."""

import cython
import numpy as np

from ..base.board import Board
from ..base.native import Doubles, Index, doubles_of
from ..base.storage import Stack
from .ranking import Guide
from .tree import Tree


def heuristic_faults(guide: Guide, tree: Tree) -> tuple[list[int], list[tuple[int, int]]]:
    """Check against a fully grown tree. Return the tiles too high, and the steps too steep."""
    board: Board = tree.board
    array = np.zeros(board.lattice.tiles)
    estimates: Doubles = doubles_of(array)
    too_high = []
    tile: Index
    for tile in range(board.lattice.tiles):
        if board.is_open(tile):
            stride: Index = board.lattice.stride
            estimates[tile] = guide.at(tile, tile % stride, tile // stride)
            if tree.is_reached(tile) and exceeds(estimates[tile], tree.units_at(tile)):
                too_high.append(tile)
    too_steep = []
    steps: Stack = Stack()
    pair: Index
    for tile in range(board.lattice.tiles):
        board.list_steps(tile, False, steps)
        for pair in range(0, steps.size, 2):
            if exceeds(estimates[tile], estimates[steps.items[pair]] + steps.items[pair + 1]):
                too_steep.append((tile, steps.items[pair]))
    return too_high, too_steep


@cython.cfunc
def exceeds(units: float, bound: float) -> bool:
    """By more than rounding explains."""
    return units > bound * (1 + 1e-6) + 2
