"""The small moves of an agent that has nowhere to go: making room, and walking back."""

import cython

from ...base.native import Flag, Index
from .agent import APART, AT_THE_HEAD, IN_THE_CROWD, SECONDS_TO_TIRE, Agent, Quarry
from .legs import face_aim
from .plane import length_of, towards
from .walking import OVERSTEP, nudge

_EASING = cython.declare(cython.double, 0.1)  # seconds in which it covers most of a small move
_SLOWEST = cython.declare(cython.double, 0.15)  # of its speed, so that a small move ends
_PLAY = cython.declare(cython.double, 0.3)  # spacings a second of push that it ignores
_SECONDS_OF_DRIFT = cython.declare(cython.double, 0.15)
_HALTED = cython.declare(cython.double, 0.2)  # of that play: a drift after which it may turn round
_ONWARDS = cython.declare(cython.double, 0.3)  # the least cosine between its drift and a move
_RELIEF = cython.declare(cython.double, 0.2)  # spacings less overlap that wake a tired agent


@cython.cfunc
def stand(agent: Agent, seconds: float) -> None:
    old_x, old_y = agent.x, agent.y
    if not agent.is_crowded:
        agent.veer_x = agent.veer_y = 0
        regain_place(agent)
    is_home: Flag = agent.x == agent.home_x and agent.y == agent.home_y
    if agent.veer_x != 0 or agent.veer_y != 0 or not is_home:
        if agent.is_crowded:
            shift_home(agent, seconds)
        ease_towards(agent, agent.home_x + agent.veer_x, agent.home_y + agent.veer_y, seconds)
    elif agent.is_crowded:
        yield_to_push(agent, seconds)
    agent.drift_x += (agent.x - old_x - agent.drift_x * seconds) / (_SECONDS_OF_DRIFT + seconds)
    agent.drift_y += (agent.y - old_y - agent.drift_y * seconds) / (_SECONDS_OF_DRIFT + seconds)


@cython.cfunc
@cython.inline
def regain_place(agent: Agent) -> None:
    """One who shared its place with another has it to itself again."""
    x, y = agent.home_x, agent.home_y
    if agent.role == AT_THE_HEAD and not agent.rings_quarry():
        x, y = agent.cluster.x, agent.cluster.y
    if x == agent.x and y == agent.y:
        agent.unrest = 0  # only now, or two could take turns at one place for ever
    elif agent.terrain.is_clear(agent.x, agent.y, x, y):
        agent.home_x, agent.home_y = x, y


@cython.cfunc
def ease_towards(agent: Agent, x: float, y: float, seconds: float) -> None:
    most: float = agent.speed * seconds
    old_x, old_y = agent.x, agent.y
    stride: float = length_of(x - old_x, y - old_y) * seconds / _EASING
    x, y = towards(old_x, old_y, x, y, min(max(stride, most * _SLOWEST), most))
    nudge(agent, x, y)
    if agent.veer_x != 0 or agent.veer_y != 0:
        if not agent.terrain.is_clear(agent.x, agent.y, agent.home_x, agent.home_y):
            agent.x, agent.y = old_x, old_y
    elif most > 0 and length_of(agent.x - old_x, agent.y - old_y) < most * _SLOWEST / 10:
        agent.home_x, agent.home_y = agent.x, agent.y  # a new wall is in the way


@cython.cfunc
def shift_home(agent: Agent, seconds: float) -> None:
    """Its home yields while it is away, or an empty place would hold up its own crowd."""
    x, y = agent.x, agent.y
    old_x, old_y = agent.home_x, agent.home_y
    agent.x, agent.y = old_x, old_y
    yield_to_push(agent, seconds)
    agent.x, agent.y = x, y
    if not agent.terrain.is_clear(x, y, agent.home_x, agent.home_y):
        agent.home_x, agent.home_y = old_x, old_y


