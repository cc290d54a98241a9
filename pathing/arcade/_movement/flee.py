"""Keeping away from a sprite."""

from __future__ import annotations

import math

from pathing import Cell
from pathing.arcade._following.orders import Flee
from pathing.arcade._movement.ground import Ground
from pathing.arcade._movement.guides import ARRIVED, MOVING, STUCK, Guide
from pathing.arcade._movement.router import AT_DEAD_END, AT_GOAL, Way
from pathing.kernels.agents.steering import Agent, Gathering, escape_way


class FleeGuide(Guide):
    """Plans again when the map changes, and each time that the threat has moved half a tile."""

    def __init__(self, agent: Agent, ground: Ground, order: Flee) -> None:
        self._agent = agent
        self._ground = ground
        self._order = order
        self._cell = agent.next_cell()
        self._planned_for = order.sprite.position
        self._version = ground.grid.version
        self._is_cornered = False
        agent.take(self, Gathering(), None)

    def look(self) -> None:
        agent, version = self._agent, self._ground.grid.version
        shift = math.dist(self._order.sprite.position, self._planned_for)
        has_changed = shift > agent.terrain.tile / 2 or version != self._version
        if agent.is_walking:
            agent.is_stale |= has_changed
        elif self._is_cornered:
            agent.is_stale |= has_changed or (shift > 0 and self._is_safe())
        elif shift > 0:  # being jostled by its own herd is no reason to run
            agent.is_stale |= not self._is_safe()

    def way(self, count: int) -> Way:
        agent, order = self._agent, self._order
        self._planned_for, self._version = order.sprite.position, self._ground.grid.version
        if self._is_safe():
            agent.end_on(agent.x, agent.y)
            self._cell = agent.terrain.cell_at(agent.x, agent.y)
            return (self._cell,), AT_GOAL, True
        agent.drop_end_point()
        distance = order.distance + agent.spacing  # which leaves room for those behind
        cells, is_safe = escape_way(
            agent.terrain, self._cell, self._planned_for, distance, self._ground.links
        )
        return cells, AT_GOAL if is_safe else AT_DEAD_END, True

    def finish(self, at_goal: bool) -> int:
        self._is_cornered = False
        if self._is_safe():
            return ARRIVED
        cells, ending, _ = self.way(0)
        if len(cells) > 1 or ending == AT_GOAL:
            return MOVING
        self._is_cornered = True
        return STUCK

    def _is_safe(self) -> bool:
        here = self._agent.x, self._agent.y
        return math.dist(here, self._order.sprite.position) >= self._order.distance

    def head_for(self, cell: Cell) -> None:
        self._cell = cell
