"""A* over a board's step masks. Resumable: `run` stops when its budget is spent.

Every other search derives from this one, and changes how a tile is expanded or what comes next.
"""

import cython

from ..base.board import Board
from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word, lowest_bit
from ..base.trail import Trail
from ..base.units import NOWHERE, plus
from ..base.workspace import Workspace
from .nodes import Nodes
from .ranking import Ranking


@cython.cclass
class Search(Nodes):
    goal: Index
    found = cython.declare(Flag, visibility="readonly")

    def __init__(self, board: Board, space: Workspace) -> None:
        """Take over `space`. Aim its estimate, then call `begin`."""
        Nodes.__init__(self, board, space)
        self.goal = NOWHERE
        self.found = False

    def begin(self, start: Index, goal: Index, ranking: Ranking | None = None) -> None:
        self.ranking = ranking
        if ranking is not None:
            ranking.set_ends(self.lattice, start, goal, self.board.census.step_bits())
        self.goal = goal
        self.plant(start)

    @cython.final
    @cython.cfunc
    @cython.nogil
    def start_again(self, start: Index, goal: Index) -> Void:
        self.clear()
        self.expanded = 0
        self.goal = goal
        self.found = False
        self.plant(start)

    @cython.cfunc
    @cython.nogil
    def plant(self, root: Index) -> Void:
        self.reach_tile(root, 0, root, 0)

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        self.estimate.replace_outdated_tables()
        while self.frontier.size and not self.found:
            if budget.left <= 0:
                return False
            self.visit(self.frontier.pop(), budget)
        return True

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    def visit(self, tile: Index, budget: Budget) -> Void:
        # An improved tile is queued again, so later entries for it are duplicates.
        if self.is_waiting(tile):
            budget.left -= 1
            if tile == self.goal:
                self.found = True
            else:
                self.close(tile)
                self.expand(tile, budget)

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        y: Index = tile // self.lattice.stride
        x: Index = tile - y * self.lattice.stride
        steps: Word = self.improving_steps(tile)
        while steps:
            direction: Index = lowest_bit(steps)
            steps &= steps - 1
            neighbour: Index = tile + self.lattice.offset[direction]
            if not self.is_final(neighbour):
                self.record(neighbour, self.cost_through(tile, direction), tile, 0)
                self.expect(neighbour + self.lattice.offset[direction])
                self.enqueue(
                    neighbour,
                    x + self.lattice.step_x[direction],
                    y + self.lattice.step_y[direction],
                )
        if self.board.links.count:
            self.follow_links(tile)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def improving_steps(self, tile: Index) -> Word:
        """A bit for each step to a tile that is new or gets cheaper."""
        steps: Word = self.board.entries[tile] if self.backward else self.board.exits[tile]
        improving: Word = 0
        while steps:
            direction: Index = lowest_bit(steps)
            steps &= steps - 1
            neighbour: Index = tile + self.lattice.offset[direction]
            cost: Word = self.cost_through(tile, direction)
            improving |= self.is_new_or_cheaper(neighbour, cost) << direction
        return improving

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cost_through(self, tile: Index, direction: Index) -> Word:
        entered: Index = tile if self.backward else tile + self.lattice.offset[direction]
        return plus(self.units_at(tile), self.board.units(entered, direction))

    @cython.final
    @cython.cfunc
    @cython.nogil
    def follow_links(self, tile: Index) -> Void:
        link: Index = self.board.links.first(tile, self.backward)
        while link:
            far: Index = self.board.links.far_end(link)
            if self.board.is_open(far):
                cost: Word = plus(self.units_at(tile), self.board.links.units(link))
                self.reach_tile(far, cost, tile, 0)
            link = self.board.links.following(link)

    def trail(self) -> Trail:
        """The path found."""
        return self.branch(self.goal, self.lattice.tiles)
