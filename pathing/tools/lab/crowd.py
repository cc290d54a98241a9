"""Every NPC walking its route, tile by tile, while the map is painted under it."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, cycle

from pathing import Cell, Grid, Pathfinder, Status
from pathing.formats import Npc
from pathing.tools.lab.probe import budget_ms, size_of


class Stroller:
    """Is `share` of the way from `cell` to `heading`. Dear ground takes longer to cross."""

    def __init__(self, finder: Pathfinder, npc: Npc) -> None:
        circuit = [*npc.patrol, *(() if npc.loop else npc.patrol[-2:0:-1])]
        rounds = cycle(circuit) if len(set(circuit)) > 1 else circuit
        self.npc = npc
        self.size = size_of(npc.walker)
        self.cell = self.heading = npc.start
        self.share = 0.0
        self.arrived = False
        self._grid = finder.grid
        self._step_cost = 1.0
        self._stops = chain([npc.goal] if npc.goal else [], rounds)
        self.route = finder.request(npc.start, next(self._stops, npc.start), walker=npc.walker)

    def walk(self, effort: float) -> None:
        while effort > 0 and (self.heading != self.cell or self._set_off()):
            needed = (1 - self.share) * self._step_cost
            if effort < needed:
                self.share += effort / self._step_cost
                return
            effort -= needed
            if self._grid.is_open(self.heading, self.npc.walker):
                self.cell = self.heading
                self.route.move_to(self.cell)
            self.heading, self.share = self.cell, 0.0

    def aim_at_next_stop(self) -> None:
        stop = next(self._stops, None)
        self.arrived = stop is None
        self.route.retarget(stop or self.cell)

    def _set_off(self) -> bool:
        if self.cell == self.route.goal:
            self.aim_at_next_stop()
            return False
        step = self.route.next_cell
        if step is None:
            return False
        cost = self._grid.neighbours(self.cell, self.npc.walker)[step]
        # Neither a free portal nor a swamp of cost 1,000 is worth watching at its true pace.
        self.heading, self._step_cost = step, min(max(cost, 0.25), 6.0)
        return True

    @property
    def has_left(self) -> bool:
        """Has it got to the warp that leads on to its goal?"""
        return self.npc.goal_place is not None and self.cell == self.npc.goal

    @property
    def is_stuck(self) -> bool:
        return not self.arrived and self.route.path.status not in (Status.FOUND, Status.PENDING)

    @property
    def step(self) -> tuple[Cell, Cell, float]:
        """As drawn: a jump through a portal does not glide across the map."""
        (x, y), (to_x, to_y) = self.cell, self.heading
        return self.cell, self.heading, self.share * (max(abs(x - to_x), abs(y - to_y)) <= 1)


class Walk:
    def __init__(self, grid: Grid, npcs: Iterable[Npc]) -> None:
        self._finder = Pathfinder(grid, waypoints=0)
        self._pace = max(6.0, max(grid.width, grid.height) / 16)
        self.seconds = 0.0
        self.strollers = [Stroller(self._finder, npc) for npc in npcs]

    @property
    def is_moving(self) -> bool:
        return any(
            each.route.pending or not (each.arrived or each.is_stuck) for each in self.strollers
        )

    @property
    def stuck(self) -> list[Stroller]:
        return [each for each in self.strollers if each.is_stuck]

    def update(self, seconds: float) -> None:
        self.seconds += seconds
        if self._finder.update(0):
            self._finder.update(budget_ms(seconds))
        self._walk(self._pace * seconds)
        self.strollers = [each for each in self.strollers if not each.has_left]

    def _walk(self, effort: float) -> None:
        for stroller in self.strollers:
            if not stroller.arrived:
                stroller.walk(effort)
