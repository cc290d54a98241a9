"""The record of a search, for replaying it step by step."""

from functools import cached_property
from typing import Any

import numpy as np

from ._map.cells import Cell, as_count
from ._map.costs import Array
from .kernels import Lattice

__all__ = ["Trace"]

_TILE, _G, _H, _F, _PARENT, _STEP = range(6)
_UNITS = 1e9


class Trace:
    """What a search did, from `Pathfinder.search(..., trace=True)`. Its length is the expansions.

    Arrays are indexed `[y, x]`, and show the search at its end; `at` shows it earlier.

    >>> from pathing import Grid, Pathfinder
    >>> trace = Pathfinder(Grid.from_text("S.G")).search((0, 0), (2, 0), trace=True).trace
    >>> trace.order, trace.at(1).g.tolist()
    (((0, 0), (1, 0)), [[0.0, 1.0, nan]])
    """

    def __init__(self, lattice: Lattice, expansions: Array, events: Array) -> None:
        self._lattice = lattice
        self._expansions = expansions  # tiles, in order
        self._events = events  # a row for each time a tile was reached or improved

    def __len__(self) -> int:
        return len(self._expansions)

    def __repr__(self) -> str:
        return f"<Trace of {len(self)} expansions>"

    def at(self, step: int) -> "Trace":
        """The search as it stood after `step` expansions."""
        step = min(as_count("step", step, 0), len(self))
        happened = np.searchsorted(self._events[:, _STEP], np.uint64(step), side="right")
        return Trace(self._lattice, self._expansions[:step], self._events[:happened])

    @cached_property
    def order(self) -> tuple[Cell, ...]:
        """The cells expanded, in order. A reopened one appears again."""
        rows, columns = np.divmod(self._expansions, self._lattice.stride)
        return tuple(zip(columns.tolist(), rows.tolist(), strict=True))

    @cached_property
    def g(self) -> Array:
        """The cost so far; NaN where the search has not been."""
        return self._latest(self._events[:, _G] / _UNITS, np.nan)

    @cached_property
    def h(self) -> Array:
        """The heuristic, before any weight; NaN where the search has not been."""
        return self._latest(self._events[:, _H] / _UNITS, np.nan)

    @cached_property
    def f(self) -> Array:
        """The priority, g plus the weighted h; NaN where the search has not been."""
        return self._latest(self._events[:, _F] / _UNITS, np.nan)

    @cached_property
    def parent(self) -> Array:
        """`[y, x]` holds the x and y that the cell was reached from, or -1 twice."""
        parents = self._events[:, _PARENT].astype(np.int64)
        cells = np.stack(np.divmod(parents, self._lattice.stride)[::-1], axis=-1)
        cells[self._events[:, _PARENT] == self._events[:, _TILE]] = -1
        return self._latest(cells, -1)

    @cached_property
    def visits(self) -> Array:
        """How many times each cell was expanded."""
        return self._on_map(np.bincount(self._expansions, minlength=self._lattice.tiles))

    @cached_property
    def closed(self) -> Array:
        """True where a cell was expanded, and not improved since."""
        expanded_at = np.zeros(self._lattice.tiles, np.int64)
        np.maximum.at(expanded_at, self._expansions, np.arange(1, len(self) + 1))
        reached_at = self._latest(self._events[:, _STEP].astype(np.int64), 0)
        closed: Array = self._on_map(expanded_at) > reached_at
        return closed

    @cached_property
    def open(self) -> Array:
        """True where a cell is waiting to be expanded."""
        waiting: Array = ~np.isnan(self.g) & ~self.closed
        return waiting

    @cached_property
    def _last_event(self) -> Array:
        last = np.full(self._lattice.tiles, -1)
        np.maximum.at(last, self._events[:, _TILE].astype(np.int64), np.arange(len(self._events)))
        return self._on_map(last)

    def _latest(self, values: Array, blank: Any) -> Array:
        padded = np.concatenate([values, np.full((1, *values.shape[1:]), blank)])
        latest: Array = padded[self._last_event]
        return latest

    def _on_map(self, by_tile: Array) -> Array:
        return by_tile.reshape(self._lattice.height, -1)[:, : self._lattice.width]
