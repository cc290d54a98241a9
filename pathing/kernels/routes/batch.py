"""Many short searches as one job: a frame's worth for a worker, with no Python for any route."""

import cython

from ..base.board import Board
from ..base.estimate import WaypointTables
from ..base.job import Budget, Job
from ..base.native import Flag, Index, Void, Word
from ..base.storage import Stack
from ..base.trail import Trail, trail_over
from ..base.units import NOWHERE
from ..base.workspace import Workspace
from ..guides.islands import Islands
from ..searches.astar import Search
from ..searches.jump import JumpSearch
from .claim import Claim
from .delivery import Delivery, Result
from .table import RouteTable

# A query's fields. The search fills in all but the first three.
QUERY_ROUTE = cython.declare(Index, 0)
QUERY_START = cython.declare(Index, 1)
QUERY_GOAL = cython.declare(Index, 2)
IS_DROPPED = cython.declare(Index, 3)
BEGAN_AT = cython.declare(Index, 4)  # the board's version
IS_VOID = cython.declare(Index, 5)  # an edit has made the result no proof of anything
FOUND_UNITS = cython.declare(Index, 6)
FIRST_TILE = cython.declare(Index, 7)
FOUND_TILES = cython.declare(Index, 8)
EXPANDED = cython.declare(Index, 9)
QUERY_FIELDS = cython.declare(Index, 10)


@cython.cclass
class Batch(Job):
    """A worker sees only `queries`, as the game changes the table without stopping it."""

    board: Board
    queries: Stack
    current: Index
    has_begun: Flag
    taken: Index
    tiles: Stack  # of the paths found and not yet taken

    def __init__(self, board: Board, routes: list[int], uses_pieces: Flag) -> None:
        Job.__init__(self, uses_pieces)
        self.board = board
        self.queries = Stack()
        for route in routes:
            self.queries.push(route)
            for _ in range(QUERY_FIELDS - 1):
                self.queries.push(0)
        self.current = self.taken = 0
        self.has_begun = False
        self.tiles = Stack()

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def get(self, query: Index, field: Index) -> Index:
        return self.queries.items[query + field]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def put(self, query: Index, field: Index, word: Word) -> Void:
        self.queries.items[query + field] = word

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        while self.current < self.queries.size:
            if not self.get(self.current, IS_DROPPED):
                if budget.left <= 0:
                    return False
                if not self.has_begun:
                    self.put(self.current, BEGAN_AT, self.board.journal.version)
                    self.begin_query(self.current, budget)
                    self.has_begun = True
                if not self.resume_query(self.current, budget):
                    return False
                self.has_news = True
            self.has_begun = False
            self.current += QUERY_FIELDS
        return True

    @cython.cfunc
    @cython.nogil
    def begin_query(self, query: Index, budget: Budget) -> Void:
        pass

    @cython.cfunc
    @cython.nogil
    def resume_query(self, query: Index, budget: Budget) -> Flag:
        return True

    @cython.final
    @cython.cfunc
    @cython.nogil
    def keep_path(self, query: Index, search: Search) -> Void:
        self.put(query, FIRST_TILE, self.tiles.size)
        if search.found:
            search.write_branch(search.goal, self.board.lattice.tiles, self.tiles)
            self.put(query, FOUND_UNITS, search.units_at(search.goal))
        self.put(query, FOUND_TILES, self.tiles.size - self.get(query, FIRST_TILE))
        self.put(query, EXPANDED, search.expanded)

    def take_results(self, delivery: Delivery, budget: Budget) -> bool:
        """Hand on what has been found so far. True once every route is dealt with."""
        while self.taken < self.current:
            if budget.left <= 0:
                self.has_news = True
                return False
            query: Index = self.taken
            self.taken += QUERY_FIELDS
            if not self.get(query, IS_DROPPED):
                length: Index = self.get(query, FOUND_TILES)
                trail: Trail | None = None
                if length:
                    trail = trail_over(self.board, self.tiles, self.get(query, FIRST_TILE), length)
                self.hand_on(query, trail, delivery, budget)
        self.tiles.size = 0
        return self.taken == self.queries.size

    @cython.cfunc
    def hand_on(
        self, query: Index, trail: Trail | None, delivery: Delivery, budget: Budget
    ) -> Void:
        pass

    @cython.final
    @cython.cfunc
    def is_under_way(self, query: Index) -> Flag:
        return query == self.current and self.has_begun

    @cython.final
    @cython.cfunc
    def copy_ends(self, query: Index, table: RouteTable) -> Void:
        self.put(query, QUERY_START, table.tile[self.get(query, QUERY_ROUTE)])
        self.put(query, QUERY_GOAL, table.goal[self.get(query, QUERY_ROUTE)])


