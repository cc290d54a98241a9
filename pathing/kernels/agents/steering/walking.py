"""Spending a frame's time on legs, and knowing when to rest and when to set off again."""

import cython

from ...base.native import Flag, Index
from .agent import (
    ARRIVED,
    AT_THE_HEAD,
    CLEAR_LEG,
    FORCED_LEG,
    IN_THE_CROWD,
    MOVING,
    NO_LEG,
    SLIDING_LEG,
    STUCK,
    Agent,
    Quarry,
)
from .cluster import Cluster
from .corridor import AT_GOAL, Corridor
from .joining import MARGIN
from .legs import (
    HAS_FINISHED,
    HAS_LEG,
    MUST_WAIT,
    check_leg,
    choose_leg,
    face_aim,
    is_beside,
    move_cursor,
    price_leg,
    take_new_way,
)
from .plane import clamp, length_of, towards
from .terrain import ROUNDING, Terrain

LONGEST_SLIDE = cython.declare(cython.double, 0.25)  # in tiles
_MOST_IDLE_LEGS = cython.declare(Index, 16)  # a ring of portals must not take the frame
# Pixels by which a chaser oversteps its range, so that an engine's rounding leaves it inside.
OVERSTEP = cython.declare(cython.double, 0.015)


@cython.cfunc
@cython.inline
def plan(agent: Agent) -> None:
    """Choose the leg that it will walk in this step, so that its neighbours can allow for it."""
    watch_for_change(agent)
    is_undisturbed: Flag = agent.leg == FORCED_LEG or (agent.leg == CLEAR_LEG and agent.stretch > 0)
    if agent.is_crowded and agent.is_walking and not is_undisturbed:
        x, y = agent.terrain.cell_at(agent.x, agent.y)
        if x != agent.from_x or y != agent.from_y:
            agent.leg = NO_LEG  # the middle of the cell may be taken, so it looks on from here
    if agent.is_walking and agent.leg == NO_LEG:
        walk(agent, 0)


@cython.cfunc
@cython.inline
def watch_for_change(agent: Agent) -> None:
    """Wake an agent whose reason to rest has gone, and turn one whose way has changed."""
    quarry: Quarry = agent.quarry
    if agent.is_walking:
        if agent.leg == NO_LEG or agent.leg == FORCED_LEG:
            return
        if agent.is_stale:
            take_new_way(agent)
        elif quarry is not None and agent.corridor.ending == AT_GOAL:
            follow_quarry(agent)
    elif agent.guide is None:
        return
    elif quarry is not None and quarry.is_reached_from(agent.terrain, agent.home_x, agent.home_y):
        if not agent.rings_quarry():
            agent.rest(ARRIVED, AT_THE_HEAD, quarry.cluster)
    elif agent.role == IN_THE_CROWD:
        # It may have joined a stuck crowd that was just leaving, so it heeds its own route too.
        has_news: Flag = agent.is_stale and agent.state == STUCK and quarry is None
        if agent.departures != agent.gathering.departures or has_news or has_quarry_left(agent):
            close_in(agent)
    elif agent.is_stale or agent.rings_quarry() or has_quarry_left(agent):
        agent.is_walking = True


@cython.cfunc
@cython.exceptval(check=False)
def has_quarry_left(agent: Agent) -> Flag:
    """One that could get no nearer stays until its quarry moves."""
    if agent.quarry is None or agent.state != ARRIVED:
        return False
    return agent.quarry.x != agent.seen_x or agent.quarry.y != agent.seen_y


@cython.cfunc
def close_in(agent: Agent) -> None:
    """The cluster's pull will do for one who is still in it. Any other needs its route."""
    cluster: Cluster = agent.cluster
    if agent.quarry is not None and cluster is agent.quarry.cluster and agent.gathering.heads > 0:
        is_near: Flag = cluster.spacings_outside(agent.x, agent.y, agent.spacing) < 2 * MARGIN
        if is_near and agent.sees_centre(cluster):
            cluster.stir()
            agent.rest(ARRIVED, IN_THE_CROWD, cluster)
            return
    agent.departures = agent.gathering.departures - 1  # its going makes no room for others
    agent.leave_gathering()
    agent.is_walking = True


