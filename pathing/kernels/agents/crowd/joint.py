"""Best-first search over the joint positions of a few agents in a small region. Resumable.

It looks for single moves that get one agent, the first, to a target, and leave all who were on
their goals back on them. Where the others end up does not matter, so states that differ only in
which of them stands where count as one.

That search is blind to the need to back away, as when a dead end must be emptied. A search that
`clears_way` asks for more, and is far better guided: the others must end off the first one's way,
each on the side of the target where its own goal lies.
"""

from typing import Any

import cython
import numpy as np

from ...base.frontier import Frontier
from ...base.native import Flag, Halves, Index, Void, Word, Words, halves_of, words_of
from ...base.pages import lazy_zeros
from ...base.storage import Stack
from ...base.units import ALL_BITS, NOWHERE
from .body import Body
from .occupancy import Occupancy

# A place is a tile's position in the region. A state holds a byte of place for each member.
MOST_PLACES = cython.declare(Index, 256)
MOST_MEMBERS = cython.declare(Index, 16)
MOST_STATES = cython.declare(Index, 0x4_0000)
SEEN_SLOTS = cython.declare(Index, 0x8_0000)
SERIAL_MASK = cython.declare(Word, 0xF_FFFF)
FIRST_MIXER = cython.declare(Word, 0x9E37_79B9_7F4A_7C15)
SECOND_MIXER = cython.declare(Word, 0xBF58_476D_1CE4_E5B9)
OUT_OF_REACH = cython.declare(Word, 1000)

GREED = cython.declare(Index, 4)  # the weight of the steps still to go, against those taken

# A state's fields. The two words of places come first.
STATE_HASH = cython.declare(Index, 2)
STATE_PARENT = cython.declare(Index, 3)
STATE_MOVES = cython.declare(Index, 4)
STATE_FIELDS = cython.declare(Index, 5)

SEARCHING = cython.declare(Index, 0)
SOLVED = cython.declare(Index, 1)
IMPOSSIBLE = cython.declare(Index, 2)  # for these members, in this region
TOO_HARD = cython.declare(Index, 3)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def scramble(number: Word) -> Word:
    mixed: Word = (number + 1) * FIRST_MIXER & ALL_BITS
    mixed = (mixed ^ mixed >> 31) * SECOND_MIXER & ALL_BITS
    return mixed ^ mixed >> 29


