"""How agents with a spacing keep apart.

A walker never backs away, so it cannot shake: it slows to keep its distance from whoever is in
its way, and drifts sideways, as in Tordeux's collision-free speed model. Of two who go the same
way only the one behind slows, so a queue always has a head. Nobody is solid: one who is held up
squeezes past. Those who stand have a home, which they leave only to let a walker by.
"""

import cython

from ...base.native import Flag, Index, square_root
from .agent import (
    APART,
    ARRIVED,
    AT_THE_HEAD,
    FORCED_LEG,
    IN_THE_CROWD,
    NO_LEG,
    STUCK,
    Agent,
)
from .corridor import AT_GOAL
from .plane import clamp, length_of
from .proximity import NOTICE, ProximityGrid

_BRAKING = cython.declare(cython.double, 0.4)  # spacings in which a walker slows to a stop
_IN_THE_WAY = cython.declare(cython.double, 0.85)  # spacings to either side of a walker's line
_STIFFNESS = cython.declare(cython.double, 3.0)  # drift for an overlap of a whole spacing
_MOST_DRIFT = cython.declare(cython.double, 0.8)
_REACTION = cython.declare(cython.double, 0.1)  # seconds over which pace and drift change
SQUEEZING_PACE = cython.declare(cython.double, 0.6)
PATIENCE = cython.declare(
    cython.double, 0.6
)  # seconds of delay after which it squeezes at that pace
_TOUCHING = cython.declare(cython.double, 1.15)  # spacings
_MOST_ASIDE = cython.declare(cython.double, 0.6)  # spacings that a stander steps from its home


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_under_way(agent: Agent) -> Flag:
    return agent.leg != NO_LEG and agent.speed > 0


@cython.cfunc
def avoid_neighbours(grid: ProximityGrid, seconds: float) -> None:
    """Work out every agent's pace and drift, or its step aside, before any of them moves."""
    slot: Index
    for slot in range(len(grid.agents)):
        index: Index = grid.agent_in[slot]
        agent: Agent = grid.agents[index]
        agent.is_crowded = grid.find(slot) > 0
        if agent.leg == NO_LEG:
            make_room(agent, index, grid)
        elif agent.leg != FORCED_LEG and agent.speed > 0:
            steer(agent, index, grid, seconds)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def parting(index: Index, other: Index) -> tuple[cython.double, cython.double]:
    """A tiny offset to another agent on the very same spot, opposite to that one's."""
    pair: Index = min(index, other) * 7919 + max(index, other) * 104729
    scale: float = 1e-6 if index < other else -1e-6
    return (pair % 61 - 30.5) * scale, (pair % 67 - 33.5) * scale


@cython.cfunc
def steer(agent: Agent, index: Index, grid: ProximityGrid, seconds: float) -> None:
    speed: float = agent.speed / agent.cost
    squeeze: float = SQUEEZING_PACE * min(agent.delay / PATIENCE, 1.0)
    pace: float = 1
    drift: float = 0
    dodge: float = 0  # how much it is slowed by one that it should go round
    dodge_side: float = 0
    member: Agent = None  # type: ignore[assignment]
    found: Index
    for found in range(grid.count):
        other: Agent = grid.agents[grid.found[found]]
        x: float = other.x - agent.x
        y: float = other.y - agent.y
        if x == 0 and y == 0:
            x, y = parting(index, grid.found[found])
        per_spacing: float = 2 / (agent.spacing + other.spacing)
        ahead: float = (x * agent.heading_x + y * agent.heading_y) * per_spacing
        right: float = (x * agent.heading_y - y * agent.heading_x) * per_spacing
        distance: float = length_of(ahead, right)
        if distance < 1:
            drift -= right / distance * (1 - distance) * _STIFFNESS
        is_gathered: Flag = other.role != APART and is_same_gathering(agent, other)
        if is_gathered and distance < _TOUCHING and ahead > -0.5:
            member = other
        if ahead <= 0 or abs(right) >= _IN_THE_WAY:
            continue

        alike: float = agent.heading_x * other.heading_x + agent.heading_y * other.heading_y
        is_in_queue: Flag = is_under_way(other) and alike > -0.5
        if is_in_queue and ahead + (x * other.heading_x + y * other.heading_y) * per_spacing <= 0:
            continue  # that one is behind, and gives way
        gap: float = ahead - square_root(1 - right * right)
        allowed: float = gap / max(_BRAKING, 2 * speed * seconds * per_spacing)
        if is_in_queue:
            onward: float = other.velocity_x * agent.heading_x + other.velocity_y * agent.heading_y
            allowed += max(onward, 0.0) / speed
        hindrance: float = min(1 - allowed, 1.0)
        if is_in_queue:
            hindrance *= 0.5
        elif not is_gathered:
            allowed = max(allowed, squeeze)
        pace = min(pace, allowed)
        if hindrance > dodge:
            # Two who meet head on both keep right, unless they are already passing on the left.
            dodge, dodge_side = hindrance, -1 if right > 0.02 else 1

    if member is None:
        agent.pressed = max(agent.pressed - seconds, 0.0)
    else:
        agent.pressed += seconds
        if join_crowd(agent, member):
            return
    # It keeps to the side that it has chosen, or it would swing between two who block it.
    if dodge <= 0.1:
        agent.side = 0
    elif agent.side == 0:
        agent.side = dodge_side
    drift = clamp(drift + agent.side * dodge, -_MOST_DRIFT, _MOST_DRIFT)
    # A ring of walkers, each behind the next, has no head: in the end each just goes.
    deadlock: float = clamp(agent.stall / PATIENCE - 2, 0, 1)
    left: float = length_of(agent.aim_x - agent.x, agent.aim_y - agent.y)
    drift *= (1 - deadlock) * min(left / agent.spacing, 1.0)
    pace = max(pace, deadlock * SQUEEZING_PACE)

    share: float = min(seconds / _REACTION, 1.0)
    agent.drift += (drift - agent.drift) * share
    agent.pace = min(pace, agent.pace + share, square_root(1 - agent.drift * agent.drift))
    if abs(agent.drift) < 0.001 and drift == 0:
        agent.drift = 0


