"""Handing results to routes, though the map, the agent or its goal may have moved meanwhile.

A result that is not sure to be right any more can still be a stopgap: legal, not known to be the
cheapest, and replaced later.
"""

from typing import Any

import cython

from ..base.area import Area
from ..base.board import Board
from ..base.job import Budget
from ..base.native import Flag, Index, Void, Word
from ..base.trail import Trail
from ..base.units import NEVER
from ..guides.path_check import PathCheck
from .table import (
    ANSWERED,
    BY_REPAIR,
    CAN_WALK,
    FOUND,
    GOAL_BLOCKED,
    HAS_CALLBACK,
    INEXACT,
    LOOKAHEAD,
    MAY_BE_PARTIAL,
    OUT_OF_BOUNDS,
    PARTIAL,
    SOURCES,
    START_BLOCKED,
    UNREACHABLE,
    UNUSED,
    WAITS,
    RouteTable,
)

CALLBACK_STEPS = cython.declare(Index, 200)  # so that `update` looks at the clock between a few


@cython.final
@cython.cclass
class Result:
    """What a search found. With no trail, that there is no way from `start`."""

    trail: Trail | None
    start: Index
    version: Index  # of the board when the search began; negative if edits have voided it
    units: Word  # what the search counted for the whole trail; 0 if that is not known
    is_exact: Flag
    expanded: Index
    source: Index

    def __init__(
        self,
        trail: Trail | None,
        start: Index,
        version: Index,
        is_exact: Flag = True,
        expanded: Index = 0,
        source: str = "search",
    ) -> None:
        self.trail = trail
        self.start = start
        self.version = version
        self.units = 0
        self.is_exact = is_exact
        self.expanded = expanded
        self.source = SOURCES.index(source)