@cython.final
@cython.cclass
class JointSearch:
    occupancy: Occupancy
    members: list[Any]
    region: Stack  # tiles, by place
    most_states: Index
    clears_way: Flag
    outcome: Index
    plan: list[tuple[Any, int, int]]  # once solved: who moves, from where and to where

    # By member * MOST_PLACES + place.
    first_move: Stack  # in `moves`
    steps_left: Stack
    moves: Stack  # places
    kinds: Stack  # by member; equal for those who may stand in for each other
    first_of_kind: dict[Any, int]
    states: Stack
    frontier: Frontier
    seen: Words  # hashes, whose low bits are the serial number of the search
    serial: Word
    cover: Halves  # by tile: the member on it, plus 1, in the state being expanded
    found: Stack
    buffers: object

    def __init__(self, occupancy: Occupancy) -> None:
        self.occupancy = occupancy
        self.members = []
        self.region = Stack()
        self.outcome = IMPOSSIBLE
        self.plan = []
        self.first_move = Stack()
        self.steps_left = Stack()
        self.moves = Stack()
        self.kinds = Stack()
        self.states = Stack()
        self.found = Stack()
        self.frontier = Frontier()
        seen = lazy_zeros((SEEN_SLOTS,), np.uint64)
        cover = lazy_zeros((occupancy.lattice.tiles,), np.uint32)
        self.buffers = seen, cover
        self.seen = words_of(seen)
        self.cover = halves_of(cover)
        self.serial = 0

    @cython.cfunc
    def begin(
        self, members: list[Any], places: dict[int, int], most_states: Index, clears_way: Flag
    ) -> Void:
        """`places` numbers the region's tiles in order. The members are held, and stand in it."""
        self.members = members
        self.clears_way = clears_way
        self.first_of_kind = {}
        self.most_states = min(most_states, MOST_STATES)
        self.region.size = self.first_move.size = self.moves.size = 0
        self.steps_left.size = self.kinds.size = self.states.size = 0
        for tile in places:
            self.region.push(tile)
        self.serial = self.serial % SERIAL_MASK + 1
        self.frontier.reset(0)
        for body in members:
            self.list_moves(body, places)
        self.first_move.push(self.moves.size)
        self.states.extend(STATE_FIELDS)
        field: Index
        for field in range(STATE_FIELDS):
            self.states.items[field] = 0
        member: Index
        for member in range(len(members)):
            self.put(0, member, places[self.member(member).tile])
        target: Index = self.choose_target()
        self.outcome = IMPOSSIBLE if target == NOWHERE else SEARCHING
        if target != NOWHERE:
            self.set_ends(0, [target])
            way: list[int] = self.way_of_first() if clears_way else []
            for member in range(1, len(members)):
                if clears_way:
                    self.set_ends(member, self.places_aside(member, way, places))
                elif self.must_return(member):
                    self.set_ends(member, [self.place_of(0, member)])
                else:
                    self.set_ends(member, list(range(self.region.size)))
            for member in range(len(members)):
                place: Index = self.place_of(0, member)
                self.states.items[STATE_HASH] ^= self.hash_of(member, place)
                if self.steps_left.items[member * MOST_PLACES + place] == OUT_OF_REACH:
                    self.outcome = IMPOSSIBLE
            self.is_new(self.states.items[STATE_HASH])
            self.frontier.push(0, 0, 0)

    @cython.cfunc
    @cython.inline
    def member(self, member: Index) -> Body:
        return self.members[member]

    @cython.cfunc
    def list_moves(self, body: Body, places: dict[int, int]) -> Void:
        place: Index
        position: Index
        for place in range(MOST_PLACES):
            self.first_move.push(self.moves.size)
            if place >= self.region.size:
                continue
            source: Index = self.region.items[place]
            self.found.size = 0
            body.steps.list_from(source, self.found)
            for position in range(0, self.found.size, 2):
                tile: Index = self.found.items[position]
                if tile in places and self.may_use(body, source, tile):
                    self.moves.push(places[tile])

    @cython.cfunc
    def may_use(self, body: Body, source: Index, tile: Index) -> Flag:
        part: Index
        for part in range(body.parts):
            if self.has_outsider(body.steps.covered(tile, part)):
                return False
        if self.occupancy.glides and self.occupancy.is_diagonal(source, tile):
            for part in range(2):
                if self.has_outsider(self.occupancy.corner(body, source, tile, part)):
                    return False
        if body.goal.is_idle or body.steps.can_step(tile, source):
            return True
        return body.distance_at(tile) < body.distance_at(source)

    @cython.cfunc
    def has_outsider(self, tile: Index) -> Flag:
        if not self.occupancy.occupant[tile]:
            return False
        return self.occupancy.body_on(tile) not in self.members

    @cython.cfunc
    def must_return(self, member: Index) -> Flag:
        body: Body = self.member(member)
        first: Body = self.member(0)
        if body.distance or body.goal is first.goal:
            return False
        return first.goal.is_idle or not body.goal.is_idle

    @cython.cfunc
    def choose_target(self) -> Index:
        """The place nearest its goal that the first member could reach, if that is headway."""
        first: Body = self.member(0)
        target: Index = NOWHERE
        nearest: Word = max(min(first.nearest, first.distance), 1)
        place: Index
        for place in self.reached_from(0, self.place_of(0, 0), NOWHERE):
            tile: Index = self.region.items[place]
            if first.distance_at(tile) < nearest and not self.is_kept_for_another(tile):
                target, nearest = place, first.distance_at(tile)
        return target

    @cython.cfunc
    def moves_from(self, member: Index, place: Index) -> list[int]:
        entry: Index = member * MOST_PLACES + place
        return [
            self.moves.items[move]
            for move in range(self.first_move.items[entry], self.first_move.items[entry + 1])
        ]

    @cython.cfunc
    def reached_from(self, member: Index, start: Index, closed: Index) -> list[int]:
        """The places that a member could walk to if it were alone, without entering `closed`."""
        reached: list[int] = [start]
        met: set[int] = {start, closed}
        for place in reached:
            for onward in self.moves_from(member, place):
                if onward not in met:
                    met.add(onward)
                    reached.append(onward)
        return reached

    @cython.cfunc
    def is_kept_for_another(self, tile: Index) -> Flag:
        member: Index
        for member in range(1, len(self.members)):
            body: Body = self.member(member)
            if self.must_return(member) and body.steps.overlaps(
                body.tile, tile, self.member(0).steps.size
            ):
                return True
        return False

    @cython.cfunc
    def way_of_first(self) -> list[int]:
        """The places on a shortest way to its target."""
        place: Index = self.place_of(0, 0)
        way: list[int] = [place]
        onward: Index
        while self.steps_left.items[place]:
            for onward in self.moves_from(0, place):
                if self.steps_left.items[onward] < self.steps_left.items[place]:
                    place = onward
            way.append(place)
        return way

    @cython.cfunc
    def places_aside(self, member: Index, way: list[int], places: dict[int, int]) -> list[int]:
        body: Body = self.member(member)
        size: Index = self.member(0).steps.size
        home: Index = places.get(body.goal.tile, NOWHERE)
        on_its_side: list[int] = list(range(self.region.size))
        if home != NOWHERE:
            on_its_side = self.reached_from(member, home, way[-1])
        aside: list[int] = []
        place: Index
        passed: Index
        for place in on_its_side:
            for passed in way:
                if body.steps.overlaps(self.region.items[place], self.region.items[passed], size):
                    break
            else:
                aside.append(place)
        return aside

    @cython.cfunc
    def set_ends(self, member: Index, ends: list[int]) -> Void:
        """Count its steps from each place to the nearest where it may end."""
        first: Index = self.steps_left.extend(MOST_PLACES)
        left: Words = self.steps_left.items
        place: Index
        move: Index
        for place in range(self.region.size):
            left[first + place] = OUT_OF_REACH
        for place in ends:
            left[first + place] = 0
        is_changing: Flag = True
        while is_changing:
            is_changing = False
            for place in range(first, first + self.region.size):
                for move in range(self.first_move.items[place], self.first_move.items[place + 1]):
                    if left[first + self.moves.items[move]] + 1 < left[place]:
                        left[place] = left[first + self.moves.items[move]] + 1
                        is_changing = True
        kind = self.member(member).steps, frozenset(ends)
        self.kinds.push(self.first_of_kind.setdefault(kind, member))

    @cython.cfunc
    def run(self, budget: Index) -> Index:
        """Returns the budget that is left."""
        while budget > 0 and self.outcome == SEARCHING:
            if self.frontier.size == 0:
                self.outcome = IMPOSSIBLE
            elif self.states.size > self.most_states * STATE_FIELDS:
                self.outcome = TOO_HARD
            else:
                self.expand(self.frontier.pop())
                budget -= 2 * len(self.members)
        return budget

    @cython.cfunc
    def expand(self, state: Index) -> Void:
        to_go: Word = 0
        member: Index
        move: Index
        for member in range(len(self.members)):
            to_go += self.steps_left.items[member * MOST_PLACES + self.place_of(state, member)]
            self.write_cover(state, member, member + 1)
        if to_go == 0:
            self.read_plan(state)
        for member in range(len(self.members)):
            body: Body = self.member(member)
            place: Index = self.place_of(state, member)
            entry: Index = member * MOST_PLACES + place
            others_to_go: Word = to_go - self.steps_left.items[entry]
            for move in range(self.first_move.items[entry], self.first_move.items[entry + 1]):
                onward: Index = self.moves.items[move]
                if self.fits(body, member, self.region.items[place], self.region.items[onward]):
                    self.add_state(state, member, onward, others_to_go)
        for member in range(len(self.members)):
            self.write_cover(state, member, 0)

    @cython.cfunc
    @cython.inline
    def write_cover(self, state: Index, member: Index, mark: Index) -> Void:
        body: Body = self.member(member)
        tile: Index = self.region.items[self.place_of(state, member)]
        part: Index
        for part in range(body.parts):
            self.cover[body.steps.covered(tile, part)] = mark

    @cython.cfunc
    @cython.inline
    def fits(self, body: Body, member: Index, source: Index, tile: Index) -> Flag:
        part: Index
        for part in range(body.parts):
            mark: Index = self.cover[body.steps.covered(tile, part)]
            if mark and mark != member + 1:
                return False
        if self.occupancy.glides and self.occupancy.is_diagonal(source, tile):
            for part in range(2):
                if self.cover[self.occupancy.corner(body, source, tile, part)]:
                    return False
        return True

    @cython.cfunc
    @cython.inline
    def add_state(self, parent: Index, member: Index, place: Index, others_to_go: Word) -> Void:
        hashed: Word = self.states.items[parent + STATE_HASH]
        hashed ^= self.hash_of(member, self.place_of(parent, member)) ^ self.hash_of(member, place)
        left: Word = self.steps_left.items[member * MOST_PLACES + place]
        if left < OUT_OF_REACH and self.is_new(hashed):
            state: Index = self.states.extend(STATE_FIELDS)
            items: Words = self.states.items
            items[state] = items[parent]
            items[state + 1] = items[parent + 1]
            self.put(state, member, place)
            items[state + STATE_HASH] = hashed
            items[state + STATE_PARENT] = parent
            items[state + STATE_MOVES] = items[parent + STATE_MOVES] + 1
            self.frontier.push(items[state + STATE_MOVES] + GREED * (others_to_go + left), 0, state)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def hash_of(self, member: Index, place: Index) -> Word:
        return scramble(self.kinds.items[member] * MOST_PLACES + place)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_new(self, hashed: Word) -> Flag:
        entry: Word = hashed & (ALL_BITS ^ SERIAL_MASK) | self.serial
        slot: Index = hashed & (SEEN_SLOTS - 1)
        while self.seen[slot] & SERIAL_MASK == self.serial:
            if self.seen[slot] == entry:
                return False
            slot = (slot + 1) & (SEEN_SLOTS - 1)
        self.seen[slot] = entry
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def place_of(self, state: Index, member: Index) -> Index:
        return self.states.items[state + (member >> 3)] >> 8 * (member & 7) & 255

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def put(self, state: Index, member: Index, place: Index) -> Void:
        change: Word = self.place_of(state, member) ^ place
        self.states.items[state + (member >> 3)] ^= change << 8 * (member & 7)

    @cython.cfunc
    def read_plan(self, state: Index) -> Void:
        self.outcome = SOLVED
        self.plan = []
        member: Index
        while state:
            parent: Index = self.states.items[state + STATE_PARENT]
            for member in range(len(self.members)):
                source: Index = self.region.items[self.place_of(parent, member)]
                tile: Index = self.region.items[self.place_of(state, member)]
                if tile != source:
                    self.plan.append((self.members[member], source, tile))
            state = parent
        self.plan.reverse()
