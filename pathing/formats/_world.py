"""A game's maps together, and the ways between them."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from pathing.formats._connections import Connection, connections
from pathing.formats._files import ProjectError, quote, safe
from pathing.formats._level import Level, LevelObject
from pathing.formats._locate import PlaceError, locate
from pathing.formats._pickles import check_format, numbered
from pathing.formats._places import Place, identity
from pathing.formats._project import Project, parse_project
from pathing.formats._seams import Offsets, Seam, seams
from pathing.formats._spelling import Names, suggestion
from pathing.formats._unmatched import unmatched_rules
from pathing.grid import Cell
from pathing.journey import Journey, JourneyFinder
from pathing.walker import Walker


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class World:
    """Levels, each named by its path from `folder`, and the warps between them.

    `listed` names the maps that were asked for; the others are those that they lead to. `files`
    holds the file of each, and of each map in `errors`, which says why that could not be read.
    `positions` are the pixels at which .world files put maps. A world pickles whole.
    """

    folder: Path
    levels: Mapping[str, Level]
    files: Mapping[str, Path]
    listed: tuple[str, ...]
    project: Project | None = None
    errors: Mapping[str, str] = field(default_factory=dict)
    positions: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    _layouts: tuple[Mapping[str, tuple[float, float]], ...] = ()  # `positions`, file by file
    _joined: tuple[Offsets, ...] = ()

    def find(
        self, start: tuple[str, Cell], goal: tuple[str, Cell], walker: Walker | None = None
    ) -> Journey:
        """The cheapest journey between two (map's name, cell), on the grids as they are now."""
        return self._finder.find(self._end("start", start), self._end("goal", goal), walker)

    def locate(self, place: Place) -> tuple[str, Cell]:
        """The map's name and the cell of a place. Raises `ValueError` if it is not there."""
        return self._resolve(place)[:2]

    @cached_property
    def connections(self) -> tuple[Connection, ...]:
        """Every warp, working or not, and the portals within a map that land in a wall."""
        return tuple(connections(self.levels, self._resolve))

    @cached_property
    def starts(self) -> tuple[tuple[str, Cell], ...]:
        """Where the player begins: the project's starts, or without those every start object."""
        if self.project and self.project.starts:
            return tuple(self._project_starts(self.project))
        levels = self.levels.items()
        return tuple((name, start.cell) for name, level in levels for start in level.starts)

    @property
    def start(self) -> tuple[str, Cell] | None:
        """The first of `starts`."""
        return self.starts[0] if self.starts else None

    @cached_property
    def seams(self) -> tuple[Seam, ...]:
        """With `seamless`: each two maps that touch, and their cells that lie side by side."""
        return tuple(seam for offsets in self._joined for seam in seams(self.levels, offsets))

    @cached_property
    def unmatched_rules(self) -> tuple[str, ...]:
        """A line for each rule of the project that matches nothing on any of these maps."""
        return tuple(unmatched_rules(self.levels.values(), has_seams=bool(self.seams)))

    def __repr__(self) -> str:
        return f"<World of {len(self.levels)} levels in {self.folder}>"

    def __getstate__(self) -> dict[str, Any]:
        project = self.project
        return numbered(
            {
                "folder": self.folder.as_posix(),
                "levels": dict(self.levels),
                "files": {name: file.as_posix() for name, file in self.files.items()},
                "listed": self.listed,
                "project": project and (project.file.as_posix(), project.text),
                "errors": dict(self.errors),
                "positions": dict(self.positions),
                "_layouts": self._layouts,
                "_joined": self._joined,
                "starts": self.starts,  # finding those again would need the files
            }
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = check_format("World", state)
        project, vars(self)["starts"] = state["project"], state.pop("starts")
        state |= {
            "folder": Path(state["folder"]),
            "files": {name: Path(file) for name, file in state["files"].items()},
            "project": project and parse_project(Path(project[0]), project[1]),
        }
        World.__init__(self, **state)

    @cached_property
    def _finder(self) -> JourneyFinder:
        levels = self.levels
        # One that lands in a wall works once that is gone. Within a map it is a link already.
        warps = [
            (way.level, way.cells, way.to_level, way.to_cell, way.cost)
            for way in self.connections
            if way.fault in (None, "in-wall") and way.to_cell and way.to_level
            if way.to_level != way.level or way.fault is None
        ]
        seamless = (
            {
                name: (offset, levels[name].tile_mask(), levels[name]._closed_borders)
                for name, offset in offsets.items()
            }
            for offsets in self._joined
        )
        return JourneyFinder({name: level.grid for name, level in levels.items()}, warps, seamless)

    @cached_property
    def _names(self) -> dict[object, str]:
        """By file as it was given, which a saved world can rely on, and by its true path."""
        given: dict[object, str] = {file: name for name, file in self.files.items()}
        return given | {identity(file): name for name, file in self.files.items()}

    @cached_property
    def _spellings(self) -> Names:
        return Names(self.levels)

    def _end(self, what: str, end: Any) -> tuple[str, Cell]:
        if not (isinstance(end, tuple | list) and len(end) == 2 and isinstance(end[0], str)):
            raise TypeError(f"the {what} must be like ('town.tmx', (3, 4)), not {end!r}")
        if end[0] not in self.levels:
            likely = self._suggestion(end[0])
            raise ValueError(
                f"the {what} is on {quote(end[0])}, which is not in this world{likely}"
            )
        return end[0], end[1]

    def _resolve(self, place: Place) -> tuple[str, Cell, LevelObject | None]:
        name = self._names.get(place.file) or self._names.get(identity(place.file))
        if name is not None and name in self.levels:
            return name, *locate(self.levels[name], name, place)
        name = name or name_from(self.folder, place.file)
        if os.path.lexists(place.file):
            raise PlaceError(f"leads to {name}, which cannot be read", "unreadable-map", name)
        problem = f"leads to {name}, which does not exist{self._suggestion(name)}"
        raise PlaceError(problem, "missing-map", name)

    def _suggestion(self, name: str) -> str:
        name = name if Path(name).suffix else f"{name}.tmx"
        return suggestion(name, self._spellings.like(name))

    def _project_starts(self, project: Project) -> Iterator[tuple[str, Cell]]:
        for place in project.starts_seen_from(self.folder):
            try:
                yield self.locate(place)
            except PlaceError as error:
                if error.fault != "unreadable-map":  # reported already, or not in this world
                    raise ProjectError(safe(f"{project.file}: start: it {error}")) from None


def name_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # on another drive
        return file.as_posix()
