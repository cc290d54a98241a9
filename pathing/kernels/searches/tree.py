"""Incremental A*: a search from the goals that is kept, shared, and repaired after edits.

A tile's cost is always that of a real path along its parents, and every step into a closed tile
has been tried at that cost. So with a consistent estimate, a tile whose key is no larger than
any on the frontier has its cheapest cost, whichever tile the estimate aims at.

An edit restores those two facts: the branches behind a step that got dearer are dropped, and
the dropped tiles, and those near a step that got cheaper, look again at their closed neighbours.
"""

import itertools

import cython

from ..base.board import Board
from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word
from ..base.storage import Stack
from ..base.trail import Trail
from ..base.units import NEVER, NOWHERE, plus
from ..base.workspace import CLOSED, PARENT_SHIFT, SET_ASIDE, STAMP_SHIFT, Workspace
from .astar import Search

tree_numbers = itertools.count(1)


@cython.final
@cython.cclass
class Tree(Search):
    number = cython.declare(Index, visibility="readonly")
    wanted: Stack
    wants_all: Flag
    roots: Stack
    # Repairs still to do, in the order in which they must be done:
    edited: Stack  # five words to an area: left, right, top, bottom, whether anything got cheaper
    felled: Stack  # dropped, but their children are not yet
    must_rekey: Flag
    set_aside: Stack  # taken off the frontier, to get new keys
    unplanted: Index  # this many roots may be missing
    orphans: Stack  # may have a better parent among their closed neighbours
    tidy_size: Index
    was_repaired: Flag  # until then, no closed tile has a cost that is too high

    def __init__(self, board: Board, space: Workspace, goals: list[int]) -> None:
        Search.__init__(self, board, space)
        self.backward = True
        self.wanted = Stack()
        self.roots = Stack()
        for goal in goals:
            self.roots.push(goal)
        self.edited = Stack()
        self.felled = Stack()
        self.set_aside = Stack()
        self.orphans = Stack()
        self.start_over()

    def start_over(self) -> None:
        self.clear()
        self.number = next(tree_numbers)
        self.unplanted = self.roots.size
        self.edited.size = self.felled.size = self.set_aside.size = self.orphans.size = 0
        self.must_rekey = self.was_repaired = self.has_failed = False
        self.tidy_size = 0
        self.want(NOWHERE)

    @cython.ccall
    def want(self, tile: Index) -> None:
        """Have `run` settle this tile; if it is negative, all."""
        self.wanted.size = 0
        self.wants_all = tile < 0
        if tile >= 0:
            self.wanted.push(tile)

    @cython.ccall
    def want_none(self) -> None:
        """Have `run` do the repairs alone."""
        self.wanted.size = 0
        self.wants_all = False

    def absorb(self, left: Index, top: Index, right: Index, bottom: Index, gained: Flag) -> None:
        """Note that the board changed within these bounds; `run` does the repair."""
        self.edited.push(max(left - 1, 0))
        self.edited.push(min(right + 1, self.lattice.width - 1))
        self.edited.push(max(top - 1, 0))
        self.edited.push(min(bottom + 1, self.lattice.height - 1))
        self.edited.push(gained)
        self.was_repaired = True
        if gained:
            self.unplanted = self.roots.size
        # Duplicates past the last tile settled are never popped, and would pile up for ever.
        if self.frontier.size > 2 * self.tidy_size + 16384:
            self.must_rekey = True

    def rekey(self) -> None:
        """Call after changing the estimate."""
        self.must_rekey = True

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        self.must_rekey |= self.estimate.replace_outdated_tables()
        if not self.repair(budget):
            return False
        if self.wants_all:
            return Search.advance(self, budget)
        while self.wanted.size:
            if not self.settle(self.wanted.items[self.wanted.size - 1], budget):
                return False
            self.wanted.size -= 1
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def settle(self, tile: Index, budget: Budget) -> Flag:
        ahead: Word = self.estimate.at_tile(tile)
        while self.frontier.size:
            if (
                self.is_reached(tile)
                and self.units_at(tile) + ahead <= self.frontier.smallest_key()
            ):
                break
            if budget.left <= 0:
                return False
            self.visit(self.frontier.pop(), budget)
        return True

    @cython.ccall
    @cython.nogil
    def needs_repair(self) -> Flag:
        queued: Index = self.edited.size + self.felled.size + self.set_aside.size
        return self.must_rekey or queued + self.unplanted + self.orphans.size > 0

    @cython.cfunc
    @cython.nogil
    def repair(self, budget: Budget) -> Flag:
        # A new stamp tells what is written now from what routes have already seen.
        self.space.stamp += 1
        self.new_mark = self.space.stamp << STAMP_SHIFT
        while self.needs_repair():
            if budget.left <= 0:
                return False
            budget.left -= 1
            if self.edited.size:
                budget.left -= self.inspect_row() >> 2
            elif self.felled.size:
                self.fell_children(self.felled.pop())
            elif self.must_rekey:
                self.take_off_frontier()
            elif self.set_aside.size:
                self.put_back(self.set_aside.pop())
            elif self.unplanted:
                self.unplanted -= 1
                if self.board.is_open(self.roots.items[self.unplanted]):
                    self.plant(self.roots.items[self.unplanted])
            else:
                self.adopt(self.orphans.pop())
        return True

    @cython.cfunc
    @cython.nogil
    def inspect_row(self) -> Index:
        area: Index = self.edited.size - 5
        row: Index = self.edited.items[area + 2] * self.lattice.stride
        first: Index = row + self.edited.items[area]
        last: Index = row + self.edited.items[area + 1]
        tile: Index
        for tile in range(first, last + 1):
            if self.is_reached(tile) and not self.has_sound_parent(tile):
                self.fell(tile)
            elif self.edited.items[area + 4]:
                self.orphans.push(tile)
        self.edited.items[area + 2] = self.edited.items[area + 2] + 1
        if self.edited.items[area + 2] > self.edited.items[area + 3]:
            self.edited.size = area
        return last - first

    @cython.cfunc
    @cython.nogil
    def has_sound_parent(self, tile: Index) -> Flag:
        parent: Index = self.parent_of(tile)
        if parent == tile:
            return self.board.is_open(tile)
        units: Word = self.board.step_units(tile, parent)
        if units == NEVER or not self.is_reached(parent):
            return False
        # A parent improved since could hide a step that got dearer by as much.
        if self.stamp_of(parent) > self.stamp_of(tile):
            return False
        return plus(self.units_at(parent), units) <= self.units_at(tile)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def fell(self, tile: Index) -> Void:
        self.set_mark(tile, self.parent_of(tile) << PARENT_SHIFT)  # with no stamp, it is unreached
        self.felled.push(tile)
        self.orphans.push(tile)
        if self.log is not None:
            self.log.push(tile)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def fell_children(self, tile: Index) -> Void:
        # Not by the step masks, which may have lost the very step that a child took.
        direction: Index
        for direction in range(4 if self.lattice.ways_round == 3 else 8):
            child: Index = tile + self.lattice.offset[direction]
            if 0 <= child < self.lattice.tiles and self.is_child(child, tile):
                self.fell(child)
        link: Index = self.board.links.first(tile, True)
        while link:
            if self.is_child(self.board.links.far_end(link), tile):
                self.fell(self.board.links.far_end(link))
            link = self.board.links.following(link)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_child(self, tile: Index, parent: Index) -> Flag:
        return self.parent_of(tile) == parent and self.is_reached(tile)

    @cython.cfunc
    @cython.nogil
    def take_off_frontier(self) -> Void:
        if self.frontier.size == 0:
            self.must_rekey = False
            self.tidy_size = self.set_aside.size
        else:
            tile: Index = self.frontier.pop()
            if self.is_waiting(tile) and self.mark_at(tile) & SET_ASIDE == 0:
                self.set_mark(tile, self.mark_at(tile) | SET_ASIDE)
                self.set_aside.push(tile)

    @cython.cfunc
    @cython.nogil
    def put_back(self, tile: Index) -> Void:
        if self.is_waiting(tile):
            self.set_mark(tile, self.mark_at(tile) & ~SET_ASIDE)
            self.enqueue(tile, tile % self.lattice.stride, tile // self.lattice.stride)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def adopt(self, tile: Index) -> Void:
        self.board.list_steps(tile, False, self.space.scratch)
        best_cost: Word = NEVER
        best_parent: Index = NOWHERE
        pair: Index
        for pair in range(0, self.space.scratch.size, 2):
            parent: Index = self.space.scratch.items[pair]
            if self.is_reached(parent) and self.mark_at(parent) & CLOSED:
                cost: Word = plus(self.units_at(parent), self.space.scratch.items[pair + 1])
                if cost < best_cost:
                    best_cost = cost
                    best_parent = parent
        if best_parent != NOWHERE:
            self.reach_tile(tile, best_cost, best_parent, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def stamp_of(self, tile: Index) -> Word:
        return self.mark_at(tile) >> STAMP_SHIFT

    @cython.ccall
    def is_settled(self, tile: Index) -> Flag:
        """Whether the tile's cost is final, or with a negative tile, whether every cost is."""
        if self.needs_repair() or self.estimate.is_outdated():
            return False
        if self.frontier.size == 0:
            return True
        if tile < 0 or not self.is_reached(tile):
            return False
        return self.units_at(tile) + self.estimate.at_tile(tile) <= self.frontier.smallest_key()

    @cython.cfunc
    def is_root(self, tile: Index) -> Flag:
        return self.parent_of(tile) == tile

    def next_tile(self, tile: Index) -> int | None:
        if not self.is_reached(tile) or self.is_root(tile):
            return None
        return self.parent_of(tile)

    def former_next_tile(self, tile: Index) -> int | None:
        """For a tile that a repair has dropped and not yet reached again, where it used to lead."""
        was_dropped: Flag = self.mark_at(tile) != 0 and self.stamp_of(tile) == 0
        return self.parent_of(tile) if was_dropped and not self.is_root(tile) else None

    def trail_from(self, tile: Index) -> Trail | None:
        """The cheapest path from a settled tile."""
        return self.branch(tile, self.lattice.tiles) if self.is_reached(tile) else None
