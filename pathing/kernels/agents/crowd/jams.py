"""Notices agents that make no headway, and frees them by a joint search or lets them give up.

Headway is getting nearer a goal than ever before. There is only so much of it to be made, and an
agent that gives up pushes nobody until there is some near it. So a crowd always comes to rest.
"""

from typing import Any

import cython
import numpy as np

from ...base.native import Flag, Index, Indexes, Void, indexes_of
from ...base.pages import lazy_zeros
from ...base.storage import Stack
from .body import Body
from .joint import IMPOSSIBLE, MOST_MEMBERS, MOST_PLACES, SEARCHING, SOLVED, TOO_HARD, JointSearch
from .occupancy import Occupancy
from .steps import Steps

PATIENCE = cython.declare(Index, 8)  # steps with no headway that make a jam
MOST_TRIES = cython.declare(Index, 5)
# Pushing often frees a jam that is hard to search, so each try may search four times the last.
FIRST_STATES = cython.declare(Index, 1024)
FIRST_REGION = cython.declare(Index, 12)  # tiles; it doubles while it is too small
FLOOD_COST = cython.declare(Index, 4)  # of one tile, in tiles of an ordinary search


@cython.final
@cython.cclass
class Jams:
    occupancy: Occupancy
    kinds: list[Any]  # the Steps of each kind of walker
    now: Index
    stirred: Indexes  # by tile: when it last saw headway, or a change made by the game
    stirred_array: Any
    last_stirred: Index
    suspects: dict[Any, None]
    search: JointSearch
    is_searching: Flag
    region_size: Index
    is_whole: Flag  # the search has every tile and every agent that could matter
    plans: list[tuple[list[Any], list[tuple[Any, int, int]]]]  # members, and moves to make
    found: Stack

    def __init__(self, occupancy: Occupancy, kinds: list[Any]) -> None:
        self.occupancy = occupancy
        self.kinds = kinds
        self.now = self.last_stirred = 0
        shape = occupancy.lattice.height, occupancy.lattice.stride
        self.stirred_array = lazy_zeros(shape, np.int64)
        self.stirred = indexes_of(self.stirred_array)
        self.suspects = {}
        self.search = JointSearch(occupancy)
        self.is_searching = self.is_whole = False
        self.region_size = 0
        self.plans = []
        self.found = Stack()

    @cython.cfunc
    @cython.inline
    def stir(self, tile: Index) -> Void:
        self.stirred[tile] = self.last_stirred = self.now

    @cython.cfunc
    def stir_area(self, left: Index, top: Index, right: Index, bottom: Index) -> Void:
        self.stirred_array[max(top - 1, 0) : bottom + 2, max(left - 1, 0) : right + 2] = self.now
        self.last_stirred = self.now

    @cython.cfunc
    @cython.inline
    def is_due(self, body: Body) -> Flag:
        if self.now - body.reviewed_at < PATIENCE or body.has_advanced or body.is_home():
            return False
        if body.is_held or body.is_fixed or body.is_lost:
            return False
        return not body.has_given_up or self.last_stirred >= body.news_from

    @cython.cfunc
    def run(self, budget: Index) -> Index:
        """Look into the suspects, and return the budget that is left."""
        while budget > 0 and (self.is_searching or self.suspects):
            if not self.is_searching:
                body: Body = next(iter(self.suspects))
                del self.suspects[body]
                if body.number and self.is_due(body):
                    budget -= FLOOD_COST * self.review(body)
            elif self.search.outcome == SEARCHING:
                budget = self.search.run(budget)
            else:
                self.conclude()
                budget -= FLOOD_COST * self.region_size * len(self.search.members)
        return budget

    @cython.cfunc
    def review(self, body: Body) -> Index:
        """Returns how many tiles it looked at."""
        tile: Index
        if body.has_given_up:
            region: dict[int, int] = self.region_round(body, MOST_PLACES)
            since: Index = body.news_from
            body.reviewed_at = body.news_from = self.now
            for tile in region:
                if self.stirred[tile] >= since:
                    body.try_afresh(self.now)
                    break
            return len(region)
        cluster: list[Any] = [body]
        if self.has_headway(cluster):
            other: Body
            for other in cluster:
                if not other.has_given_up:
                    other.reviewed_at = self.now
            return 4 * len(cluster)
        body.tries += 1
        self.begin_search(body, FIRST_REGION * body.parts, False)
        return 4 * len(cluster) + self.region_size

    @cython.cfunc
    def has_headway(self, cluster: list[Any]) -> Flag:
        """Grow a cluster of agents that touch, until it meets a tile with recent headway."""
        met: set[Any] = set(cluster)
        body: Body
        position: Index
        part: Index
        for body in cluster:
            self.found.size = 0
            self.found.push(body.tile)
            self.found.push(0)
            body.steps.list_from(body.tile, self.found)
            for position in range(0, self.found.size, 2):
                for part in range(body.parts):
                    tile: Index = body.steps.covered(self.found.items[position], part)
                    if self.now - self.stirred[tile] < PATIENCE:
                        return True
                    if self.occupancy.has_other(body, tile):
                        other: Body = self.occupancy.body_on(tile)
                        if other.is_held:
                            return True
                        if other not in met and not other.is_fixed:
                            met.add(other)
                            cluster.append(other)
        return False

    @cython.cfunc
    def region_round(self, body: Body, size: Index) -> dict[int, int]:
        """The nearest tiles, numbered in order, by steps of any kind of walker."""
        tiles: list[int] = [body.tile]
        places: dict[int, int] = {body.tile: 0}
        tile: Index
        steps: Steps
        position: Index
        for tile in tiles:
            if self.occupancy.occupant[tile] and self.occupancy.body_on(tile).is_fixed:
                continue
            self.found.size = 0
            for steps in self.kinds:
                steps.list_from(tile, self.found)
            for position in range(0, self.found.size, 2):
                onward: int = self.found.items[position]
                if len(tiles) < size and onward not in places:
                    places[onward] = len(tiles)
                    tiles.append(onward)
        return places

    @cython.cfunc
    def begin_search(self, first: Body, size: Index, clears_way: Flag) -> Void:
        self.region_size = min(size, MOST_PLACES)
        places: dict[int, int] = self.region_round(first, self.region_size)
        self.is_whole = len(places) < self.region_size
        members: list[Any] = []
        tile: Index
        for tile in places:
            if self.occupancy.occupant[tile]:
                body: Body = self.occupancy.body_on(tile)
                if body.tile != tile or body.is_fixed:
                    continue
                if body.is_held or len(members) == MOST_MEMBERS:
                    self.is_whole = False
                else:
                    body.is_held = True
                    members.append(body)
        self.is_searching = True
        most_states: Index = FIRST_STATES << 2 * min(first.tries - 1, MOST_TRIES)
        self.search.begin(members, places, most_states, clears_way)

    @cython.cfunc
    def conclude(self) -> Void:
        self.is_searching = False
        members: list[Any] = self.search.members
        first: Body = members[0]
        is_impossible: Flag = self.search.outcome == IMPOSSIBLE
        is_solved: Flag = self.search.outcome == SOLVED and first.tries <= MOST_TRIES
        if not is_solved:
            self.let_go(members)
        if is_solved:
            self.plans.append((members, self.search.plan))
        elif is_impossible and not self.is_whole and self.region_size < MOST_PLACES:
            self.begin_search(first, 2 * self.region_size, self.search.clears_way)
        elif self.search.outcome == TOO_HARD and not self.search.clears_way:
            self.begin_search(first, self.region_size, True)
        elif is_impossible and self.is_whole and not self.search.clears_way:
            first.has_given_up = True
            first.reviewed_at = self.now
        else:
            # Pushing at random may yet do it. The others' searches would fare no better.
            body: Body
            for body in members:
                if not body.is_home():
                    body.tries += body is not first
                    body.has_given_up |= body.tries >= MOST_TRIES
                    body.reviewed_at = self.now

    @cython.cfunc
    def let_go(self, members: list[Any]) -> Void:
        body: Body
        for body in members:
            body.is_held = False

    @cython.cfunc
    def drop_plans_of(self, body: Body) -> Void:
        """The game has moved it, pinned it, removed it or changed its goal."""
        if self.is_searching and body in self.search.members:
            self.is_searching = False
            self.let_go(self.search.members)
        for members, moves in self.plans:
            if body in members:
                moves.clear()
        self.drop_finished_plans()

    @cython.cfunc
    def drop_finished_plans(self) -> Void:
        for members, moves in self.plans:
            if not moves:
                self.let_go(members)
        self.plans = [plan for plan in self.plans if plan[1]]

    @cython.cfunc
    def follow_plan(self, moves: list[tuple[Any, int, int]]) -> Void:
        """Make each move that waits for no earlier one, and keep the others' tiles free."""
        later: list[tuple[Any, int, int]] = []
        is_next: Flag = True
        body: Body
        source: Index
        tile: Index
        for body, source, tile in moves:
            is_ready: Flag = not (body.is_leaving() or body.is_busy or body.next_tile == body.tile)
            if (
                is_ready
                and body.steps.can_step(source, tile)
                and self.occupancy.is_clear(body, tile)
            ):
                self.occupancy.move(body, tile)
            elif is_ready and is_next:  # a wall or an outsider has come in its way
                break
            else:
                later.append((body, source, tile))
                self.occupancy.write_claim(body, source, tile, self.occupancy.turn)
                if not body.is_leaving():
                    body.next_tile = body.tile
            is_next = False
        moves[:] = later
