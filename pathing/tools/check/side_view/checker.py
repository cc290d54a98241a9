"""What the player of a side view cannot reach or leave, in plain words."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from pathing import Cell
from pathing._platforms import Gap, PlatformGraph, Point, Reach, Stand
from pathing.formats import Level
from pathing.formats._project import SideView
from pathing.tools.check.ground import cell_array
from pathing.tools.check.model import Finding, Kind, LevelCheck
from pathing.tools.check.remedies import at
from pathing.tools.check.side_view.drawing import arcs, ledges, target
from pathing.tools.check.side_view.stage import Stage, Thing
from pathing.tools.check.side_view_model import SideViewCheck
from pathing.tools.terminal import count, listing

_MOST_NAMED = 8
_HOW_TO_START = 'Place a point of class "start", or set start in pathing.toml'


def check_side_view(
    level: Level, player: SideView, arrivals: Sequence[Cell], progress: Callable[[float], object]
) -> LevelCheck:
    """Raises `LevelError` if the level cannot be a side view."""
    progress(0.0)
    stage = Stage(level, player)
    return _Check(stage, progress).run(list(dict.fromkeys([*arrivals, *stage.starts])))


class _Check:
    def __init__(self, stage: Stage, progress: Callable[[float], object]) -> None:
        self.stage, self.level, self.progress = stage, stage.level, progress
        self.graph = PlatformGraph(stage.scenery, stage.physique)
        self.caveat = " Moving platforms are not counted." * stage.has_moving_platforms
        self.wanted = [number for number, thing in enumerate(stage.things) if thing.to is None]

    def run(self, arrivals: Sequence[Cell]) -> LevelCheck:
        stage, things = self.stage, self.stage.things
        footings = {cell: self.footing(cell) for cell in arrivals}
        findings = [self.bad_start(cell) for cell, stand in footings.items() if stand is None]
        starts = [stand for stand in footings.values() if stand is not None]
        if not arrivals and self.wanted:
            findings.append(self.no_start())
        portals = {
            number: stand
            for number, thing in enumerate(things)
            if thing.to and (stand := self.footing(thing.to))
        }
        placed = [(thing.outline, thing.position) for thing in things]
        reach = Reach(self.graph, starts, placed, portals, self.progress)
        gaps: dict[int, Gap] = {}
        traps: list[list[Stand]] = []
        if starts:
            for number in (number for number in self.wanted if not reach.touches(number)):
                self.progress(1.0)
                gaps[number] = reach.gap_to(number)
            exits = [number for number in self.wanted if things[number].is_exit]
            traps = list(reach.traps(self.wanted, exits))
            has_exit = any(map(reach.touches, exits))
            findings += [*self.misses(gaps), *(self.trap(trap, has_exit) for trap in traps)]
        drawn = SideViewCheck(
            ledges=tuple(ledges(stage, self.graph, reach, set(chain(*traps)))),
            arcs=tuple(arcs(stage, self.graph, reach)),
            targets=tuple(
                target(stage, things[number], reach.touches(number), gaps.get(number))
                for number in self.wanted
            ),
            start=stage.to_pixels(self.place(arrivals[0])) if arrivals else None,
        )
        return LevelCheck(
            findings=tuple(findings),
            hint=self.hint(bool(arrivals)),
            side_view=drawn,
            targets=len(self.wanted),
        )

    def place(self, cell: Cell) -> Point:
        return self.stage.starts.get(cell) or self.stage.centre(cell)

    def centres(self, cell: Cell) -> list[Point]:
        """Where the player may be put. A start may mark its middle, or its feet."""
        (x, y), feet = self.place(cell), self.graph.physique.feet
        middle, level = self.stage.centre(cell)
        floor = level - self.stage.tile_size[1] / 2
        points = [(x, y), (x, y - feet), (middle, floor - feet)]
        return [point for point in points if not self.graph.space.walls.covers(*point)]

    def footing(self, cell: Cell) -> Stand | None:
        for x, y in self.centres(cell):
            flight = self.graph.surveyor.land(x, y, 0, None, self.graph.stands.under(x, y))
            if flight is not None:
                stand: Stand = flight.stand
                return stand
        return self.graph.ground_under(self.place(cell))

    def cell_on(self, stand: Stand, x: float) -> Cell:
        """The tile that the feet are in. A body can hang over the end of a ledge."""
        feet = stand.height(x) + self.graph.physique.feet
        column, row = self.stage.cell_at((x, feet + 1))
        grid = self.level.grid
        return min(max(column, 0), grid.width - 1), min(max(row, 0), grid.height - 1)

    def bad_start(self, cell: Cell) -> Finding:
        problem = "has no safe ground under it"
        if not self.centres(cell):
            problem = "has no room for a body of {:g}x{:g} pixels".format(*self.graph.physique.size)
        stand = self.graph.stands.nearest(*self.place(cell))
        nearest = stand and self.cell_on(stand, stand.x)
        remedy = f" The nearest place to stand is {at(self.level, nearest)}." if nearest else ""
        return Finding(
            kind=Kind.IN_WALL,
            cell=cell,
            message=f"{at(self.level, cell)} is where the player starts, but {problem}.{remedy}",
            area=cell_array([cell] if cell in self.level.grid else []),
            nearest=nearest,
        )

    def no_start(self) -> Finding:
        things = [self.stage.things[number] for number in self.wanted]
        return self.out_of_reach(things, f"This level has no start. {_HOW_TO_START}.", None)

    def misses(self, gaps: dict[int, Gap]) -> Iterator[Finding]:
        """One finding for all the things behind one gap."""
        behind: dict[Gap, list[Thing]] = defaultdict(list)
        for number, gap in gaps.items():
            behind[gap].append(self.stage.things[number])
        for gap, things in behind.items():
            short_by = max(math.ceil(round(gap.length, 1)), 1)
            goal = "it"
            if gap.stand is not None:
                kind = "ladder" if gap.stand.is_rung else "ledge"
                goal = f"the {kind} at {at(self.level, self.cell_on(gap.stand, gap.end[0]))}"
            cause = f"The nearest jump falls {count(short_by, 'pixel')} short of {goal}."
            if gap.is_walled:
                cause = f"The player gets within {count(short_by, 'pixel')} of {goal}, "
                cause += "but a wall is in the way."
            yield self.out_of_reach(things, cause + self.caveat, short_by)

    def out_of_reach(self, things: Sequence[Thing], cause: str, short_by: int | None) -> Finding:
        cells = [self.stage.cell_at(thing.position) for thing in things]
        names = [
            "the exit " * thing.is_exit + f'"{thing.name}" at {at(self.level, cell)}'
            for thing, cell in zip(things, cells, strict=True)
        ]
        return Finding(
            kind=Kind.OUT_OF_REACH,
            cell=cells[0],
            message=f"The player cannot reach {listing(names, _MOST_NAMED)}. {cause}",
            area=cell_array([cell for cell in cells if cell in self.level.grid]),
            target=things[0].name,
            short_by=short_by,
        )

    def trap(self, stands: Sequence[Stand], has_exit: bool) -> Finding:
        ends = ((stand, x) for stand in stands for x in (stand.x, stand.low, stand.high))
        cells = list(dict.fromkeys(self.cell_on(stand, x) for stand, x in ends))
        problem = "no exit can be reached from it. Add a way out."
        if not has_exit:
            problem = "never back to the start. Add a way out, unless the game ends here."
        return Finding(
            kind=Kind.TRAP,
            cell=cells[0],
            message=f"The player can get into this area of {count(len(cells), 'tile')}, "
            f"but {problem}{self.caveat}",
            area=cell_array([cells[0], *sorted(cells[1:])]),
        )

    def hint(self, has_start: bool) -> str | None:
        if missing := self.stage.missing_images:
            return f"Tiles count as full boxes where an image is missing: {listing(missing)}."
        if self.wanted:
            return None
        if not has_start:
            return f"This level has no start. {_HOW_TO_START}."
        return (
            'There is nothing to reach. Set targets or exits in [side_view], as in ["layer:Coins"].'
        )
