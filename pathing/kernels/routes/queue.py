"""Which routes to work on next, found by walking the table."""

import cython

from ..base.native import Flag, Index, Void
from ..base.storage import Stack
from ..base.units import NOWHERE
from .claim import Claim
from .goals import Goals
from .table import (
    CAN_WALK,
    INEXACT,
    MAY_BE_PARTIAL,
    MOST_MISSES,
    NEEDS_EARLY_WAY,
    QUEUED,
    TRACED,
    UNUSED,
    RouteTable,
)

CROWD = cython.declare(Index, 12)  # routes; past this many, one tree beats a search for each
# An early way takes a few hundred steps. It is worth them while a tree is several times dearer.
EARLY_WAY_WORTH = cython.declare(Index, 1200)


@cython.final
@cython.cclass
class RouteQueue:
    """Agents that cannot walk on go first, then higher priorities, then nearer goals."""

    table: RouteTable
    goals: Goals
    reorderings: Index
    stalled_by_goal: Stack
    # As of the latest `refresh`; negative where there is none:
    first = cython.declare(Index, visibility="readonly")
    oldest = cython.declare(Index, visibility="readonly")
    first_for_early_way = cython.declare(Index, visibility="readonly")

    def __init__(self, table: RouteTable) -> None:
        self.table = table
        self.goals = table.goals
        self.reorderings = self.first = self.oldest = self.first_for_early_way = NOWHERE
        self.stalled_by_goal = Stack()

    def refresh(self) -> None:
        table: RouteTable = self.table
        if self.reorderings == table.reorderings:
            return
        self.reorderings = table.reorderings
        self.first = self.oldest = self.first_for_early_way = NOWHERE
        needy: Index = 0
        route: Index
        for route in range(table.rows):
            needy += table.need[route] == NEEDS_EARLY_WAY
            if self.is_free(route):
                if self.first < 0 or self.precedes(route, self.first):
                    self.first = route
                if self.oldest < 0 or table.queued_frame[route] < table.queued_frame[self.oldest]:
                    self.oldest = route
        if needy:
            self.count_stalled()
            for route in range(table.rows):
                best: Index = self.first_for_early_way
                if self.wants_early_way(route) and (best < 0 or self.precedes(route, best)):
                    self.first_for_early_way = route

    def rank_of(self, route: Index) -> tuple[bool, float]:
        """The smaller goes first."""
        return self.table.need[route] == CAN_WALK, -self.table.priority[route]

    def queued_frame_of(self, route: Index) -> int:
        return self.table.queued_frame[route]

    def take_goal(self, route: Index) -> tuple[int, Claim]:
        """Claim the queued routes that share this one's goal. Return the goal's number too."""
        table: RouteTable = self.table
        number: Index = table.goal_number[route]
        routes = []
        other: Index
        for other in range(table.rows):
            if table.state[other] == QUEUED and table.goal_number[other] == number:
                routes.append(other)
        self.goals.set_taken(number, True)
        return number, self.claim_all(self.by_priority(routes))

    def give_back_goal(self, number: Index) -> None:
        self.goals.set_taken(number, False)
        self.table.reorderings += 1

    def is_crowd(self, number: Index) -> bool:
        return self.goals.count_of(number) > CROWD

    def was_outrun(self, route: Index) -> bool:
        return self.table.misses[route] >= MOST_MISSES

    def lone_routes_like(self, route: Index) -> list[int]:
        """Those of its rank that one plain search each would answer, the nearest first.

        The route itself leads the list, which is empty if it is not such a route.
        """
        table: RouteTable = self.table
        if not self.is_lone(route):
            return []
        keys: Stack = Stack()
        other: Index
        for other in range(table.rows):
            if (
                self.is_free(other)
                and table.priority[other] == table.priority[route]
                and (table.need[other] == CAN_WALK) == (table.need[route] == CAN_WALK)
                and self.is_lone(other)
            ):
                keys.push((table.distance[other] + 1) * (other != route) << 32 | other)
        return sorted_rows(keys)

    def for_early_ways(self) -> list[int]:
        """Those of the first one's priority, with each goal's together."""
        table: RouteTable = self.table
        priority: float = table.priority[self.first_for_early_way]
        keys: Stack = Stack()
        route: Index
        for route in range(table.rows):
            if self.wants_early_way(route) and table.priority[route] == priority:
                keys.push(table.goal_number[route] << 32 | route)
        return sorted_rows(keys)

    @cython.ccall
    def claim_all(self, routes: list[int]) -> Claim:
        claim: Claim = Claim()
        for route in routes:
            self.table.hand_to(route, claim)
        return claim

    @cython.cfunc
    def by_priority(self, routes: list[int]) -> list[int]:
        table: RouteTable = self.table
        priorities: dict[int, float] = {}
        route: Index
        for route in routes:
            priorities[route] = -table.priority[route]
        return sorted(routes, key=priorities.__getitem__)

    @cython.cfunc
    @cython.inline
    def is_free(self, route: Index) -> Flag:
        table: RouteTable = self.table
        return (
            table.state[route] == QUEUED and not self.goals.is_taken.items[table.goal_number[route]]
        )

    @cython.cfunc
    @cython.inline
    def is_lone(self, route: Index) -> Flag:
        table: RouteTable = self.table
        # A search that has failed a partial route has not answered it.
        most_misses: Index = 1 if table.options[route] & MAY_BE_PARTIAL else MOST_MISSES
        if table.options[route] & TRACED or table.misses[route] >= most_misses:
            return False
        if table.options[route] & INEXACT and not table.board.suits_jumps():
            return False
        return self.goals.count_of(table.goal_number[route]) <= CROWD

    @cython.cfunc
    @cython.inline
    def precedes(self, route: Index, other: Index) -> Flag:
        table: RouteTable = self.table
        if (table.need[route] == CAN_WALK) != (table.need[other] == CAN_WALK):
            return table.need[other] == CAN_WALK
        if table.priority[route] != table.priority[other]:
            return table.priority[route] > table.priority[other]
        return table.distance[route] < table.distance[other]

    @cython.cfunc
    def count_stalled(self) -> Void:
        table: RouteTable = self.table
        counts: Stack = self.stalled_by_goal
        counts.size = 0
        for _ in range(self.goals.counts.size):
            counts.push(0)
        route: Index
        for route in range(table.rows):
            if table.state[route] != UNUSED and table.need[route] == NEEDS_EARLY_WAY:
                counts.items[table.goal_number[route]] = counts.items[table.goal_number[route]] + 1

    @cython.cfunc
    @cython.inline
    def wants_early_way(self, route: Index) -> Flag:
        table: RouteTable = self.table
        if table.need[route] != NEEDS_EARLY_WAY:
            return False
        stalled: Index = self.stalled_by_goal.items[table.goal_number[route]]
        return stalled * EARLY_WAY_WORTH < table.board.census.open_tiles


@cython.cfunc
def sorted_rows(keys: Stack) -> list[int]:
    """Each key ends in a row's number."""
    ordered = keys.to_array()
    ordered.sort()
    return (ordered & 0xFFFF_FFFF).tolist()