@cython.cfunc
def is_same_gathering(agent: Agent, member: Agent) -> Flag:
    if member.gathering is not agent.gathering:
        return False
    if member.state == STUCK:
        return agent.corridor.ending != AT_GOAL
    if agent.quarry is not None or not agent.has_goal:
        return True
    apart: float = length_of(member.goal_x - agent.goal_x, member.goal_y - agent.goal_y)
    return apart < agent.spacing / 2


@cython.cfunc
def join_crowd(agent: Agent, member: Agent) -> Flag:
    """Stop at the edge of the gathering, unless there should be a place nearer its middle.

    Stopping at the first touch would make a queue of them, not a ring.
    """
    x, y = member.centre_x, member.centre_y
    hollow: float = 0
    if agent.quarry is not None and member.state == ARRIVED:
        x, y = agent.quarry.x, agent.quarry.y
        hollow = max(agent.quarry.within / agent.spacing - 0.5, 0.0)
    packed: float = 0.276 * (agent.gathering.members + 1)  # the radius squared, packed tight
    radius: float = square_root(hollow * hollow + packed) + 0.4
    radius += 0.15 * square_root(packed) * agent.pressed * agent.pressed
    is_blocked: Flag = min(agent.stall, agent.pressed) > PATIENCE / 2
    if not is_blocked and length_of(x - agent.x, y - agent.y) > radius * agent.spacing:
        return False
    if agent.terrain.line_cost(agent.x, agent.y, member.x, member.y) < 0:
        return False
    agent.centre_x, agent.centre_y = member.centre_x, member.centre_y
    agent.rest(member.state, IN_THE_CROWD)
    return True


@cython.cfunc
def make_room(agent: Agent, index: Index, grid: ProximityGrid) -> None:
    agent.shift_x = agent.shift_y = agent.aside_x = agent.aside_y = 0
    overlaps: Index = 0
    found: Index
    for found in range(grid.count):
        other: Agent = grid.agents[grid.found[found]]
        spacing: float = (agent.spacing + other.spacing) / 2
        if is_under_way(other):
            if agent.role == APART or not is_same_gathering(other, agent):
                step_aside(agent, other, spacing)
            continue
        x: float = agent.home_x - (other.home_x if other.leg == NO_LEG else other.x)
        y: float = agent.home_y - (other.home_y if other.leg == NO_LEG else other.y)
        if x == 0 and y == 0:
            x, y = parting(index, grid.found[found])
        distance: float = length_of(x, y)
        # One who is where it was sent keeps its place against those who are not.
        holds_place: Flag = agent.role == AT_THE_HEAD and other.role != AT_THE_HEAD
        if distance < spacing and not (holds_place and other.speed > 0):
            agent.shift_x += x / distance * (spacing - distance)
            agent.shift_y += y / distance * (spacing - distance)
            overlaps += 1
    if overlaps == 0:
        agent.unrest = 0
    elif overlaps > 3:  # many springs are stiffer, and would overshoot
        agent.shift_x *= 3.0 / overlaps
        agent.shift_y *= 3.0 / overlaps
    aside: float = length_of(agent.aside_x, agent.aside_y) / (_MOST_ASIDE * agent.spacing)
    if aside > 1:
        agent.aside_x /= aside
        agent.aside_y /= aside


@cython.cfunc
def step_aside(agent: Agent, walker: Agent, spacing: float) -> None:
    """Only ever across the walker's line, so that nobody is pushed along."""
    x: float = agent.home_x - walker.x
    y: float = agent.home_y - walker.y
    ahead: float = (x * walker.heading_x + y * walker.heading_y) / spacing
    right: float = x * walker.heading_y - y * walker.heading_x
    now_right: float = right + (agent.x - agent.home_x) * walker.heading_y
    now_right -= (agent.y - agent.home_y) * walker.heading_x
    side: float = 1 if now_right > 0.02 * spacing else -1
    needed: float = max(spacing - right * side, 0.0) * clamp(NOTICE - 0.2 - abs(ahead), 0, 0.6)
    agent.aside_x += walker.heading_y * side * needed
    agent.aside_y -= walker.heading_x * side * needed
