"""Whether tiles that got cheaper could offer anything better than a known path."""

import cython

from ..base.board import Board
from ..base.estimate import Estimate
from ..base.native import Flag, Index, Word
from ..base.units import UNITS


@cython.final
@cython.cclass
class Audit:
    from_start: Estimate
    to_goal: Estimate
    units: float

    def __init__(self) -> None:
        self.from_start = Estimate()
        self.to_goal = Estimate()

    def set_path(self, board: Board, start: Index, goal: Index, cost: float) -> None:
        self.from_start.aim(board, start, True)
        self.to_goal.aim(board, goal, False)
        self.units = cost * UNITS * (1 - 2e-7)  # a tie is no improvement, however it rounds

    @cython.ccall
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
