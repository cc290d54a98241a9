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
from ..base.trail import Bookmark, Trail
from ..base.units import NEVER, NOWHERE, UNITS, plus
from ..base.workspace import CLOSED, SET_ASIDE, STAMP_SHIFT, Workspace
from .astar import Search

tree_numbers = itertools.count(1)


@cython.final
@cython.cclass
class Tree(Search):
    number = cython.declare(Index, visibility="readonly")
    wanted = cython.declare(Index, visibility="public")  # `run` settles this tile; if negative, all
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
        self.number = next(tree_numbers)
        self.wanted = NOWHERE
        self.roots = Stack()
        for goal in goals:
            self.roots.push(goal)
        self.unplanted = self.roots.size
        self.edited = Stack()
        self.felled = Stack()
        self.set_aside = Stack()
        self.orphans = Stack()
        self.must_rekey = self.was_repaired = False
        self.tidy_size = 0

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
        # Echoes past the last tile settled are never popped, and would pile up for ever.
        if self.frontier.size > 2 * self.tidy_size + 16384:
            self.must_rekey = True

    def rekey(self) -> None:
        """Call after changing the estimate."""
        self.must_rekey = True

    def mend(self, budget: Budget) -> bool:
        """Do the repairs alone, and expand nothing."""
        return self.repair(budget)

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        if not self.repair(budget):
            return False
        wanted: Index = self.wanted
        if wanted < 0:
            return Search.advance(self, budget)
        ahead: Word = self.estimate.at_tile(wanted)
        while self.frontier.size:
            if (
                self.is_reached(wanted)
                and self.nodes[2 * wanted] + ahead <= self.frontier.smallest_key()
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
        # A new stamp tells what is written now from what bookmarks have already seen.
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
        return plus(self.nodes[2 * parent], units) <= self.nodes[2 * tile]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def fell(self, tile: Index) -> Void:
        self.nodes[2 * tile + 1] = 0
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
            if self.is_waiting(tile) and self.nodes[2 * tile + 1] & SET_ASIDE == 0:
                self.nodes[2 * tile + 1] |= SET_ASIDE
                self.set_aside.push(tile)

    @cython.cfunc
    @cython.nogil
    def put_back(self, tile: Index) -> Void:
        if self.is_waiting(tile):
            self.nodes[2 * tile + 1] &= ~SET_ASIDE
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
            if self.is_reached(parent) and self.nodes[2 * parent + 1] & CLOSED:
                cost: Word = plus(self.nodes[2 * parent], self.space.scratch.items[pair + 1])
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
        return self.nodes[2 * tile + 1] >> STAMP_SHIFT

    @cython.ccall
    def is_settled(self, tile: Index) -> Flag:
        """Whether the tile's cost is final, or with a negative tile, whether every cost is."""
        if self.needs_repair():
            return False
        if self.frontier.size == 0:
            return True
        if tile < 0 or not self.is_reached(tile):
            return False
        return self.nodes[2 * tile] + self.estimate.at_tile(tile) <= self.frontier.smallest_key()

    def next_tile(self, tile: Index) -> int | None:
        if not self.is_reached(tile) or self.parent_of(tile) == tile:
            return None
        return self.parent_of(tile)

    def trail_from(self, tile: Index) -> Trail | None:
        """The cheapest path from a settled tile."""
        return self.branch(tile) if self.is_reached(tile) else None

    def vouch_for(self, mark: Bookmark) -> None:
        """Note that the bookmark's trail is this tree's branch as it stands."""
        mark.tree_number = self.number
        mark.stamp = self.space.stamp

    @cython.ccall
    def confirms(self, mark: Bookmark, budget: Budget) -> Flag:
        """Whether the trail ahead of a bookmark is still a cheapest path."""
        tile: Index = mark.tile
        if mark.trail is None or not self.is_settled(tile) or not self.is_reached(tile):
            return False
        # Any change along a branch rewrites all the tiles behind it.
        if mark.tree_number == self.number and self.stamp_of(tile) <= mark.stamp:
            return True
        budget.left -= (mark.trail.length - mark.position) >> 3
        cheapest: float = self.nodes[2 * tile] / UNITS
        if mark.trail.remaining[mark.position] > cheapest * (1 + 1e-6):
            return False
        units: Word = 0
        on_branch: Flag = True
        position: Index
        for position in range(mark.position + 1, mark.trail.length):
            following: Index = mark.trail.tiles[position]
            step: Word = self.board.step_units(tile, following)
            if step == NEVER:
                return False
            units = plus(units, step)
            on_branch = on_branch and self.is_child(tile, following)
            tile = following
        if units != self.nodes[2 * mark.tile] or not self.is_child(tile, tile):
            return False
        if not mark.trail.is_intact(self.board, mark.position):
            return False
        mark.tree_number = self.number
        mark.stamp = self.space.stamp if on_branch else 0
        return True

    def skip_confirmed(self, marks: list[Bookmark], position: Index, budget: Budget) -> int:
        """Go through `marks` from `position`, and stop at a doubtful one or the budget's end."""
        while position < len(marks) and budget.left > 0 and self.confirms(marks[position], budget):
            position += 1
            budget.left -= 1
        return position
