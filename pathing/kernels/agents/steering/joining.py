"""When a walker who meets the crowd round its goal becomes a part of it."""

import cython

from ...base.native import Flag
from .agent import IN_THE_CROWD, STUCK, Agent
from .cluster import Cluster
from .corridor import AT_GOAL
from .plane import length_of

MARGIN = cython.declare(cython.double, 1.0)  # spacings round a cluster that count as in it
_SECONDS_OF_PRESSING = cython.declare(cython.double, 0.4)
_SECONDS_AT_A_DOOR = cython.declare(cython.double, 1.5)  # after which it takes the room for full


@cython.cfunc
@cython.exceptval(check=False)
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
def join_if_due(agent: Agent, member: Agent) -> None:
    """It presses on until it is as near as the crowd's size allows, or can get no nearer.

    Stopping at the first touch would make a queue of them, not a disc.
    """
    cluster: Cluster = member.cluster
    is_near: Flag = cluster.spacings_outside(agent.x, agent.y, agent.spacing) < MARGIN
    is_in_the_open: Flag = (is_near or agent.queued > _SECONDS_OF_PRESSING) and agent.sees_centre(
        cluster
    )
    if not is_in_the_open and agent.queued < _SECONDS_AT_A_DOOR:
        return
    if agent.terrain.line_cost(agent.x, agent.y, member.x, member.y) >= 0:
        agent.rest(member.state, IN_THE_CROWD, cluster)
