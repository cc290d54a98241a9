"""The state of every route of one walker, in columns. A route is a row number.

A route is QUEUED until a task claims it, SEARCHING while the claim lasts, and then ANSWERED or
QUEUED again. `enter` makes every such change. Apart from that, a route has up to two ways to
walk: its newest answer, and an early way, which goes first.
"""

from typing import Any

import cython
import numpy as np

from ..base.board import Board
from ..base.journal import Journal
from ..base.native import Doubles, Flag, Index, Indexes, Void, doubles_of, indexes_of
from ..base.storage import Stack
from ..base.trail import Trail
from ..base.units import NEVER, NOWHERE
from .claim import Claim
from .goals import Goals

UNUSED = cython.declare(Index, 0)
QUEUED = cython.declare(Index, 1)
SEARCHING = cython.declare(Index, 2)
ANSWERED = cython.declare(Index, 3)

# Whether its agent can walk on. A need that cannot be met gives way to the next.
CAN_WALK = cython.declare(Index, 0)
NEEDS_QUICK_WAY = cython.declare(Index, 1)
NEEDS_EARLY_WAY = cython.declare(Index, 2)
NEEDS_ANSWER = cython.declare(Index, 3)  # it takes no early way, or there is none
LOOKAHEAD = cython.declare(Index, 6)  # steps; an agent with fewer before it is about to stand still
SMALL_SHIFT = cython.declare(Index, 8)  # tiles; a goal that moves no further is much the same goal
MOST_MISSES = cython.declare(Index, 2)  # then a tree, which follows the agent, takes over

# Options.
INEXACT = cython.declare(Index, 1)
MAY_BE_PARTIAL = cython.declare(Index, 2)
TRACED = cython.declare(Index, 4)
WAITS = cython.declare(Index, 8)
HAS_CALLBACK = cython.declare(Index, 16)

# In the order of `Status`.
FOUND = cython.declare(Index, 0)
PARTIAL = cython.declare(Index, 1)
PENDING = cython.declare(Index, 2)
UNREACHABLE = cython.declare(Index, 3)
START_BLOCKED = cython.declare(Index, 4)
GOAL_BLOCKED = cython.declare(Index, 5)
OUT_OF_BOUNDS = cython.declare(Index, 6)

SOURCES = ("search", "repair", "cache")
BY_SEARCH = cython.declare(Index, 0)
BY_REPAIR = cython.declare(Index, 1)

COLUMNS = cython.declare(Index, 23)


