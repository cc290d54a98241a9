"""The turns of the way that a follower has still to go, for drawing."""

from __future__ import annotations

from collections.abc import Sequence

from pathing import Cell
from pathing.arcade._movement.router import Router
from pathing.arcade._projection import Point


def turns_ahead(router: Router, smooth: bool) -> list[Point]:
    agent, route, ground = router.agent, router.route, router.ground
    cells = agent.cells_ahead()
    if route is not None and not agent.terrain.is_unbounded:
        cells = route.path.cells or cells
    points: list[Point] = []
    if leg := agent.leg_end():
        point, cell = leg
        points.append(point)
        if cell in cells:
            cells = cells[cells.index(cell) :]
    if len(cells) < 2:
        return points
    if smooth and not agent.terrain.is_unbounded:
        turns = ground.finder.smooth(cells, walker=ground.walker)[1:]
    elif route is not None and cells is route.path.cells:
        turns = route.path.corners[1:]
    else:
        turns = _corners(cells)
    points += (agent.terrain.centre(*turn) for turn in turns)
    if route is not None and turns[-1] == router.goal:
        points[-1] = agent.terrain.fit(*agent.wanted_point(), *turns[-1])
    return points


def _corners(cells: Sequence[Cell]) -> tuple[Cell, ...]:
    """All but the first, and those that it goes straight through."""
    triples = zip(cells, cells[1:], cells[2:], strict=False)
    turns = (b for a, b, c in triples if a[0] + c[0] != 2 * b[0] or a[1] + c[1] != 2 * b[1])
    return (*turns, cells[-1])
