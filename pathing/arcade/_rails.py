"""The quick way through a frame, for followers that are going from centre to centre.

`Mover.advance` would put them in the same places, at several times the cost.
"""

from __future__ import annotations

import math

from arcade import Sprite

from pathing.arcade._course import CourseTable
from pathing.arcade._mover import Mover


class Rails:
    """Advances every mover: those on a course in one sum over arrays, the rest one by one."""

    def __init__(self) -> None:
        self._movers: list[Mover] = []
        self._sprites: list[Sprite] = []
        self._rows: dict[Sprite, int] = {}
        self._table = CourseTable()

    def add(self, mover: Mover) -> None:
        self._put(mover, len(self._movers))

    def remove(self, mover: Mover) -> None:
        row, last = self._rows.pop(mover.sprite), self._movers[-1]
        mover.course.move_to(CourseTable(), 0)
        if last is not mover:
            self._put(last, row)
        del self._movers[-1], self._sprites[-1]
        self._table.drop_last()

    def advance(self, seconds: float) -> None:
        if not self._movers:
            return
        table = self._table
        before = table.places
        undecided = table.advance(seconds)
        # The hot loop: it touches no mover, and reads `position` without calling the property.
        for sprite, old, new in zip(self._sprites, before, table.places, strict=True):
            if sprite._position is old and sprite.sprite_lists:
                sprite.position = new
            else:
                row = self._rows[sprite]
                table.places[row], undecided[row] = old, 0
        for row, time_left in undecided.items():
            mover = self._movers[row]
            if not (time_left and _roll_on(mover, seconds - time_left)):
                mover.advance(seconds)

    def _put(self, mover: Mover, row: int) -> None:
        mover.course.move_to(self._table, row)
        self._movers[row : row + 1], self._sprites[row : row + 1] = [mover], [mover.sprite]
        self._rows[mover.sprite] = row


def _roll_on(mover: Mover, overrun: float) -> bool:
    """Go `overrun` seconds into the next leg, if that is a plain step."""
    sprite, legs, order, footing = mover.sprite, mover.legs, mover.order, mover.footing
    cell = legs.to
    if cell is None or legs.rigid or mover.smooth or mover.ends_patrol_leg or cell == order.goal:
        return False
    step = order.next_cell(cell)
    if step is None or step == order.goal or not footing.is_roomy(cell, step):
        return False
    if order.quarry is not None and mover.is_closing_in():
        return False
    start_x, start_y = legs.target
    x, y = target = footing.centre(step)
    length = math.hypot(x - start_x, y - start_y)
    heading = (x - start_x) / length, (y - start_y) / length
    cost = footing.price(step) if mover.slow_on_cost else 1
    speed = mover.speed / cost
    left = length / speed - overrun
    if left <= 0 or (mover.face is not None and math.dist(heading, legs.heading) > 1e-9):
        return False
    order.head_for(step)
    legs.cell, legs.to, legs.target, legs.heading = cell, step, target, heading
    mover.cost = cost
    velocity = speed_x, speed_y = heading[0] * speed, heading[1] * speed
    mover.course.set(target, velocity, left)
    mover.shown = sprite.position = x - speed_x * left, y - speed_y * left
    return True