@cython.final
@cython.cclass
class RouteTable:
    board: Board
    journal: Journal
    goals = cython.declare(Goals, visibility="readonly")
    frame = cython.declare(Index, visibility="public")
    rows: Index
    unused: Stack
    live = cython.declare(Index, visibility="readonly")
    up_to_date: Index  # routes answered at `counted_version`
    counted_version: Index
    reorderings: Index  # rises when what should be done next may have changed
    ways_given = cython.declare(Index, visibility="readonly")
    quick_ways_needed = cython.declare(Index, visibility="readonly")
    changed = cython.declare(list, visibility="readonly")  # routes whose `on_change` is due

    array: Any
    state: Indexes
    need: Indexes
    options: Indexes
    priority: Doubles
    tile: Indexes
    goal: Indexes
    goal_number: Indexes
    distance: Indexes  # to the goal, in king's steps
    queued_frame: Indexes
    misses: Indexes  # searches in a row that the agent or the map outran
    requested_version: Indexes
    version: Indexes  # at which an ANSWERED route was last known to be right
    claims: list[Claim | None]
    sought: Indexes  # the goal that its claim is for
    is_retargeted: Indexes  # since then
    # The newest answer.
    answers: list[Trail | None]
    position: Indexes
    status: Indexes
    is_exact: Indexes
    source: Indexes
    expanded: Indexes
    paths = cython.declare(list, visibility="readonly")  # its `Path`, once one is made
    tree_number: Indexes  # it was that tree's own branch at `tree_stamp`, unless that is 0
    tree_stamp: Indexes
    early_ways: list[Trail | None]
    early_position: Indexes
    early_goal: Indexes

    def __init__(self, board: Board) -> None:
        self.board = board
        self.journal = board.journal
        self.goals = Goals()
        self.frame = self.rows = self.live = self.up_to_date = self.counted_version = 0
        self.reorderings = self.ways_given = self.quick_ways_needed = 0
        self.unused = Stack()
        self.changed, self.claims, self.answers, self.paths, self.early_ways = [], [], [], [], []
        self.array = np.zeros((COLUMNS, 0), np.int64)

    @cython.cfunc
    def grow(self) -> Void:
        array = np.zeros((COLUMNS, max(2 * self.rows, 16)), np.int64)
        array[:, : self.rows] = self.array
        self.array, columns = array, iter(array)
        self.state = indexes_of(next(columns))
        self.need = indexes_of(next(columns))
        self.options = indexes_of(next(columns))
        self.priority = doubles_of(next(columns))
        self.tile = indexes_of(next(columns))
        self.goal = indexes_of(next(columns))
        self.goal_number = indexes_of(next(columns))
        self.distance = indexes_of(next(columns))
        self.queued_frame = indexes_of(next(columns))
        self.misses = indexes_of(next(columns))
        self.requested_version = indexes_of(next(columns))
        self.version = indexes_of(next(columns))
        self.is_retargeted = indexes_of(next(columns))
        self.sought = indexes_of(next(columns))
        self.position = indexes_of(next(columns))
        self.status = indexes_of(next(columns))
        self.is_exact = indexes_of(next(columns))
        self.source = indexes_of(next(columns))
        self.expanded = indexes_of(next(columns))
        self.tree_number = indexes_of(next(columns))
        self.tree_stamp = indexes_of(next(columns))
        self.early_position = indexes_of(next(columns))
        self.early_goal = indexes_of(next(columns))

    # What the game does.

    def add(self, start: Any, goal: Any, priority: float, options: tuple[bool, ...]) -> int:
        """`options` are in the order of their bits."""
        if self.unused.size == 0:
            if self.rows == self.array.shape[1]:
                self.grow()
            for column in self.claims, self.answers, self.paths, self.early_ways:
                column.append(None)
            self.unused.push(self.rows)
            self.rows += 1
        route: Index = self.unused.pop()
        self.live += 1
        self.options[route] = 0
        bit: Index
        for bit in range(len(options)):
            self.options[route] |= 1 << bit if options[bit] else 0
        self.priority[route] = priority
        self.tile[route] = self.tile_of(start)
        self.goal[route] = self.tile_of(goal)
        self.goal_number[route] = self.goals.join(goal)
        self.requested_version[route] = self.journal.version
        self.misses[route] = self.tree_number[route] = 0
        self.forget_answer(route)
        self.ask_again(route)
        return route

    def remove(self, route: Index) -> None:
        self.set_need(route, CAN_WALK)
        self.enter(route, UNUSED)
        self.goals.leave(self.goal_number[route])
        self.answers[route] = self.early_ways[route] = self.paths[route] = None
        self.unused.push(route)
        self.live -= 1
        while route in self.changed:
            self.changed.remove(route)

    def move_to(self, route: Index, cell: Any) -> None:
        before: Index = self.tile[route]
        self.tile[route] = self.tile_of(cell)
        self.paths[route] = None
        is_on_a_way: Flag = self.advance_along_ways(route)
        if self.state[route] == ANSWERED and self.answers[route] is not None:
            return
        # One who was put down elsewhere may be able to reach more than before.
        is_put_down: Flag = not is_on_a_way or (
            self.options[route] & MAY_BE_PARTIAL != 0
            and self.board.step_units(before, self.tile[route]) == NEVER
        )
        if self.state[route] == SEARCHING and is_put_down:
            self.miss(route)
        self.ask_again(route)

    def retarget(self, route: Index, cell: Any) -> None:
        left: Index = self.goal_number[route]
        self.goal_number[route] = self.goals.join(cell)
        self.goals.leave(left)
        self.goal[route] = self.tile_of(cell)
        self.reorderings += 1
        self.is_retargeted[route] = True
        if not self.is_much_the_same(route, self.early_goal[route]):
            self.early_ways[route] = None
        # A goal that moves faster than a search can finish must not restart it for ever.
        if self.state[route] == SEARCHING and not self.is_much_the_same(route, self.sought[route]):
            self.enter(route, QUEUED)
        self.ask_again(route)

    def is_pending(self, route: Index) -> bool:
        return self.state[route] != ANSWERED or self.version[route] != self.journal.version

    def pending_count(self) -> int:
        return self.live - (self.up_to_date if self.counted_version == self.journal.version else 0)

    def next_cell(self, route: Index) -> tuple[int, int] | None:
        way: Trail | None = self.way_of(route)
        place: Index = self.place_on_way(route)
        if way is None or way.legal_steps(self.board, place, 1) == 0:
            return None
        tile: Index = way.tiles[place + 1]
        return tile % way.lattice.stride, tile // way.lattice.stride

    def ahead(self, route: Index, count: Index) -> tuple[tuple[int, int], ...]:
        way: Trail | None = self.way_of(route)
        return () if way is None else way.cells(self.place_on_way(route), max(count, 0))

    def answer_of(self, route: Index) -> tuple[int, Trail | None, int, bool, int, str]:
        """The status's number, and the rest of what makes a `Path`."""
        return (
            self.status[route],
            self.answers[route],
            self.position[route],
            self.is_exact[route] != 0,
            self.expanded[route],
            SOURCES[self.source[route]],
        )

    def tile_at(self, route: Index) -> int:
        return self.tile[route]

    def has_answer(self, route: Index) -> bool:
        return self.status[route] != PENDING

    def is_inexact(self, route: Index) -> bool:
        return self.options[route] & INEXACT != 0

    def may_be_partial(self, route: Index) -> bool:
        return self.options[route] & MAY_BE_PARTIAL != 0

    # The changes of state.

    @cython.cfunc
    def enter(self, route: Index, state: Index) -> Void:
        if self.state[route] == SEARCHING:
            self.claim_of(route).count(-1, -(self.need[route] != CAN_WALK))
            self.claims[route] = None
        elif self.state[route] == ANSWERED and self.version[route] == self.counted_version:
            self.up_to_date -= 1
        if state == ANSWERED:
            if self.counted_version != self.journal.version:
                self.counted_version = self.journal.version
                self.up_to_date = 0
            self.version[route] = self.journal.version
            self.up_to_date += 1
        elif state == QUEUED:
            self.queued_frame[route] = self.frame
        self.reorderings += state == QUEUED or self.state[route] == QUEUED
        self.state[route] = state

    @cython.cfunc
    def ask_again(self, route: Index) -> Void:
        if self.state[route] != QUEUED and self.state[route] != SEARCHING:
            self.enter(route, QUEUED)
        self.judge_need(route)

    @cython.cfunc
    def hand_to(self, route: Index, claim: Claim) -> Void:
        self.enter(route, SEARCHING)
        self.claims[route] = claim
        self.seek_own_goal(route)
        claim.routes.push(route)
        claim.count(1, self.need[route] != CAN_WALK)

    @cython.cfunc
    def seek_own_goal(self, route: Index) -> Void:
        self.sought[route] = self.goal[route]
        self.is_retargeted[route] = False

    @cython.ccall
    def seeks_own_goal(self, route: Index) -> Flag:
        return not self.is_retargeted[route]

    @cython.cfunc
    def confirm(self, route: Index) -> Void:
        """Its answer is right for the board as it is."""
        self.set_need(route, CAN_WALK)
        self.enter(route, ANSWERED)
        self.early_ways[route] = None
        self.misses[route] = 0

    @cython.cfunc
    def requeue(self, route: Index) -> Void:
        self.enter(route, QUEUED)
        self.judge_need_again(route)

    @cython.cfunc
    def miss(self, route: Index) -> Void:
        self.misses[route] += 1
        self.requeue(route)

    @cython.cfunc
    def miss_early_way(self, route: Index, is_outrun: Flag) -> Void:
        self.misses[route] += is_outrun
        if not is_outrun or self.misses[route] > MOST_MISSES:
            self.set_need(route, NEEDS_ANSWER)

    def release(self, claim: Claim) -> None:
        """Put whatever a claim still holds back in the queue."""
        place: Index
        for place in range(claim.routes.size if claim.held else 0):
            if self.holds(claim, claim.routes.items[place]):
                self.enter(claim.routes.items[place], QUEUED)

    @cython.ccall
    def holds(self, claim: Claim, route: Index) -> Flag:
        return self.claims[route] is claim

    @cython.cfunc
    @cython.inline
    def claim_of(self, route: Index) -> Claim:
        return self.claims[route]  # type: ignore[return-value]

    # The ways to walk.

    @cython.cfunc
    def set_answer(self, route: Index, status: Index, trail: Trail | None, first: Index) -> Void:
        self.status[route] = status
        self.answers[route] = trail
        self.position[route] = first
        self.tree_stamp[route] = 0
        self.paths[route] = None
        self.ways_given += 1

    @cython.cfunc
    def set_origin(self, route: Index, source: Index, expanded: Index) -> Void:
        self.source[route] = source
        self.expanded[route] = expanded

    @cython.cfunc
    def set_exact(self, route: Index, is_exact: Flag) -> Void:
        if self.is_exact[route] != is_exact:
            self.is_exact[route] = is_exact
            self.paths[route] = None

    @cython.cfunc
    def note_branch(self, route: Index, branch: Trail, tree_number: Index, stamp: Index) -> Void:
        """The route was just given this branch of a tree, or kept an answer as good."""
        answer: Trail | None = self.answers[route]
        self.tree_number[route] = tree_number
        is_same: Flag = answer is not None and answer.ends_like(self.position[route], branch)
        self.tree_stamp[route] = stamp if is_same and self.is_exact[route] else 0

    @cython.cfunc
    def forget_answer(self, route: Index) -> Void:
        self.set_answer(route, PENDING, None, 0)
        self.set_origin(route, BY_SEARCH, 0)
        self.set_exact(route, False)

    @cython.cfunc
    def set_early_way(self, route: Index, way: Trail, first: Index) -> Void:
        self.early_ways[route] = way
        self.early_position[route] = first
        self.ways_given += 1
        self.early_goal[route] = self.goal[route]
        self.judge_need(route)

    @cython.cfunc
    def way_of(self, route: Index) -> Trail | None:
        return self.answers[route] if self.early_ways[route] is None else self.early_ways[route]

    @cython.cfunc
    @cython.inline
    def place_on_way(self, route: Index) -> Index:
        is_early: Flag = self.early_ways[route] is not None
        return self.early_position[route] if is_early else self.position[route]

    @cython.cfunc
    def advance_along_ways(self, route: Index) -> Flag:
        """Drop each way on which the agent's tile does not lie ahead; tell if one is left."""
        early: Trail | None = self.early_ways[route]
        if early is not None:
            self.early_position[route] = early.position_of(
                self.tile[route], self.early_position[route]
            )
            if self.early_position[route] < 0:
                self.early_ways[route] = None
        answer: Trail | None = self.answers[route]
        if answer is not None:
            self.position[route] = answer.position_of(self.tile[route], self.position[route])
            if self.position[route] < 0:
                self.forget_answer(route)
        return self.way_of(route) is not None

    @cython.cfunc
    def judge_need(self, route: Index) -> Void:
        """For a pending route whose ends or ways have changed."""
        is_on_map: Flag = self.tile[route] >= 0 and self.goal[route] >= 0
        self.distance[route] = (
            self.board.lattice.king_steps(self.tile[route], self.goal[route]) if is_on_map else 0
        )
        if self.can_walk_on(route):
            self.set_need(route, CAN_WALK)
        elif self.options[route] & WAITS or not is_on_map:
            self.set_need(route, NEEDS_ANSWER)
        elif self.need[route] <= NEEDS_QUICK_WAY and (
            self.goals.crowd_trees[self.goal_number[route]] is not None or self.is_blocked(route)
        ):
            self.set_need(route, NEEDS_QUICK_WAY)
        else:
            self.set_need(route, NEEDS_EARLY_WAY)

    @cython.cfunc
    def judge_need_again(self, route: Index) -> Void:
        """After an edit. It does not look again for an early way where none was found."""
        if self.need[route] != NEEDS_ANSWER or self.can_walk_on(route):
            self.judge_need(route)

    @cython.cfunc
    def set_need(self, route: Index, need: Index) -> Void:
        if need != self.need[route]:
            if self.state[route] == SEARCHING:
                self.claim_of(route).count(0, (need != CAN_WALK) - (self.need[route] != CAN_WALK))
            self.quick_ways_needed += (need == NEEDS_QUICK_WAY) - (
                self.need[route] == NEEDS_QUICK_WAY
            )
            self.need[route] = need
            self.reorderings += 1

    @cython.cfunc
    def can_walk_on(self, route: Index) -> Flag:
        way: Trail | None = self.useful_way_of(route)
        if way is None:
            return self.tile[route] == self.goal[route]
        place: Index = self.place_on_way(route)
        steps: Index = way.legal_steps(self.board, place, LOOKAHEAD)
        return steps == LOOKAHEAD or way.tiles[place + steps] == self.goal[route]

    @cython.cfunc
    def is_blocked(self, route: Index) -> Flag:
        way: Trail | None = self.useful_way_of(route)
        if way is None:
            return False
        place: Index = self.place_on_way(route)
        steps: Index = min(LOOKAHEAD, way.length - 1 - place)
        return way.legal_steps(self.board, place, steps) < steps

    @cython.cfunc
    def useful_way_of(self, route: Index) -> Trail | None:
        """Its way, unless that leads to an earlier goal in another direction."""
        way: Trail | None = self.way_of(route)
        is_whole: Flag = self.early_ways[route] is None and self.status[route] == FOUND
        if way is not None and is_whole and not self.is_much_the_same(route, way.end()):
            return None
        return way

    @cython.cfunc
    def is_much_the_same(self, route: Index, earlier_goal: Index) -> Flag:
        """Whether a way to an earlier goal still leads about the right way."""
        goal: Index = self.goal[route]
        if min(goal, earlier_goal, self.tile[route]) < 0:
            return False
        shift: Index = self.board.lattice.king_steps(goal, earlier_goal)
        return shift <= max(SMALL_SHIFT, self.board.lattice.king_steps(goal, self.tile[route]) >> 2)

    @cython.cfunc
    def tile_of(self, cell: Any) -> Index:
        x, y = cell
        is_on_map: Flag = 0 <= x < self.board.lattice.width and 0 <= y < self.board.lattice.height
        return y * self.board.lattice.stride + x if is_on_map else NOWHERE
