"""Chooses one step for everybody: priority inheritance with backtracking (Okumura et al., 2022).

An agent claims its best tile, and whoever stands there must choose next, and must leave. If they
cannot, they stay, and the first agent tries its next best.
"""

import cython

from ...base.native import Flag, Index, Void, Word
from ...base.storage import Stack
from ...base.units import ALL_BITS, NEVER, NOWHERE, plus
from .body import Body
from .corridors import Corridors
from .occupancy import Occupancy

LONGEST_PUSH = cython.declare(Index, 128)  # agents in a chain; it bounds the recursion
# An option is a tile and its rank. Steps that lead nearer come first, then waiting, then the rest.
WAITING = cython.declare(Word, 0x4000_0000_0000_0000)
UNKNOWN_RANK = cython.declare(Word, 0xC000_0000_0000_0000)


@cython.final
@cython.cclass
class Pibt:
    occupancy: Occupancy
    corridors: Corridors
    options: Stack  # pairs, for each agent of the chain in turn
    neighbours: Stack  # the numbers of the agents beside the one being ranked
    random: Word
    leader: Body  # the agent at the head of the chain
    ceiling: Word  # those who share its goal are pushed only to tiles nearer than this

    def __init__(self, occupancy: Occupancy, seed: Word) -> None:
        self.occupancy = occupancy
        self.corridors = Corridors(occupancy)
        self.options = Stack()
        self.neighbours = Stack()
        self.random = seed | 1
        self.ceiling = NEVER

    @cython.cfunc
    def lead(self, body: Body) -> Void:
        self.leader = body
        self.choose(body, 0)

    @cython.cfunc
    def choose(self, body: Body, depth: Index) -> Void:
        """Decide its move. At any depth but 0 it is being pushed, and stays only if it must."""
        first: Index = self.list_options(body)
        count: Index = (self.options.size - first) // 2
        partner: Index = self.swap_partner(body, self.options.items[first])
        attempt: Index
        for attempt in range(count):
            option: Index = first + 2 * (count - 1 - attempt if partner else attempt)
            tile: Index = self.options.items[option]
            if tile == body.tile:
                if depth == 0:
                    break
                continue
            if depth == 0:
                # The sum of their distances then falls with each push, so a gathering settles.
                self.ceiling = NEVER if partner else body.distance
            elif body.goal is self.leader.goal and body.distance_at(tile) >= self.ceiling != NEVER:
                continue
            if self.try_step(body, tile, depth):
                if partner and attempt == 0:
                    self.pull(self.occupancy.bodies[partner], body.tile)
                break
        if body.next_tile == NOWHERE:
            body.next_tile = body.tile
        self.options.size = first

    @cython.cfunc
    def try_step(self, body: Body, tile: Index, depth: Index) -> Flag:
        if not self.occupancy.may_enter(body, tile):
            return False
        decided: Index = len(self.occupancy.movers)
        self.occupancy.claim(body, tile)
        body.is_pushing = True
        is_clear: Flag = True
        part: Index
        for part in range(body.parts):
            covered: Index = body.steps.covered(tile, part)
            if is_clear and self.occupancy.has_other(body, covered):
                other: Body = self.occupancy.body_on(covered)
                if other.is_free() and depth < LONGEST_PUSH and self.may_push(other):
                    self.choose(other, depth + 1)
                is_clear = other.is_leaving()
        body.is_pushing = False
        if is_clear:
            self.occupancy.movers.append(body)
        else:
            # A large agent may have moved some others before it met one that would not go.
            while len(self.occupancy.movers) > decided:
                self.occupancy.release(self.occupancy.movers.pop())
            self.occupancy.release(body)
        return is_clear

    @cython.cfunc
    @cython.inline
    def may_push(self, other: Body) -> Flag:
        if self.leader.has_given_up:
            return False
        if other.goal is self.leader.goal:
            return not other.is_in_range
        if self.leader.is_gathered:
            return False
        if not other.is_home() or (other.goal.is_idle and not self.leader.goal.is_idle):
            return True
        # Where two goals overlap, the first to come keeps its place.
        tile: Index = self.leader.goal.tile
        return not self.leader.steps.overlaps(tile, other.goal.tile, other.steps.size)

    @cython.cfunc
    def pull(self, body: Body, tile: Index) -> Void:
        can_follow: Flag = body.is_free() and body.steps.can_step(body.tile, tile)
        if can_follow and body.can_return_from(tile) and self.occupancy.is_clear(body, tile):
            self.occupancy.move(body, tile)

    @cython.cfunc
    @cython.inline
    def swap_partner(self, body: Body, best: Index) -> Index:
        """The number of an agent that this one should back away from and let by, or 0."""
        if self.neighbours.size == 0 or best == body.tile:
            return 0
        if self.leader.has_given_up or self.leader.is_gathered:
            return 0
        position: Index
        for position in range(self.neighbours.size):
            other: Body = self.occupancy.bodies[self.neighbours.items[position]]
            if other.tile == best:
                must_swap: Flag = (
                    other.is_free()
                    and self.may_push(other)
                    and self.corridors.must_swap(body, other, body.tile, best)
                )
            else:  # it would enter the corridor ahead of one that has further to go in it
                must_swap = (
                    other.distance_at(body.tile) < other.distance
                    and not (other.is_fixed or other.has_given_up or other.is_gathered)
                    and self.corridors.must_swap(other, body, body.tile, best)
                )
            if must_swap and self.corridors.can_back_to_fork(body, best):
                return other.number
        return 0

    @cython.cfunc
    @cython.inline
    def list_options(self, body: Body) -> Index:
        """Add its options, best first, and return where they start."""
        first: Index = body.steps.list_from(body.tile, self.options)
        end: Index = self.options.size
        self.list_neighbours(body, first)
        self.options.size = first
        position: Index
        for position in range(first, end, 2):
            tile: Index = self.options.items[position]
            rank: Word = self.rank(body, tile, self.options.items[position + 1])
            if rank < UNKNOWN_RANK or body.steps.can_step(tile, body.tile):
                self.insert_option(first, tile, rank)
        self.insert_option(first, body.tile, WAITING)
        return first

    @cython.cfunc
    @cython.inline
    def list_neighbours(self, body: Body, first: Index) -> Void:
        self.neighbours.size = 0
        position: Index
        part: Index
        for position in range(first, self.options.size, 2):
            for part in range(body.parts):
                covered: Index = body.steps.covered(self.options.items[position], part)
                if self.occupancy.has_other(body, covered):
                    self.neighbours.push(self.occupancy.occupant[covered])

    @cython.cfunc
    @cython.inline
    def rank(self, body: Body, tile: Index, units: Word) -> Word:
        distance: Word = body.distance_at(tile)
        cost: Word = units if distance == NEVER else plus(distance, units)
        if self.neighbours.size:
            cost += self.hindrance(body, tile) * body.steps.least_step()
            cost += self.next_random() & 255
        elif tile - body.tile != body.last_offset:
            cost += 256 + (self.next_random() & 255)  # of equal steps, straight on looks best
        if distance == NEVER:
            return UNKNOWN_RANK + (cost >> 2)
        return cost >> 2 if distance < body.distance else WAITING + 1 + (cost >> 2)

    @cython.cfunc
    def hindrance(self, body: Body, tile: Index) -> Word:
        """How many neighbours a step would turn off their goals, or stay in the way of."""
        hindrance: Word = 0
        position: Index
        for position in range(self.neighbours.size):
            other: Body = self.occupancy.bodies[self.neighbours.items[position]]
            if other.tile == tile:
                hindrance += other.distance == 0 and not other.is_leaving()
            elif other.distance and other.distance_at(tile) < other.distance_at(body.tile):
                hindrance += 1
        return hindrance

    @cython.cfunc
    @cython.inline
    def insert_option(self, first: Index, tile: Index, rank: Word) -> Void:
        hole: Index = self.options.extend(2)
        while hole > first and self.options.items[hole - 1] > rank:
            self.options.items[hole] = self.options.items[hole - 2]
            self.options.items[hole + 1] = self.options.items[hole - 1]
            hole -= 2
        self.options.items[hole] = tile
        self.options.items[hole + 1] = rank

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def next_random(self) -> Word:
        """Marsaglia's xorshift, which gives the same numbers compiled and interpreted."""
        self.random ^= self.random << 13 & ALL_BITS
        self.random ^= self.random >> 7
        self.random ^= self.random << 17 & ALL_BITS
        return self.random >> 32
