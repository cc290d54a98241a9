"""Whether a path that was the cheapest at an earlier version of the board still is."""

import cython

from ..base.area import Area
from ..base.board import Board
from ..base.estimate import Estimate
from ..base.job import Budget
from ..base.journal import Journal
from ..base.native import Flag, Index, Word
from ..base.trail import Trail
from ..base.units import UNITS

FEW_EDITS = cython.declare(Index, 8)  # past this many, it is quicker to walk the whole path


@cython.final
@cython.cclass
class PathCheck:
    board: Board
    journal: Journal
    area: Area
    from_start: Estimate
    to_goal: Estimate
    units: float

    def __init__(self, board: Board) -> None:
        self.board = board
        self.journal = board.journal
        self.area = Area()
        self.from_start = Estimate()
        self.to_goal = Estimate()

    @cython.ccall
    def still_holds(
        self, trail: Trail | None, first: Index, is_partial: Flag, version: Index, budget: Budget
    ) -> Flag:
        """With no trail, whether there is sure to be no path yet."""
        if trail is None:
            return self.journal.last_opening <= version
        # A dearer tile cannot create a shortcut, so it spoils only a path that touches it.
        if self.was_edited(trail, first, version, budget):
            budget.left -= (trail.length - first) >> 3
            if not trail.is_intact(self.board, first):
                return False
        return self.has_no_shortcut(trail, first, is_partial, version, budget)

    @cython.cfunc
    def was_edited(self, trail: Trail, first: Index, version: Index, budget: Budget) -> Flag:
        if self.journal.version - version > FEW_EDITS:
            return True
        edit: Index
        for edit in range(version, self.journal.version):
            budget.left -= 1
            self.journal.read_area(edit, False, self.area)
            if trail.touches(self.area, first):
                return True
        return False

    @cython.cfunc
    def has_no_shortcut(
        self, trail: Trail, first: Index, is_partial: Flag, version: Index, budget: Budget
    ) -> Flag:
        if self.journal.last_gain <= version:
            return True
        if is_partial or not self.journal.reaches_back_to(version):
            return False
        budget.left -= 1 + (self.journal.version - version + self.board.links.count >> 2)
        self.from_start.aim(self.board, trail.tiles[first], True)
        self.to_goal.aim(self.board, trail.end(), False)
        self.units = trail.remaining[first] * UNITS * (1 - 2e-7)  # a tie is no improvement
        area: Area = self.area
        edit: Index
        for edit in range(version, self.journal.last_gain):
            self.journal.read_area(edit, True, area)
            if not area.is_empty() and self.could_improve(
                area.left, area.top, area.right, area.bottom
            ):
                return False
        return True

    @cython.cfunc
    def could_improve(self, left: Index, top: Index, right: Index, bottom: Index) -> Flag:
        """Whether the lower bound through any of these tiles is under the path's cost."""
        x: Index = (left + right) // 2
        y: Index = (top + bottom) // 2
        through: float = self.from_start.at(0, x, y) + self.to_goal.at(0, x, y)
        # Each half of the bound changes by at most one straight step for each tile moved.
        radius: Word = right - x + bottom - y
        if through - 2.0 * radius * self.to_goal.straight >= self.units:
            return False
        if through < self.units:
            return True
        if right - left > bottom - top:
            return self.could_improve(left, top, x, bottom) or self.could_improve(
                x + 1, top, right, bottom
            )
        return self.could_improve(left, top, right, y) or self.could_improve(
            left, y + 1, right, bottom
        )