@cython.cfunc
def yield_to_push(agent: Agent, seconds: float) -> None:
    """It tires of this, so that even a crowd with too little room comes to rest."""
    if agent.is_tired():
        if agent.overlap < agent.borne - _RELIEF:
            agent.unrest, agent.borne = SECONDS_TO_TIRE / 2, agent.overlap
        return
    speed: float = agent.speed / agent.cost
    play: float = min(_PLAY * agent.spacing, speed * _SLOWEST / 2)
    if length_of(agent.push_x, agent.push_y) <= play:
        return
    tire(agent, seconds)
    vigour: float = min(2 - 2 * agent.unrest / SECONDS_TO_TIRE, 1.0)
    # Each relief must beat the last, or two who relieve each other would never rest.
    agent.borne = agent.overlap if vigour == 1 else min(agent.borne, agent.overlap)
    x, y = towards(0, 0, agent.push_x, agent.push_y, speed * max(vigour, 0.0))
    x, y = agent.x + x * seconds, agent.y + y * seconds
    role: Index = agent.role
    if agent.rings_quarry():
        shift_round_quarry(agent, x, y)
    else:
        nudge(agent, x, y)
    is_creeping: Flag = (
        length_of(agent.x - agent.home_x, agent.y - agent.home_y) < play * seconds / 2
    )
    # Chasers need the give and take, to open gaps in their ring.
    if agent.quarry is None and is_swinging_back(agent, play):
        agent.push_x = agent.push_y = 0  # or the push would build up, and end in a jerk
        is_creeping = True
    if is_creeping and agent.role == role:  # too slow to see, but it would start a walk animation
        agent.x, agent.y = agent.home_x, agent.home_y
        return
    agent.home_x, agent.home_y = agent.x, agent.y
    if agent.quarry is not None:  # or one who is pushed to the far side would face away
        agent.aim_x, agent.aim_y = agent.quarry.x, agent.quarry.y
        face_aim(agent)


@cython.cfunc
@cython.exceptval(check=False)
def is_swinging_back(agent: Agent, play: float) -> Flag:
    """It comes to a halt before it turns round, or a crowd that presses would rock it about."""
    drift: float = length_of(agent.drift_x, agent.drift_y)
    x: float = agent.x - agent.home_x
    y: float = agent.y - agent.home_y
    is_onwards: Flag = x * agent.drift_x + y * agent.drift_y >= _ONWARDS * drift * length_of(x, y)
    return drift > play * _HALTED and not is_onwards


@cython.cfunc
def tire(agent: Agent, seconds: float) -> None:
    """A large pile takes long to spread, both at its rim and in its middle."""
    if agent.unrest == 0:
        agent.mark_x, agent.mark_y, agent.gained = agent.x, agent.y, 0
    distance: float = length_of(agent.x - agent.mark_x, agent.y - agent.mark_y)
    if distance > agent.gained + agent.spacing / 2:
        agent.gained, agent.unrest = distance, 0
    agent.unrest += seconds / (1 + agent.overlap if agent.role == APART else 1)


@cython.cfunc
def shift_round_quarry(agent: Agent, x: float, y: float) -> None:
    """A chaser in range keeps its distance, unless its rank is too full to hold it."""
    quarry: Quarry = agent.quarry
    old_x, old_y = agent.x, agent.y
    gap: float = quarry.gap(old_x, old_y)
    places: float = max(6.283 * quarry.within / agent.spacing, 1.0)  # round the circle
    if agent.gathering.heads > places and quarry.gap(x, y) > 0:
        agent.role = IN_THE_CROWD
        agent.gathering.heads -= 1
        nudge(agent, x, y)
        return
    distance: float = length_of(x - quarry.x, y - quarry.y)
    if distance > 0:
        kept: float = max(quarry.within + min(max(quarry.gap(x, y), gap), -OVERSTEP), 0.0)
        x = quarry.x + (x - quarry.x) * kept / distance
        y = quarry.y + (y - quarry.y) * kept / distance
        nudge(agent, x, y)
    if not quarry.is_reached_from(agent.terrain, agent.x, agent.y):
        agent.x, agent.y = old_x, old_y
