"""Hundreds of bugs that all run down one flow field towards the player."""

import math
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from pathing import Cell, Field

from .arena import Arena
from .breach import first_obstacle
from .events import Happening
from .kinds import SWARM
from .posts import Barracks
from .tank import Tank
from .units import FRAME, TILE, Point

_NEAR_TILES = 36  # the player may be at one edge of the view
_BODY_TILES = 0.3
_SPREAD_TILES = 0.36
_REFRESH_SECONDS = 0.3
_GNAW_SECONDS = 0.9
_IDLE_SECONDS = 0.15


@dataclass(slots=True, eq=False)
class Bug:
    """Runs in a straight line, by (dx, dy) a frame, to its own spot in the tile `cell`.

    One that is too far off to be seen jumps there and waits, which is much less work.
    """

    home: Barracks
    cell: Cell
    x: float
    y: float
    offset: Point
    pace: float
    dx: float = 0.0
    dy: float = 0.0
    due: int = 0  # the frame in which it takes its next step
    is_near: bool = False


class _Stride(NamedTuple):
    """Where a bug runs from some tile, or the block that it stays there to gnaw."""

    cell: Cell
    centre: Point
    cost: float
    hops: bool
    obstacle: Cell | None


class Swarm:
    """`near` holds the bugs that are close enough to the player to fight."""

    def __init__(self, arena: Arena) -> None:
        self.bugs: list[Bug] = []
        self.near: list[Bug] = []
        self._arena = arena
        self._dice = Random(0)
        self._player_at = arena.rumour
        self._costs = np.full((arena.grid.height, arena.grid.width), np.inf)
        self._growing: Field | None = None
        self._grown_for: tuple[Cell, int] | None = None
        self._refresh_at = 0.0
        self._gnawed: set[Cell] = set()
        self._strides: dict[Cell, _Stride] = {}  # bugs run in file, so most are used many times
        self._strides_version = arena.grid.version

    def hatch(self, home: Barracks) -> None:
        spread, cell = _SPREAD_TILES * TILE, home.post.cell
        offset = self._dice.uniform(-spread, spread), self._dice.uniform(-spread, spread)
        pace = SWARM.speed * TILE * FRAME * self._dice.uniform(0.8, 1.15)
        self.bugs.append(Bug(home, cell, *self._arena.navigator.point_at(cell), offset, pace))

    def update(self, player: Tank) -> None:
        arena = self._arena
        if self.bugs:
            self._refresh_field(player.cell)
        if self._strides_version != arena.grid.version:
            self._strides, self._strides_version = {}, arena.grid.version
        frame, self._player_at = arena.frame, player.point
        for bug in [bug for bug in self.bugs if bug.due <= frame]:
            self._choose_step(bug, frame)
        self.near = [bug for bug in self.bugs if bug.is_near]
        for bug in self.near:
            bug.x += bug.dx
            bug.y += bug.dy
        if self.squash(player.point, player.radius + _BODY_TILES):
            player.hurt(SWARM.damage)
        if arena.frame % round(_GNAW_SECONDS / FRAME) == 0:
            for cell in sorted(self._gnawed):
                arena.strike(cell, 1, by_enemy=True)
            self._gnawed.clear()

    def next_cell(self, cell: Cell) -> Cell | None:
        """The way downhill. It may lead into a block, if gnawing through beats going round."""
        cost_at = self._costs.item
        best, least = None, math.inf
        if cost_at(cell[1], cell[0]):
            for (x, y), step in self._arena.grid.neighbours(cell, SWARM.breaker).items():
                if (cost := step + cost_at(y, x)) < least:
                    best, least = (x, y), cost
        return best

    def squash(self, point: Point, tiles: float) -> int:
        """Kill the bugs round a point, and count them."""
        (x, y), radius = point, tiles * TILE
        victims = [bug for bug in self.near if math.hypot(bug.x - x, bug.y - y) < radius]
        self._kill(victims)
        return len(victims)

    def crush(self, cell: Cell) -> None:
        """A wall has landed: kill the bugs under it, and stop those about to run into it."""
        navigator = self._arena.navigator
        x, y = navigator.point_at(cell)
        close = [b for b in self.bugs if abs(b.x - x) < 2 * TILE and abs(b.y - y) < 2 * TILE]
        for bug in close:
            bug.cell, bug.due = navigator.cell_at((bug.x, bug.y)), 0
        self._kill([bug for bug in close if bug.cell == cell])

    def _kill(self, victims: list[Bug]) -> None:
        for bug in victims:
            self.bugs.remove(bug)
            if bug in self.near:
                self.near.remove(bug)
            bug.home.note_loss()
            self._arena.report(Happening.BUG_SQUASHED, (bug.x, bug.y))

    def _refresh_field(self, goal: Cell) -> None:
        """Let the finder grow the next field within its budget, and use the last one meanwhile.

        Only its costs are kept: a live field, asked just after an edit, would mend itself on
        the spot, outside the budget.
        """
        arena = self._arena
        if self._growing is None:
            state = goal, arena.grid.version
            if arena.time >= self._refresh_at and state != self._grown_for:
                self._grown_for = state
                self._growing = arena.finder.field([goal], walker=SWARM.breaker)
        elif not self._growing.pending:
            self._costs, self._strides = self._growing.costs, {}
            self._growing, self._refresh_at = None, arena.time + _REFRESH_SECONDS

    def _choose_step(self, bug: Bug, frame: int) -> None:
        if bug.cell not in self._strides:
            self._strides[bug.cell] = self._stride_from(bug.cell)
        cell, (x, y), cost, hops, obstacle = self._strides[bug.cell]
        if obstacle:
            self._gnawed.add(obstacle)
        if cell == bug.cell:  # mill about
            bug.offset = -bug.offset[1], bug.offset[0]
        elif hops:
            bug.x, bug.y = x, y
        dx, dy = x + bug.offset[0] - bug.x, y + bug.offset[1] - bug.y
        frames = round(max(math.hypot(dx, dy) * cost / bug.pace, _IDLE_SECONDS / FRAME))
        bug.cell, bug.due = cell, frame + frames
        bug.is_near = math.dist((x, y), self._player_at) < _NEAR_TILES * TILE
        if bug.is_near:
            bug.dx, bug.dy = dx / frames, dy / frames
        else:
            bug.x, bug.y = bug.x + dx, bug.y + dy

    def _stride_from(self, cell: Cell) -> _Stride:
        arena, step = self._arena, self.next_cell(cell) or cell
        if obstacle := first_obstacle(arena.terrain, (cell, step)):
            step = cell
        hops = math.dist(cell, step) >= 2  # a portal
        if not hops:  # some move rules cut corners, where a bug would clip the wall
            sides = [s for s in ((step[0], cell[1]), (cell[0], step[1])) if arena.grid.is_open(s)]
            step, hops = sides[0] if len(sides) == 1 else step, not sides
        centre, block = arena.navigator.point_at(step), obstacle.block if obstacle else None
        return _Stride(step, centre, arena.grid.cost(step), hops, block)
