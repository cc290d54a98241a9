"""Choosing each leg of the way, as an order directs."""

from __future__ import annotations

from arcade import Sprite

from pathing import Cell
from pathing.arcade._body import slack_of
from pathing.arcade._course import Course
from pathing.arcade._footing import Footing
from pathing.arcade._legs import Legs
from pathing.arcade._line import first_corner, plan_line
from pathing.arcade._orders import STAND_BY, Order
from pathing.arcade._projection import Point


class Pilot:
    """The half of a `Mover` that decides where its legs go next.

    `cost` is what the present leg divides speed by.
    """

    def __init__(self, sprite: Sprite, footing: Footing, *, turns: bool) -> None:
        self.sprite = sprite
        self.footing = footing
        self.course = Course(sprite.position)
        self.legs = Legs(footing, self.shown, slack_of(sprite, footing, turns=turns))
        self.order: Order = STAND_BY
        self.resting = True
        self.smooth = self.slow_on_cost = self.ends_patrol_leg = False
        self.cost = 1.0

    @property
    def shown(self) -> Point:
        """Where the sprite was last put."""
        return self.course.table.places[self.course.row]

    @shown.setter
    def shown(self, point: Point) -> None:
        self.course.table.places[self.course.row] = point

    def _start_leg(self, may_smooth: bool) -> bool:
        """Aim at the next cell, or jump to it. False if there is none."""
        legs, order, footing = self.legs, self.order, self.footing
        cell = legs.cell
        if legs.line is not None:
            if legs.line.stops:
                return self._follow_line()
            legs.line = None
        step = order.next_cell(cell) if cell != order.goal else None
        if step is None:
            return False
        if footing.is_roomy(cell, step):
            if self.smooth and may_smooth and self._start_line():
                return self._follow_line()
            self._aim(step)
        elif not footing.can_step(cell, step):
            if not footing.is_open(step):  # a field made for another walker
                return False
            self._jump(step)
            self._head_for(step)
        else:  # past a corner, where only the exact diagonal will do
            to = step if legs.centred else cell
            legs.aim(to, footing.centre(to), on_rails=True, rigid=True)
            self._head_for(to)
        return True

    def destination(self, cell: Cell) -> Point:
        order = self.order
        point = order.destination if order.quarry is None else order.quarry.position
        return self.footing.fit(point, cell, self.legs.slack)

    def _aim(self, to: Cell) -> None:
        legs = self.legs
        if to == self.order.goal:
            legs.aim(to, self.destination(to), on_rails=False)
        else:
            legs.aim(to, self.footing.centre(to), on_rails=legs.centred)
        self._head_for(to)

    def _head_for(self, cell: Cell) -> None:
        if not self.resting:
            self.ends_patrol_leg = self.order.head_for(cell)
        self._price(cell)

    def _price(self, cell: Cell) -> None:
        if self.slow_on_cost and self.footing.is_open(cell):
            self.cost = self.footing.price(cell)

    def _start_line(self) -> bool:
        legs, footing, route = self.legs, self.footing, self.order.route
        if route is None or route.pending or not footing.lines_left:
            return False
        footing.lines_left -= 1
        cells = route.path.cells
        corner = first_corner(footing, cells)
        spot = self.destination(corner) if corner == self.order.goal else footing.centre(corner)
        legs.line = plan_line(footing, legs.position, corner, spot, legs.cell)
        if legs.line is None:
            return False
        legs.line.is_last = corner == cells[-1]
        return True

    def _follow_line(self) -> bool:
        assert self.legs.line is not None
        point, cell = self.legs.line.stops.popleft()
        self.legs.aim(cell, point, on_rails=True)
        # The route waits at the start of the line, since the cells along it are not on its path.
        if self.legs.line.stops:
            self._price(cell)
        else:
            self._head_for(cell)
        return True

    def _reconsider(self) -> None:
        """Turn in the middle of a leg if the new order leads another way."""
        legs, order = self.legs, self.order
        if legs.to is None or legs.rigid:
            return
        step = legs.to if legs.to == order.goal else order.next_cell(legs.to)
        if step is None:
            return
        here = self.footing.cell_at(legs.position)
        ends = legs.cell, legs.to, here
        if all(step == cell or self.footing.is_roomy(cell, step) for cell in ends):
            legs.cell = here
            self._aim(step)

    def _step_off_wall(self, came_from: Cell) -> bool:
        legs, footing = self.legs, self.footing
        if footing.is_open(legs.cell) or not footing.is_on_map(legs.cell):
            return False
        refuge = footing.refuge(legs.position, came_from)
        if refuge is None:
            return False
        if max(abs(refuge[0] - legs.cell[0]), abs(refuge[1] - legs.cell[1])) > footing.size:
            self._jump(refuge)  # buried, so that any walk would lead through more walls
        else:
            legs.cell = refuge
            legs.aim(refuge, footing.centre(refuge), on_rails=True, rigid=True)
        return True

    def _jump(self, cell: Cell) -> None:
        legs = self.legs
        self.sprite.position = self.shown = legs.position = self.footing.centre(cell)
        legs.cell, legs.centred = cell, True
