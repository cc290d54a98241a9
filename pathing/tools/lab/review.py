"""The level check, run again in the background whenever the map has changed."""

from __future__ import annotations

from collections.abc import Callable

from pathing.tools.check import Finding, LevelCheck, check_level
from pathing.tools.lab.background import Background
from pathing.tools.lab.sketch import Sketch


class Outdated(Exception):
    """The map changed while it was being checked."""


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

    def update(self, sketch: Sketch, hold: bool) -> None:
        before = self.result
        self._job.want(sketch.version, None if hold else lambda: self._prepare(sketch))
        if self.result is not before and self.selected:
            self.selected = next((each for each in self.findings if each == self.selected), None)

    def _prepare(self, sketch: Sketch) -> Callable[[], LevelCheck | None]:
        level, version = sketch.snapshot(), sketch.version
        self.progress = 0.0

        def report(fraction: float) -> None:
            if self._job.wanted != version:
                raise Outdated
            self.progress = fraction

        def check() -> LevelCheck | None:
            try:
                return check_level(level, report)
            except Outdated:
                return None
            except OverflowError as error:
                return LevelCheck(hint=f"The check could not finish: {error}")

        return check
