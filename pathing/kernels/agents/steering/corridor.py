"""The next cells of an agent's way, and the farthest of them that it can walk straight to."""

import cython

from ...base.native import Flag, Index
from .plane import length_of
from .terrain import Terrain

# How a corridor ends.
GOES_ON = cython.declare(Index, 0)
AT_GOAL = cython.declare(Index, 1)
AT_DEAD_END = cython.declare(Index, 2)

NO_INDEX = cython.declare(Index, -1)
_LOOK_ROUND = cython.declare(Index, 3)  # cells past the cursor in which a strayed agent is sought


@cython.final
@cython.cclass
class Corridor:
    """`cursor` is the place in `cells` of the one that the agent is heading for, or is at."""

    cells: tuple  # type: ignore[type-arg]
    last: Index
    cursor: Index
    ending: Index
    is_final: Flag  # False while the answer that it came from may still change
    # The point that the way was found for, which the order may since have moved.
    predates_edit: Flag  # so a far cheaper way may have opened
    goal_x: float
    goal_y: float

    def __init__(self) -> None:
        self.goal_x = self.goal_y = 0
        self.predates_edit = False
        self.replace((), GOES_ON, False)

    @cython.cfunc
    def replace(self, cells: tuple, ending: Index, is_final: Flag) -> None:  # type: ignore[type-arg]
        self.cells = cells
        self.last = len(cells) - 1
        self.cursor = 0
        self.ending = ending
        self.is_final = is_final

    @cython.cfunc
    @cython.inline
    def cell(self, index: Index) -> tuple[Index, Index]:
        x: Index
        y: Index
        x, y = self.cells[index]
        return x, y

    @cython.cfunc
    def centre(self, terrain: Terrain, index: Index) -> tuple[cython.double, cython.double]:
        x, y = self.cell(min(index, self.last))
        return terrain.centre(x, y)

    @cython.cfunc
    def index_of(self, x: Index, y: Index) -> Index:
        index: Index
        for index in range(self.cursor, min(self.cursor + _LOOK_ROUND, self.last) + 1):
            cell_x, cell_y = self.cell(index)
            if cell_x == x and cell_y == y:
                return index
        return NO_INDEX

    @cython.cfunc
    def index_beside(self, terrain: Terrain, x: Index, y: Index) -> Index:
        """The latest of the next few cells that is a plain step from that one."""
        index: Index
        for index in range(min(self.cursor + _LOOK_ROUND, self.last), self.cursor - 1, -1):
            cell_x, cell_y = self.cell(index)
            if terrain.is_roomy(x, y, cell_x, cell_y):
                return index
        return NO_INDEX

    @cython.cfunc
    def cost_between(self, terrain: Terrain, first: Index, last: Index) -> float:
        """In pixels times cost; -1 if a step is a link, or is no longer legal."""
        x, y = self.cell(first)
        from_x, from_y = terrain.centre(x, y)
        total: float = 0
        index: Index
        for index in range(first + 1, last + 1):
            next_x, next_y = self.cell(index)
            if not terrain.can_step(x, y, next_x, next_y):
                return -1
            to_x, to_y = terrain.centre(next_x, next_y)
            total += length_of(to_x - from_x, to_y - from_y) * terrain.cost(next_x, next_y)
            x, y, from_x, from_y = next_x, next_y, to_x, to_y
        return total

    @cython.cfunc
    def is_short_cut(self, terrain: Terrain, x: float, y: float, first: Index, last: Index) -> Flag:
        """Is the line from a point to cell `last` clear, and no dearer than going by `first`?"""
        to_x, to_y = self.centre(terrain, last)
        if not terrain.is_clear(x, y, to_x, to_y):
            return False
        by_cells: float = self.cost_between(terrain, first, last)
        if by_cells < 0:
            return False
        cell_x, cell_y = self.cell(first)
        here_x, here_y = terrain.cell_at(x, y)
        via_x, via_y = terrain.centre(cell_x, cell_y)
        dearer: float = max(terrain.cost(cell_x, cell_y), terrain.cost(here_x, here_y))
        by_cells += length_of(via_x - x, via_y - y) * dearer
        straight: float = terrain.line_cost(x, y, to_x, to_y) * length_of(to_x - x, to_y - y)
        return straight <= by_cells * 1.000001

    @cython.cfunc
    def farthest_short_cut(self, terrain: Terrain, x: float, y: float, first: Index) -> Index:
        """Double the reach until a line fails, then halve the gap. `first` if there is none."""
        good: Index = first
        bad: Index = self.last + 1
        while good + 1 < bad:
            trial: Index = (good + bad) >> 1
            if bad > self.last:
                trial = min(2 * good - first + 2, self.last)
            if self.is_short_cut(terrain, x, y, first, trial):
                good = trial
            else:
                bad = trial
        return good
