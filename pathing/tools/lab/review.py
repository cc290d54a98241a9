"""The level check, run again in the background whenever the map has changed."""

from __future__ import annotations

from collections.abc import Callable

from pathing import Cell
from pathing.tools.check import Finding, Leg, LevelCheck, check_level
from pathing.tools.lab.background import Background, Outdated
from pathing.tools.lab.probe import Trip
from pathing.tools.lab.sketch import Sketch


class Review:
    def __init__(self) -> None:
        self._job: Background[LevelCheck] = Background()
        self.progress = 0.0
        self.selected: Finding | None = None

    @property
    def busy(self) -> bool:
        return self._job.busy

    @property
    def result(self) -> LevelCheck | None:
        return self._job.result

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.result.findings if self.result else ()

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

    def update(self, sketch: Sketch, hold: bool) -> None:
        before = self.result
        self._job.want(sketch.version, None if hold else lambda: self._prepare(sketch))
        if self.result is not before and self.selected:
            self.selected = next((each for each in self.findings if each == self.selected), None)

    def restart(self) -> None:
        """The level is another, so its findings go at once, and a check under way gives up."""
        self._job.wanted = self._job.result = self.selected = None

    def _prepare(self, sketch: Sketch) -> Callable[[], LevelCheck]:
        level, version = sketch.snapshot(), sketch.version
        self.progress = 0.0

        def report(fraction: float) -> None:
            if self._job.wanted != version:
                raise Outdated
            self.progress = fraction

        def check() -> LevelCheck:
            try:
                return check_level(level, report)
            except OverflowError as error:
                return LevelCheck(hint=f"The check could not finish: {error}")

        return check