@cython.final
@cython.cclass
class ExactBatch(Batch):
    claim: Claim
    plain: Search
    jumping: JumpSearch
    is_jumping: Flag
    tables_version: Index  # the waypoint tables know of edits up to this one

    def __init__(self, board: Board, claim: Claim, space: Workspace) -> None:
        Batch.__init__(self, board, claim.routes.to_list(), False)
        self.claim = claim
        self.plain = Search(board, space)
        self.jumping = JumpSearch(board, space)
        self.is_jumping = False
        self.tables_version = NOWHERE
        space.estimate.aim(board, 0, False)

    def use_tables(self, tables: WaypointTables) -> None:
        """They must be sound for the board as it is."""
        if self.plain.estimate.tables is not tables:
            self.plain.estimate.consult(tables, 0)
        self.tables_version = self.board.journal.version

    def refresh(self, delivery: Delivery, islands: Islands | None, budget: Budget) -> None:
        """Bring the queries up to date with the routes, and answer those that take no search."""
        table: RouteTable = delivery.table
        query: Index
        for query in range(self.current, self.queries.size, QUERY_FIELDS):
            route: Index = self.get(query, QUERY_ROUTE)
            if table.holds(self.claim, route) and not self.is_under_way(query):
                table.seek_own_goal(route)
                self.copy_ends(query, table)
                if not delivery.refuse(route, budget) and self.has_no_way(table, route, islands):
                    version: Index = table.journal.version
                    delivery.deliver(route, Result(None, table.tile[route], version), budget)
            self.put(query, IS_DROPPED, not table.holds(self.claim, route))

    @cython.cfunc
    def has_no_way(self, table: RouteTable, route: Index, islands: Islands | None) -> Flag:
        goal: Index = table.goal[route]
        if goal < 0 or not self.board.is_open(goal):
            return True
        return islands is not None and islands.island_of(goal) != islands.island_of(
            table.tile[route]
        )

    @cython.cfunc
    @cython.nogil
    def begin_query(self, query: Index, budget: Budget) -> Void:
        self.is_jumping = self.board.suits_jumps()
        self.plain.estimate.move_target(self.get(query, QUERY_GOAL), 1)
        if self.tables_version >= self.board.journal.last_gain:
            self.plain.estimate.choose_tables(self.get(query, QUERY_START))
        if self.is_jumping:
            self.jumping.start_again(self.get(query, QUERY_START), self.get(query, QUERY_GOAL))
        else:
            self.plain.start_again(self.get(query, QUERY_START), self.get(query, QUERY_GOAL))
        budget.left -= 4 + (self.board.links.count >> 3)

    @cython.cfunc
    @cython.nogil
    def resume_query(self, query: Index, budget: Budget) -> Flag:
        if not self.is_jumping:
            return self.run_search(query, self.plain, budget)
        # Jumps skip paths for the sake of equal ones, which an edit may since have closed.
        self.put(query, IS_VOID, self.get(query, BEGAN_AT) != self.board.journal.version)
        return self.run_search(query, self.jumping, budget)

    @cython.cfunc
    @cython.nogil
    def run_search(self, query: Index, search: Search, budget: Budget) -> Flag:
        if not search.advance(budget):
            return False
        self.keep_path(query, search)
        return True

    @cython.cfunc
    def hand_on(
        self, query: Index, trail: Trail | None, delivery: Delivery, budget: Budget
    ) -> Void:
        route: Index = self.get(query, QUERY_ROUTE)
        delivery.stats.searches += 1
        delivery.stats.expanded += self.get(query, EXPANDED)
        if delivery.table.holds(self.claim, route):
            version: Index = NOWHERE if self.get(query, IS_VOID) else self.get(query, BEGAN_AT)
            result: Result = Result(trail, self.get(query, QUERY_START), version)
            result.units = self.queries.items[query + FOUND_UNITS]
            result.expanded = self.get(query, EXPANDED)
            delivery.deliver(route, result, budget)
