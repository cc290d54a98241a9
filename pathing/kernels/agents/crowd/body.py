"""One agent of a crowd, and the goal that it may share with others."""

from typing import Any

import cython

from ...base.area import Area
from ...base.native import Flag, Index, Void, Word
from ...base.storage import Stack
from ...base.units import NEVER, NOWHERE, ONE
from .distances import Distances
from .steps import Steps


@cython.final
@cython.cclass
class Goal:
    """A tile that walkers of one kind are bound for, and what is known of the ways there."""

    steps: Steps
    tile: Index
    is_idle: Flag  # it is only where an agent with no goal stands
    bodies: dict[Any, None]  # a set that keeps its order
    distances: Distances
    ways: Stack  # the steps that it has added to the traffic
    band: Area  # round the tiles that `distances` knows
    starts: Area  # round the agents, when the ways were found
    longest: Word  # the dearest of those ways
    room: Index  # how many agents the band has room for, round the goal
    is_stale: Flag  # the map has changed, so there may be better ways
    has_met_fixed: Flag  # its search came upon an agent that cannot move
    searches: Index

    def __init__(self, steps: Steps, tile: Index, is_idle: Flag, unknown: Distances) -> None:
        self.steps = steps
        self.tile = tile
        self.is_idle = is_idle
        self.bodies = {}
        self.distances = unknown
        self.ways = Stack()
        self.band = Area()
        self.starts = Area()
        self.longest = 0
        self.room = 0
        self.is_stale = self.has_met_fixed = False
        self.searches = 0


@cython.final
@cython.cclass
class Body:
    owner = cython.declare(object, visibility="public")
    number: Index  # from 1; 0 once it has been removed
    steps: Steps
    parts: Index  # how many tiles it covers
    tile = cython.declare(Index, visibility="readonly")
    next_tile: Index  # NOWHERE until this step's move is decided
    last_offset: Index
    goal: Goal
    distance: Word

    is_pinned = cython.declare(Flag, visibility="readonly")
    is_fixed: Flag  # pinned, or under a wall
    is_busy = cython.declare(Flag, visibility="public")  # still gliding through its last step
    is_held: Flag  # a joint search or plan decides its moves
    is_pushing: Flag  # its move stands only if those in its way can leave
    is_queued: Flag  # it has a place in the order of priority
    is_gathered: Flag  # it stands in the crowd round its goal
    is_in_range = cython.declare(Flag, visibility="readonly")  # near enough, says its owner
    is_lost = cython.declare(Flag, visibility="readonly")  # no way leads to its goal
    has_given_up = cython.declare(Flag, visibility="readonly")  # so it pushes nobody
    has_advanced: Flag  # its last step took it nearer

    nearest: Word  # the least that `distance` has been; a new low is headway
    last_known: Word  # its latest `distance` other than NEVER
    reviewed_at: Index  # when it last made headway, or was looked at for a jam
    tries: Index  # joint searches since its last headway
    news_from: Index  # once it has given up, a stir near it since then makes it try afresh

    def __init__(self, number: Index, tile: Index, goal: Goal) -> None:
        self.owner = None
        self.number = number
        self.steps = goal.steps
        self.parts = goal.steps.size * goal.steps.size
        self.tile = tile
        self.next_tile = NOWHERE
        self.last_offset = 0
        self.is_pinned = self.is_fixed = self.is_busy = self.is_held = False
        self.is_pushing = self.is_queued = self.is_in_range = False
        self.take_goal(goal, 0)

    @cython.cfunc
    def take_goal(self, goal: Goal, now: Index) -> Void:
        self.goal = goal
        self.is_gathered = self.is_lost = self.has_advanced = False
        self.distance = self.nearest = self.last_known = self.distance_at(self.tile)
        self.try_afresh(now)

    @cython.cfunc
    def try_afresh(self, now: Index) -> Void:
        self.has_given_up = False
        self.reviewed_at = now
        self.tries = 0
        self.news_from = now + 1

    @cython.cfunc
    def take_new_distances(self) -> Void:
        """New distances bring no headway: it stays as far short of its nearest as it was."""
        self.distance = self.distance_at(self.tile)
        if self.distance != NEVER:
            if self.nearest:
                lost_ground: Word = self.last_known - self.nearest
                self.nearest = self.distance - min(lost_ground, self.distance)
            self.last_known = self.distance

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def distance_at(self, tile: Index) -> Word:
        # Distances that were taken over from an earlier goal are 0 on that goal's tile.
        return 0 if tile == self.goal.tile else max(self.goal.distances.at(tile), ONE)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_home(self) -> Flag:
        return self.distance == 0 or self.is_gathered or self.is_in_range

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_free(self) -> Flag:
        """Whether this step's move is still to be chosen."""
        return self.next_tile == NOWHERE and not (self.is_fixed or self.is_busy or self.is_held)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_leaving(self) -> Flag:
        return self.next_tile != NOWHERE and self.next_tile != self.tile

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def can_return_from(self, tile: Index) -> Flag:
        """False if a step there might cut it off from its goal, as down a ledge."""
        return self.steps.can_step(tile, self.tile) or self.distance_at(tile) != NEVER

    @property
    def has_arrived(self) -> bool:
        return self.is_home() and not self.goal.is_idle

    @property
    def is_stuck(self) -> bool:
        is_blocked: Flag = self.is_lost or self.has_given_up or not self.steps.is_open(self.tile)
        return is_blocked and not (self.goal.is_idle or self.is_home())

    @property
    def last_tile(self) -> int:
        """Where its last step began."""
        return self.tile - self.last_offset

    @property
    def ground_cost(self) -> float:
        return float(self.steps.cost[self.tile]) or 1.0

    @property
    def searches(self) -> int:
        """How often the ways to its goal have been found."""
        return self.goal.searches
