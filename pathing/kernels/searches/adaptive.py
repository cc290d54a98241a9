"""A kept tree as the heuristic for a forward search, as in Adaptive A*.

Dearer tiles leave a tree's costs too low, which is just what a heuristic may be. So after a new
wall, a search from the agent expands only the sliver of tiles whose old way was within the
detour's extra cost, where a true repair would rewrite every tile behind the wall.
"""

import cython

from ..base.estimate import Estimate
from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word, prefetch
from ..base.units import ESTIMATE_CAP, NEVER, plus
from ..base.workspace import Workspace
from .astar import Search
from .ranking import Guide
from .tree import Tree


@cython.final
@cython.cclass
class TreeGuide(Guide):
    """The tree must know of every step that got cheaper, and must not change while in use."""

    tree: Tree
    horizon: Word

    def __init__(self, estimate: Estimate, tree: Tree) -> None:
        Guide.__init__(self, estimate)
        self.tree = tree
        self.horizon = tree.frontier.smallest_key()

    @cython.cfunc
    @cython.nogil
    def at(self, tile: Index, x: Index, y: Index) -> Word:
        is_reached: Flag = self.tree.is_reached(tile)
        known: Word = min(self.tree.units_at(tile), ESTIMATE_CAP)
        if is_reached and not self.tree.is_waiting(tile) and not self.tree.was_repaired:
            return known
        # Any way that the tree does not know crosses its frontier, and so costs at least this.
        unknown: Word = self.horizon - min(self.tree.estimate.at(tile, x, y), self.horizon)
        if is_reached and known <= unknown:
            return known
        return min(max(unknown, self.estimate.at(tile, x, y)), ESTIMATE_CAP)


@cython.final
@cython.cclass
class DetourSearch(Search):
    """A* under `TreeGuide`, which ends as soon as it meets a branch that is still whole."""

    tree: Tree
    ceiling: Word  # the tree's cost at the last broken step found; dearer branches likely use it

    def __init__(self, tree: Tree, space: Workspace) -> None:
        Search.__init__(self, tree.board, space)
        self.tree = tree
        self.ceiling = NEVER

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        return self.is_void() or Search.advance(self, budget)

    @cython.ccall
    @cython.nogil
    def is_void(self) -> Flag:
        """It cannot do without the tables that it began with."""
        if self.ranking is not None and self.ranking.guide.estimate.is_outdated():
            return True
        return self.tree.estimate.is_outdated()

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        prefetch(self.tree.nodes, 2 * (tile - 2 * self.lattice.stride))
        prefetch(self.tree.nodes, 2 * (tile + 2 * self.lattice.stride))
        if self.is_worth_trying(tile) and self.is_branch_whole(tile, budget):
            self.follow_branch(tile)
        else:
            Search.expand(self, tile, budget)
        budget.left -= 2  # the guide takes about that much longer

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def is_worth_trying(self, tile: Index) -> Flag:
        known: Word = self.tree.units_at(tile)
        if known >= self.ceiling or not self.tree.is_reached(tile) or self.ranking is None:
            return False
        stride: Index = self.lattice.stride
        return self.ranking.guide.at(tile, tile % stride, tile // stride) == known

    @cython.cfunc
    @cython.nogil
    def is_branch_whole(self, tile: Index, budget: Budget) -> Flag:
        while tile != self.goal:
            parent: Index = self.tree.parent_of(tile)
            known: Word = self.tree.units_at(tile)
            is_nearer: Flag = self.tree.is_reached(parent) and self.tree.units_at(parent) < known
            drop: Word = known - self.tree.units_at(parent) if is_nearer else 0
            if self.board.step_units(tile, parent) != drop:
                self.ceiling = known
                return False
            tile = parent
            budget.left -= 1
        return True

    @cython.cfunc
    @cython.nogil
    def follow_branch(self, tile: Index) -> Void:
        while tile != self.goal:
            parent: Index = self.tree.parent_of(tile)
            units: Word = self.tree.units_at(tile) - self.tree.units_at(parent)
            cost: Word = plus(self.units_at(tile), units)
            if self.improves(parent, cost):
                self.record(parent, cost, tile, 0)
            tile = parent
        self.found = True
