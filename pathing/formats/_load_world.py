"""Reading a folder of maps or a .world file, and every map that those lead to."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from pathing.formats._files import LEVEL_SUFFIXES, LevelError, ProjectError, error_in, safe
from pathing.formats._level import Level
from pathing.formats._load import is_level, read_level
from pathing.formats._places import identity
from pathing.formats._project import Project, ProjectChoice, find_project, nearest_project_file
from pathing.formats._seams import join
from pathing.formats._tiled.parse import SharedFiles
from pathing.formats._world import World, name_from
from pathing.formats._world_file import WORLD_SUFFIX, Positions, read_world_file


def load_world(
    folder_or_world_file: str | os.PathLike[str],
    project: ProjectChoice = None,
    *,
    walls: str | Iterable[str] | None = None,
    moves: str | None = None,
) -> World:
    """Read the levels in a folder or a Tiled .world file, and those that they lead to.

    The other arguments are as for `load_level`. Raises `LevelError` if a level cannot be read.
    A portal that leads nowhere is no error: `World.connections` says what is wrong with it.
    """
    world = read_world([Path(folder_or_world_file)], project, walls=walls, moves=moves)
    for name in world.listed:
        if name in world.errors:
            raise LevelError(world.errors[name])
    return world


def read_world(
    paths: Iterable[str | os.PathLike[str]],
    project: ProjectChoice = None,
    *,
    walls: str | Iterable[str] | None = None,
    moves: str | None = None,
    progress: Callable[[float], object] | None = None,
    with_starts: bool = False,
) -> World:
    """As `load_world`, for any levels, folders and .world files, with failures in `errors`.

    `with_starts` also reads the maps where the project starts, and so all that lead to these.
    """
    named = [Path(path) for path in paths]
    folders = [path if os.path.isdir(path) else path.parent for path in named]
    reader = _Reader(_common_folder(folders), project)
    for path in named:
        reader.add(path)
    listed = tuple(reader.files)
    if with_starts:
        reader.add_starts()
    reader.read_all(
        walls if walls is None or isinstance(walls, str) else list(walls), moves, progress
    )
    return reader.world(listed)


def level_files(folder: Path) -> list[Path]:
    """The levels in a folder and the folders below it. Hidden ones are left out."""
    return list(filter(is_level, _files_in(folder)))


class _Reader:
    def __init__(self, folder: Path, project: ProjectChoice) -> None:
        self._folder = folder
        self._is_project_named = project is not None
        self._named_project = find_project(folder, False if project is None else project)
        self._parsed = cache(lambda file: find_project(folder, file))
        self._project_in = cache(self._find_project)
        self._names: dict[str, str] = {}  # by identity
        self._world_files: dict[str, tuple[Path, Positions]] = {}
        self._waiting: list[str] = []
        self._levels: dict[str, Level] = {}
        self._errors: dict[str, str] = {}
        self.files: dict[str, Path] = {}

    def add(self, path: Path) -> None:
        if os.path.isdir(path):
            self._add_folder(path)
        elif path.suffix.lower() == WORLD_SUFFIX:
            for file in self._positions(path):
                missing = error_in(file, f"no such file, though {path.name} lists it")
                self._add_level(file, None if os.path.lexists(file) else missing)
        else:
            self._add_level(path)

    def add_starts(self) -> None:
        project = self._project_in(self._folder)
        for place in project.starts_seen_from(self._folder) if project else ():
            if os.path.isfile(place.file):
                self._add_level(place.file)

    def read_all(
        self,
        walls: str | list[str] | None,
        moves: str | None,
        progress: Callable[[float], object] | None,
    ) -> None:
        shared: SharedFiles = {}
        self._add_seamless_neighbours()
        for done, name in enumerate(self._waiting, start=1):  # which grows meanwhile
            file = self.files[name]
            try:
                level = read_level(file, walls, moves, self._project_in(file.parent), shared)
            except ProjectError:
                raise
            except LevelError as error:
                self._errors[name] = str(error)
            except MemoryError:
                self._errors[name] = safe(f"{file}: there is not enough memory to read it")
            else:
                self._levels[name] = level
                places = *(warp.to for warp in level.warps), *(npc.goal_place for npc in level.npcs)
                for other in dict.fromkeys(place.file for place in places if place):
                    if os.path.isfile(other):
                        self._add_level(other)
            if progress:
                progress(done / len(self._waiting))

    def world(self, listed: tuple[str, ...]) -> World:
        positions: dict[str, tuple[float, float]] = {}
        layouts, joined = [], []
        for file, placed in self._world_files.values():
            names = ((self._names.get(identity(each)), at) for each, at in placed.items())
            # A map that two .world files list lies where the first puts it.
            own = {name: at for name, at in names if name in self._levels and name not in positions}
            positions |= own
            layouts.append(own)
            if self._is_seamless(file.parent):
                joined += join(self._levels, own, file)
        projects = (level.project for level in self._levels.values())
        world = World(
            folder=self._folder,
            levels=self._levels,
            files=self.files,
            listed=listed,
            project=self._project_in(self._folder) or next(filter(None, projects), None),
            errors=self._errors,
            positions=positions,
            _layouts=tuple(layouts),
            _joined=tuple(joined),
        )
        _ = world.starts, world.connections  # judged now, before a game edits the grids
        return world

    def _add_level(self, file: Path, error: LevelError | None = None) -> None:
        if (key := identity(file)) not in self._names:
            name = self._names[key] = name_from(self._folder, file)
            self.files[name] = file
            if error:
                self._errors[name] = str(error)
            else:
                self._waiting.append(name)

    def _add_folder(self, folder: Path) -> None:
        def unreadable(error: OSError) -> None:
            self._add_level(Path(error.filename), error_in(error.filename, str(error.strerror)))

        files = list(_files_in(folder, unreadable))
        levels = list(filter(is_level, files))
        for file in levels:
            self._add_level(file)
        if not levels:
            problem = f"no levels here. Looked for {', '.join(LEVEL_SUFFIXES)} files"
            self._add_level(folder, error_in(folder, problem))
        for file in files:
            if file.suffix.lower() == WORLD_SUFFIX:
                self._positions(file, is_needed=self._is_seamless(file.parent))

    def _add_seamless_neighbours(self) -> None:
        """A map that is named alone still has the neighbours that a .world file gives it."""
        for folder in dict.fromkeys(self.files[name].parent for name in self._waiting):
            project = self._project_in(folder)
            if project and project.seamless and not self._world_files:
                for file in (*_files_in(project.file.parent), *_files_in(folder)):
                    is_world = file.suffix.lower() == WORLD_SUFFIX
                    placed = self._positions(file) if is_world else {}
                    if any(identity(each) in self._names for each in placed):
                        self.add(file)

    def _positions(self, file: Path, is_needed: bool = True) -> Positions:
        """A .world file that only lies about in a folder cannot stop its maps from loading."""
        if (key := identity(file)) not in self._world_files:
            try:
                self._world_files[key] = file, read_world_file(file)
            except LevelError as error:
                if is_needed:
                    self._add_level(file, error)
                return {}
        return self._world_files[key][1]

    def _is_seamless(self, folder: Path) -> bool:
        project = self._project_in(folder)
        return project is not None and project.seamless

    def _find_project(self, folder: Path) -> Project | None:
        """One object for each file, so that its patterns have one allowance of time."""
        if self._is_project_named:
            return self._named_project
        return self._parsed(nearest_project_file(folder) or False)


def _files_in(folder: Path, unreadable: Callable[[OSError], None] | None = None) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(parent, name) for name in sorted(names) if not name.startswith("."))


def _common_folder(folders: list[Path]) -> Path:
    if len(set(folders)) == 1:
        return folders[0]
    try:
        common = Path(os.path.commonpath([os.path.abspath(folder) for folder in folders]))
    except ValueError:  # on different drives
        return Path()
    return common if any(map(Path.is_absolute, folders)) else Path(os.path.relpath(common))
