"""Everywhere that one take-off can lead, under every way of steering.

Steering does not change how high a body is until it hits something. So in each frame, the places
where it may be are a few level spans, which widen by the run speed and are cut by walls. Following
spans finds each landing that any steering could make, at about the cost of trying a single one.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from ...base.native import Doubles, Flag, Index, doubles_of
from .extent import Extent
from .flights import LONGEST_FLIGHT
from .intervals import Intervals, clamp
from .obstacles import Layer, Squares, snapped
from .space import Body, Space, hundredths
from .stands import HOVER, Stand, Stands

MOST_BRANCHES = cython.declare(Index, 48)


@cython.final
@cython.cclass
class Span:
    """Where the body may be after `frame` frames. It came from its parent between the `from_`s."""

    low: float
    high: float
    y: float
    change_y: float
    frame: Index
    from_low: float
    from_high: float
    parent: Span | None


@cython.final
@cython.cclass
class Landing:
    """The body comes to rest at `x` on a stand, if it is at that x in this span."""

    stand: Stand
    span: Span
    x: float
    score: float  # the lower the better

    def __init__(self, stand: Stand) -> None:
        self.stand = stand
        self.score = 1e300


@cython.final
@cython.cclass
class Sweep:
    space: Space
    stands: Stands
    body: Body
    blocked: Intervals
    grabbed: Intervals
    minds_hazards: Flag
    aim: float  # landings near this x are preferred
    pool: list[Any]
    used: Index
    landings: list[Any]
    branches: list[Any]  # spans that have left the common arc, each with the least y to follow to
    log: Any  # None, or a list that gets each span's low, high, y and change_y
    looked_at: Extent
    corridor: Doubles  # the least and the most x in each frame, on the way to one landing
    buffer: Any

    def __init__(self, stands: Stands) -> None:
        self.space = stands.space
        self.stands = stands
        self.body = Body(self.space)
        self.blocked = Intervals()
        self.grabbed = Intervals()
        self.minds_hazards = True
        self.aim = 0.0
        self.pool = []
        self.used = 0
        self.landings = []
        self.branches = []
        self.log = None
        self.looked_at = Extent(self.space.squares, 0, self.space.squares.rows - 1)
        self.buffer = np.zeros(2 * LONGEST_FLIGHT + 4)
        self.corridor = doubles_of(self.buffer)

    @cython.cfunc
    @cython.inline
    def new_span(
        self, low: float, high: float, y: float, change_y: float, parent: Span | None
    ) -> Span:
        """One with no parent starts a new sweep, which uses the last one's spans again."""
        self.used = 1 if parent is None else self.used + 1
        if self.used > len(self.pool):
            self.pool.append(Span())
        span: Span = cython.cast(Span, self.pool[self.used - 1])
        span.low = span.from_low = low
        span.high = span.from_high = high
        span.y = y
        span.change_y = change_y
        span.frame = 0 if parent is None else parent.frame + 1
        span.parent = parent
        return span

    @cython.cfunc
    def run(self, start: Span, aim: float, is_leaving: Flag) -> None:
        """Fill `landings`. A body that `is_leaving` a ledge or a ladder first steps off it."""
        landing: Landing
        for landing in self.landings:
            landing.stand.landing = None
        self.landings = []
        self.aim = aim
        self.branches = [(start, self.space.squares.bottom)]
        branch: Index = 0
        while branch < min(len(self.branches), MOST_BRANCHES):
            first, lowest = self.branches[branch]
            self.follow(first, lowest, is_leaving and branch == 0)
            branch += 1

    @cython.cfunc
    def follow(self, first: Span, lowest: float, is_leaving: Flag) -> None:
        spans: list[Any] = [first]
        onward: list[Any] = []
        span: Span = first
        while spans and span.y > lowest and span.frame < LONGEST_FLIGHT - 1:
            for item in spans:
                span = cython.cast(Span, item)
                bottom: float = span.y + min(0.0, span.change_y - self.space.gravity)
                self.looked_at.add(span.low, span.high, bottom, span.y + max(0.0, span.change_y))
                if self.log is not None:
                    self.log.append((span.low, span.high, span.y, span.change_y))
                if is_leaving and span is first:
                    self.step_off(span, onward)
                else:
                    self.grab_or_fly(span, onward)
            spans, onward = onward, spans
            del onward[:]

    @cython.cfunc
    def step_off(self, span: Span, onward: list[Any]) -> None:
        """The first frame off a ledge's end or a ladder, in which gravity does nothing."""
        self.move(span, span.low, span.high, span.change_y, onward)

    @cython.cfunc
    def grab_or_fly(self, span: Span, onward: list[Any]) -> None:
        grabbed: Intervals = self.grabbed
        grabbed.count = 0
        self.space.ladders.cut(span.low, span.high, span.y, 0.0, grabbed)
        gap: Index
        for gap in range(grabbed.count + 1):
            low: float = grabbed.gap_low(gap, span.low)
            high: float = grabbed.gap_high(gap, span.high)
            if low <= high:
                self.move(span, low, high, span.change_y - self.space.gravity, onward)
            if gap < grabbed.count and span.frame > 0:
                low = max(span.low, grabbed.low(gap) + 0.1)
                high = min(span.high, grabbed.high(gap) - 0.1)
                reach: float = self.space.squares.side / 2
                self.note_landings(span, low, high, span.y - reach, span.y + reach, True)

    @cython.cfunc
    def move(self, span: Span, low: float, high: float, change_y: float, onward: list[Any]) -> None:
        """One frame of the engine for this part of a span: first in y, then in x."""
        speed: float = self.space.speed
        y: float = hundredths(span.y + change_y)
        blocked: Intervals = self.blocked
        blocked.count = 0
        self.space.walls.cut(low - speed, high + speed, y, 0.0, blocked)
        if self.minds_hazards:
            self.space.hazards.cut(low - speed, high + speed, y, 0.0, blocked)
        gap: Index
        for gap in range(blocked.count + 1):
            first: float = blocked.gap_low(gap, low)
            last: float = blocked.gap_high(gap, high)
            if first <= last:
                least: float = blocked.gap_low(gap, first - speed)
                most: float = blocked.gap_high(gap, last + speed)
                child: Span = self.new_span(least, most, y, change_y, span)
                child.from_low = first
                child.from_high = last
                append_apart(child, onward)
                if least > first - speed:
                    self.mantle(span, first, -speed)
                if most < last + speed:
                    self.mantle(span, last, speed)
            if gap < blocked.count:
                first = max(low, blocked.low(gap))
                last = min(high, blocked.high(gap))
                if change_y < 0:
                    self.note_landings(span, first, last, y, span.y + 0.02, False)
                elif last - first >= min(high - low, 2 * speed):
                    self.bump(span, first, last, y)

    @cython.cfunc
    def bump(self, span: Span, low: float, high: float, y: float) -> None:
        """Hit a ceiling. Under one that is not level, follow the height at the middle."""
        speed: float = self.space.speed
        walls: Layer = self.space.walls
        middle: float = (low + high) / 2
        if not walls.covers(middle, y):
            return
        while walls.covers(middle, y):
            y -= 1
        blocked: Intervals = self.stands.block(low - speed, high + speed, y, 0.0)
        gap: Index
        for gap in range(blocked.count + 1):
            if blocked.gap_low(gap, low) <= middle <= blocked.gap_high(gap, high):
                least: float = blocked.gap_low(gap, low - speed)
                child: Span = self.new_span(
                    least, blocked.gap_high(gap, high + speed), y, 0.0, span
                )
                child.from_low = blocked.gap_low(gap, low)
                child.from_high = blocked.gap_high(gap, high)
                self.branches.append((child, self.space.squares.bottom))

    @cython.cfunc
    def mantle(self, span: Span, x: float, change_x: float) -> None:
        """The engine's rule for ramps also lifts a body over a corner that it has just missed."""
        speed: float = self.space.speed
        is_short_hop: Flag = span.frame > 1 and span.from_low == span.from_high
        if is_short_hop or self.space.walls.covers(x + change_x, span.y + speed):
            return
        body: Body = self.body
        body.place(x, span.y, span.change_y)
        body.step(change_x)
        body.come_free()
        if body.x == x + change_x and not self.space.hazards.covers(body.x, body.y):
            child: Span = self.new_span(body.x, body.x, body.y, body.change_y, span)
            child.from_low = child.from_high = x
            stand: Stand | None = self.stands.under(body.x, body.y)
            if stand is not None and body.y - stand.height(body.x) < 2 * speed + HOVER:
                self.note_landing(child, stand, body.x, body.x)

    @cython.cfunc
    def note_landings(
        self, span: Span, low: float, high: float, bottom: float, top: float, on_rungs: Flag
    ) -> None:
        """The body comes to rest on whatever stands lie in this box."""
        if low > high:
            return
        squares: Squares = self.space.squares
        stand: Stand
        row: Index
        column: Index
        for row in range(squares.row(bottom), squares.row(top) + 1):
            for column in range(squares.column(low), squares.column(high) + 1):
                for stand in self.stands.in_square(column, row):
                    first: float = max(low, stand.low)
                    last: float = min(high, stand.high)
                    if stand.slope != 0:
                        enters: float = stand.x + (bottom - stand.y) / stand.slope
                        leaves: float = stand.x + (top - stand.y) / stand.slope
                        first = max(first, min(enters, leaves))
                        last = min(last, max(enters, leaves))
                    elif not bottom < stand.y <= top:
                        continue
                    if first <= last and stand.is_rung == on_rungs:
                        self.note_landing(span, stand, first, last)

    @cython.cfunc
    def note_landing(self, span: Span, stand: Stand, low: float, high: float) -> None:
        """The best landing is soon, near, and has half a body's width of room on each side."""
        room: float = min(high - low, self.space.width) / 2
        x: float = clamp(self.aim, low + room, high - room)
        score: float = span.frame * self.space.speed + abs(x - self.aim) / 2 - 6 * room
        if stand.landing is None:
            stand.landing = Landing(stand)
            self.landings.append(stand.landing)
        landing: Landing = stand.landing
        if score < landing.score:
            landing.span = span
            landing.x = x
            landing.score = score

    @cython.cfunc
    def trace_back(self, landing: Landing) -> None:
        """Fill `corridor`: in each frame, where the body can be and still make this landing."""
        speed: float = self.space.speed
        span: Span | None = landing.span
        low: float = landing.x
        high: float = landing.x
        while span is not None:
            self.corridor[2 * span.frame] = low
            self.corridor[2 * span.frame + 1] = high
            low = clamp(low - speed, span.from_low, span.from_high)
            high = clamp(high + speed, span.from_low, span.from_high)
            span = span.parent

    @cython.cfunc
    def take_off_for(self, landing: Landing) -> float:
        """After `trace_back`: an x that needs neither the very edge nor the wall's very foot."""
        low: float = self.corridor[0]
        high: float = self.corridor[1]
        room: float = min(high - low, self.space.width) / 2
        run_up: float = landing.span.frame * self.space.speed / 2
        if (low + high) / 2 > landing.x:
            run_up = -run_up
        return snapped(clamp(landing.x - run_up, low + room, high - room))

    @cython.cfunc
    def steering(self, x: float, last_frame: Index, margin: float) -> tuple[float, ...]:
        """After `trace_back`: the straightest way from `x` that keeps off the corridor's sides."""
        bends: list[float] = []
        bend: Index = 0
        while bend < last_frame:
            least: float = -1e300  # the rates that fit every frame so far, and who set them
            most: float = 1e300
            least_frame: Index = bend
            most_frame: Index = bend
            frame: Index
            for frame in range(bend + 1, last_frame + 1):
                low: float = self.corridor[2 * frame]
                high: float = self.corridor[2 * frame + 1]
                room: float = min((high - low) / 2, margin)
                slowest: float = (low + room - x) / (frame - bend)
                fastest: float = (high - room - x) / (frame - bend)
                if slowest > most:
                    least = most
                    least_frame = most_frame
                    break
                if fastest < least:
                    break
                if slowest >= least:
                    least = slowest
                    least_frame = frame
                if fastest <= most:
                    most = fastest
                    most_frame = frame
            x += least * (least_frame - bend)
            bend = least_frame
            bends.append(bend)
            bends.append(snapped(x))
        return tuple(bends)


@cython.cfunc
@cython.inline
def append_apart(span: Span, spans: list[Any]) -> None:
    """Spans come from left to right. Two that meet share out what they have in common."""
    if spans:
        last: Span = cython.cast(Span, spans[len(spans) - 1])
        if span.high <= last.high:
            return
        if span.low <= last.low:
            spans.pop()
        elif span.low < last.high:
            span.low = last.high = (span.low + last.high) / 2
    spans.append(span)
