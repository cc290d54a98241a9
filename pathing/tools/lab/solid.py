"""Every NPC walking its route with one to a tile, and a tally of where they have to wait."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from pathing import Agent, Cell, Crowd, Grid
from pathing.formats import Npc
from pathing.tools.lab.crowd import Stroller, Walk


class SolidWalk(Walk):
    """All step at once. `waits` counts the steps that NPCs have spent held up on each tile.

    `crowded_out` are those that found no room at their start. They stay there, in nobody's way.
    """

    def __init__(self, grid: Grid, npcs: Iterable[Npc]) -> None:
        super().__init__(grid, npcs)
        self.waits: Counter[Cell] = Counter()
        self.waiting: list[Stroller] = []
        self.crowded_out: list[Stroller] = []
        self._crowd = Crowd(self._finder)
        self._agents: dict[Stroller, Agent] = {}
        self._share = 1.0
        for stroller in self.strollers:
            try:
                self._agents[stroller] = self._crowd.add(stroller.cell, walker=stroller.npc.walker)
            except ValueError:
                self.crowded_out.append(stroller)

    @property
    def is_moving(self) -> bool:
        return any(each.route.pending or each.heading != each.cell for each in self.strollers)

    @property
    def stuck(self) -> list[Stroller]:
        """Also those that have found no way past the others."""
        jammed = {stroller for stroller, agent in self._agents.items() if agent.stuck}
        return [each for each in self.strollers if each.is_stuck or each in jammed]

    def _walk(self, effort: float) -> None:
        self._share += effort
        if self._share >= 1:
            self._share %= 1
            self._step()
        for stroller in self._agents:
            stroller.share = self._share

    def _step(self) -> None:
        for stroller, agent in list(self._agents.items()):
            if stroller.cell != agent.cell:
                stroller.cell = agent.cell
                stroller.route.move_to(agent.cell)
            if stroller.has_left:
                self._agents.pop(stroller).remove()
            elif not stroller.arrived:
                self._aim(stroller, agent)
        moved = set(self._crowd.step())
        self.waiting, stuck = [], set(self.stuck)
        for stroller, agent in self._agents.items():
            stroller.heading = agent.cell
            if agent not in moved and not (agent.arrived or stroller.arrived or stroller in stuck):
                self.waiting.append(stroller)
                self.waits[agent.cell] += 1

    def _aim(self, stroller: Stroller, agent: Agent) -> None:
        """Beside a goal that is taken is near enough, unless the goal is a warp."""
        if agent.arrived and agent.goal == stroller.route.goal and not stroller.npc.goal_place:
            stroller.aim_at_next_stop()
        if not stroller.arrived and stroller.route.goal in self._finder.grid:
            agent.goal = stroller.route.goal
