"""The quick way through a frame, for followers that are going from centre to centre.

`Mover.advance` would put them in the same places, at several times the cost.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from pathing.arcade._mover import Mover


def advance_all(movers: Iterable[Mover], seconds: float) -> None:
    for mover in movers:
        sprite = mover.sprite
        left = mover.coast
        if left and sprite.position is mover.shown and sprite.sprite_lists:
            left -= seconds
            if left > 0 or (left := _roll_on(mover, -left)):
                mover.coast = left
                x, y, speed_x, speed_y = mover.course
                mover.shown = sprite.position = x - speed_x * left, y - speed_y * left
                continue
        mover.advance(seconds)


def _roll_on(mover: Mover, overrun: float) -> float:
    """Start the next leg if it is a plain step, and return its seconds left. Else return 0."""
    legs, order, footing = mover.legs, mover.order, mover.footing
    cell = legs.to
    if cell is None or legs.rigid or mover.smooth or mover.ends_patrol_leg or cell == order.goal:
        return 0
    step = order.next_cell(cell)
    if step is None or step == order.goal or not footing.is_roomy(cell, step):
        return 0
    if order.quarry is not None and mover.is_closing_in():
        return 0
    start_x, start_y = legs.target
    x, y = target = footing.centre(step)
    length = math.hypot(x - start_x, y - start_y)
    heading = (x - start_x) / length, (y - start_y) / length
    cost = footing.price(step) if mover.slow_on_cost else 1
    speed = mover.speed / cost
    left = length / speed - overrun
    if left <= 0 or (mover.face is not None and math.dist(heading, legs.heading) > 1e-9):
        return 0
    order.head_for(step)
    legs.cell, legs.to, legs.target, legs.heading = cell, step, target, heading
    mover.cost, mover.course = cost, (x, y, heading[0] * speed, heading[1] * speed)
    return left
