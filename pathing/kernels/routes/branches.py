"""Reading routes' answers off a kept tree."""

import cython

from ..base.job import Budget
from ..base.native import Flag, Index, Void
from ..base.trail import Trail
from ..base.units import NOWHERE
from ..guides.islands import Islands
from ..searches.tree import Tree
from .claim import Claim
from .delivery import Delivery, Result
from .table import BY_REPAIR, BY_SEARCH, CAN_WALK, FOUND, MAY_BE_PARTIAL, NEEDS_ANSWER, RouteTable

FIRST_STEPS = cython.declare(Index, 24)


@cython.final
@cython.cclass
class Branches:
    """Answers some of a claim's routes. Call `want`, and run the tree, before reading it."""

    delivery: Delivery
    table: RouteTable
    claim: Claim
    tree: Tree
    routes: list[int]
    # How far each pass has come:
    islands_seen: Index
    started: Index
    answered: Index
    result: Result
    version = cython.declare(Index, visibility="public")  # negative if the tree is no proof
    repaired_version = cython.declare(Index, visibility="public")  # negative if it never was
    expanded = cython.declare(Index, visibility="public")
    unreached = cython.declare(list, visibility="readonly")  # partial routes that it does not reach

    def __init__(self, delivery: Delivery, claim: Claim, tree: Tree, routes: list[int]) -> None:
        self.delivery = delivery
        self.table = delivery.table
        self.claim = claim
        self.tree = tree
        self.routes = routes.copy()
        self.islands_seen = self.started = self.answered = self.expanded = 0
        self.version = self.repaired_version = NOWHERE
        self.result = Result(None, 0, 0)
        self.unreached = []

    def want(self) -> bool:
        """Have the tree settle the tile of each unanswered route; tell if there is one."""
        self.tree.want_none()
        place: Index
        for place in range(self.answered, len(self.routes)):
            route: Index = self.routes[place]
            if self.is_held(route) and self.is_on_open_tile(route):
                self.tree.wanted.push(self.table.tile[route])
        return self.tree.wanted.size > 0

    def skip_other_islands(self, islands: Islands, budget: Budget) -> bool:
        """Be done with the routes that the islands, which must be current, show to have no way."""
        table: RouteTable = self.table
        goal_islands = set(map(islands.island_of, self.tree.roots.to_list()))
        while self.islands_seen < len(self.routes):
            if budget.left <= 0:
                return False
            route: Index = self.routes[self.islands_seen]
            budget.left -= self.islands_seen & 1
            if self.is_held(route) and not self.delivery.refuse(route, budget):
                tile: Index = table.tile[route]
                if islands.island_of(tile) not in goal_islands:
                    self.routes[self.islands_seen] = NOWHERE
                    self.give_up(route, Result(None, tile, table.journal.version), budget)
            self.islands_seen += 1
        return True

    def start_agents(self, budget: Budget) -> bool:
        """Give those that stand still a few steps, which is far quicker than whole paths."""
        table: RouteTable = self.table
        route: Index
        for route in self.routes if self.started == 0 else ():
            if self.is_held(route) and table.need[route] != CAN_WALK:
                table.set_need(route, NEEDS_ANSWER)  # and no search for an early way
        while self.started < len(self.routes) and self.claim.stalled:
            if budget.left <= 0:
                return False
            route = self.routes[self.started]
            self.started += 1
            if self.is_held(route) and table.need[route] != CAN_WALK:
                budget.left -= 8
                if self.is_on_open_tile(route) and self.tree.is_reached(table.tile[route]):
                    way: Trail = self.tree.branch(table.tile[route], FIRST_STEPS)
                    self.delivery.offer_early_way(route, way, 0)
        return True

    def answer(self, budget: Budget) -> bool:
        """It stops short where the budget ends, or an agent has walked off the settled tiles."""
        table: RouteTable = self.table
        while self.answered < len(self.routes):
            if budget.left <= 0:
                return False
            route: Index = self.routes[self.answered]
            budget.left -= 1
            if self.is_held(route) and not self.delivery.refuse(route, budget):
                if not self.tree.is_settled(table.tile[route]):
                    self.tree.want(table.tile[route])
                    return False
                self.answer_one(route, budget)
            self.answered += 1
        return True

    @cython.cfunc
    @cython.inline
    def is_on_open_tile(self, route: Index) -> Flag:
        return self.table.tile[route] >= 0 and self.table.board.is_open(self.table.tile[route])

    @cython.cfunc
    def answer_one(self, route: Index, budget: Budget) -> Void:
        table: RouteTable = self.table
        tile: Index = table.tile[route]
        result: Result = self.result
        result.trail = None
        result.start = tile
        result.version = self.version
        result.expanded = self.expanded
        result.source = BY_REPAIR if self.is_repair(route) else BY_SEARCH
        if not self.tree.is_reached(tile):
            self.give_up(route, result, budget)
        elif self.has_own_branch(route):
            self.delivery.confirm_if_unspoiled(route, self.version, budget)
        else:
            trail: Trail = self.tree.branch(tile, table.board.lattice.tiles)
            if not self.tree.is_root(trail.end()):  # it hangs from a link that has gone
                table.requeue(route)
            else:
                result.trail = trail
                result.units = self.tree.units_at(tile)
                self.delivery.deliver(route, result, budget)
                table.note_branch(route, trail, self.tree.number, self.tree.space.stamp)

    @cython.cfunc
    def give_up(self, route: Index, result: Result, budget: Budget) -> Void:
        if self.table.options[route] & MAY_BE_PARTIAL:
            self.unreached.append(route)
        else:
            self.delivery.deliver(route, result, budget)

    @cython.cfunc
    @cython.inline
    def is_held(self, route: Index) -> Flag:
        return route >= 0 and self.table.holds(self.claim, route)

    @cython.ccall
    def is_repair(self, route: Index) -> Flag:
        if self.table.tree_number[route] == self.tree.number:
            return True
        return self.repaired_version > self.table.requested_version[route]

    @cython.cfunc
    def has_own_branch(self, route: Index) -> Flag:
        """Any change along a branch rewrites all the tiles behind it."""
        table: RouteTable = self.table
        return (
            self.version >= 0
            and table.tree_number[route] == self.tree.number
            and table.status[route] == FOUND
            and table.is_exact[route] != 0
            and table.seeks_own_goal(route)
            and self.tree.stamp_of(table.tile[route]) <= table.tree_stamp[route]
        )
