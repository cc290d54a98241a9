"""The map as its owner described it, before any walker's size or prices are applied."""

from typing import Any

import cython
import numpy as np

from .lattice import Lattice
from .links import Links
from .native import Bytes, Doubles, Flag, Index, bytes_of, doubles_of
from .pages import lazy_zeros


@cython.final
@cython.cclass
class Ground:
    lattice = cython.declare(Lattice, visibility="readonly")
    links = cython.declare(Links, visibility="readonly")
    has_closed_edges = cython.declare(Flag, visibility="public")  # now or in the past
    closed_count = cython.declare(Index, visibility="public")
    # The arrays are [y, x] over the padded rows; the grid edits them in place.
    cost_array: Any = cython.declare(object, visibility="readonly")
    terrain_array: Any = cython.declare(object, visibility="readonly")
    closed_array: Any = cython.declare(object, visibility="readonly")
    cost: Doubles  # infinite for a wall
    terrain: Bytes  # 0 for none
    closed: Bytes  # a bit for each direction in which leaving is forbidden

    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice
        self.links = Links(lattice.tiles)
        self.has_closed_edges = False
        self.closed_count = 0
        shape = lattice.height, lattice.stride
        self.cost_array = np.zeros(shape, np.float64)
        self.terrain_array = lazy_zeros(shape, np.uint8)
        self.closed_array = lazy_zeros(shape, np.uint8)
        self.cost = doubles_of(self.cost_array)
        self.terrain = bytes_of(self.terrain_array)
        self.closed = bytes_of(self.closed_array)
