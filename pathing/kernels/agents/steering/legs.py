"""Choosing the straight stretch that an agent walks next."""

import cython

from ...base.native import Flag, Index
from .agent import (
    APART,
    CLEAR_LEG,
    FORCED_LEG,
    NO_LEG,
    SLIDING_LEG,
    STUCK,
    Agent,
)
from .corridor import AT_DEAD_END, AT_GOAL, GOES_ON, NO_INDEX, Corridor
from .plane import length_of
from .terrain import ROUNDING, Terrain

# What came of choosing.
HAS_LEG = cython.declare(Index, 0)
HAS_JUMPED = cython.declare(Index, 1)
HAS_FINISHED = cython.declare(Index, 2)
MUST_WAIT = cython.declare(Index, 3)
IS_LOST = cython.declare(Index, 4)

CELLS_AT_A_TIME = cython.declare(Index, 32)
_CELLS_TO_COMPARE = cython.declare(Index, 3)


@cython.cfunc
def choose_leg(agent: Agent) -> Index:
    corridor: Corridor = agent.corridor
    x, y = agent.terrain.cell_at(agent.x, agent.y)
    if not agent.terrain.is_open(x, y) and step_off_wall(agent):
        return HAS_LEG if agent.leg != NO_LEG else HAS_JUMPED
    runs_out: Flag = corridor.ending == GOES_ON and corridor.cursor + 1 >= corridor.last
    if agent.is_stale or runs_out or not corridor.is_final:
        renew_corridor(agent, CELLS_AT_A_TIME)
    was_stuck: Flag = agent.state == STUCK and agent.role != APART
    if was_stuck and corridor.ending == AT_DEAD_END and corridor.cells[-1] == agent.dead_end:
        return HAS_FINISHED
    outcome: Index = follow_corridor(agent, x, y)
    if outcome == IS_LOST:
        agent.forget_way()
        agent.guide.head_for((x, y))
        renew_corridor(agent, CELLS_AT_A_TIME)
        outcome = follow_corridor(agent, x, y)
    return MUST_WAIT if outcome == IS_LOST else outcome


@cython.cfunc
def renew_corridor(agent: Agent, count: Index) -> Flag:
    """Ask the guide for the way ahead. False if the agent keeps to the one that it has."""
    corridor: Corridor = agent.corridor
    agent.is_stale = False
    cells, ending, is_final = agent.guide.way(count)
    if not cells or is_dithering(agent, cells):
        corridor.ending = GOES_ON
        corridor.is_final = False
        return False
    corridor.replace(cells, ending, is_final)
    agent.aim = 0
    if is_final:
        corridor.goal_x, corridor.goal_y = agent.wanted_point()
        corridor.predates_edit = False
    return True


@cython.cfunc
def is_dithering(agent: Agent, cells: tuple) -> Flag:  # type: ignore[type-arg]
    """Would the new way turn it back, for a goal that has only shifted?

    Keeping to the old way then costs at most twice that shift, unless the map has changed.
    """
    corridor: Corridor = agent.corridor
    if corridor.predates_edit:
        return False
    terrain: Terrain = agent.terrain
    goal_x, goal_y = agent.wanted_point()
    shift: float = length_of(goal_x - corridor.goal_x, goal_y - corridor.goal_y)
    if not 0 < 2 * shift < (corridor.last - corridor.cursor - 1) * terrain.tile:
        return False
    cell_x, cell_y = cells[min(len(cells) - 1, _CELLS_TO_COMPARE)]
    new_x, new_y = terrain.centre(cell_x, cell_y)
    old_x, old_y = corridor.centre(terrain, corridor.cursor + _CELLS_TO_COMPARE)
    if (new_x - agent.x) * (old_x - agent.x) + (new_y - agent.y) * (old_y - agent.y) >= 0:
        return False
    return (
        corridor.cost_between(terrain, corridor.cursor, corridor.last) >= 0
        and terrain.line_cost(corridor.goal_x, corridor.goal_y, goal_x, goal_y) >= 0
    )


@cython.cfunc
def follow_corridor(agent: Agent, x: Index, y: Index) -> Index:
    corridor: Corridor = agent.corridor
    terrain: Terrain = agent.terrain
    if corridor.last < 0:
        return IS_LOST
    index: Index = corridor.index_of(x, y)
    if index == corridor.last:
        move_cursor(agent, index)
        return finish_in_cell(agent)
    if index != NO_INDEX:
        to_x, to_y = corridor.cell(index + 1)
        if not terrain.is_roomy(x, y, to_x, to_y):
            move_cursor(agent, index)
            return take_narrow_step(agent, x, y, to_x, to_y)
        index += 1
    else:
        index = corridor.index_beside(terrain, x, y)
    if index == NO_INDEX:
        index = corridor.cursor
        if not agent.is_crowded and not agent.smooth:
            return IS_LOST
        if not corridor.is_short_cut(terrain, agent.x, agent.y, index, index):
            return IS_LOST
    move_cursor(agent, index)
    if agent.smooth or agent.is_crowded:
        aim_down_a_line(agent)
    else:
        aim_at(agent, index)
    return HAS_LEG


