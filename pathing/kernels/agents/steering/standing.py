"""The small moves of an agent that has nowhere to go: making room, and walking back."""

import cython

from ...base.native import Flag
from .agent import APART, AT_THE_HEAD, Agent, Quarry
from .plane import length_of, towards
from .walking import nudge

_EASING = cython.declare(cython.double, 0.1)  # seconds in which it covers most of a small move
_SLOWEST = cython.declare(cython.double, 0.15)  # of its speed, so that a small move ends
_PLAY = cython.declare(cython.double, 0.02)  # spacings of overlap that it puts up with at first
_SECONDS_TO_TIRE = cython.declare(cython.double, 2.5)


@cython.cfunc
def stand(agent: Agent, seconds: float) -> None:
    most: float = agent.speed * seconds
    is_home: Flag = agent.x == agent.home_x and agent.y == agent.home_y
    if agent.aside_x != 0 or agent.aside_y != 0 or not is_home:
        ease_towards(agent, agent.home_x + agent.aside_x, agent.home_y + agent.aside_y, seconds)
    elif agent.shift_x != 0 or agent.shift_y != 0:
        if agent.role != APART and agent.departures != agent.gathering.departures:
            agent.departures = agent.gathering.departures
            agent.unrest = 0
        # It puts up with more and more, so that even a crowd with too little room comes to rest.
        tiredness: float = agent.unrest * agent.unrest / (_SECONDS_TO_TIRE * _SECONDS_TO_TIRE)
        play: float = _PLAY * agent.spacing * (1 + tiredness * tiredness)
        if length_of(agent.shift_x, agent.shift_y) > play:
            agent.unrest += seconds
            share: float = min(seconds / _EASING, 0.3)
            shift_home(agent, agent.shift_x * share, agent.shift_y * share, most)


@cython.cfunc
def ease_towards(agent: Agent, x: float, y: float, seconds: float) -> None:
    most: float = agent.speed * seconds
    old_x, old_y = agent.x, agent.y
    stride: float = length_of(x - old_x, y - old_y) * seconds / _EASING
    x, y = towards(old_x, old_y, x, y, min(max(stride, most * _SLOWEST), most))
    nudge(agent, x, y)
    if agent.aside_x != 0 or agent.aside_y != 0:
        if not agent.terrain.is_clear(agent.x, agent.y, agent.home_x, agent.home_y):
            agent.x, agent.y = old_x, old_y
    elif most > 0 and length_of(agent.x - old_x, agent.y - old_y) < most * _SLOWEST / 10:
        agent.home_x, agent.home_y = agent.x, agent.y  # a new wall is in the way


@cython.cfunc
def shift_home(agent: Agent, across: float, up: float, most: float) -> None:
    """A chaser that is in range stays so, which spreads its rank round the quarry."""
    quarry: Quarry = agent.quarry
    old_x, old_y = agent.x, agent.y
    x, y = towards(old_x, old_y, old_x + across, old_y + up, most)
    is_in_range: Flag = quarry is not None and agent.role == AT_THE_HEAD and agent.rest_gap == 0
    if is_in_range:
        x, y = towards(quarry.x, quarry.y, x, y, max(quarry.within - 0.015, 0.0))
    nudge(agent, x, y)
    if is_in_range and not quarry.is_reached_from(agent.terrain, agent.x, agent.y):
        agent.x, agent.y = old_x, old_y
    agent.home_x, agent.home_y = agent.x, agent.y
