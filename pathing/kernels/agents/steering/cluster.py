"""The agents who stand round one spot, and the pull that makes a disc or a ring of them."""

import math

import cython

from ...base.native import Flag, Index, Void, square_root
from .plane import clamp, length_of

_AREA_EACH = cython.declare(cython.double, 0.276)  # over pi, in square spacings, packed tight
_LEAST_PULL = cython.declare(cython.double, 0.25)
_LOPSIDED = cython.declare(cython.double, 0.7)  # spacings off centre that are put up with
_HEADWAY = cython.declare(cython.double, 0.1)  # spacings by which a member must close in
_SECONDS_TO_SETTLE = cython.declare(cython.double, 0.6)


@cython.final
@cython.cclass
class Cluster:
    """Each step, every member is counted in and then it is reviewed.

    Its pull fades once the members stop getting nearer, so it comes to rest whatever the room.
    """

    x: float
    y: float
    hollow: float  # the radius that its members leave free
    radius: float  # what they would fill if packed tight
    members: Index
    lean_x: float  # from its centre to the mean of its members
    lean_y: float
    least_spread: float  # the lowest sum of their distances and its lean, since it was stirred
    calm: float  # seconds since that fell

    counted: Index
    outsiders: Index  # those of them who have yet to reach the hollow
    total_x: float
    total_y: float
    total_spread: float
    total_spacing: float

    def __init__(self, x: float, y: float, hollow: float) -> None:
        self.x, self.y = x, y
        self.hollow = self.radius = hollow
        self.members = self.counted = self.outsiders = 0
        self.lean_x = self.lean_y = self.total_x = self.total_y = 0
        self.total_spread = self.total_spacing = 0
        self.stir()

    @cython.cfunc
    def stir(self) -> None:
        self.least_spread = math.inf
        self.calm = 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def is_settled(self) -> Flag:
        return self.calm >= _SECONDS_TO_SETTLE

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def count_in(self, x: float, y: float, spacing: float) -> Void:
        self.counted += 1
        self.total_x += x - self.x
        self.total_y += y - self.y
        distance: float = length_of(x - self.x, y - self.y)
        self.total_spread += distance
        self.outsiders += distance > self.hollow
        self.total_spacing += spacing

    @cython.cfunc
    def review(self, seconds: float) -> None:
        if self.counted > self.members:
            self.stir()
        self.members = self.counted
        spacing: float = self.total_spacing / self.members
        inner: float = max(self.hollow - spacing / 2, 0.0)
        outer: float = square_root(inner * inner + _AREA_EACH * self.members * spacing * spacing)
        self.radius = max(outer - spacing / 2, self.hollow)
        self.lean_x, self.lean_y = self.total_x / self.members, self.total_y / self.members
        if not self.is_settled():
            self.calm += seconds
            headway: float = _HEADWAY * spacing * square_root(max(self.outsiders, 1))
            spread: float = self.total_spread + length_of(self.total_x, self.total_y)
            if spread < self.least_spread - headway:
                self.least_spread, self.calm = spread, 0
        self.counted = self.outsiders = 0
        self.total_x = self.total_y = self.total_spread = self.total_spacing = 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def spacings_outside(self, x: float, y: float, spacing: float) -> float:
        return (length_of(x - self.x, y - self.y) - self.radius) / spacing

    @cython.cfunc
    @cython.exceptval(check=False)
    def pull_at(self, x: float, y: float, spacing: float) -> tuple[cython.double, cython.double]:
        """Inwards and towards the emptier side, as a share of a member's speed."""
        distance: float = length_of(self.x - x, self.y - y)
        inwards: float = clamp(_LEAST_PULL + (distance - self.radius) / spacing, _LEAST_PULL, 1)
        if self.hollow > 0 and distance < self.hollow + 0.7 * spacing:
            inwards = 1  # a gap is opening in the front rank
        inwards /= max(distance, spacing / 2)
        lean: float = length_of(self.lean_x, self.lean_y)
        across: float = clamp(lean / spacing - _LOPSIDED, 0, 1) / max(lean, spacing / 2)
        pull_x: float = (self.x - x) * inwards - self.lean_x * across
        pull_y: float = (self.y - y) * inwards - self.lean_y * across
        strength: float = clamp(2 - 2 * self.calm / _SECONDS_TO_SETTLE, 0, 1)
        strength /= max(length_of(pull_x, pull_y), 1.0)
        return pull_x * strength, pull_y * strength
