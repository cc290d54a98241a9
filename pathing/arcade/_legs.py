"""Walking one leg: the short straight way from a cell to the next.

A follower is on the rails while it goes from centre to centre, where the route vouches for every
point, and a frame costs two multiplications. Anything that puts it elsewhere (its first position,
a push, the game's own hand) makes it feel its way along the walls until it reaches a centre again.
"""

from __future__ import annotations

import math

from pathing import Cell
from pathing.arcade._footing import Footing
from pathing.arcade._line import Line
from pathing.arcade._projection import Point

_LONGEST_SLIDE = 0.25  # in tiles
_SIDESTEP = 0.7  # the share of a push from ahead that turns into a step aside
_FAIR_HEADWAY = 0.25  # of its speed
_PATIENCE = 0.8  # seconds without headway after which pushes count half


def towards(start: Point, end: Point, distance: float) -> Point:
    """The point that far along the way, and no farther than its end."""
    length = math.dist(start, end)
    if distance >= length:
        return end
    share = distance / length
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


class Legs:
    """A body at `position`, on its way from `cell` to the point `target` in the cell `to`.

    `to` is None between legs. A `rigid` leg brushes a wall, so that nothing may push it aside.
    While `is_put_there`, the game chose its position, and may have meant it to lean on a wall.
    """

    def __init__(self, footing: Footing, position: Point, slack: Point) -> None:
        self.footing = footing
        self.slack = slack
        self.position = self.target = position
        self.cell = footing.cell_at(position)
        self.to: Cell | None = None
        self.line: Line | None = None
        self.centred = self.on_rails = self.rigid = False
        self.heading: Point = (0.0, 0.0)
        self.waited = 0.0
        self.is_put_there = True

    def aim(self, to: Cell, target: Point, *, on_rails: bool, rigid: bool = False) -> None:
        self.to, self.target, self.on_rails, self.rigid = to, target, on_rails, rigid
        self.is_put_there = False
        x, y = self.position
        length = math.hypot(target[0] - x, target[1] - y)
        if length > 1e-6:
            self.heading = (target[0] - x) / length, (target[1] - y) / length

    def walk(self, distance: float) -> float:
        """Go that far along the leg. Returns what is left over if that ends it, else -1."""
        while not self.on_rails and distance > 0 and self.to is not None:
            stride = min(distance, self.footing.tile * _LONGEST_SLIDE)
            wanted = towards(self.position, self.target, stride)
            if wanted != self.target and self.footing.is_in_the_open(wanted, self.cell):
                self.position, self.centred = wanted, False
                if (distance := distance - stride) == 0:
                    return -1
                continue
            distance -= self._feel_along(wanted, stride)
            if self.position == self.target:
                break
            self.centred = False
            self._keep_track()
        if self.to is None:
            return distance
        distance -= math.dist(self.position, self.target)
        if distance < -1e-9:
            self.position = towards(self.target, self.position, -distance)
            self.centred = False
            return -1
        self.position, self.cell, self.to = self.target, self.to, None
        self.centred = self.position == self.footing.centre(self.cell)
        if self.on_rails:
            self.waited = 0
        return max(distance, 0)

    def jostle(self, push: Point, start: Point, most: float, seconds: float) -> None:
        """Give way to a push, ending at most `most` from where the frame started.

        `waited` grows for as long as the body makes less than fair headway, and it gives way less
        and less, so that every jam clears.
        """
        push_x, push_y = push
        if is_walking := self.to is not None:
            ahead_x, ahead_y = self.heading
            against = max(-push_x * ahead_x - push_y * ahead_y, 0)
            # Two who meet head on both keep right, unless they are already passing on the left.
            leftward = push_y * ahead_x - push_x * ahead_y > against / 10
            aside = against * (-_SIDESTEP if leftward else _SIDESTEP)
            give = 1 / (1 + (self.waited / _PATIENCE) ** 2)
            push_x, push_y = (push_x + aside * ahead_y) * give, (push_y - aside * ahead_x) * give

        footing, position = self.footing, self.position
        wanted = towards(start, (position[0] + push_x, position[1] + push_y), most)
        wanted = towards(position, wanted, footing.tile * _LONGEST_SLIDE)
        if not self.on_rails and footing.is_in_the_open(wanted, self.cell):
            self.position, self.centred = wanted, False
        else:
            wanted = footing.slide(position, wanted, self.slack)
            here, there = footing.cell_at(position), footing.cell_at(wanted)
            if there == here or footing.can_step(there, here):  # nobody is pushed off a ledge
                self.displace(wanted)
        if is_walking and most:
            (x, y), (ahead_x, ahead_y) = self.position, self.heading
            headway = ((x - start[0]) * ahead_x + (y - start[1]) * ahead_y) / most
            self.waited = max(self.waited + seconds * (1 - headway / _FAIR_HEADWAY), 0)

    def displace(self, position: Point) -> None:
        """Carry on from off the rails, with the same leg if it can be walked from there."""
        self.position = position
        self.centred = self.on_rails = self.rigid = False
        if self.line is not None and self.to is not None:  # a stop on it may brush a corner
            self.target = self.footing.fit(self.target, self.to, self.slack)
        self.line = None
        self._keep_track()

    def hold_back(self, start: Point) -> None:
        """Cut short a move from `start` that would hit a corner if made along y first, then x."""
        x, y = self.position
        if self.footing.slide(start, (start[0], y), self.slack) != (start[0], y):
            self.displace((x, start[1]))

    def abandon(self) -> None:
        """End the leg where the body is."""
        self.cell = self.footing.cell_at(self.position)
        self.to = self.line = None
        self.rigid = False

    def is_undisturbed(self) -> bool:
        """After an edit: can the body still stand where it is, and finish its leg?"""
        if self.line is not None:
            return self.line.is_undisturbed(self.slack)
        cell, to, footing = self.cell, self.to, self.footing
        if to is not None and to != cell:
            if self.on_rails:
                return footing.can_step(cell, to)
            return footing.is_roomy(cell, to) and footing.fits(self.target, to, self.slack)
        if not footing.is_open(cell):
            return not footing.is_on_map(cell)
        if to is not None:
            return footing.fits(self.target, to, self.slack)
        return self.centred or self.is_put_there or footing.fits(self.position, cell, self.slack)

    def _feel_along(self, wanted: Point, stride: float) -> float:
        """Take a stride that keeps the body off the walls, and return its length."""
        footing, start = self.footing, self.position
        self.position = footing.slide(start, wanted, self.slack)
        if self.position == wanted:
            return math.dist(start, wanted) if wanted == self.target else stride
        # What a wall took from the stride goes into getting back in line with the leg.
        (x, y), (centre_x, centre_y) = self.position, footing.centre(self.cell)
        end = footing.centre(self.to or self.cell)
        run_x, run_y = end[0] - centre_x, end[1] - centre_y
        along = ((x - centre_x) * run_x + (y - centre_y) * run_y) / (run_x**2 + run_y**2 or 1)
        along = min(max(along, 0), 1)
        in_line = centre_x + run_x * along, centre_y + run_y * along
        if math.dist(in_line, self.position) < 1e-6:
            in_line = end
        lost = max(stride - math.dist(start, self.position), 0)
        self.position = towards(self.position, in_line, lost)
        return stride

    def _keep_track(self) -> None:
        """Note the cell that the body has strayed into, and drop a leg that is out of its reach."""
        footing = self.footing
        self.cell = here = footing.cell_at(self.position)
        to = self.to
        if to is not None and not (
            footing.is_open(here) and (here == to or footing.is_roomy(here, to))
        ):
            self.to = None
