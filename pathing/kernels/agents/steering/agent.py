"""What the pipeline knows of each follower, of what it hunts, and of the crowd that it joins."""

import math
from typing import Any

import cython

from ...base.native import Flag, Index
from .cluster import Cluster
from .corridor import GOES_ON, Corridor
from .plane import length_of
from .terrain import ROUNDING, Terrain

# What a game is told. The order is that of `State`.
IDLE = cython.declare(Index, 0)
MOVING = cython.declare(Index, 1)
ARRIVED = cython.declare(Index, 2)
STUCK = cython.declare(Index, 3)

# An agent's place in its gathering.
APART = cython.declare(Index, 0)
AT_THE_HEAD = cython.declare(Index, 1)  # it is where its way ends
IN_THE_CROWD = cython.declare(Index, 2)  # others stand between it and there

# The straight stretch that an agent is walking.
NO_LEG = cython.declare(Index, 0)
CLEAR_LEG = cython.declare(Index, 1)  # known to touch no wall
SLIDING_LEG = cython.declare(Index, 2)  # may touch walls, and slides along them
FORCED_LEG = cython.declare(Index, 3)  # through a cut corner, or out of a wall: nothing deflects it

SECONDS_TO_TIRE = cython.declare(cython.double, 2.5)


@cython.final
@cython.cclass
class Gathering:
    """Those who have one goal. `departures` tells the outer ones when to close in."""

    __weakref__: object
    heads: Index
    departures: Index

    def __init__(self) -> None:
        self.heads = self.departures = 0


@cython.final
@cython.cclass
class Quarry:
    """A hunted sprite, how near to it is near enough, and the terrain that sight must cross."""

    sprite: Any
    x = cython.declare(cython.double, visibility="readonly")
    y = cython.declare(cython.double, visibility="readonly")
    cluster: Cluster  # of the chasers who stand round it
    within = cython.declare(cython.double, visibility="readonly")
    sight: Terrain  # None if no line is needed
    offset_x: float  # to the middle of its hit box
    offset_y: float
    # The tiles that it blocks itself, as a box in cells. Empty if `left` is past `right`.
    left: float
    top: float
    right: float
    bottom: float

    def __init__(self, sprite: Any, within: float, offset: Any, sight: Terrain | None) -> None:
        self.sprite = sprite
        self.x, self.y = sprite.position
        self.cluster = Cluster(self.x, self.y, within)
        self.within = within
        self.sight = sight  # type: ignore[assignment]
        self.offset_x, self.offset_y = offset
        self.cover(1, 1, 0, 0)

    def move_to(self, x: float, y: float) -> None:
        self.x = self.cluster.x = x
        self.y = self.cluster.y = y

    def cover(self, left: float, top: float, right: float, bottom: float) -> None:
        self.left, self.top, self.right, self.bottom = left, top, right, bottom

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def gap(self, x: float, y: float) -> float:
        """How much farther than near enough that point is."""
        return length_of(self.x - x, self.y - y) - self.within

    @cython.ccall
    def is_reached_from(self, terrain: Terrain, x: float, y: float) -> Flag:
        return self.gap(x, y) <= ROUNDING and self.is_seen_from(terrain, x, y)

    @cython.cfunc
    def is_seen_from(self, terrain: Terrain, x: float, y: float) -> Flag:
        if self.sight is None:
            return True
        x, y = x + terrain.offset_x, y + terrain.offset_y
        to_x: float = self.x + self.offset_x
        to_y: float = self.y + self.offset_y
        until: float = 1
        if self.left < self.right:
            column, row = self.sight.in_cells(x, y)
            end_column, end_row = self.sight.in_cells(to_x, to_y)
            until = max(
                share_before(column, end_column, self.left, self.right),
                share_before(row, end_row, self.top, self.bottom),
            )
        return self.sight.follow_line(x, y, to_x, to_y, until) >= 0


