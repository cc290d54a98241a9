"""Where to stand, for a point in the air or for another body that may be in mid-jump."""

import math
from typing import NamedTuple

from ..kernels.agents.platforms import Stand
from .graph import PlatformGraph
from .scenery import Point


class Goal(NamedTuple):
    """A place on a stand. Unless it `is_exact`, it is only the nearest to what was asked for."""

    stand: Stand
    x: float
    y: float
    is_exact: bool


def goal_at(graph: PlatformGraph, point: Point) -> Goal | None:
    """The ground under a point, or that very place on a ladder. None if there is no ground."""
    if stand := graph.ground_under(point):
        return _on(graph, stand, point, is_exact=True)
    stand = graph.stands.nearest(*point)
    if stand is None:
        return None
    goal = _on(graph, stand, point, is_exact=False)
    width, height = graph.physique.size
    return goal._replace(
        is_exact=abs(goal.x - point[0]) <= width / 2 and abs(goal.y - point[1]) <= height / 2
    )


def goal_for_body(graph: PlatformGraph, feet: Point, width: float, change: Point) -> Goal | None:
    """Where another body is, or will land if it keeps its `change` in pixels a frame."""
    point = x, y = feet[0], feet[1] - graph.physique.feet
    space = graph.space
    if change[1] == 0 and not space.ladders.covers(x, y):
        # It may be of another size, and so be standing where this body could not.
        stand = graph.stands.nearest(x, y)
        if stand is not None:
            goal = _on(graph, stand, point, is_exact=True)
            if math.dist((goal.x, goal.y), point) <= max(width, graph.physique.size[0]) / 2:
                return goal
    is_in_air = not (space.walls.covers(x, y) or space.ladders.covers(x, y))
    if is_in_air and (flight := graph.simulator.coast(x, y, *change)):
        return _on(graph, flight.stand, flight.frames[-1][:2], is_exact=True)
    return goal_at(graph, point)


def _on(graph: PlatformGraph, stand: Stand, point: Point, is_exact: bool) -> Goal:
    x = min(max(point[0], stand.low), stand.high)
    is_hanging = stand.is_rung and graph.stands.at(x, point[1]) is stand
    return Goal(stand, x, point[1] if is_hanging else stand.height(x), is_exact)
