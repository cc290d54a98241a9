"""The changing map: blocks that break, barricades and gates. All edits to the grid are here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pathing import WALL, Cell, Grid, Level

from .kinds import SIGHT, STRENGTH

_GROUND_SEARCH_TILES = 3
GROUNDS = ("grass", "road", "sand", "bridge", "paving", "water")


@dataclass
class Gate:
    cells: tuple[Cell, ...]
    open: bool


class Terrain:
    """`ground` indexes GROUNDS for each tile. `changed` lists this frame's altered cells."""

    def __init__(self, level: Level, grid: Grid) -> None:
        self.grid = grid
        self.gates = [Gate(door.cells, door.open) for door in level.doors]
        self.gate_cells = {cell for gate in self.gates for cell in gate.cells}
        self.hits: dict[Cell, int] = {}
        self.changed: list[Cell] = []
        self.ground, self._ground_costs = _survey(grid)
        self._closing: list[Cell] = []
        for gate in self.gates:
            for cell in () if gate.open else gate.cells:
                self._build(cell, "door")

    def breakable(self, cell: Cell) -> str | None:
        """The name of the block here, if it is one that can be broken."""
        if cell not in self.grid or self.grid.is_open(cell):
            return None
        name = self.grid.terrain(cell)
        return name if name in STRENGTH else None

    def stops_shells(self, cell: Cell) -> bool:
        return not self.grid.is_open(cell, SIGHT)

    def damage(self, cell: Cell, hits: int, by_enemy: bool) -> str | None:
        """Hit a block. Returns its name if that broke it."""
        name = self.breakable(cell)
        if name is None or (name == "door" and not by_enemy):
            return None
        self.hits[cell] = self.hits.get(cell, 0) + hits
        if self.hits[cell] < STRENGTH[name]:
            self.changed.append(cell)
            return None
        self.gate_cells.discard(cell)
        self._clear(cell)
        return name

    def barricade(self, cell: Cell) -> None:
        self._build(cell, "barricade")

    def toggle(self, gate: Gate) -> None:
        gate.open = not gate.open
        self._closing = [cell for cell in self._closing if cell not in gate.cells]
        for cell in gate.cells:
            if cell in self.gate_cells:  # not battered down
                (self._clear if gate.open else self._closing.append)(cell)

    def close_gates(self, is_vacant: Callable[[Cell], bool]) -> list[Cell]:
        """Shut those tiles of closing gates that nobody is under, and return them."""
        shut = [cell for cell in self._closing if is_vacant(cell)]
        for cell in shut:
            self._closing.remove(cell)
            self._build(cell, "door")
        return shut

    def _build(self, cell: Cell, name: str) -> None:
        self.grid.set_cost(cell, WALL, name)
        self.changed.append(cell)

    def _clear(self, cell: Cell) -> None:
        x, y = cell
        self.hits.pop(cell, None)
        self.grid.set_cost(cell, float(self._ground_costs[y, x]))
        self.changed.append(cell)


def _survey(grid: Grid) -> tuple[NDArray[np.uint8], NDArray[np.float64]]:
    """The look and the cost of the ground, under the blocks too."""
    costs, terrains = np.array(grid.costs, np.float64), grid.terrains
    is_open = np.isfinite(costs)
    usual = float(np.median(costs[is_open]))
    ground = np.zeros(costs.shape, np.uint8)
    ground[is_open & (costs < usual)] = GROUNDS.index("road")
    ground[is_open & (costs > usual)] = GROUNDS.index("sand")
    for name in terrains.keys() & set(GROUNDS):
        ground[terrains[name]] = GROUNDS.index(name)
    nowhere = np.zeros_like(is_open)
    known = is_open & ~terrains.get("door", nowhere)
    settled = terrains.get("water", nowhere) | terrains.get("tree", nowhere)
    _guess_hidden(ground, known, hidden=~known & ~settled)
    for index in range(len(GROUNDS)):
        alike = ground == index
        seen = costs[alike & known]
        costs[alike & ~is_open] = np.median(seen) if seen.size else usual
    return ground, costs


def _guess_hidden(
    ground: NDArray[np.uint8], known: NDArray[np.bool_], hidden: NDArray[np.bool_]
) -> None:
    """A block hides its own ground, so give it the commonest of its neighbours'."""
    for _ in range(_GROUND_SEARCH_TILES):
        sorts = known & (ground == np.arange(len(GROUNDS))[:, None, None])
        padded = np.pad(sorts.astype(np.uint8), ((0, 0), (1, 1), (1, 1)))
        rows = padded[:, :-2] + padded[:, 1:-1] + padded[:, 2:]
        votes = rows[..., :-2] + rows[..., 1:-1] + rows[..., 2:]
        guessed = hidden & ~known & votes.any(0)
        ground[guessed] = votes[:, guessed].argmax(0)
        known = known | guessed