@cython.cfunc
@cython.exceptval(check=False)
def share_before(start: float, end: float, low: float, high: float) -> float:
    """The share of a move that comes before it enters a range."""
    outside: float = max(low - start, start - high)
    return min(outside / max(abs(end - start), ROUNDING), 1.0) if outside > 0 else 0


@cython.final
@cython.cclass
class Agent:
    """One sprite's movement. The pipeline calls on two Python objects, for what happens seldom.

    The `guide` knows the way. `way(count)` gives the cells ahead, how they end, and whether that
    is final; `head_for(cell)` tells it where the agent has got to; `finish(at_goal)` gives the
    state to take at the end of the way. The `owner` is the follower.
    """

    owner: Any
    sprite: Any
    guide: Any
    terrain = cython.declare(Terrain, visibility="public")
    x = cython.declare(cython.double, visibility="readonly")
    y = cython.declare(cython.double, visibility="readonly")
    shown: Any  # the position that the sprite was last given
    lists: list  # type: ignore[type-arg]  # the sprite's own, which Arcade changes in place
    was_listed: Flag
    is_removed = cython.declare(Flag, visibility="public")
    is_driven = cython.declare(Flag, visibility="public")  # an engine moves the sprite
    is_jammed = cython.declare(Flag, visibility="public")  # and holds it back
    is_put_there: Flag  # by the game, which may have meant it to lean on a wall
    is_displaced: Flag  # since its leg was last checked
    state: Index
    is_walking = cython.declare(Flag, visibility="readonly")

    speed = cython.declare(cython.double, visibility="public")
    spacing = cython.declare(cython.double, visibility="public")
    smooth = cython.declare(Flag, visibility="public")
    slow_on_cost = cython.declare(Flag, visibility="public")
    turn_speed = cython.declare(cython.double, visibility="public")  # 0 if the sprite does not turn
    face = cython.declare(cython.double, visibility="public")

    corridor: Corridor
    is_stale = cython.declare(Flag, visibility="public")  # the guide has a new way
    has_goal: Flag  # a point to end on, rather than the centre of the last cell
    goal_x: float
    goal_y: float
    quarry = cython.declare(Quarry, visibility="readonly")

    leg: Index
    aim: Index  # the place in the corridor of the leg's end
    aim_x: float
    aim_y: float
    stretch: float  # the length of the leg for each corridor cell that it passes
    cost: float  # what divides its speed
    from_x: Index  # the cell in which the leg began
    from_y: Index
    heading_x = cython.declare(cython.double, visibility="readonly")
    heading_y = cython.declare(cython.double, visibility="readonly")
    start_x: float  # where the frame began
    start_y: float
    velocity_x = cython.declare(cython.double, visibility="readonly")
    velocity_y = cython.declare(cython.double, visibility="readonly")
    has_turned: Flag
    is_scraping: Flag  # a wall cut its last stride short

    gathering: Gathering
    role: Index
    cluster: Cluster  # None while its role is APART
    departures: Index  # the gathering's, when it last looked
    rest_gap: float
    seen_x: float  # where its quarry was when it came to rest; NaN if more than that has changed
    seen_y: float
    dead_end: object
    home_x: float  # where it stands if nobody is passing
    home_y: float

    # The rest is for avoidance, and counts only while it is crowded.
    is_crowded: Flag
    number: Index
    course_x: float  # the way that it is going, looking a few cells ahead
    course_y: float
    veer_x: float  # a walker's velocity round others, or a stander's step out of their way
    veer_y: float
    give: float
    is_crossed: Flag  # by a walker who is going another way
    touched: "Agent"  # a member of the crowd round its goal
    push_x: float
    push_y: float
    free_x: float  # its own velocity, when that push was worked out
    free_y: float
    mark_x: float  # where it last made headway, or began to be pushed about
    mark_y: float
    gained: float  # pixels since then: walked forwards, or at most away from there
    delay: float  # seconds for which it has been held up since
    queued: float  # as many of those as it was not crossed in
    drift_x: float  # its velocity over the last moments of standing
    drift_y: float
    unrest: float  # seconds for which it has been pushed about while standing
    overlap: float  # spacings, summed over those who stand too near
    borne: float  # the least of that overlap while it was tiring

    def __init__(self, owner: Any, sprite: Any, terrain: Terrain) -> None:
        self.owner = owner
        self.sprite = sprite
        self.terrain = terrain
        self.shown = sprite.position
        self.x, self.y = self.shown
        self.start_x = self.home_x = self.mark_x = self.seen_x = self.aim_x = self.x
        self.start_y = self.home_y = self.mark_y = self.seen_y = self.aim_y = self.y
        self.from_x, self.from_y = terrain.cell_at(self.x, self.y)
        self.lists = sprite.sprite_lists
        self.was_listed = bool(self.lists)
        self.is_put_there = True
        self.is_removed = self.is_driven = self.is_jammed = self.is_scraping = self.has_turned = (
            False
        )
        self.smooth = self.slow_on_cost = self.is_crowded = self.is_crossed = self.is_displaced = (
            False
        )
        self.speed = self.spacing = self.turn_speed = self.face = 0
        self.heading_x = self.heading_y = self.velocity_x = self.velocity_y = 0
        self.delay = self.gained = self.queued = self.stretch = self.rest_gap = self.goal_x = (
            self.goal_y
        ) = 0
        self.course_x = self.course_y = self.veer_x = self.veer_y = self.push_x = self.push_y = 0
        self.overlap = self.borne = self.free_x = self.free_y = self.drift_x = self.drift_y = 0
        self.cost = self.give = 1
        self.touched = self.cluster = None  # type: ignore[assignment]
        self.corridor = Corridor()
        self.leg = NO_LEG
        self.role = APART
        self.aim = self.departures = self.number = 0
        self.dead_end = None
        self.take(None, None, None)

    def take(self, guide: Any, gathering: Gathering | None, quarry: Quarry | None) -> None:
        """Begin an order, or with no guide, stand. It walks its old way until there is a new."""
        self.leave_gathering()
        self.gathering = gathering  # type: ignore[assignment]
        self.guide = guide
        self.quarry = quarry
        self.has_goal = False
        self.is_walking = self.is_stale = guide is not None
        self.state = MOVING if self.is_walking else IDLE
        self.unrest = 0
        self.corridor.ending = GOES_ON
        if guide is None:
            self.forget_way()
            self.home_x, self.home_y = self.x, self.y

    def dismiss_guide(self) -> None:
        """Its trip is over, but it keeps its place."""
        self.guide = None
        self.is_stale = False
        self.forget_way()

    @cython.ccall
    def forget_way(self) -> None:
        self.corridor.replace((), GOES_ON, False)
        if self.leg != FORCED_LEG:
            self.leg = NO_LEG

    def end_on(self, x: float, y: float) -> None:
        self.has_goal = True
        self.goal_x, self.goal_y = x, y

    def drop_end_point(self) -> None:
        self.has_goal = False

    @cython.cfunc
    def leave_gathering(self) -> None:
        if self.role != APART:
            self.gathering.heads -= self.role == AT_THE_HEAD
            # One who only closes in makes no room that the others have not been told of.
            self.gathering.departures += self.departures == self.gathering.departures
            self.role = APART
            self.cluster = None  # type: ignore[assignment]

    @cython.cfunc
    def enter(self, state: Index) -> None:
        if state != self.state:
            self.state = state
            self.owner._enter(state)

    @cython.cfunc
    def rest(self, state: Index, role: Index, cluster: Cluster) -> None:
        self.is_walking = False
        self.leg = NO_LEG
        if self.role == APART:
            self.home_x, self.home_y = self.x, self.y
            self.delay = self.unrest = self.veer_x = self.veer_y = self.push_x = self.push_y = 0
            self.drift_x = self.drift_y = 0
        self.gathering.heads += (role == AT_THE_HEAD) - (self.role == AT_THE_HEAD)
        self.departures = self.gathering.departures
        self.role = role
        self.cluster = cluster
        if self.quarry is not None:
            self.rest_gap = max(self.quarry.gap(self.x, self.y), 0.0)
            self.seen_x, self.seen_y = self.quarry.x, self.quarry.y
        self.enter(state)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def rings_quarry(self) -> Flag:
        """Does it stand in range of its quarry?"""
        is_chasing: Flag = self.role == AT_THE_HEAD and self.quarry is not None
        return is_chasing and self.cluster is self.quarry.cluster

    @cython.cfunc
    @cython.exceptval(check=False)
    def sees_centre(self, cluster: Cluster) -> Flag:
        """Is there open ground all the way to the cluster's hollow?"""
        x: float = cluster.x
        y: float = cluster.y
        until: float = 1 - cluster.hollow / max(length_of(x - self.x, y - self.y), ROUNDING)
        return self.terrain.follow_line(self.x, self.y, x, y, max(until, 0.0)) >= 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_tired(self) -> Flag:
        return self.unrest >= SECONDS_TO_TIRE

    @cython.ccall
    def wanted_point(self) -> tuple[cython.double, cython.double]:
        if self.quarry is not None and not self.has_goal:
            return self.quarry.x, self.quarry.y
        return self.goal_x, self.goal_y

    @cython.cfunc
    def destination(self) -> tuple[cython.double, cython.double]:
        """Where it is to stand in the corridor's last cell, which is its goal."""
        cell_x, cell_y = self.corridor.cell(self.corridor.last)
        if not self.has_goal and self.quarry is None:
            return self.terrain.centre(cell_x, cell_y)
        x, y = self.wanted_point()
        return self.terrain.fit(x, y, cell_x, cell_y)

    @cython.ccall
    @cython.exceptval(check=False)
    def is_on_a_line(self) -> Flag:
        """Does its leg pass by cells of the corridor, rather than through them?"""
        return self.leg != NO_LEG and self.stretch > 0

    def next_cell(self) -> tuple[int, int]:
        """Where a new way should begin, so that it is ready when the agent gets there."""
        if self.leg == NO_LEG or self.is_on_a_line():
            return self.terrain.cell_at(self.x, self.y)
        return self.terrain.cell_at(self.aim_x, self.aim_y)

    def leg_end(self) -> tuple[tuple[float, float], Any] | None:
        """The point that it is walking straight to, and the corridor's cell for it, if any."""
        if self.leg == NO_LEG:
            return None
        is_in_corridor = self.leg != FORCED_LEG and self.aim <= self.corridor.last
        return (self.aim_x, self.aim_y), self.corridor.cells[self.aim] if is_in_corridor else None

    def cells_ahead(self) -> tuple[tuple[int, int], ...]:
        return self.corridor.cells[self.corridor.cursor :]

    def is_at_the_head(self) -> bool:
        return self.role == AT_THE_HEAD

    def is_waiting(self) -> bool:
        return self.state == MOVING and self.leg == NO_LEG

    def home(self) -> tuple[cython.double, cython.double]:
        return self.home_x, self.home_y

    def reconsider(self) -> None:
        """Act on a changed option without finishing the leg."""
        self.is_crowded = self.has_turned = False
        self.unrest = 0
        if self.leg != FORCED_LEG:
            self.leg = NO_LEG

    def place(self, x: float, y: float, is_shove: Flag) -> None:
        """Carry on from where something else has put the sprite. After a shove, it walks back."""
        self.x, self.y = x, y
        self.is_displaced = True
        if is_shove:
            return
        self.home_x, self.home_y = x, y
        self.unrest = 0
        self.seen_x = math.nan
        self.is_put_there = True
        if self.leg == FORCED_LEG or self.is_on_a_line():
            self.leg = NO_LEG
        if self.guide is not None and not self.is_walking:
            self.is_walking = True
            self.dead_end = None
            if self.role == IN_THE_CROWD:
                self.leave_gathering()
