"""How agents with a spacing keep apart. Each pair of neighbours is one of three kinds.

- Those who go the same way, and those who stand, are in contact: they push each other like
  smooth discs, so a column keeps its width and pours through a door.
- Those whose ways cross only veer, and squeeze past where there is no room. So no oncoming crowd
  can shut a door.
- One who stands steps across a passer's line and back again, and is never pushed along.

A walker never backs away, so it cannot shake. One who is held up gives way less and less, so a
jam always has a winner.
"""

import cython

from ...base.native import Flag, Index, Void
from .agent import APART, AT_THE_HEAD, FORCED_LEG, NO_LEG, Agent
from .cluster import Cluster
from .contacts import Contacts
from .corridor import GOES_ON
from .joining import is_same_gathering, join_if_due
from .plane import clamp, length_of, towards
from .proximity import MOST_PAIRS_EACH, NOTICE, ProximityGrid
from .terrain import ROUNDING
from .walking import plan

_SAME_WAY = cython.declare(cython.double, 0.4)  # the least cosine between two courses
_REACTION = cython.declare(cython.double, 0.05)  # seconds over which a push changes
_PARTING = cython.declare(cython.double, 0.4)  # of their speeds, at which two who overlap part
_VEERING = cython.declare(cython.double, 1.5)  # of the closing speed, for each spacing lacking
_MOST_VEER = cython.declare(cython.double, 0.9)  # of a walker's speed

# In spacings.
_TOUCHING = cython.declare(cython.double, 1.1)
_CORE = cython.declare(cython.double, 0.7)  # walkers who are nearer than this part at once
_MOST_ASIDE = cython.declare(cython.double, 0.6)  # from a stander's home

# Seconds of being held up, after which a walker no longer gives way...
_SECONDS_OF_COURTESY = cython.declare(cython.double, 0.3)  # to those behind it
_SECONDS_OF_VEERING = cython.declare(cython.double, 0.5)  # to those who cross its way
_SECONDS_OF_QUEUEING = cython.declare(cython.double, 4.0)  # to anyone


