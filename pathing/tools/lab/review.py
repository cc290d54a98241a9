"""The level check, run again in the background whenever the map has changed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from pathing import Cell, Level, LevelError
from pathing.formats._world import World
from pathing.tools.check import Finding, Kind, Leg, LevelCheck, Outcome, WarpCheck
from pathing.tools.check.crossings import Crossings, crossings
from pathing.tools.check.world import check_world
from pathing.tools.lab.background import Background, Outdated
from pathing.tools.lab.maps import MapCheck, Maps
from pathing.tools.lab.probe import Trip
from pathing.tools.lab.sketch import Sketch


class Review:
    """A map is judged as painted, in its place among the others as they are saved."""

    def __init__(self) -> None:
        self._job: Background[MapCheck] = Background()
        self.progress = 0.0
        self.selected: Finding | None = None

    @property
    def busy(self) -> bool:
        return self._job.busy

    @property
    def result(self) -> LevelCheck | None:
        return self._job.result.outcome.check if self._job.result else None

    @property
    def crossings(self) -> Crossings:
        return self._job.result.crossings if self._job.result else Crossings()

    @property
    def arrivals(self) -> tuple[Cell, ...]:
        return self._job.result.outcome.arrivals if self._job.result else ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.result.findings if self.result else ()

    @property
    def exits(self) -> dict[str, Cell]:
        """Where each NPC whose goal is on another map leaves this one."""
        legs = self.result.legs if self.result else ()
        return {leg.npc.name: leg.path.cells[-1] for leg in legs if leg.goal_level and leg.path}

    def goes_by_other_maps(self, trip: Trip) -> bool:
        legs = self.result.legs if self.result and not self.busy else ()
        return any(leg.onward and (leg.start, leg.goal, leg.npc.walker) == trip[:3] for leg in legs)

    def way_through_doors(self, trip: Trip) -> tuple[Cell, ...]:
        """For an NPC's leg that has a way only once shut doors are opened, that way."""
        for leg in self.result.legs if self.result and not self.busy else ():
            if leg.doors_open and (leg.start, leg.goal, leg.npc.walker) == trip[:3]:
                return leg.path.cells
        return ()

    def ends_of(self, finding: Finding) -> tuple[Cell, Cell] | None:
        """The leg that shows a finding best: one with no way, or else one through its place."""

        def fit(leg: Leg) -> tuple[bool, bool, float]:
            is_there = finding.cell in (leg.start, leg.goal, *leg.path.cells)
            return bool(leg.path) == (finding.severity == "warning"), is_there, leg.path.cost

        legs = (
            [leg for leg in self.result.legs if leg.npc.name == finding.npc] if self.result else []
        )
        best = max(legs, key=fit, default=None)
        return (best.start, best.goal) if best else None

    def problem_of(self, warp: WarpCheck) -> str:
        faults = (each for each in self.findings if each.kind is Kind.BAD_WARP)
        return next((each.message for each in faults if each.cell in (warp.cell, *warp.cells)), "")

    def update(self, sketch: Sketch, maps: Maps | None, hold: bool) -> bool:
        """Returns whether the result is new."""
        before, world = self.result, maps.world if maps else None
        hold |= bool(maps and maps.busy and not world)
        key = sketch.version, world
        self._job.want(key, None if hold else lambda: self._prepare(key, sketch, maps))
        if self.result is not before and self.selected:
            self.selected = next((each for each in self.findings if each == self.selected), None)
        return self.result is not before

    def restart(self) -> None:
        """The level is another, so its findings go at once, and a check under way gives up."""
        self._job.wanted = self._job.result = self.selected = None

    def _prepare(self, key: object, sketch: Sketch, maps: Maps | None) -> Callable[[], MapCheck]:
        saved = maps.check_of(sketch.level.file) if maps else None
        is_as_saved = not sketch.marks and sketch.grid.moves == sketch.level.grid.moves
        if maps and saved and saved.outcome.level and is_as_saved and not maps.busy:
            return lambda: saved
        level = sketch.snapshot()
        name = saved.outcome.name if saved else level.file.name
        world = _with_level(maps.world if maps and saved else None, name, level)
        self.progress = 0.0

        def report(fraction: float) -> None:
            if self._job.wanted != key:
                raise Outdated
            self.progress = fraction

        def check() -> MapCheck:
            try:
                checked = check_world(world, report)
                if not (error := checked.outcomes[0].error):
                    return MapCheck(checked.outcomes[0], crossings(checked)[name])
            except LevelError as refusal:
                error = str(refusal)
            unfinished = LevelCheck(hint=f"The check could not finish: {error}")
            return MapCheck(Outcome(file=level.file, name=name, check=unfinished), Crossings())

        return check


def _with_level(world: World | None, name: str, level: Level) -> World:
    """A world in which just this level is to be checked."""
    world = world or World(folder=level.file.parent, levels={}, files={name: level.file}, listed=())
    errors = {other: error for other, error in world.errors.items() if other != name}
    return replace(world, levels={**world.levels, name: level}, listed=(name,), errors=errors)