@cython.cfunc
def finish_in_cell(agent: Agent) -> Index:
    corridor: Corridor = agent.corridor
    if corridor.ending == GOES_ON:
        return MUST_WAIT
    if corridor.ending == AT_GOAL:
        x, y = agent.destination()
        if x != agent.x or y != agent.y:
            aim_at(agent, corridor.last)
            return HAS_LEG
    return HAS_FINISHED


@cython.cfunc
def take_narrow_step(agent: Agent, x: Index, y: Index, to_x: Index, to_y: Index) -> Index:
    """Cut a corner, where only the exact diagonal will do, or take a link."""
    terrain: Terrain = agent.terrain
    if terrain.can_step(x, y, to_x, to_y):
        centre_x, centre_y = terrain.centre(x, y)
        if centre_x == agent.x and centre_y == agent.y:
            move_cursor(agent, agent.corridor.cursor + 1)
            centre_x, centre_y = terrain.centre(to_x, to_y)
        begin_leg(agent, FORCED_LEG, centre_x, centre_y)
        return HAS_LEG
    if not agent.owner._can_link((x, y), (to_x, to_y)):
        return IS_LOST
    move_cursor(agent, agent.corridor.cursor + 1)
    jump_to(agent, to_x, to_y)
    return HAS_JUMPED


@cython.cfunc
def aim_down_a_line(agent: Agent) -> None:
    corridor: Corridor = agent.corridor
    index: Index = corridor.farthest_short_cut(agent.terrain, agent.x, agent.y, corridor.cursor)
    while index == corridor.last and corridor.ending == GOES_ON and corridor.is_final:
        ahead: Index = corridor.last - corridor.cursor
        if not renew_corridor(agent, max(4 * ahead, CELLS_AT_A_TIME)):
            break
        index = corridor.farthest_short_cut(agent.terrain, agent.x, agent.y, 0)
        if corridor.last <= ahead:
            break
    aim_at(agent, index)


@cython.cfunc
def aim_at(agent: Agent, index: Index) -> None:
    corridor: Corridor = agent.corridor
    terrain: Terrain = agent.terrain
    is_line: Flag = index > corridor.cursor
    x, y = corridor.centre(terrain, index)
    here_x, here_y = terrain.cell_at(agent.x, agent.y)
    centre_x, centre_y = terrain.centre(here_x, here_y)
    is_clear: Flag = is_line or (centre_x == agent.x and centre_y == agent.y)
    cell_x, cell_y = corridor.cell(index)
    is_near: Flag = abs(cell_x - here_x) <= 1 and abs(cell_y - here_y) <= 1
    if index == corridor.last and corridor.ending == AT_GOAL:
        end_x, end_y = agent.destination()
        if terrain.is_clear(agent.x, agent.y, end_x, end_y):
            x, y, is_clear = end_x, end_y, True
        elif is_near and not is_line:
            x, y, is_clear = end_x, end_y, False
    begin_leg(agent, CLEAR_LEG if is_clear else SLIDING_LEG, x, y)
    agent.aim = index
    if is_line or not is_near:
        agent.stretch = length_of(x - agent.x, y - agent.y) / (index - corridor.cursor + 1)
    price_leg(agent)
    if agent.spacing > 0 and index < min(corridor.cursor + _CELLS_TO_COMPARE, corridor.last):
        x, y = corridor.centre(terrain, corridor.cursor + _CELLS_TO_COMPARE)
        length: float = length_of(x - agent.x, y - agent.y) + ROUNDING
        agent.course_x, agent.course_y = (x - agent.x) / length, (y - agent.y) / length


@cython.cfunc
def begin_leg(agent: Agent, kind: Index, x: float, y: float) -> None:
    agent.leg = kind
    agent.aim = agent.corridor.cursor
    agent.aim_x, agent.aim_y = x, y
    agent.stretch = 0
    agent.from_x, agent.from_y = agent.terrain.cell_at(agent.x, agent.y)
    agent.is_put_there = agent.is_scraping = False
    face_aim(agent)
    agent.course_x, agent.course_y = agent.heading_x, agent.heading_y
    price_leg(agent)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def face_aim(agent: Agent) -> float:
    """Set the heading, and return what is left of the leg."""
    length: float = length_of(agent.aim_x - agent.x, agent.aim_y - agent.y)
    if length > 1000 * ROUNDING:
        agent.heading_x = (agent.aim_x - agent.x) / length
        agent.heading_y = (agent.aim_y - agent.y) / length
    return length


@cython.cfunc
def price_leg(agent: Agent) -> None:
    """Note the cost of the tile that the present stretch of the leg ends in."""
    agent.cost = 1
    if agent.slow_on_cost:
        beyond: float = (agent.aim - agent.corridor.cursor) * agent.stretch
        x, y = agent.terrain.cell_at(
            agent.aim_x - agent.heading_x * beyond, agent.aim_y - agent.heading_y * beyond
        )
        if agent.terrain.is_open(x, y):
            agent.cost = agent.terrain.cost(x, y)