@cython.final
@cython.cclass
class Avoidance:
    """Sets each agent's `push`: the velocity that its neighbours add to its own."""

    grid: ProximityGrid
    contacts: Contacts
    crowded: list  # type: ignore[type-arg]

    def __init__(self) -> None:
        self.grid = ProximityGrid()
        self.contacts = Contacts()
        self.crowded = []

    @cython.cfunc
    def step(self, agents: list, widest: float, seconds: float) -> None:  # type: ignore[type-arg]
        grid: ProximityGrid = self.grid
        self.survey(agents, widest, seconds)
        grid.find_pairs()
        self.contacts.clear(grid.capacity, MOST_PAIRS_EACH)
        pair: Index
        for pair in range(grid.pair_count):
            self.meet(agents[grid.pairs[2 * pair]], agents[grid.pairs[2 * pair + 1]], seconds)
        agent: Agent
        for agent in self.crowded:
            x, y = wanted_move(agent, seconds)
            self.contacts.place(agent.number, agent.home_x + x, agent.home_y + y)
        self.contacts.solve()
        share: float = min(seconds / _REACTION, 1.0)
        for agent in self.crowded if seconds > 0 else ():
            x, y = self.contacts.place_of(agent.number)
            ease_push(agent, (x - agent.home_x) / seconds, (y - agent.home_y) / seconds, share)
        self.crowded.clear()

    @cython.cfunc
    def survey(self, agents: list, widest: float, seconds: float) -> None:  # type: ignore[type-arg]
        clusters: list = []  # type: ignore[type-arg]
        cluster: Cluster
        agent: Agent
        self.grid.clear(len(agents), widest)
        for agent in agents:
            plan(agent)
            if not agent.is_crowded:
                agent.push_x = agent.push_y = 0
            agent.is_crowded = False
            agent.number = self.grid.count
            self.grid.add(agent.x, agent.y, agent.spacing)
            if agent.role != APART:
                cluster = agent.cluster
                if cluster.counted == 0:
                    clusters.append(cluster)
                cluster.count_in(agent.home_x, agent.home_y, agent.spacing)
                if not cluster.is_settled():
                    self.admit(agent)
        for cluster in clusters:
            cluster.review(seconds)

    @cython.cfunc
    @cython.inline
    def admit(self, agent: Agent) -> None:
        if agent.is_crowded:
            return
        agent.is_crowded, agent.is_crossed = True, False
        agent.veer_x = agent.veer_y = agent.overlap = 0
        agent.give = 1
        if agent.leg != NO_LEG:
            agent.home_x, agent.home_y = agent.x, agent.y
            agent.give = give_of(agent)
        self.crowded.append(agent)

    @cython.cfunc
    def meet(self, one: Agent, other: Agent, seconds: float) -> None:
        if hunts(one, other) or hunts(other, one):
            return  # `within` says how near they come
        spacing: float = (one.spacing + other.spacing) / 2
        distance: float = length_of(other.x - one.x, other.y - one.y)
        has_room_for_a_wall: Flag = min(spacing, distance) > one.terrain.tile
        if has_room_for_a_wall and one.terrain.line_cost(one.x, one.y, other.x, other.y) < 0:
            return
        self.admit(one)
        self.admit(other)
        distance = length_of(other.home_x - one.home_x, other.home_y - one.home_y)
        # Asking for more room than a step can make would only set them shaking.
        within_reach: float = distance + (one.speed + other.speed) * seconds * _PARTING
        if is_under_way(other) and not is_under_way(one):
            one, other = other, one
        if not is_under_way(one):
            apart: float = (
                min(spacing, within_reach) if one.role == other.role == APART else spacing
            )
            self.meet_standing(one, other, apart, max(1 - distance / spacing, 0.0))
        elif is_under_way(other):
            veer(one, other, spacing)
            alike: float = one.course_x * other.course_x + one.course_y * other.course_y
            if alike > _SAME_WAY or one.gathering is other.gathering:
                self.meet_walking(
                    one, other, clamp(within_reach, _CORE * spacing, spacing), distance / spacing
                )
            else:
                one.is_crossed = other.is_crossed = True
        elif other.role != APART and is_same_gathering(one, other):
            if distance < _TOUCHING * spacing:
                one.touched = other
                other.unrest = 0
            give: float = rank_of(other) == 0
            self.contacts.add(one.number, other.number, spacing, one.give, give)
        else:
            veer(one, other, spacing)
            step_aside(other, one, spacing)

    @cython.cfunc
    def meet_walking(self, one: Agent, other: Agent, apart: float, spacings: float) -> None:
        """Once held up, the one in front goes first, or they would form an arch at a door."""
        lead: float = (one.x - other.x) * (one.course_x + other.course_x)
        lead += (one.y - other.y) * (one.course_y + other.course_y)
        if lead < 0:
            one, other = other, one
        courtesy: float = max(2 - 2 * one.delay / _SECONDS_OF_COURTESY, 4 * (_CORE - spacings))
        give: float = one.give * clamp(courtesy, 0, 1)
        self.contacts.add(one.number, other.number, apart, give, other.give)

    @cython.cfunc
    def meet_standing(self, one: Agent, other: Agent, apart: float, overlap: float) -> None:
        one.overlap += overlap
        other.overlap += overlap
        give: float = rank_of(one) <= rank_of(other) and not one.is_tired()
        other_give: float = rank_of(other) <= rank_of(one) and not other.is_tired()
        if give + other_give > 0:
            self.contacts.add(one.number, other.number, apart, give, other_give)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_under_way(agent: Agent) -> Flag:
    return agent.leg != NO_LEG and agent.speed > 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def hunts(agent: Agent, other: Agent) -> Flag:
    return agent.quarry is not None and agent.quarry.sprite is other.sprite


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def rank_of(stander: Agent) -> Index:
    """Of two who stand too near, the lower moves: a crowd makes room for one who has a place."""
    if stander.speed == 0:
        return 3
    if stander.role == APART:
        return 0 if stander.is_walking else 1
    return 2 if stander.role == AT_THE_HEAD and not stander.rings_quarry() else 0


@cython.cfunc
@cython.exceptval(check=False)
def give_of(walker: Agent) -> float:
    """How far it lets others deflect it: not once it has waited long, nor on its last step."""
    if walker.leg == FORCED_LEG:
        return 0
    give: float = clamp(2 - 2 * walker.delay / _SECONDS_OF_QUEUEING, 0, 1)
    if walker.aim == walker.corridor.last and walker.corridor.ending != GOES_ON:
        left: float = length_of(walker.aim_x - walker.x, walker.aim_y - walker.y)
        give *= clamp(2 * left / walker.spacing - 0.5, 0, 1)
    return give


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def free_velocity(agent: Agent) -> tuple[cython.double, cython.double]:
    speed: float = agent.speed / agent.cost if agent.leg != NO_LEG else 0
    return agent.heading_x * speed, agent.heading_y * speed


