"""A frame for all followers, whatever their options: read, avoid, walk, turn, write."""

import math

import cython

from ...base.native import Flag, Index
from .agent import (
    APART,
    AT_THE_HEAD,
    FORCED_LEG,
    MOVING,
    NO_LEG,
    STUCK,
    Agent,
)
from .avoidance import PATIENCE, SQUEEZING_PACE, avoid_neighbours
from .legs import check_leg, notice_edit
from .plane import clamp, length_of, round_down
from .proximity import ProximityGrid
from .standing import stand
from .walking import nudge, set_off, walk, watch_for_change

_LONGEST_STEP = cython.declare(cython.double, 0.05)  # seconds for which a crowd's decisions hold
_MOST_STEPS = cython.declare(Index, 20)


@cython.final
@cython.cclass
class Pipeline:
    agents: list  # type: ignore[type-arg]
    proximity: ProximityGrid

    def __init__(self) -> None:
        self.agents = []
        self.proximity = ProximityGrid()

    def add(self, agent: Agent) -> None:
        self.agents.append(agent)
        notice_edit(agent)

    def notice_edit(self) -> None:
        agent: Agent
        for agent in self.agents:
            if not agent.is_removed:
                notice_edit(agent)
                if agent.state == STUCK and agent.role == AT_THE_HEAD:
                    agent.is_stale = True

    def advance(self, seconds: float) -> None:
        agent: Agent
        spaced: list = []  # type: ignore[type-arg]
        widest: float = 0
        has_removals: Flag = False
        for agent in self.agents:
            if not agent.is_removed:
                read_sprite(agent)
            if agent.is_removed:
                has_removals = True
            elif agent.spacing > 0:
                spaced.append(agent)
                widest = max(widest, agent.spacing)
        if has_removals:
            self.drop_removed()

        steps: Index = min(round_down(seconds / _LONGEST_STEP - 1e-6) + 1, _MOST_STEPS)
        steps = max(steps, 1) if spaced else 1
        step: Index
        for step in range(steps):
            if spaced:
                self.proximity.build(spaced, widest)
                avoid_neighbours(self.proximity, seconds / steps)
            for agent in self.agents:
                move(agent, seconds / steps)
                if step == steps - 1:
                    write_sprite(agent, seconds)

    @cython.cfunc
    def drop_removed(self) -> None:
        kept: list = []  # type: ignore[type-arg]
        agent: Agent
        for agent in self.agents:
            if not agent.is_removed:
                kept.append(agent)
        self.agents = kept


@cython.cfunc
@cython.inline
def read_sprite(agent: Agent) -> None:
    sprite = agent.sprite
    if sprite.sprite_lists:
        agent.was_listed = True
    elif agent.was_listed:
        agent.owner.remove()
        return
    # The attribute behind `position`, which is many times quicker to read.
    if sprite._position is not agent.shown and not agent.is_driven:
        agent.owner._notice_hand()
        agent.shown = sprite._position
    agent.start_x, agent.start_y = agent.x, agent.y
    if agent.is_displaced:
        agent.is_displaced = False
        if agent.leg != NO_LEG and agent.leg != FORCED_LEG:
            check_leg(agent)


@cython.cfunc
@cython.inline
def move(agent: Agent, seconds: float) -> None:
    if agent.is_stale or agent.quarry is not None or not agent.is_walking:
        watch_for_change(agent)
    if agent.leg == NO_LEG and not agent.is_walking:
        stand(agent, seconds)
    elif agent.leg == FORCED_LEG or not (agent.is_crowded or agent.drift != 0):
        agent.delay = agent.stall = 0
        walk(agent, agent.speed * seconds)
        if agent.is_walking and agent.role == APART:
            agent.home_x, agent.home_y = agent.x, agent.y
    else:
        walk_in_crowd(agent, seconds)
    if agent.leg != NO_LEG and agent.is_walking:
        if agent.is_jammed:
            agent.enter(STUCK)
        elif agent.state != MOVING:
            set_off(agent)


@cython.cfunc
def walk_in_crowd(agent: Agent, seconds: float) -> None:
    x, y = agent.x, agent.y
    had_leg: Flag = agent.leg != NO_LEG
    if had_leg:
        cell_x, cell_y = agent.terrain.cell_at(x, y)
        if cell_x != agent.from_x or cell_y != agent.from_y:
            agent.leg = NO_LEG  # the middle of the cell may be taken, so it looks on from here
    walk(agent, agent.speed * seconds * max(agent.pace, 0.0))
    if agent.leg == NO_LEG:
        if not had_leg and x == agent.x and y == agent.y:
            stand(agent, seconds)
        elif agent.is_walking:
            agent.home_x, agent.home_y = agent.x, agent.y
        return
    full: float = agent.speed * seconds / agent.cost
    if agent.leg == FORCED_LEG or full == 0:
        return
    if agent.drift != 0:
        aside: float = agent.drift * full
        nudge(agent, agent.x + agent.heading_y * aside, agent.y - agent.heading_x * aside)
    agent.home_x, agent.home_y = agent.x, agent.y

    headway: float = ((agent.x - x) * agent.heading_x + (agent.y - y) * agent.heading_y) / full
    change: float = clamp(1 - headway / SQUEEZING_PACE, -1, 1)
    agent.delay = clamp(agent.delay + seconds * change, 0, 2 * PATIENCE)
    is_still: Flag = length_of(agent.x - x, agent.y - y) < 0.1 * full
    change = 1 if is_still or (headway < 0.02 and agent.pressed == 0) else -2
    agent.stall = clamp(agent.stall + seconds * change, 0, 4 * PATIENCE)


@cython.cfunc
@cython.inline
def write_sprite(agent: Agent, seconds: float) -> None:
    has_moved: Flag = agent.x != agent.start_x or agent.y != agent.start_y
    if seconds > 0:
        agent.velocity_x = (agent.x - agent.start_x) / seconds
        agent.velocity_y = (agent.y - agent.start_y) / seconds
    if agent.turn_speed > 0 and (agent.leg != NO_LEG or has_moved or not agent.has_turned):
        turn_sprite(agent, seconds)
    if has_moved and not agent.is_driven:
        agent.shown = agent.x, agent.y
        agent.sprite.position = agent.shown


@cython.cfunc
def turn_sprite(agent: Agent, seconds: float) -> None:
    if agent.heading_x == 0 and agent.heading_y == 0:
        return
    wanted: float = math.atan2(agent.heading_x, agent.heading_y)
    wanted = within_a_turn(wanted * 57.29577951308232 - agent.face)
    angle: float = agent.sprite._angle
    change: float = within_a_turn(wanted - angle + 180) - 180
    most: float = agent.turn_speed * seconds
    agent.has_turned = not abs(change) > most
    if abs(change) > 1e-9:
        turned: float = wanted if agent.has_turned else angle + (most if change > 0 else -most)
        agent.sprite.angle = within_a_turn(turned)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def within_a_turn(degrees: float) -> float:
    return degrees - 360 * round_down(degrees / 360)
