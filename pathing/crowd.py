"""Solid agents, one to a tile, that take their steps together."""

import sys

from ._map.cells import Cell, as_cell, as_count
from ._solids import Solids
from .finder import Pathfinder
from .kernels.agents.crowd import Body
from .walker import Walker

__all__ = ["Agent", "Crowd"]

# Tiles that a step may search to improve ways after edits, and as many again to undo jams.
_SPARE_WORK = 100_000


class Crowd:
    """Agents that never share a tile, trade places or cross diagonals.

    It follows edits of the finder's grid. The same `seed` and calls give the same moves.

    >>> from pathing import Grid
    >>> crowd = Crowd(Pathfinder(Grid.from_text("....\\n#.##", moves="square4")))
    >>> east, west = crowd.add((0, 0), goal=(3, 0)), crowd.add((3, 0), goal=(0, 0))
    >>> while not (east.arrived and west.arrived):
    ...     moved = crowd.step()
    >>> east.cell, west.cell
    ((3, 0), (0, 0))
    """

    def __init__(self, finder: Pathfinder, seed: int = 0) -> None:
        if not isinstance(finder, Pathfinder):
            raise TypeError(
                f"a Crowd needs a Pathfinder, not {type(finder).__name__}; try Pathfinder(grid)"
            )
        self._finder = finder
        self._lock = finder.grid._lock
        seed = as_count("seed", seed, -sys.maxsize - 1)
        with self._lock:
            self._solids = Solids(finder.grid, seed, glides=False)
        self._agents: dict[Agent, None] = {}

    @property
    def finder(self) -> Pathfinder:
        """The finder whose grid it walks on."""
        return self._finder

    @property
    def agents(self) -> tuple["Agent", ...]:
        """The agents not yet removed, oldest first."""
        return tuple(self._agents)

    def add(self, cell: Cell, goal: Cell | None = None, walker: Walker | None = None) -> "Agent":
        """Put a new agent on a cell. Raises ValueError if that is taken, a wall or off the map."""
        grid = self._finder.grid
        cell = grid._on_map(cell)
        goal = None if goal is None else grid._on_map(goal, "goal")
        with self._lock:
            self._check_room(cell, walker)
            self._solids.catch_up()
            steps = self._solids.steps_of(walker)
            agent = Agent(
                self, self._solids.stepper.add(steps, self._solids.view.tile_of(cell)), walker
            )
            self._agents[agent] = None
            agent.goal = goal
            return agent

    def agent_at(self, cell: Cell) -> "Agent | None":
        """The agent that covers a tile, if any."""
        tile = self._solids.view.tile_of(as_cell(cell))
        with self._lock:
            agent: Agent | None = self._solids.stepper.owner_on(tile) if tile >= 0 else None
            return agent

    def step(self) -> list["Agent"]:
        """Let each agent take one step or wait, and return those that moved."""
        with self._lock:
            stepper = self._solids.stepper
            self._solids.catch_up()
            stepper.review()
            stepper.find_needed_ways(sys.maxsize)
            stepper.think(_SPARE_WORK)
            return stepper.step(1)

    def __repr__(self) -> str:
        return f"<Crowd of {len(self._agents)}>"

    def _check_room(self, cell: Cell, walker: Walker | None) -> None:
        grid = self._finder.grid
        is_open = grid.is_open(cell, walker)
        size = walker.size if walker else 1
        if not is_open:
            reason = "it is a wall" if size == 1 else f"a walker of size {size} does not fit there"
            raise ValueError(f"cannot add an agent on {cell}: {reason}")
        for y in range(cell[1], cell[1] + size):
            for x in range(cell[0], cell[0] + size):
                if other := self.agent_at((x, y)):
                    raise ValueError(f"cannot add an agent on {cell}: {(x, y)} is taken by {other}")


class Agent:
    """One of a crowd. Made by `Crowd.add`, and moved by its `step`."""

    def __init__(self, crowd: Crowd, body: Body, walker: Walker | None) -> None:
        self._crowd = crowd
        self._view = crowd._solids.view
        self._body = body
        self._walker = walker
        self._goal: Cell | None = None
        body.owner = self

    @property
    def cell(self) -> Cell:
        """Where it stands. A large walker covers the tiles right of and below this too."""
        return self._view.cell_of(self._body.tile)

    @property
    def walker(self) -> Walker | None:
        """Its size and terrain prices, if it has any of its own."""
        return self._walker

    @property
    def goal(self) -> Cell | None:
        """Where it is going. With None it keeps its place, stepping aside and coming back."""
        return self._goal

    @goal.setter
    def goal(self, goal: Cell | None) -> None:
        goal = None if goal is None else self._crowd.finder.grid._on_map(goal, "goal")
        with self._crowd._lock:
            self._check_present()
            if goal != self._goal:
                self._goal = goal
                tile = self._body.tile if goal is None else self._view.tile_of(goal)
                self._crowd._solids.stepper.set_goal(self._body, tile, goal is None)

    @property
    def arrived(self) -> bool:
        """Is it on its goal, or in the crowd of those with the same goal that stands round it?"""
        return self._body.has_arrived

    @property
    def stuck(self) -> bool:
        """Has it found no way to its goal, or none past the others? It tries again by itself."""
        return self._body.is_stuck

    @property
    def pinned(self) -> bool:
        """A pinned agent never moves. Others walk round it, or wait if there is no way round."""
        return bool(self._body.is_pinned)

    @pinned.setter
    def pinned(self, pinned: bool) -> None:
        with self._crowd._lock:
            self._check_present()
            self._crowd._solids.stepper.pin(self._body, bool(pinned))

    def remove(self) -> None:
        """Leave the crowd and free its tiles. Doing so again does nothing."""
        with self._crowd._lock:
            if self in self._crowd._agents:
                del self._crowd._agents[self]
                self._crowd._solids.stepper.remove(self._body)

    def __repr__(self) -> str:
        return f"<Agent at {self.cell}>"

    def _check_present(self) -> None:
        if self not in self._crowd._agents:
            raise ValueError(f"the agent at {self.cell} was removed from its crowd; add a new one")
