"""The quickest early ways: a branch of a crowd's tree as it stands, or a detour round a wall."""

import cython

from ..base.board import Board
from ..base.job import Budget
from ..base.native import Flag, Index, Void
from ..base.storage import Stack
from ..base.trail import Trail, trail_over
from ..base.units import NOWHERE
from ..base.workspace import Workspace
from ..searches.astar import Search
from ..searches.piece_search import HASTE
from ..searches.tree import Tree
from .table import LOOKAHEAD, NEEDS_EARLY_WAY, NEEDS_QUICK_WAY, RouteTable

DETOUR_STEPS = cython.declare(Index, 150)  # a longer one may well be the wrong way to go
LONGEST_BRANCH = cython.declare(Index, 256)
FARTHEST_REJOIN = cython.declare(Index, 20)  # tiles along the old way


@cython.final
@cython.cclass
class QuickWays:
    table: RouteTable
    board: Board
    search: Search
    allowance: Budget
    tiles: Stack

    def __init__(self, table: RouteTable, space: Workspace) -> None:
        self.table = table
        self.board = table.board
        self.search = Search(table.board, space)
        self.allowance = Budget()
        self.tiles = Stack()
        space.estimate.aim(table.board, 0, False)

    def run(self, budget: Budget) -> bool:
        table: RouteTable = self.table
        budget.left -= table.rows >> 6
        route: Index
        for route in range(table.rows):
            if table.need[route] == NEEDS_QUICK_WAY:
                if not table.is_blocked(route):
                    self.follow_tree(route, budget)
                way: Trail | None = table.way_of(route)
                if way is not None and table.is_blocked(route):
                    self.go_round(route, way, table.place_on_way(route), budget)
                if table.need[route] == NEEDS_QUICK_WAY:
                    table.set_need(route, NEEDS_EARLY_WAY)
                if budget.left <= 0:
                    break
        return table.quick_ways_needed == 0

    @cython.cfunc
    def follow_tree(self, route: Index, budget: Budget) -> Void:
        tree: Tree | None = self.table.goals.crowd_trees[self.table.goal_number[route]]
        tile: Index = self.table.tile[route]
        if tree is not None and tree.has_its_space() and tree.is_reached(tile):
            way: Trail = tree.branch(tile, LONGEST_BRANCH)
            budget.left -= 4 + (way.length >> 2)
            if way.length > 1:
                self.table.set_early_way(route, way, 0)

    @cython.cfunc
    def go_round(self, route: Index, way: Trail, place: Index, budget: Budget) -> Void:
        rejoin: Index = self.place_past_wall(way, place)
        budget.left -= 4 + (self.board.links.count >> 3)
        if rejoin >= 0 and self.board.is_open(way.tiles[place]):
            self.search.estimate.move_target(way.tiles[rejoin], HASTE)
            self.search.start_again(way.tiles[place], way.tiles[rejoin])
            self.allowance.left = DETOUR_STEPS
            self.search.advance(self.allowance)
            budget.left -= DETOUR_STEPS - self.allowance.left
            if self.search.found:
                budget.left -= (way.length - rejoin) >> 2
                self.table.set_early_way(route, self.joined_to(way, rejoin), 0)

    @cython.cfunc
    def place_past_wall(self, way: Trail, place: Index) -> Index:
        """The first from which the way is clear again; negative if none is near."""
        wall: Index = place + way.legal_steps(self.board, place, LOOKAHEAD)
        later: Index
        for later in range(wall + 1, min(place + FARTHEST_REJOIN, way.length)):
            wanted: Index = min(LOOKAHEAD, way.length - 1 - later)
            is_open: Flag = self.board.is_open(way.tiles[later])
            if is_open and way.legal_steps(self.board, later, wanted) == wanted:
                return later + min(wanted, 2)
        return NOWHERE

    @cython.cfunc
    def joined_to(self, way: Trail, rejoin: Index) -> Trail:
        """The path found, up to where it first meets the rest of the way, and then that rest."""
        tiles: Stack = self.tiles
        tiles.size = 0
        self.search.write_branch(self.search.goal, self.board.lattice.tiles, tiles)
        kept: Index = 0
        while way.position_of(tiles.items[kept], rejoin) < 0:
            kept += 1
        tiles.size = kept
        place: Index
        for place in range(way.position_of(tiles.items[kept], rejoin), way.length):
            tiles.push(way.tiles[place])
        return trail_over(self.board, tiles, 0, tiles.size)
