"""A frame for all followers, whatever their options: read, avoid, walk, turn, write."""

import math

import cython

from ...base.native import Flag, Index
from .agent import (
    AT_THE_HEAD,
    FORCED_LEG,
    MOVING,
    NO_LEG,
    STUCK,
    Agent,
)
from .avoidance import Avoidance
from .legs import check_leg, notice_edit
from .plane import clamp, length_of, round_down, towards
from .standing import stand
from .terrain import ROUNDING
from .walking import set_off, sidestep, walk, watch_for_change

_LONGEST_STEP = cython.declare(cython.double, 0.034)  # seconds for which a crowd's decisions hold
_MOST_STEPS = cython.declare(Index, 30)
_SIDLE = cython.declare(cython.double, 0.25)  # of its speed, for one who is not going forwards
_STRIDE = cython.declare(cython.double, 0.8)  # spacings, or tiles if those are less, to a new mark


@cython.final
@cython.cclass
class Pipeline:
    agents: list  # type: ignore[type-arg]
    avoidance: Avoidance

    def __init__(self) -> None:
        self.agents = []
        self.avoidance = Avoidance()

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
                elif agent.rings_quarry():
                    agent.seen_x = math.nan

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
                self.avoidance.step(spaced, widest, seconds / steps)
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
    if agent.lists:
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
    if agent.spacing == 0:  # the others have been through `plan`
        watch_for_change(agent)
    if agent.leg == NO_LEG and (agent.spacing > 0 or not agent.is_walking):
        stand(agent, seconds)
    else:
        if agent.is_crowded and agent.leg != FORCED_LEG:
            walk_in_crowd(agent, seconds)
        else:
            agent.delay = agent.queued = 0
            walk(agent, agent.speed * seconds)
        if agent.is_walking:
            agent.home_x, agent.home_y = agent.x, agent.y
    if agent.leg != NO_LEG and agent.is_walking:
        if agent.is_jammed:
            agent.enter(STUCK)
        elif agent.state != MOVING:
            set_off(agent)


@cython.cfunc
def walk_in_crowd(agent: Agent, seconds: float) -> None:
    """Follow the push, but never backwards and never faster than it can walk."""
    most: float = agent.speed * seconds / agent.cost
    if most == 0:
        return
    forwards: float = agent.push_x * agent.heading_x + agent.push_y * agent.heading_y
    forwards = max(most + forwards * seconds, 0.0)
    right: float = (agent.push_x * agent.heading_y - agent.push_y * agent.heading_x) * seconds
    sidle: float = _SIDLE * most + 2 * forwards
    right = clamp(right, -sidle, sidle)
    forwards, right = towards(0, 0, forwards, right, most)
    if abs(right) > 1000 * ROUNDING:
        sidestep(agent, agent.x + agent.heading_y * right, agent.y - agent.heading_x * right)
    walk(agent, forwards * agent.cost)

    # Neither jostling on the spot nor sidling is headway.
    stride: float = min(agent.spacing, agent.terrain.tile) * _STRIDE
    agent.delay += seconds * clamp(1 - forwards / most, 0.2, 1)
    agent.gained += forwards
    is_clear: Flag = length_of(agent.x - agent.mark_x, agent.y - agent.mark_y) > stride
    if is_clear and agent.gained > stride / 2:
        agent.mark_x, agent.mark_y = agent.x, agent.y
        agent.delay = agent.gained = 0
    agent.queued = 0 if agent.is_crossed else min(agent.queued + seconds, agent.delay)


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