@cython.cfunc
def follow_quarry(agent: Agent) -> None:
    if agent.aim == agent.corridor.last and not agent.is_on_a_line():
        x, y = agent.destination()
        if x != agent.aim_x or y != agent.aim_y:
            agent.aim_x, agent.aim_y = x, y
            check_leg(agent)


@cython.cfunc
def walk(agent: Agent, effort: float) -> None:
    """Go through as many legs as the effort lasts for, so that frame rate makes no difference."""
    idle_legs: Index = 0
    while idle_legs < _MOST_IDLE_LEGS:
        is_chasing: Flag = agent.quarry is not None and agent.leg != FORCED_LEG
        if is_chasing and agent.quarry.is_reached_from(agent.terrain, agent.x, agent.y):
            if not awaits_engine(agent):
                agent.rest(ARRIVED, AT_THE_HEAD, agent.quarry.cluster)
            return
        if agent.leg == NO_LEG:
            if not agent.is_walking or not start_leg(agent):
                return
            idle_legs += 1
            if agent.leg == NO_LEG:
                continue
        if effort <= 0:
            return
        cost: float = agent.cost
        stride: float = effort / cost
        if is_chasing:
            stride = stride_to_quarry(agent, stride)
        if agent.is_driven:  # an engine goes straight, so it must not be sent round a wall
            gone: float = length_of(agent.x - agent.start_x, agent.y - agent.start_y)
            if (stride := min(stride, agent.terrain.tile / 2 - gone)) <= ROUNDING:
                return
        spent: float = take_stride(agent, stride)
        effort = 0 if spent == effort / cost else effort - spent * cost
        if spent > 1000 * ROUNDING:
            idle_legs = 0
        else:
            idle_legs += 1


@cython.cfunc
def stride_to_quarry(agent: Agent, stride: float) -> float:
    """Short enough to stop where the quarry comes into range, or into sight."""
    gap: float = agent.quarry.gap(agent.x, agent.y)
    return min(stride, gap + OVERSTEP if gap > 0 else agent.terrain.tile * LONGEST_SLIDE)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def awaits_engine(agent: Agent) -> Flag:
    """An engine has yet to make this frame's move, and may refuse it."""
    return agent.is_driven and (agent.x != agent.start_x or agent.y != agent.start_y)


@cython.cfunc
def start_leg(agent: Agent) -> Flag:
    """False if the agent is to stand for the rest of the frame."""
    outcome: Index = choose_leg(agent)
    if outcome == MUST_WAIT:
        return False
    if outcome != HAS_FINISHED:
        if outcome != HAS_LEG or agent.state != MOVING:
            set_off(agent)
        return True
    if awaits_engine(agent):
        return False
    corridor: Corridor = agent.corridor
    agent.dead_end = corridor.cells[corridor.last]
    state: Index = agent.guide.finish(corridor.ending == AT_GOAL)
    if state != MOVING:
        agent.rest(state, AT_THE_HEAD, Cluster(agent.x, agent.y, 0))
        return False
    agent.forget_way()
    return True


@cython.cfunc
def set_off(agent: Agent) -> None:
    """One who keeps up with its quarry, or closes in on its goal, has arrived only once."""
    was_at_the_head: Flag = agent.role == AT_THE_HEAD
    if was_at_the_head:
        agent.departures = agent.gathering.departures
    agent.leave_gathering()
    if agent.is_jammed:
        return
    if agent.state == ARRIVED and agent.quarry is not None:
        if agent.quarry.gap(agent.x, agent.y) < agent.rest_gap + agent.terrain.tile / 2:
            return
        if not has_quarry_left(agent):  # closing in, round a corner
            return
    elif not was_at_the_head and agent.gathering.heads > 0:
        return
    agent.enter(MOVING)