@cython.cfunc
@cython.inline
def move_cursor(agent: Agent, index: Index) -> None:
    if index != agent.corridor.cursor:
        agent.corridor.cursor = index
        agent.guide.head_for(agent.corridor.cells[index])


@cython.cfunc
def jump_to(agent: Agent, x: Index, y: Index) -> None:
    to_x, to_y = agent.terrain.centre(x, y)
    agent.start_x += to_x - agent.x  # a jump is no part of its velocity
    agent.start_y += to_y - agent.y
    agent.x = agent.home_x = to_x
    agent.y = agent.home_y = to_y
    agent.leg = NO_LEG
    agent.owner._appear_at((to_x, to_y))
    agent.shown = agent.sprite.position


@cython.cfunc
def step_off_wall(agent: Agent) -> Flag:
    """Make for open ground from a cell that is not. False if there is none to make for."""
    x, y = agent.terrain.cell_at(agent.x, agent.y)
    refuge = agent.owner._refuge((agent.x, agent.y), (agent.from_x, agent.from_y))
    if refuge is None:
        return False
    to_x: Index
    to_y: Index
    to_x, to_y = refuge
    agent.forget_way()
    if agent.guide is not None:
        agent.guide.head_for(refuge)
    if max(abs(to_x - x), abs(to_y - y)) > agent.terrain.size:
        jump_to(agent, to_x, to_y)  # buried, so that any walk would lead through more walls
    else:
        centre_x, centre_y = agent.terrain.centre(to_x, to_y)
        begin_leg(agent, FORCED_LEG, centre_x, centre_y)
    return True


@cython.cfunc
def check_leg(agent: Agent) -> None:
    """Drop the leg if it cannot be walked from where the agent is, on the map as it is."""
    terrain: Terrain = agent.terrain
    x, y = terrain.cell_at(agent.x, agent.y)
    to_x, to_y = terrain.cell_at(agent.aim_x, agent.aim_y)
    fit_x, fit_y = terrain.fit(agent.aim_x, agent.aim_y, to_x, to_y)
    if fit_x != agent.aim_x or fit_y != agent.aim_y or not terrain.is_open(x, y):
        agent.leg = NO_LEG
    elif terrain.is_clear(agent.x, agent.y, agent.aim_x, agent.aim_y):
        agent.leg = CLEAR_LEG
    elif not agent.is_on_a_line() and is_beside(terrain, x, y, to_x, to_y):
        agent.leg = SLIDING_LEG
    else:
        agent.leg = NO_LEG


@cython.cfunc
def take_new_way(agent: Agent) -> None:
    """In the middle of a leg: carry on with it, or turn at once if the new way leads elsewhere."""
    corridor: Corridor = agent.corridor
    terrain: Terrain = agent.terrain
    was_line: Flag = agent.is_on_a_line()
    if not renew_corridor(agent, CELLS_AT_A_TIME):
        return
    centre_x, centre_y = corridor.centre(terrain, 0)
    is_last: Flag = corridor.last == 0 and corridor.ending == AT_GOAL
    is_on_course: Flag = centre_x == agent.aim_x and centre_y == agent.aim_y
    if was_line or agent.smooth or not is_on_course or is_last:
        agent.leg = NO_LEG
    elif corridor.last > 0:
        next_x, next_y = corridor.cell(1)
        x, y = terrain.cell_at(agent.x, agent.y)
        if is_beside(terrain, agent.from_x, agent.from_y, next_x, next_y) and is_beside(
            terrain, x, y, next_x, next_y
        ):
            agent.leg = NO_LEG


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def is_beside(terrain: Terrain, x: Index, y: Index, to_x: Index, to_y: Index) -> Flag:
    return (x == to_x and y == to_y) or terrain.is_roomy(x, y, to_x, to_y)


@cython.cfunc
def notice_edit(agent: Agent) -> None:
    """Get the body clear of any new wall, and drop a leg that one has cut."""
    terrain: Terrain = agent.terrain
    agent.corridor.predates_edit = True
    if agent.leg == FORCED_LEG:
        x, y = terrain.cell_at(agent.aim_x, agent.aim_y)
        if terrain.is_open(x, y):
            return
        agent.leg = NO_LEG
    x, y = terrain.cell_at(agent.x, agent.y)
    if not terrain.is_open(x, y):
        agent.leg = NO_LEG
        step_off_wall(agent)
        return
    fit_x, fit_y = terrain.fit(agent.x, agent.y, x, y)
    if (fit_x != agent.x or fit_y != agent.y) and not agent.is_put_there:
        begin_leg(agent, FORCED_LEG, fit_x, fit_y)
    elif agent.leg != NO_LEG:
        check_leg(agent)
