"""Early ways: a search over pieces picks the direction, and one over tiles the first steps."""

import cython

from ..base.job import Budget
from ..base.native import Flag, Index, Void
from ..base.trail import Trail
from ..base.workspace import Workspace
from ..searches.astar import Search
from ..searches.piece_search import HASTE, PieceSearch
from .batch import (
    BEGAN_AT,
    IS_DROPPED,
    IS_VOID,
    QUERY_FIELDS,
    QUERY_GOAL,
    QUERY_ROUTE,
    QUERY_START,
    Batch,
)
from .delivery import Delivery
from .table import NEEDS_EARLY_WAY, RouteTable

EARLY_REACH = cython.declare(Index, 24)  # tiles


@cython.final
@cython.cclass
class EarlyBatch(Batch):
    coarse: PieceSearch
    fine: Search
    is_refining: Flag
    most_expanded: Index

    def __init__(self, coarse: PieceSearch, routes: list[int], space: Workspace) -> None:
        Batch.__init__(self, coarse.board, routes, True)
        self.coarse = coarse
        self.fine = Search(self.board, space)
        self.is_refining = False
        # More means that one-way steps have misled the search over pieces.
        across: Index = 2 * (EARLY_REACH + coarse.pieces.side)
        self.most_expanded = across * across
        space.estimate.aim(self.board, 0, False)

    def refresh(self, table: RouteTable) -> None:
        """Bring the queries up to date with the routes."""
        query: Index
        for query in range(self.current, self.queries.size, QUERY_FIELDS):
            route: Index = self.get(query, QUERY_ROUTE)
            self.put(query, IS_DROPPED, table.need[route] != NEEDS_EARLY_WAY)
            if not self.get(query, IS_DROPPED) and not self.is_under_way(query):
                self.copy_ends(query, table)

    @cython.cfunc
    @cython.nogil
    def begin_query(self, query: Index, budget: Budget) -> Void:
        self.is_refining = self.fine.found = False
        self.coarse.aim(self.get(query, QUERY_START), self.get(query, QUERY_GOAL), budget)

    @cython.cfunc
    @cython.nogil
    def resume_query(self, query: Index, budget: Budget) -> Flag:
        if not self.is_refining:
            if not self.coarse.advance(budget):
                return False
            target: Index = self.coarse.tile_ahead(EARLY_REACH)
            if target < 0:
                self.put(query, IS_VOID, self.coarse.is_outdated())
                return True
            self.fine.estimate.move_target(target, HASTE)
            self.fine.start_again(self.get(query, QUERY_START), target)
            self.is_refining = True
            budget.left -= 4 + (self.board.links.count >> 3)
        if not self.fine.advance(budget) and self.fine.expanded < self.most_expanded:
            return False
        self.keep_path(query, self.fine)
        return True

    @cython.cfunc
    def hand_on(
        self, query: Index, trail: Trail | None, delivery: Delivery, budget: Budget
    ) -> Void:
        table: RouteTable = delivery.table
        route: Index = self.get(query, QUERY_ROUTE)
        budget.left -= 8
        goal: Index = self.get(query, QUERY_GOAL)
        if table.need[route] == NEEDS_EARLY_WAY and table.is_much_the_same(route, goal):
            if trail is not None:
                delivery.offer_early_way(route, trail, trail.position_of(table.tile[route], 0))
            # Unless something has moved meanwhile, another try would do no better.
            is_outrun: Flag = (
                self.get(query, IS_VOID)
                or self.get(query, BEGAN_AT) != table.journal.version
                or self.get(query, QUERY_START) != table.tile[route]
            )
            if table.need[route] == NEEDS_EARLY_WAY:
                table.miss_early_way(route, is_outrun)
