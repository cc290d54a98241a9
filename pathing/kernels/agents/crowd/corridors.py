"""When two agents must change places in a corridor, and whether there is room to.

This is the swap rule of LaCAM* (Okumura, 2023). Pushing is no use where the other agent would
only have to come back. The pusher then backs to the nearest fork, and the other follows it.
"""

import cython

from ...base.native import Flag, Index, Word
from ...base.storage import Stack
from ...base.units import NEVER
from .body import Body
from .occupancy import Occupancy

DEAD_END = cython.declare(Index, -2)
FORK = cython.declare(Index, -3)
LONGEST_CORRIDOR = cython.declare(Index, 256)


@cython.final
@cython.cclass
class Corridors:
    occupancy: Occupancy
    found: Stack

    def __init__(self, occupancy: Occupancy) -> None:
        self.occupancy = occupancy
        self.found = Stack()

    @cython.cfunc
    def must_swap(self, pusher: Body, other: Body, behind: Index, ahead: Index) -> Flag:
        """Whether pushing `other` on from `ahead` would leave the two still in each other's way."""
        if pusher.goal is other.goal or pusher.parts > 1 or other.parts > 1:
            return False
        from_behind: Word = pusher.distance_at(behind)
        from_ahead: Word = pusher.distance_at(ahead)
        for _ in range(LONGEST_CORRIDOR):
            if from_ahead >= from_behind:
                break
            onward: Index = self.way_on(other, behind, ahead)
            if onward == FORK:
                return False
            if onward == DEAD_END:
                break
            behind, ahead = ahead, onward
            from_behind, from_ahead = from_ahead, pusher.distance_at(onward)
        if from_behind != 0 and from_ahead >= from_behind:
            return False
        left: Word = other.distance_at(ahead)
        return other.distance_at(behind) < left or (left == NEVER and not other.is_lost)

    @cython.cfunc
    def can_back_to_fork(self, body: Body, facing: Index) -> Flag:
        behind: Index = facing
        ahead: Index = body.tile
        for _ in range(LONGEST_CORRIDOR):
            onward: Index = self.way_on(body, behind, ahead)
            if onward < 0 or onward == facing:
                return onward == FORK
            behind, ahead = ahead, onward
        return False

    @cython.cfunc
    def way_on(self, body: Body, behind: Index, tile: Index) -> Index:
        """The only tile that a corridor goes on to, or DEAD_END or FORK."""
        self.found.size = 0
        body.steps.list_from(tile, self.found)
        onward: Index = DEAD_END
        position: Index
        for position in range(0, self.found.size, 2):
            side: Index = self.found.items[position]
            if side != behind and side != onward and not self.is_taken_for_good(side):
                if onward != DEAD_END:
                    return FORK
                onward = side
        return onward

    @cython.cfunc
    @cython.inline
    def is_taken_for_good(self, tile: Index) -> Flag:
        if not self.occupancy.occupant[tile]:
            return False
        body: Body = self.occupancy.body_on(tile)
        exits: Word = body.steps.exits[tile]
        return body.is_fixed or (body.distance == 0 and exits & (exits - 1) == 0)
