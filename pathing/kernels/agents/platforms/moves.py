"""Finding the moves between stands, and finding again only those that an edit may change."""

from __future__ import annotations

from typing import Any

import cython

from ...base.native import Flag, Index
from .extent import Extent
from .flights import Flight, Simulator
from .intervals import clamp
from .obstacles import Squares
from .space import Space, hundredths
from .stands import SAME, STEEP, Stand, Stands
from .sweep import Landing, Span, Sweep

WALK, JUMP, DROP, CLIMB = "walk", "jump", "drop", "climb"
BLOCK = cython.declare(Index, 4)  # squares in a row whose level ground takes off as one
CLEARANCE = cython.declare(cython.double, 3.0)  # pixels to keep from walls in the air, if it can


@cython.final
@cython.no_gc
@cython.cclass
class Move:
    """A way from one stand to another. `frames` is its time from middle to middle.

    A jump or a drop leaves `source` at `take_off`, with a `lift` and a `steering` as for
    `Simulator.fly`. A climb goes along the ladder at `take_off`. Each ends at the x `landing`.
    """

    kind = cython.declare(str, visibility="readonly")
    source = cython.declare(Stand, visibility="readonly")
    target = cython.declare(Stand, visibility="readonly")
    take_off = cython.declare(cython.double, visibility="readonly")
    landing = cython.declare(cython.double, visibility="readonly")
    frames = cython.declare(cython.double, visibility="readonly")
    lift = cython.declare(object, visibility="readonly")
    steering = cython.declare(tuple, visibility="readonly")

    def __init__(self, kind: str, source: Stand, target: Stand, frames: float) -> None:
        self.kind = kind
        self.source = source
        self.target = target
        self.frames = frames
        self.take_off = source.x
        self.landing = target.x
        self.lift = None
        self.steering = ()


@cython.final
@cython.cclass
class Block:
    """The moves out of a few squares, and the extent of everything that they depend on."""

    moves: list[Any]
    extent: Extent