@cython.final
@cython.cclass
class Delivery:
    table: RouteTable
    board: Board
    check: PathCheck
    stats: Any
    reviewed = cython.declare(Index, visibility="readonly")  # all were held to this version
    reviewing: Index
    review_row: Index
    edited: Area  # between those two versions

    def __init__(self, table: RouteTable, stats: Any) -> None:
        self.table = table
        self.board = table.board
        self.check = PathCheck(table.board)
        self.stats = stats
        self.reviewed = self.reviewing = table.journal.version
        self.review_row = 0
        self.edited = Area()

    def review(self, budget: Budget) -> bool:
        """After edits, confirm each answer that they cannot have spoiled, and queue the others."""
        table: RouteTable = self.table
        if self.review_row == 0:
            self.reviewing = table.journal.version
            self.edited = table.journal.area_changed_since(self.reviewed)
        while self.review_row < table.rows:
            if budget.left <= 0:
                return False
            route: Index = self.review_row
            self.review_row += 1
            budget.left -= 1
            if table.state[route] == ANSWERED:
                if table.version[route] != table.journal.version and not self.refuse(route, budget):
                    self.confirm_if_unspoiled(route, table.version[route], budget)
            elif table.state[route] != UNUSED and self.is_near_edits(table.tile[route]):
                budget.left -= 2
                if not self.refuse(route, budget):
                    table.judge_need_again(route)
        self.review_row = 0
        self.reviewed = self.reviewing
        return True

    @cython.cfunc
    def is_near_edits(self, tile: Index) -> Flag:
        """Whether they can bear on the next few steps from there."""
        stride: Index = self.board.lattice.stride
        if tile < 0 or self.board.links.count:
            return True
        return self.edited.king_steps_from(tile % stride, tile // stride) <= LOOKAHEAD + 1

    @cython.cfunc
    def confirm_if_unspoiled(self, route: Index, version: Index, budget: Budget) -> Void:
        table: RouteTable = self.table
        status: Index = table.status[route]
        if status <= UNREACHABLE and self.check.still_holds(
            table.answers[route], table.position[route], status == PARTIAL, version, budget
        ):
            table.confirm(route)
        else:
            table.requeue(route)

    @cython.ccall
    def refuse(self, route: Index, budget: Budget) -> Flag:
        """Answer a route if that takes no search."""
        table: RouteTable = self.table
        needs_goal: Flag = table.options[route] & MAY_BE_PARTIAL == 0
        status: Index
        if table.tile[route] < 0 or (needs_goal and table.goal[route] < 0):
            status = OUT_OF_BOUNDS
        elif not self.board.is_open(table.tile[route]):
            status = START_BLOCKED
        elif needs_goal and not self.board.is_open(table.goal[route]):
            status = GOAL_BLOCKED
        else:
            return False
        if status != table.status[route]:
            self.replace_answer(route, status, Result(None, 0, 0), 0, budget)
        table.confirm(route)
        return True

    @cython.ccall
    def deliver(self, route: Index, result: Result, budget: Budget) -> Void:
        """End a route's claim with a result whose trail was laid on the board as it is now."""
        table: RouteTable = self.table
        if self.refuse(route, budget):
            pass
        elif result.trail is not None:
            self.deliver_trail(route, result, result.trail, budget)
        elif (
            result.start == table.tile[route]
            and table.seeks_own_goal(route)
            and table.journal.last_opening <= result.version
            and table.options[route] & MAY_BE_PARTIAL == 0
        ):
            if table.status[route] != UNREACHABLE:
                self.replace_answer(route, UNREACHABLE, result, 0, budget)
            table.confirm(route)
        else:
            table.miss(route)

    @cython.cfunc
    def deliver_trail(self, route: Index, result: Result, trail: Trail, budget: Budget) -> Void:
        table: RouteTable = self.table
        budget.left -= 4 + (trail.length >> 2)
        first: Index = trail.position_of(table.tile[route], 0)
        is_recent: Flag = result.version == table.journal.version
        if first < 0:
            table.miss(route)
        elif not is_recent and trail.units_from(self.board, first) == NEVER:
            self.offer_early_way(route, trail, first)
            table.miss(route)
        else:
            status: Index = FOUND if trail.end() == table.sought[route] else PARTIAL
            is_best: Flag = table.seeks_own_goal(route) and (
                is_recent or self.is_still_best(result, trail, status == PARTIAL, budget)
            )
            if status != table.status[route] or not self.is_as_good(route, trail, first):
                self.replace_answer(route, status, result, first, budget)
            table.set_exact(route, is_best and result.is_exact)
            will_do: Flag = table.options[route] & INEXACT != 0 and status == FOUND
            if is_best or (will_do and table.seeks_own_goal(route)):
                table.confirm(route)
            else:
                table.early_ways[route] = None
                table.misses[route] += table.seeks_own_goal(route)
                table.requeue(route)

    @cython.cfunc
    def is_still_best(self, result: Result, trail: Trail, is_partial: Flag, budget: Budget) -> Flag:
        """Steps that only got dearer meanwhile left what the search counted a lower bound."""
        if result.version < 0 or trail.units_from(self.board, 0) != result.units:
            return False
        return self.check.has_no_shortcut(trail, 0, is_partial, result.version, budget)

    @cython.cfunc
    def is_as_good(self, route: Index, trail: Trail, first: Index) -> Flag:
        """Whether an agent's answer will do, so that it does not swerve between equals."""
        old: Trail | None = self.table.answers[route]
        position: Index = self.table.position[route]
        return (
            old is not None
            and old.end() == trail.end()
            and old.remaining[position] <= trail.remaining[first] * (1 + 1e-12)
            and old.is_intact(self.board, position)
        )

    @cython.cfunc
    def replace_answer(
        self, route: Index, status: Index, result: Result, first: Index, budget: Budget
    ) -> Void:
        table: RouteTable = self.table
        table.set_answer(route, status, result.trail, first)
        table.set_origin(route, result.source, result.expanded)
        table.set_exact(route, True)
        if result.source == BY_REPAIR:
            self.stats.repairs += 1
        if table.options[route] & HAS_CALLBACK:
            table.changed.append(route)
            budget.left -= CALLBACK_STEPS

    @cython.cfunc
    def offer_early_way(self, route: Index, way: Trail, first: Index) -> Void:
        table: RouteTable = self.table
        is_wanted: Flag = table.need[route] != CAN_WALK and table.options[route] & WAITS == 0
        if is_wanted and first >= 0 and way.legal_steps(self.board, first, 1):
            table.set_early_way(route, way, first)
