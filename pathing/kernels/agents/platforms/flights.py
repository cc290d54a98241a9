"""Trying out a jump, a drop or a climb frame by frame, and keeping the inputs to replay."""

from __future__ import annotations

from typing import Any

import cython

from ...base.native import Flag, Index
from .intervals import clamp
from .space import Body, Space
from .stands import Stand, Stands

LONGEST_FLIGHT = cython.declare(Index, 6000)  # frames


@cython.final
@cython.cclass
class Flight:
    """Inputs that bring the body to rest on `stand`.

    Each of `frames` has the body's x, y and `change_y` as it begins, then the `change_x` to set,
    and the `change_y` to set or None. One more entry is where it ends.
    """

    stand = cython.declare(Stand, visibility="readonly")
    frames = cython.declare(list, visibility="readonly")

    def __init__(self, stand: Stand | None, frames: list[Any]) -> None:
        self.stand = stand
        self.frames = frames


@cython.final
@cython.cclass
class Simulator:
    """Steering is a flat tuple of frames and the x to be at by then, with straight lines between.

    The body heads for that x as fast as it may, and after the last frame stays at the last x.
    """

    space: Space
    stands: Stands
    body: Body
    frames: Any  # a list, or None while only the outcome is wanted
    duration: Index

    def __init__(self, stands: Stands) -> None:
        self.space = stands.space
        self.stands = stands
        self.body = Body(self.space)
        self.frames = None
        self.duration = 0

    def fly(
        self, x: float, y: float, change_y: float, lift: Any, steering: tuple[float, ...]
    ) -> Flight | None:
        """`lift` is the `change_y` to set in the first frame, or None. A pit gives no flight."""
        self.begin(x, y, change_y, [])
        return self.finish(self.run_flight(lift, steering))

    def climb(self, x: float, y: float, axis: float, to_x: float, to_y: float) -> Flight | None:
        """Go sideways to `axis`, up or down the ladder there, and sideways again."""
        self.begin(x, y, 0.0, [])
        return self.finish(self.run_climb(axis, to_x, to_y))

    def coast(self, x: float, y: float, change_x: float, change_y: float) -> Flight | None:
        """Carry on through the air as it is going, to the first ground or ladder."""
        body: Body = self.body
        self.begin(x, y, change_y, [])
        while self.is_under_way():
            self.advance(change_x, None)
            if body.has_landed or body.is_on_ladder:
                return self.finish(self.stands.at(body.x, body.y))
        return None

    def fall(self, x: float, y: float, change_y: float) -> Flight:
        """One frame with no input, which ends on no stand."""
        self.begin(x, y, change_y, [])
        self.advance(0.0, None)
        self.frames.append((self.body.x, self.body.y, self.body.change_y, 0.0, None))
        return Flight(None, self.frames)

    @cython.cfunc
    def begin(self, x: float, y: float, change_y: float, frames: Any) -> None:
        self.body.place(x, y, change_y)
        self.frames = frames
        self.duration = 0

    @cython.cfunc
    def finish(self, stand: Stand | None) -> Flight | None:
        if stand is None:
            return None
        self.frames.append((self.body.x, self.body.y, 0.0, 0.0, None))
        return Flight(stand, self.frames)

    @cython.cfunc
    def is_under_way(self) -> Flag:
        return self.duration < LONGEST_FLIGHT and self.body.y > self.space.squares.bottom

    @cython.cfunc
    def advance(self, change_x: float, change_y: Any) -> None:
        if self.frames is not None:
            self.frames.append((self.body.x, self.body.y, self.body.change_y, change_x, change_y))
        if change_y is not None:
            self.body.change_y = change_y
        self.body.step(change_x)
        self.duration += 1

    @cython.cfunc
    def run_flight(self, lift: Any, steering: tuple[float, ...]) -> Stand | None:
        body: Body = self.body
        speed: float = self.space.speed
        is_safe: Flag = not self.space.hazards.covers(body.x, body.y)
        bend: Index = 0
        bend_frame: float = 0.0
        bend_x: float = body.x
        rate: float = 0.0
        while self.is_under_way():
            if self.duration >= bend_frame and bend < len(steering):
                frame: float = steering[bend]
                x: float = steering[bend + 1]
                rate = (x - bend_x) / (frame - bend_frame)
                bend_frame = frame
                bend_x = x
                bend += 2
            wanted: float = bend_x - rate * max(0.0, bend_frame - self.duration - 1)
            self.advance(clamp(wanted - body.x, -speed, speed), lift)
            lift = None
            if not self.space.hazards.covers(body.x, body.y):
                is_safe = True
            elif is_safe:
                return None
            if body.has_landed or body.is_on_ladder:
                stand: Stand | None = self.stands.at(body.x, body.y)
                if stand is not None or (self.duration > bend_frame and abs(wanted - body.x) < 1):
                    return stand
        return None

    @cython.cfunc
    def run_climb(self, axis: float, to_x: float, to_y: float) -> Stand | None:
        body: Body = self.body
        speed: float = self.space.speed
        is_level: Flag = False
        while self.is_under_way() and not self.space.hazards.covers(body.x, body.y):
            x: float = body.x
            y: float = body.y
            is_level = is_level or abs(to_y - y) < 0.3
            if is_level and abs(to_x - x) < 1e-6:
                return self.stands.at(x, y)
            across: float = clamp((to_x if is_level else axis) - x, -speed, speed)
            if not body.is_on_ladder:
                self.advance(across, None)
            elif is_level or abs(axis - x) > speed:
                self.advance(across, 0.0)
            else:
                self.advance(across, clamp(to_y - y, -speed, speed))
            if abs(body.x - x) < 1e-6 and abs(body.y - y) < 0.26 * min(speed, 1.0):
                break
        return None