@cython.final
@cython.cclass
class Surveyor:
    stands = cython.declare(Stands, visibility="readonly")
    simulator = cython.declare(Simulator, visibility="readonly")
    surveyed = cython.declare(Index, visibility="readonly")  # blocks, in all
    space: Space
    squares: Squares
    sweep: Sweep
    blocks: dict[int, Any]  # by the number of the first square
    moves: list[Any]  # of the block under way

    def __init__(self, space: Space) -> None:
        self.space = space
        self.squares = space.squares
        self.stands = Stands(space)
        self.simulator = Simulator(self.stands)
        self.sweep = Sweep(self.stands)
        self.surveyed = 0
        self.blocks = {}
        self.moves = []

    def follow(self, boxes: Any) -> tuple[list[Stand], list[Stand], list[Move], list[Move]]:
        """Take in edits within some (left, right, bottom, top) boxes.

        Returns the stands that have come and gone, then the new moves and those they replace.
        """
        squares: Squares = self.squares
        come: list[Stand] = []
        gone: list[Stand] = []
        stale: set[int] = set()
        joining: list[Any] = []
        column: Index
        row: Index
        block: Block
        stand: Stand
        for box in boxes:
            # One more square all round, since rungs and neighbours depend on what is next door.
            first: Index = squares.column(box[0] - squares.side)
            last: Index = squares.column(box[1] + squares.side)
            lowest: Index = squares.row(box[2] - squares.side)
            highest: Index = squares.row(box[3] + squares.side)
            for row in range(lowest, highest + 1):
                for column in range(first, last + 1):
                    self.stands.refresh(column, row, come, gone)
                    if self.stands.in_square(column, row):
                        joining.append(row * squares.columns + column)
                        stale.add(row * squares.columns + column - column % BLOCK)
            self.add_touched(box[0], box[1], box[2], box[3], stale)
        for stand in gone:
            self.add_touched(stand.low, stand.high, stand.y, stand.y, stale)
        for square in joining:
            for stand in self.stands.lists[square]:
                self.stands.join(stand)
        new: list[Move] = []
        old: list[Move] = []
        for square in sorted(stale):
            if square in self.blocks:
                block = self.blocks.pop(square)
                old += block.moves
            new += self.survey(square)
        return come, gone, new, old

    def spans_from(self, stands: list[Stand]) -> list[tuple[float, float, float, float]]:
        """Everywhere in the air that a body gets to from these stands: low, high, y, change_y."""
        spans: list[Any] = []
        self.sweep.log = spans
        self.take_off_from(stands)
        self.sweep.log = None
        return spans

    def land(
        self, x: float, y: float, change_y: float, lift: Any, wanted: Stand | None
    ) -> Flight | None:
        """A flight from here to safe ground: `wanted` if it can, or else the easiest."""
        sweep: Sweep = self.sweep
        sweep.minds_hazards = not self.space.hazards.covers(x, y)
        start: Span = sweep.new_span(x, x, y, change_y if lift is None else lift, None)
        sweep.run(start, x, self.space.ladders.covers(x, y))
        sweep.minds_hazards = True
        ranked: list[Any] = []
        landing: Landing
        for landing in sweep.landings:
            ranked.append((landing.stand is not wanted, landing.score, len(ranked), landing))
        for _, _, _, landing in sorted(ranked):
            sweep.trace_back(landing)
            for margin in CLEARANCE, 0.01:
                steering = sweep.steering(x, landing.span.frame, margin)
                flight = self.simulator.fly(x, y, change_y, lift, steering)
                if flight is not None:
                    return flight
        return None

    @cython.cfunc
    def add_touched(
        self, left: float, right: float, bottom: float, top: float, stale: set[int]
    ) -> None:
        block: Block
        reach: float = 2 * self.space.speed + 2
        for square, block in self.blocks.items():
            if block.extent.touches(left - reach, right + reach, bottom - reach, top + reach):
                stale.add(square)

    @cython.cfunc
    def stands_of(self, square: Index) -> list[Any]:
        found: list[Any] = []
        first: Index = square % self.squares.columns
        column: Index
        for column in range(first, first + BLOCK):
            found += self.stands.in_square(column, square // self.squares.columns)
        return found

    @cython.cfunc
    def survey(self, square: Index) -> list[Any]:
        sources = self.stands_of(square)
        self.moves = []
        if not sources:
            return self.moves
        sweep: Sweep = self.sweep
        sweep.looked_at.empty()
        self.take_off_from(sources)
        stand: Stand
        for stand in sources:
            self.add_walk(stand, stand.left)
            self.add_walk(stand, stand.right)
            self.add_climbs(stand)
            self.take_in(stand)
        move: Move
        for move in self.moves:
            self.take_in(move.target)
        block: Block = Block()
        block.moves = self.moves
        block.extent = sweep.looked_at.trimmed()
        self.blocks[square] = block
        self.surveyed += 1
        return self.moves

    @cython.cfunc
    def take_in(self, stand: Stand) -> None:
        rise: float = abs(stand.slope) * (stand.high - stand.low) / 2
        self.sweep.looked_at.add(stand.low, stand.high, stand.y - rise, stand.y + rise)

    @cython.cfunc
    def add_walk(self, source: Stand, target: Stand | None) -> None:
        if target is not None:
            frames: float = abs(target.x - source.x) / self.space.speed
            self.moves.append(Move(WALK, source, target, frames))

    @cython.cfunc
    def add_climbs(self, source: Stand) -> None:
        """Between the rungs on a ladder's axis, and between those and the ledges beside them."""
        if self.space.ladders.count == 0 or (source.is_rung and not source.is_on_axis):
            return
        column: Index = self.squares.column(source.x)
        row: Index = self.squares.row(source.y)
        target: Stand
        near: Index
        for near in range(9):
            for target in self.stands.in_square(column + near % 3 - 1, row + near // 3 - 1):
                if target.is_on_axis and target is not source:
                    if self.is_by_ladder(source, target.x):
                        self.add_climb(source, target, target.x)
                elif source.is_rung and not target.is_rung and self.is_by_ladder(target, source.x):
                    self.add_climb(source, target, source.x)

    @cython.cfunc
    def is_by_ladder(self, stand: Stand, axis: float) -> Flag:
        """Is this the stand of its ledge that is nearest the axis, and does the ladder reach it?"""
        x: float = clamp(axis, stand.low, stand.high)
        if x != axis and (stand.right if axis > x else stand.left) is not None:
            return False
        return self.space.ladders.covers(x, stand.height(x))

    @cython.cfunc
    def add_climb(self, source: Stand, target: Stand, axis: float) -> None:
        simulator: Simulator = self.simulator
        start: float = clamp(axis, source.low, source.high)
        end: float = target.x if target.is_rung else clamp(axis, target.low, target.high)
        simulator.begin(start, source.height(start), 0.0, None)
        if simulator.run_climb(axis, end, target.height(end)) is target:
            distance: float = abs(axis - source.x) + abs(target.x - axis)
            distance += abs(target.height(end) - source.height(start))
            move: Move = Move(CLIMB, source, target, distance / self.space.speed)
            move.take_off = axis
            move.landing = end
            self.moves.append(move)

    @cython.cfunc
    def take_off_from(self, sources: list[Any]) -> None:
        stand: Stand
        for stand in sources:
            if not stand.is_rung:
                if stand.left is None and stand.slope >= -STEEP:
                    self.add_flights(stand, stand.low, stand.low, None)
                if stand.right is None and stand.slope <= STEEP:
                    self.add_flights(stand, stand.high, stand.high, None)
            if stand.slope == 0:
                self.take_off_from_level(stand, sources)
            elif self.space.jump_speed > 0:
                self.take_off_from_slope(stand)

    @cython.cfunc
    def take_off_from_level(self, first: Stand, sources: list[Any]) -> None:
        if level_neighbour(first, -1, sources) is not None:
            return
        last: Stand = first
        while level_neighbour(last, 1, sources) is not None:
            last = cython.cast(Stand, last.right)
        if not first.is_rung:
            if self.space.jump_speed > 0:
                self.add_flights(first, first.low, last.high, self.space.jump_speed)
            return
        self.add_flights(first, first.low, last.high, self.space.speed)
        if not self.space.ladders.covers(first.x, first.y - 1):
            self.add_flights(first, first.low, last.high, -self.space.speed)

    @cython.cfunc
    def take_off_from_slope(self, stand: Stand) -> None:
        """From its foot, and from its top if the body can walk there and no further."""
        uphill: Index = 1 if stand.slope > 0 else -1
        foot: float = stand.low if uphill > 0 else stand.high
        below: Stand | None = stand.two_way(-uphill)
        if below is None or below.slope != 0:
            self.add_flights(stand, foot, foot, self.space.jump_speed)
        if abs(stand.slope) <= STEEP and stand.two_way(uphill) is None:
            top: float = stand.low + stand.high - foot
            self.add_flights(stand, top, top, self.space.jump_speed)

    @cython.cfunc
    def add_flights(self, first: Stand, low: float, high: float, lift: Any) -> None:
        """One move to each ledge that can be reached from this stretch, which starts on `first`."""
        sweep: Sweep = self.sweep
        y: float = hundredths(first.height(low) + 0.0049)
        start: Span = sweep.new_span(low, high, y, 0.0 if lift is None else lift, None)
        sweep.run(start, (low + high) / 2, lift is None or first.is_rung)
        if sweep.log is not None:
            return
        self.take_ledge(first)  # walking is as quick
        landing: Landing
        for landing in sweep.landings:
            if landing.stand.landing is None:
                continue
            choices = self.take_ledge(landing.stand)
            if first.is_rung and landing.stand.is_rung and is_same_ladder(choices, low, high):
                continue
            while choices and not self.add_flight(first, take_best(choices), y, lift):
                pass

    @cython.cfunc
    def take_ledge(self, stand: Stand) -> list[Any]:
        """Take the landings off a stand, and off the stands with one that join on to it."""
        taken: list[Any] = []
        side: Index
        for side in range(-1, 2, 2):
            other: Stand | None = stand.two_way(side)
            while other is not None and other.landing is not None:
                taken.append(other.landing)
                other.landing = None
                other = other.two_way(side)
        if stand.landing is not None:
            taken.append(stand.landing)
            stand.landing = None
        return taken

    @cython.cfunc
    def add_flight(self, source: Stand, landing: Landing, y: float, lift: Any) -> Flag:
        """Spans only approximate uneven ceilings, so the engine's own sums have the last word."""
        sweep: Sweep = self.sweep
        simulator: Simulator = self.simulator
        sweep.trace_back(landing)
        x: float = sweep.take_off_for(landing)
        while x > source.high + SAME and source.right is not None:
            source = source.right
        target: Stand | None = None
        for margin in CLEARANCE, 0.01:
            steering = sweep.steering(x, landing.span.frame, margin)
            simulator.begin(x, y, 0.0, None)
            target = simulator.run_flight(lift, steering)
            if target is not None and are_joined(target, landing.stand):
                break
            target = None
        if target is None or target is source:
            return False
        end: float = simulator.body.x
        distance: float = abs(x - source.x) + abs(end - target.x)
        distance += abs(simulator.body.y - target.height(end))
        frames: float = simulator.duration + distance / self.space.speed
        move: Move = Move(JUMP if lift is not None and lift > 0 else DROP, source, target, frames)
        move.take_off = x
        move.landing = end
        move.lift = lift
        move.steering = steering
        self.moves.append(move)
        return True


@cython.cfunc
def level_neighbour(stand: Stand, side: Index, among: list[Any]) -> Stand | None:
    other: Stand | None = stand.two_way(side)
    if other is not None and other.slope == 0 and abs(other.y - stand.y) < 1e-6 and other in among:
        return other
    return None


@cython.cfunc
def are_joined(stand: Stand, other: Stand) -> Flag:
    return stand is other or stand.left is other or stand.right is other


@cython.cfunc
def is_same_ladder(landings: list[Any], low: float, high: float) -> Flag:
    first: Landing = landings[0]
    last: Landing = landings[len(landings) - 1]
    return (
        min(first.stand.low, last.stand.low) < high and max(first.stand.high, last.stand.high) > low
    )


@cython.cfunc
def take_best(landings: list[Any]) -> Landing:
    best: Landing = landings[0]
    landing: Landing
    for landing in landings:
        if landing.score < best.score:
            best = landing
    landings.remove(best)
    return best
