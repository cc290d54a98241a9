"""The order in which `Pathfinder.search` expands tiles: a heuristic, a weight and a tie-break."""

import cython

from ..base.estimate import Estimate
from ..base.frontier import LARGEST_TIE
from ..base.lattice import Lattice
from ..base.native import Flag, Index, Word, whole
from ..base.storage import Stack
from ..base.units import ALL_BITS, ESTIMATE_CAP, gap
from ..base.workspace import CLOSED

TIE_BREAKS = ("low-h", "scale", "hash", "cross", "newest", "none")
"""The names that `Pathfinder.search` takes as `tie_break`."""
LOW_H = cython.declare(Index, 0)
SCALE = cython.declare(Index, 1)
HASH = cython.declare(Index, 2)
CROSS = cython.declare(Index, 3)
NEWEST = cython.declare(Index, 4)


@cython.cclass
class Guide:
    """A heuristic. This one is the workspace's own lower bound."""

    estimate: Estimate

    def __init__(self, estimate: Estimate) -> None:
        self.estimate = estimate

    @cython.cfunc
    @cython.nogil
    def at(self, tile: Index, x: Index, y: Index) -> Word:
        return self.estimate.at(tile, x, y)


@cython.final
@cython.cclass
class Ranking:
    guide: Guide
    weight: float
    ignores_cost: Flag
    in_arrival_order: Flag
    final_marks: Word  # a node with any of these bits in its mark is never improved
    tie_break: Index
    tie_shift: Index
    start_x: Index
    start_y: Index
    goal_x: Index
    goal_y: Index
    ranked: Word
    tie: Word  # of the tile ranked last
    # When tracing, six words for each time a tile is reached: tile, g, h, f, parent, step.
    events: Stack | None = cython.declare(Stack, visibility="readonly")

    def __init__(self, guide: Guide, weight: float, tie_break: str, trace: Flag) -> None:
        self.guide = guide
        self.tie_break = TIE_BREAKS.index(tie_break)
        self.weight = weight * 1.001 if self.tie_break == SCALE else weight
        self.ignores_cost = self.in_arrival_order = False
        self.final_marks = self.ranked = self.tie = 0
        self.events = Stack() if trace else None

    def never_reopen(self) -> None:
        self.final_marks = CLOSED

    def be_greedy(self) -> None:
        self.ignores_cost = True

    def be_breadth_first(self) -> None:
        self.in_arrival_order = True
        self.final_marks = ALL_BITS

    @cython.cfunc
    def set_ends(self, lattice: Lattice, start: Index, goal: Index, step_bits: Index) -> None:
        self.start_x = start % lattice.stride
        self.start_y = start // lattice.stride
        self.goal_x = goal % lattice.stride
        self.goal_y = goal // lattice.stride
        self.tie_shift = max(step_bits - 12, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def rank(self, tile: Index, x: Index, y: Index, cost: Word) -> Word:
        """Return the tile's key, and leave its tie in `tie`."""
        estimate: Word = self.guide.at(tile, x, y)
        key: Word = estimate
        if self.weight != 1:
            key = whole(min(self.weight * estimate, 1.0 * ESTIMATE_CAP))
        if not self.ignores_cost:
            key += cost
        self.ranked += 1
        self.tie = min(self.tie_of(x, y, estimate), LARGEST_TIE)
        if self.events is not None:
            self.events.push(tile)
            self.events.push(cost)
            self.events.push(estimate)
            self.events.push(key)
        return self.ranked << (self.tie_shift + 6) if self.in_arrival_order else key

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def tie_of(self, x: Index, y: Index, estimate: Word) -> Word:
        if self.tie_break == LOW_H:
            return estimate >> self.tie_shift
        if self.tie_break == HASH:
            return ((x * 73_856_093 ^ y * 19_349_663) & 0xFFFF_FFF) * 668_265_263 >> 16 & 0xFF_FFFF
        if self.tie_break == CROSS:
            return gap(
                (x - self.goal_x) * (self.start_y - self.goal_y),
                (y - self.goal_y) * (self.start_x - self.goal_x),
            )
        if self.tie_break == NEWEST:
            return LARGEST_TIE - min(self.ranked, LARGEST_TIE)
        return self.ranked  # no preference: first come, first served
