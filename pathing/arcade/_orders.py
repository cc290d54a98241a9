"""What a follower has been told to do. An order names the next cell; `Mover` walks there."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

from arcade import BasicSprite

from pathing import Cell, Field, Route
from pathing.arcade._footing import Footing
from pathing.arcade._projection import Point

_MOST_FRAMES_FOR_A_FIELD = 60


class Order:
    """To stand by, and the interface of all other orders.

    `goal` is the cell that holds `destination`, the point to end on. Followers whose orders have
    the same `meeting` gather in one place.
    """

    route: Route | None = None
    goal: Cell | None = None
    destination: Point = (0, 0)
    meeting: Hashable = None
    quarry: Quarry | None = None
    within = 0.0

    @property
    def pending(self) -> bool:
        return False

    def next_cell(self, cell: Cell) -> Cell | None:
        return None

    def is_goal(self, cell: Cell) -> bool:
        return cell == self.goal

    def head_for(self, cell: Cell) -> bool:
        """Note that the follower is on its way to a cell. True if that ends a leg of a patrol."""
        return False

    def release(self) -> None:
        """Note that another order has taken over, and with it the route."""


STAND_BY = Order()


class Trip(Order):
    """To go to a point.

    The route starts from the cell that the follower is heading for, not the one it has left, so
    that a repair made on the way is ready to be walked when it gets there.
    """

    route: Route

    def __init__(self, route: Route, destination: Point) -> None:
        self.route = route
        self.goal = self.meeting = route.goal
        self.destination = destination
        self._start = route.position

    @property
    def pending(self) -> bool:
        return self.route.pending

    def next_cell(self, cell: Cell) -> Cell | None:
        if cell != self._start:
            self._start = cell
            self.route.move_to(cell)
        return self.route.next_cell

    def head_for(self, cell: Cell) -> bool:
        self._start = cell
        self.route.move_to(cell)
        return False

    def retarget(self, goal: Cell) -> None:
        self.goal = goal
        self.route.retarget(goal)


class Patrol(Trip):
    """To visit points in turn, for ever. `lap` is one whole lap, and `index` the next point."""

    def __init__(self, route: Route, footing: Footing, lap: Sequence[Point], index: int) -> None:
        super().__init__(route, lap[index])
        self.lap = lap
        self.index = index
        self.meeting = None
        self._footing = footing

    def head_for(self, cell: Cell) -> bool:
        super().head_for(cell)
        if cell != self.goal:
            return False
        # Asking for the next leg one step early leaves no pause at the corner.
        self.index = (self.index + 1) % len(self.lap)
        self.destination = self.lap[self.index]
        self.retarget(self._footing.goal_at(self.destination))
        return True


class Quarry:
    """A hunted sprite, looked at once a frame for all who hunt it with one kind of walker."""

    def __init__(self, sprite: BasicSprite, footing: Footing) -> None:
        self.sprite = sprite
        self.position: Point = sprite.position
        self.cell = footing.goal_at(self.position, loosely=True)
        self.chases: dict[Chase, None] = {}  # a set that keeps its order, for repeatable runs
        self._footing = footing
        self._was_listed = bool(sprite.sprite_lists)

    @property
    def is_gone(self) -> bool:
        return self._was_listed and not self.sprite.sprite_lists

    def track(self) -> None:
        self._was_listed |= bool(self.sprite.sprite_lists)
        self.position = self.sprite.position
        cell = self._footing.goal_at(self.position, loosely=True)
        if cell != self.cell:
            self.cell = cell
            for chase in self.chases:
                chase.retarget(cell)

    def is_seen_from(self, cell: Cell) -> bool:
        footing = self._footing
        return cell == self.cell or footing.finder.line_of_sight(
            cell, self.cell, walker=footing.walker
        )


class Chase(Trip):
    """To come within some pixels of a sprite, and again whenever it moves away."""

    quarry: Quarry

    def __init__(self, route: Route, quarry: Quarry, within: float) -> None:
        super().__init__(route, quarry.position)
        self.quarry = self.meeting = quarry
        self.within = within
        quarry.chases[self] = None

    def gap(self, point: Point) -> float:
        """How much farther than near enough that point is."""
        return math.dist(point, self.quarry.position) - self.within

    def release(self) -> None:
        del self.quarry.chases[self]


class Flow(Order):
    """To go down a flow field to the nearest of its goals.

    A question would make a new field search at once, so it gives `update` time to finish it.
    Not for ever, since the field may belong to a finder that nobody updates.
    """

    def __init__(self, field: Field) -> None:
        self.field = field
        self.meeting = id(field)
        self._frames_to_wait = _MOST_FRAMES_FOR_A_FIELD

    @property
    def pending(self) -> bool:
        if self._frames_to_wait and not self.field.pending:
            self._frames_to_wait = 0
        return self._frames_to_wait > 0

    def next_cell(self, cell: Cell) -> Cell | None:
        if self.pending:
            self._frames_to_wait -= 1
            if self._frames_to_wait:
                return None
        return self.field.next_cell(cell)

    def is_goal(self, cell: Cell) -> bool:
        return not self.pending and self.field.cost(cell) == 0
