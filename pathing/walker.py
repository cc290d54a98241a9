"""A kind of agent: how large it is, and what it pays for each terrain."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from ._map.cells import as_count
from ._map.costs import as_cost, by_terrain

__all__ = ["Walker"]

_LARGEST = 32  # an edit costs the fourth power of this


class Walker:
    """A kind of agent. Immutable, and equal to any other with the same size and prices.

    It covers the `size` by `size` tiles whose smallest x and y are its cell, and pays the dearest
    of them. A price in `costs` replaces the cost of every tile of that terrain, even a wall's.

    >>> from pathing import WALL
    >>> Walker(size=2, costs={"water": 1, "door": WALL})
    Walker(size=2, costs={'door': inf, 'water': 1.0})
    """

    __slots__ = ("_costs", "_hash", "_size")

    def __init__(self, size: int = 1, costs: Mapping[str, float] | None = None) -> None:
        self._size = as_count("a walker's size", size, 1, _LARGEST)
        prices = by_terrain("a walker's costs", costs)
        for name in prices:
            if not isinstance(name, str):
                raise TypeError(f"a terrain is named by a string, not {name!r}")
        self._costs = {name: as_cost(prices[name], "terrain {!r}", name) for name in sorted(prices)}
        self._hash = hash((self._size, *self._costs.items()))

    @property
    def size(self) -> int:
        """The side of the square it covers, in tiles."""
        return self._size

    @property
    def costs(self) -> Mapping[str, float]:
        """Its prices, by terrain name."""
        return MappingProxyType(self._costs)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Walker):
            return NotImplemented
        return self._size == other._size and self._costs == other._costs

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Walker, (self._size, self._costs)

    def __repr__(self) -> str:
        return f"Walker(size={self._size}, costs={self._costs})"
