"""Writing costs and terrain onto the ground, and remembering what lay under each wall."""

from typing import Any

import numpy as np

from ..kernels import Ground, lazy_zeros
from .costs import WALL, Array

_MOST_TERRAINS = 255


class Tiles:
    def __init__(self, ground: Ground) -> None:
        width = ground.lattice.width
        self.costs: Array = ground.cost_array[:, :width]
        self.terrain: Array = ground.terrain_array[:, :width]
        self.terrain_codes: dict[str, int] = {}
        self.terrain_names: list[str | None] = [None]
        # These take memory only where walls have been put.
        self.earlier_costs = lazy_zeros(self.costs.shape, np.float64)
        self.earlier_terrain = lazy_zeros(self.costs.shape, np.uint8)

    def add_terrain(self, name: str) -> int:
        if not isinstance(name, str):
            raise TypeError(f"a terrain is named by a string, not {name!r}")
        if len(self.terrain_codes) == _MOST_TERRAINS:
            raise ValueError(f"cannot add terrain {name!r}: a grid has at most {_MOST_TERRAINS}")
        code = self.terrain_codes[name] = len(self.terrain_names)
        self.terrain_names.append(name)
        return code

    def write_one(self, x: int, y: int, cost: float, code: int) -> None:
        if cost == WALL:
            before = self.costs[y, x]
            if before != WALL:
                self.earlier_costs[y, x] = before
                self.earlier_terrain[y, x] = self.terrain[y, x]
            elif self.terrain[y, x] and not self.earlier_costs[y, x]:
                self.earlier_terrain[y, x] = self.terrain[y, x]
        self.costs[y, x] = cost
        self.terrain[y, x] = code

    def write(self, area: tuple[slice, slice], costs: "Array | float", code: int) -> None:
        before = self.costs[area]
        walled = (before != WALL) & (costs == WALL)
        np.copyto(self.earlier_costs[area], before, where=walled)
        before[...] = costs
        if self.terrain_codes:
            np.copyto(self.earlier_terrain[area], self.terrain[area], where=walled)
            self.terrain[area] = code

    def block_all(self, mask: Array) -> None:
        np.copyto(self.earlier_costs, self.costs, where=mask & (self.costs != WALL))
        np.copyto(self.earlier_terrain, self.terrain, where=mask)
        self.costs[mask] = WALL
        self.terrain[mask] = 0

    def reopen(self, x: int, y: int) -> None:
        if self.costs[y, x] == WALL:
            if self.earlier_costs[y, x] or not self.terrain[y, x]:
                self.terrain[y, x] = self.earlier_terrain[y, x]
            self.costs[y, x] = self.earlier_costs[y, x] or 1

    def saved(self) -> dict[str, Any]:
        """As plain bytes, which every release of NumPy reads alike."""
        walled = self.costs == WALL
        return {
            "shape": self.costs.shape,
            "costs": self.costs.astype("<f8", copy=False).tobytes(),
            "terrain_names": self.terrain_names[1:],
            "terrain": self.terrain.tobytes(),
            "costs_under_walls": self.earlier_costs[walled].astype("<f8").tobytes(),
            "terrain_under_walls": self.earlier_terrain[walled].tobytes(),
        }

    def restore(self, saved: dict[str, Any]) -> None:
        """Take in all of `saved` but the costs."""
        for name in saved["terrain_names"]:
            self.add_terrain(name)
        self.terrain[...] = np.frombuffer(saved["terrain"], np.uint8).reshape(saved["shape"])
        walled = self.costs == WALL
        self.earlier_costs[walled] = np.frombuffer(saved["costs_under_walls"], "<f8")
        self.earlier_terrain[walled] = np.frombuffer(saved["terrain_under_walls"], np.uint8)


def saved_costs(saved: dict[str, Any]) -> Array:
    return np.frombuffer(saved["costs"], "<f8").reshape(saved["shape"])
