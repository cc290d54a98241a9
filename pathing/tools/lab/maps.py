"""The maps that the lab can open, and the check of all of them together."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pathing import Level, LevelError
from pathing.formats._load import read_level
from pathing.formats._load_world import read_world
from pathing.formats._places import identity
from pathing.formats._project import find_project
from pathing.formats._world import World
from pathing.tools.check import Outcome, WorldCheck
from pathing.tools.check.crossings import Crossings, crossings
from pathing.tools.check.triage import worst_first
from pathing.tools.check.world import check_world
from pathing.tools.lab.background import Background, Outdated
from pathing.tools.lab.watch import Stamp, Watch, stamp


class MapCheck(NamedTuple):
    outcome: Outcome
    crossings: Crossings


class Maps:
    """Those in `path`, which is a level, a folder or a .world file, and those that they lead to.

    They are read and checked again in the background whenever one of their files is saved.
    `outcomes` has the worst first. `error` says why `world` is out of date.
    """

    POLL_SECONDS = 1.0

    def __init__(
        self, path: Path, walls: list[str] | None, moves: str | None, project: Path | None
    ) -> None:
        self.world: World | None = None
        self.outcomes: list[Outcome] = []
        self.error: str | None = None
        self._path, self._walls, self._moves, self._project = path, walls, moves, project
        self._checks: dict[str, MapCheck] = {}  # by the identity of their files
        self._job: Background[WorldCheck | LevelError] = Background()
        self._wanted, self._taken = 1, 0
        self._stamps: dict[Path, Stamp] = {}
        self._waited = 0.0

    @property
    def busy(self) -> bool:
        return self._taken != self._wanted

    def check_now(self, progress: Callable[[float], object]) -> None:
        """Without waiting for `update`. Raises `LevelError` for a mistake in the project file."""
        self._take(self._check(progress))

    def check_of(self, file: Path) -> MapCheck | None:
        return self._checks.get(identity(file))

    def file_of(self, name: str | None) -> Path | None:
        return self.world.files.get(name or "") if self.world else None

    def watch(self, file: Path) -> Watch:
        return Watch(partial(self._load, file))

    def refresh(self) -> None:
        self._wanted += 1

    def update(self, seconds: float, hold: bool) -> None:
        self._waited += seconds
        if self._waited >= self.POLL_SECONDS and not self.busy:
            self._waited = 0.0
            if any(stamp(file) != seen for file, seen in self._stamps.items()):
                self.refresh()
        if self.busy:
            self._job.want(self._wanted, None if hold else self._prepare)
            if not self._job.busy and self._job.result is not None:
                self._take(self._job.result)

    def _load(self, file: Path) -> Level:
        """As one of a world, in which a portal that leads nowhere is only a finding."""
        return read_level(file, self._walls, self._moves, find_project(file, self._project), {})

    def _check(self, progress: Callable[[float], object]) -> WorldCheck:
        world = read_world(
            [self._path],
            self._project,
            walls=self._walls,
            moves=self._moves,
            progress=lambda share: progress(share / 2),
        )
        world = replace(world, listed=tuple(world.files))
        return check_world(world, lambda share: progress((1 + share) / 2))

    def _prepare(self) -> Callable[[], WorldCheck | LevelError]:
        wanted = self._wanted
        # Stamped first, so that a save during the check is noticed afterwards.
        self._stamps = {file: stamp(file) for file in self._stamps}

        def give_up_if_outdated(share: float) -> None:
            if wanted != self._wanted:
                raise Outdated

        def check() -> WorldCheck | LevelError:
            try:
                return self._check(give_up_if_outdated)
            except LevelError as error:
                return error

        return check

    def _take(self, result: WorldCheck | LevelError) -> None:
        self._taken = self._wanted
        if isinstance(result, LevelError):
            self.error = str(result)
            return
        check, world, self.error = result, result.world, None
        assert world is not None
        ways = crossings(check)
        self.world, self.outcomes = world, worst_first(check.outcomes)
        self._checks = {
            identity(each.file): MapCheck(each, ways[each.name]) for each in self.outcomes
        }
        files = {self._path, *world.files.values()}
        files.update(source for level in world.levels.values() for source in level.sources)
        files.update(file.parent for file in world.files.values())  # for maps that are added
        self._stamps = {file: self._stamps.get(file) or stamp(file) for file in files}
