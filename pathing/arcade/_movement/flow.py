"""Walking down a flow field, with no search outside the finder's budget."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack

from pathing import Cell, Field
from pathing.arcade._movement.ground import Ground
from pathing.arcade._movement.guides import Guide
from pathing.arcade._movement.router import AT_DEAD_END, AT_GOAL, GOES_ON, Way
from pathing.kernels.agents.steering import Agent, Gathering

_CELLS_AHEAD = 8
_CELLS_WHILE_PENDING = 4  # for then a way is kept for only a frame
_MOST_WAYS = 20_000
_FRAMES_FOR_ANOTHER_FINDER = 60


class Flow:
    """A field as it is read for all who follow it with one kind of walker."""

    def __init__(self, field: Field, ground: Ground) -> None:
        self.field = field
        self.gathering = Gathering()
        self._ground = ground
        self._goals = frozenset(field.goals)
        self._ways: dict[Cell, Way] = {}
        self._version = ground.grid.version
        self._is_pending = field.pending
        self._frames_pending = 0

    def look(self, frame: ExitStack) -> None:
        """Forget what may have changed. A field that is not whole is held still for the frame."""
        version = self._ground.grid.version
        if self._is_pending or version != self._version or len(self._ways) > _MOST_WAYS:
            self._ways.clear()
        self._version, self._is_pending = version, self.field.pending
        self._frames_pending = self._frames_pending + 1 if self._is_pending else 0
        if self._is_pending:  # or each of hundreds of reads would stop and wake the workers
            frame.enter_context(self.field._lock)
            frame.enter_context(self.field._workers)

    def way_from(self, cell: Cell) -> Way:
        way = self._ways.get(cell)
        if way is None:
            way = self._ways[cell] = self._trace(cell)
        return way

    def _trace(self, cell: Cell) -> Way:
        # Another finder's field gets none of this one's budget, and may get nobody's.
        is_neglected = (
            self._frames_pending >= _FRAMES_FOR_ANOTHER_FINDER
            and self.field._finder_stats is not self._ground.finder.stats
        )
        most = _CELLS_WHILE_PENDING if self._is_pending else _CELLS_AHEAD
        steps = self._search(cell) if is_neglected else iter(self.field._peek(cell, most - 1))
        cells, plain = [cell], self._ground.plain
        while cell not in self._goals or not plain.is_open(*cell):
            if len(cells) == most:
                return tuple(cells), GOES_ON, False
            step = next(steps, None)
            # The field may have been made for another walker.
            if not (step and (plain.can_step(*cell, *step) or self._ground.can_link(cell, step))):
                is_known = is_neglected or not self._is_pending
                return tuple(cells), AT_DEAD_END if is_known else GOES_ON, False
            cells.append(cell := step)
        return tuple(cells), AT_GOAL, False

    def _search(self, cell: Cell) -> Iterator[Cell]:
        while step := self.field.next_cell(cell):
            yield (cell := step)


class FlowGuide(Guide):
    def __init__(self, agent: Agent, flow: Flow) -> None:
        self.flow = flow
        self._cell = agent.next_cell()
        agent.take(self, flow.gathering, None)

    def way(self, count: int) -> Way:
        return self.flow.way_from(self._cell)

    def head_for(self, cell: Cell) -> None:
        self._cell = cell
