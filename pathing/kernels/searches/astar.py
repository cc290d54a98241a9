"""A* over a board's step masks. Resumable: `run` stops when its budget is spent.

Every other search derives from this one, and changes how a tile is expanded or what comes next.
"""

from typing import Any

import cython

from ..base.board import Board
from ..base.estimate import Estimate
from ..base.frontier import TILE_MASK, Frontier
from ..base.job import Budget, Job
from ..base.lattice import Lattice
from ..base.native import Doubles, Flag, Index, Void, Word, Words, doubles_of, lowest_bit, prefetch
from ..base.storage import Stack
from ..base.trail import Trail, trail_over
from ..base.units import INFINITE, NEVER, NOWHERE, UNITS, gap, plus, sign
from ..base.workspace import BY_JUMP, CLOSED, PARENT_SHIFT, STAMP_SHIFT, Workspace
from .ranking import Ranking


@cython.cclass
class Search(Job):
    board: Board
    lattice: Lattice
    space = cython.declare(Workspace, visibility="readonly")
    frontier: Frontier
    estimate: Estimate
    ranking: Ranking | None
    nodes: Words
    first_mark: Word  # smaller marks were left by earlier searches
    new_mark: Word
    backward: Flag  # follow steps against their direction
    goal: Index
    key_limit: Word
    found = cython.declare(Flag, visibility="readonly")
    expanded = cython.declare(Index, visibility="readonly")
    log: Stack | None = cython.declare(Stack, visibility="public")  # tiles expanded, in order

    def __init__(self, board: Board, space: Workspace) -> None:
        """Take over `space`. Aim its estimate, then call `begin`."""
        space.begin(board.census.step_bits())
        self.board = board
        self.lattice = board.lattice
        self.space = space
        self.frontier = space.frontier
        self.estimate = space.estimate
        self.nodes = space.nodes
        self.first_mark = self.new_mark = space.stamp << STAMP_SHIFT
        self.ranking = self.log = None
        self.backward = self.found = False
        self.goal = NOWHERE
        self.key_limit = NEVER
        self.expanded = 0

    def begin(self, start: Index, goal: Index, ranking: Ranking | None = None) -> None:
        self.goal = goal
        self.ranking = ranking
        if ranking is not None:
            ranking.set_ends(self.lattice, start, goal, self.board.census.step_bits())
        self.plant(start)

    def flood(self, start: Index, max_cost: float) -> None:
        """Begin a search with no goal, that ends past `max_cost`."""
        if max_cost <= 1e10:
            self.key_limit = round(max_cost * UNITS)
        self.plant(start)

    def start_log(self, wanted: Flag) -> None:
        self.log = Stack() if wanted else None

    @cython.cfunc
    @cython.nogil
    def plant(self, root: Index) -> Void:
        self.reach_tile(root, 0, root, 0)

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        while self.frontier.size and not self.found:
            if budget.left <= 0:
                return False
            if self.key_limit != NEVER and self.frontier.smallest_key() > self.key_limit:
                break
            self.visit(self.frontier.pop(), budget)
        return True

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    def visit(self, tile: Index, budget: Budget) -> Void:
        # An improved tile is queued again, so later entries for it are echoes.
        if self.is_waiting(tile):
            budget.left -= 1
            if tile == self.goal:
                self.found = True
            else:
                self.nodes[2 * tile + 1] |= CLOSED
                self.expanded += 1
                if self.log is not None:
                    self.log.push(tile)
                self.expand(tile, budget)

    @cython.cfunc
    @cython.nogil
    def expand(self, tile: Index, budget: Budget) -> Void:
        y: Index = tile // self.lattice.stride
        x: Index = tile - y * self.lattice.stride
        cost: Word = self.nodes[2 * tile]
        steps: Word = self.promising_steps(tile)
        while steps:
            direction: Index = lowest_bit(steps)
            steps &= steps - 1
            neighbour: Index = tile + self.lattice.offset[direction]
            entered: Index = tile if self.backward else neighbour
            through: Word = plus(cost, self.board.units(entered, direction))
            if self.ranking is None or self.improves(neighbour, through):
                self.record(neighbour, through, tile, 0)
                self.expect(neighbour + self.lattice.offset[direction])
                self.enqueue(
                    neighbour,
                    x + self.lattice.step_x[direction],
                    y + self.lattice.step_y[direction],
                )
        if self.board.links.count:
            self.follow_links(tile)
        if self.ranking is not None:
            budget.left -= 2  # ranking takes about that much longer

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def promising_steps(self, tile: Index) -> Word:
        """The steps to tiles that are new or get cheaper, found with no branch to mispredict."""
        nodes: Words = self.nodes
        steps: Word = self.board.entries[tile] if self.backward else self.board.exits[tile]
        promising: Word = 0
        while steps:
            direction: Index = lowest_bit(steps)
            steps &= steps - 1
            neighbour: Index = tile + self.lattice.offset[direction]
            entered: Index = tile if self.backward else neighbour
            through: Word = plus(nodes[2 * tile], self.board.units(entered, direction))
            is_new: Word = nodes[2 * neighbour + 1] < self.first_mark
            is_cheaper: Word = through < nodes[2 * neighbour]
            promising |= (is_new | is_cheaper) << direction
        return promising

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    def expect(self, tile: Index) -> Void:
        """Start loading a tile beyond the frontier. It may be off the map, as nothing is read."""
        prefetch(self.nodes, 2 * tile)
        prefetch(self.board.cost, tile)
        prefetch(self.board.exits, tile)
        self.estimate.expect(tile)

    @cython.final
    @cython.cfunc
    @cython.nogil
    def follow_links(self, tile: Index) -> Void:
        link: Index = self.board.links.first(tile, self.backward)
        while link:
            far: Index = self.board.links.far_end(link)
            if self.board.is_open(far):
                through: Word = plus(self.nodes[2 * tile], self.board.links.units(link))
                self.reach_tile(far, through, tile, 0)
            link = self.board.links.following(link)

    @cython.final
    @cython.cfunc
    @cython.nogil
    def reach_tile(self, tile: Index, cost: Word, parent: Index, flags: Word) -> Void:
        if self.improves(tile, cost):
            self.record(tile, cost, parent, flags)
            self.enqueue(tile, tile % self.lattice.stride, tile // self.lattice.stride)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def improves(self, tile: Index, cost: Word) -> Flag:
        mark: Word = self.nodes[2 * tile + 1]
        if mark < self.first_mark:
            return True
        if cost >= self.nodes[2 * tile]:
            return False
        return self.ranking is None or mark & self.ranking.final_marks == 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def record(self, tile: Index, cost: Word, parent: Index, flags: Word) -> Void:
        self.nodes[2 * tile] = cost
        self.nodes[2 * tile + 1] = self.new_mark | parent << PARENT_SHIFT | flags

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    def enqueue(self, tile: Index, x: Index, y: Index) -> Void:
        if self.ranking is None:
            self.frontier.push(self.nodes[2 * tile] + self.estimate.at(tile, x, y), 0, tile)
        else:
            key: Word = self.ranking.rank(tile, x, y, self.nodes[2 * tile])
            if self.ranking.events is not None:
                self.ranking.events.push(self.parent_of(tile))
                self.ranking.events.push(self.expanded)
            self.enqueue_ranked(tile, key, self.ranking.tie)

    @cython.cfunc
    @cython.nogil
    def enqueue_ranked(self, tile: Index, key: Word, tie: Word) -> Void:
        self.frontier.push(key, tie, tile)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_reached(self, tile: Index) -> Flag:
        return self.nodes[2 * tile + 1] >= self.first_mark

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_waiting(self, tile: Index) -> Flag:
        return self.is_reached(tile) and self.nodes[2 * tile + 1] & CLOSED == 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def parent_of(self, tile: Index) -> Index:
        """A root is its own parent."""
        return self.nodes[2 * tile + 1] >> PARENT_SHIFT & TILE_MASK

    def trail(self) -> Trail:
        """The path found."""
        return self.branch(self.goal)

    @cython.cfunc
    def branch(self, tile: Index) -> Trail:
        """Every tile between a reached one and its root, in walking order."""
        tiles: Stack = self.space.scratch
        tiles.size = 0
        tiles.push(tile)
        parent: Index = self.parent_of(tile)
        # A tree that has not yet heard of a removed link can have a loose end, or even a loop.
        while parent != tile and self.is_reached(parent) and tiles.size <= self.lattice.tiles:
            if self.nodes[2 * tile + 1] & BY_JUMP:
                self.fill_jump(tile, parent, tiles)
            else:
                tiles.push(parent)
            tile = parent
            parent = self.parent_of(tile)
        return trail_over(self.board, tiles, not self.backward)

    @cython.cfunc
    @cython.nogil
    def fill_jump(self, tile: Index, parent: Index, tiles: Stack) -> Void:
        """Add the tiles back to `parent`. From there, a jump runs diagonally, then straight."""
        stride: Index = self.lattice.stride
        across: Index = parent % stride - tile % stride
        down: Index = parent // stride - tile // stride
        diagonals: Index = min(gap(across, 0), gap(down, 0))
        straight: Index = sign(across) if gap(across, 0) > diagonals else sign(down) * stride
        for _ in range(gap(gap(across, 0), gap(down, 0))):
            tile += straight
            tiles.push(tile)
        for _ in range(diagonals):
            tile += sign(across) + sign(down) * stride
            tiles.push(tile)

    def cost_of(self, tile: Index) -> float:
        return self.nodes[2 * tile] / UNITS if self.is_reached(tile) else INFINITE

    def logged_tiles(self) -> list[int]:
        return [] if self.log is None else self.log.to_list()

    def logged_costs(self) -> dict[int, float]:
        """The true cost of each tile that a forward search has expanded, with no rounding."""
        costs: dict[int, float] = {}
        tile: Index
        for tile in self.logged_tiles():
            parent: Index = self.parent_of(tile)
            costs[tile] = costs[parent] + self.board.step_cost(parent, tile) if costs else 0.0
        return costs

    def write_costs(self, out: Any) -> float:
        """Fill a [y, x] array of doubles, with infinity where unreached; return the dearest."""
        costs: Doubles = doubles_of(out)
        width: Index = self.lattice.width
        dearest: Word = 0
        x: Index
        y: Index
        for y in range(self.lattice.height):
            for x in range(width):
                tile: Index = y * self.lattice.stride + x
                costs[y * width + x] = INFINITE
                if self.is_reached(tile):
                    costs[y * width + x] = self.nodes[2 * tile] / UNITS
                    dearest = max(dearest, self.nodes[2 * tile])
        return dearest / UNITS