@cython.cfunc
@cython.exceptval(check=False)
def veer(walker: Agent, other: Agent, spacing: float) -> Void:
    """Widen the distance at which two would pass, without slowing their passing."""
    x, y = free_velocity(walker)
    other_x, other_y = free_velocity(other)
    closing_x: float = x - other_x
    closing_y: float = y - other_y
    closing: float = length_of(closing_x, closing_y) * spacing + ROUNDING
    x, y = other.x - walker.x, other.y - walker.y
    ahead: float = (x * closing_x + y * closing_y) / closing
    right: float = (x * closing_y - y * closing_x) / closing
    urgency: float = clamp((1 - abs(right)) * _VEERING, 0, 0.5) * clamp(1 + 2 * ahead, 0, 1)
    urgency *= clamp((NOTICE - length_of(ahead, right)) * 5, 0, 1)
    if right > 0.02:  # two who meet head on both keep right
        urgency = -urgency
    walker.veer_x += closing_y * urgency
    walker.veer_y -= closing_x * urgency
    if is_under_way(other):
        other.veer_x -= closing_y * urgency
        other.veer_y += closing_x * urgency


@cython.cfunc
@cython.exceptval(check=False)
def step_aside(stander: Agent, walker: Agent, spacing: float) -> Void:
    """Only ever across the walker's line, so that nobody is pushed along."""
    x: float = stander.home_x - walker.x
    y: float = stander.home_y - walker.y
    ahead: float = (x * walker.heading_x + y * walker.heading_y) / spacing
    right: float = x * walker.heading_y - y * walker.heading_x
    now_right: float = right + (stander.x - stander.home_x) * walker.heading_y
    now_right -= (stander.y - stander.home_y) * walker.heading_x
    side: float = 1 if now_right > 0.02 * spacing else -1
    needed: float = max(spacing - right * side, 0.0) * clamp(NOTICE - 0.2 - abs(ahead), 0, 0.6)
    x = stander.veer_x + walker.heading_y * side * needed
    y = stander.veer_y - walker.heading_x * side * needed
    stander.veer_x, stander.veer_y = towards(0, 0, x, y, _MOST_ASIDE * stander.spacing)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def ease_push(agent: Agent, x: float, y: float, share: float) -> Void:
    """Change the push by a share of what would give the agent that velocity."""
    free_x, free_y = free_velocity(agent)
    held: float = min(agent.delay / _SECONDS_OF_COURTESY, 1.0)  # then a turn must not jerk it
    agent.push_x += (agent.free_x - free_x) * held
    agent.push_y += (agent.free_y - free_y) * held
    if agent.leg == NO_LEG:  # its push ends as soon as it is not needed, or it would swing
        size: float = agent.push_x * agent.push_x + agent.push_y * agent.push_y
        needed: float = clamp((x * agent.push_x + y * agent.push_y) / (size + ROUNDING), 0, 1)
        agent.push_x *= needed
        agent.push_y *= needed
    agent.push_x += (x - free_x - agent.push_x) * share
    agent.push_y += (y - free_y - agent.push_y) * share
    # More than it can act on would linger, and carry it too far.
    agent.push_x, agent.push_y = towards(0, 0, agent.push_x, agent.push_y, 2 * agent.speed)
    agent.free_x, agent.free_y = free_x, free_y


@cython.cfunc
def wanted_move(agent: Agent, seconds: float) -> tuple[cython.double, cython.double]:
    if agent.touched is not None:
        member: Agent = agent.touched
        agent.touched = None  # type: ignore[assignment]
        join_if_due(agent, member)
    most: float = agent.speed * seconds / agent.cost
    if agent.leg != NO_LEG:
        heed: float = agent.give * clamp(1 - agent.delay / _SECONDS_OF_VEERING, 0, 1)
        x, y = towards(0, 0, agent.veer_x * seconds, agent.veer_y * seconds, _MOST_VEER * most)
        x, y = agent.heading_x * most + x * heed, agent.heading_y * most + y * heed
        return towards(0, 0, x, y, most)
    cluster: Cluster = agent.cluster
    if agent.role == APART or cluster.is_settled():
        return 0, 0
    agent.unrest = 0
    if agent.role == AT_THE_HEAD or not agent.sees_centre(cluster):
        return 0, 0
    x, y = cluster.pull_at(agent.home_x, agent.home_y, agent.spacing)
    return x * most, y * most