@cython.cfunc
def take_stride(agent: Agent, most: float) -> float:
    """Go along the leg, up to the next cell of the corridor. Returns the distance spent."""
    length: float = face_aim(agent)
    beyond: float = (agent.aim - agent.corridor.cursor) * agent.stretch
    stride: float = clamp(length - beyond, 0, most)
    if agent.leg == SLIDING_LEG:
        stride = min(stride, agent.terrain.tile * LONGEST_SLIDE)
    x: float = agent.x + agent.heading_x * stride
    y: float = agent.y + agent.heading_y * stride
    if stride >= length - ROUNDING:
        x, y = agent.aim_x, agent.aim_y
    if agent.leg == SLIDING_LEG and not slide_along(agent, x, y, stride):
        return stride
    agent.x, agent.y = x, y
    if stride >= length - ROUNDING:
        agent.leg = NO_LEG
        if not agent.is_walking:
            agent.home_x, agent.home_y = x, y
    elif stride >= length - beyond - ROUNDING:
        move_cursor(agent, agent.corridor.cursor + 1)
        price_leg(agent)
    return stride


@cython.cfunc
def slide_along(agent: Agent, x: float, y: float, stride: float) -> Flag:
    """True if no wall is in the way. What one takes goes into getting in line with the leg."""
    terrain: Terrain = agent.terrain
    slid_x, slid_y = terrain.slide(agent.x, agent.y, x, y)
    agent.is_scraping = slid_x != x or slid_y != y
    if not agent.is_scraping:
        return True
    lost: float = max(stride - length_of(slid_x - agent.x, slid_y - agent.y), 0.0)
    agent.x, agent.y = slid_x, slid_y
    cell_x, cell_y = terrain.cell_at(slid_x, slid_y)
    to_x, to_y = terrain.cell_at(agent.aim_x, agent.aim_y)
    if agent.is_on_a_line() or not is_beside(terrain, cell_x, cell_y, to_x, to_y):
        agent.leg = NO_LEG
        return False
    start_x, start_y = terrain.centre(cell_x, cell_y)
    end_x, end_y = terrain.centre(to_x, to_y)
    run_x: float = end_x - start_x
    run_y: float = end_y - start_y
    along: float = (slid_x - start_x) * run_x + (slid_y - start_y) * run_y
    along = clamp(along / (run_x * run_x + run_y * run_y + ROUNDING), 0, 1)
    x, y = start_x + run_x * along, start_y + run_y * along
    if length_of(x - slid_x, y - slid_y) < 1000 * ROUNDING:
        x, y = end_x, end_y
    agent.x, agent.y = towards(slid_x, slid_y, x, y, lost)
    return False


@cython.cfunc
def sidestep(agent: Agent, x: float, y: float) -> None:
    """A nudge that never undoes its getting in line with a door, or it would go to and fro."""
    if agent.is_scraping:
        return
    terrain: Terrain = agent.terrain
    cell_x, cell_y = terrain.cell_at(x, y)
    if (cell_x != agent.from_x or cell_y != agent.from_y) and not agent.is_on_a_line():
        to_x, to_y = terrain.cell_at(agent.aim_x, agent.aim_y)
        if not is_beside(terrain, cell_x, cell_y, to_x, to_y):
            return
    nudge(agent, x, y)


@cython.cfunc
def nudge(agent: Agent, x: float, y: float) -> None:
    """Move off the leg, along walls, and never over a ledge."""
    terrain: Terrain = agent.terrain
    x, y = towards(agent.x, agent.y, x, y, terrain.tile * LONGEST_SLIDE)
    x, y = terrain.slide(agent.x, agent.y, x, y)
    from_x, from_y = terrain.cell_at(agent.x, agent.y)
    to_x, to_y = terrain.cell_at(x, y)
    if (to_x == from_x and to_y == from_y) or can_return(terrain, to_x, to_y, from_x, from_y):
        agent.x, agent.y = x, y
        agent.is_put_there = False
        if agent.leg == CLEAR_LEG:
            agent.leg = SLIDING_LEG


@cython.cfunc
@cython.exceptval(check=False)
def can_return(terrain: Terrain, x: Index, y: Index, to_x: Index, to_y: Index) -> Flag:
    return terrain.can_step(x, y, to_x, to_y) or terrain.is_open_square(x, y, to_x, to_y)
