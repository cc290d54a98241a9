"""Choosing the reader for a file."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from pathing.formats._files import (
    LEVEL_SUFFIXES,
    TILED_SUFFIXES,
    encoding_of,
    error_in,
    quote,
    read_text,
)
from pathing.formats._level import Level
from pathing.formats._locate import with_project_starts
from pathing.formats._movingai import looks_like_movingai_map, read_movingai_map
from pathing.formats._project import Project, ProjectChoice, find_project
from pathing.formats._text import looks_like_text_level, read_text_level
from pathing.formats._tiled.build import LevelBuilder
from pathing.formats._tiled.parse import SharedFiles
from pathing.grid import MOVES

__all__ = ["LEVEL_SUFFIXES", "TILED_SUFFIXES", "is_level", "load_level", "read_level"]

_SAMPLE_BYTES = 1 << 16
_JSON_MAP_KEY = re.compile(
    r'"(compressionlevel|infinite|layers|nextobjectid)"\s*:|"type"\s*:\s*"map"'
)


def is_level(file: str | os.PathLike[str]) -> bool:
    """Is this file meant as a level? For picking the levels out of a folder.

    A .json, .txt or .map file counts only if it looks like one, so tilesets and notes do not.
    A damaged level still counts.
    """
    file = Path(file)
    suffix = file.suffix.lower()
    if suffix not in LEVEL_SUFFIXES or not file.is_file():
        return False
    if suffix in (".tmx", ".tmj"):
        return True
    try:
        with file.open("rb") as stream:
            sample = stream.read(_SAMPLE_BYTES)
        start = sample.decode(encoding_of(sample), "replace").lstrip("\ufeff")
    except (OSError, LookupError):
        return True  # so that loading it reports the cause
    if suffix == ".json":
        return _JSON_MAP_KEY.search(start) is not None
    return looks_like_movingai_map(start) or looks_like_text_level(start)


def load_level(
    file: str | os.PathLike[str],
    walls: str | Iterable[str] | None = None,
    moves: str | None = None,
    project: ProjectChoice = None,
) -> Level:
    """Read a Tiled map, a text level or a Moving AI map. Raises `LevelError` if it cannot.

    `walls` are rules that say what is a wall in a Tiled map: `layer:GLOB`, `property:NAME`,
    `property:NAME=GLOB`, `class:NAME`, `name:NAME`, `shapes` or `none`. They add up. Without them
    the map's own `walls` property is used, then the project's, then the usual names. The other
    formats mark their own walls. `moves` replaces the level's move rule. `project` names a project
    file in place of the nearest pathing.toml at or above the level; False uses none.
    """
    return read_level(Path(file), walls, moves, find_project(file, project))


def read_level(
    file: Path,
    walls: str | Iterable[str] | None,
    moves: str | None,
    project: Project | None,
    world: SharedFiles | None = None,
) -> Level:
    """The maps of a `world` share their tilesets, and keep their portals that lead nowhere."""
    if moves is not None and moves not in MOVES:
        raise error_in(file, f"{quote(moves)} is not a move rule. Choose from {', '.join(MOVES)}")
    text = read_text(file)
    first_word = re.search(r"\S{1,8}", text)
    if first_word is None:
        raise error_in(file, "the file is empty")
    if file.suffix.lower() in TILED_SUFFIXES or first_word[0][0] in "<{":
        return LevelBuilder(file, text, walls, moves, project=project or False, world=world).build()
    if first_word[0].lower() == "version":
        raise error_in(file, "this is a scenario, not a level. Run it with `pathing replay`")
    read = read_movingai_map if first_word[0].lower() == "type" else read_text_level
    level = read(file, text, moves or (project and project.moves) or "square8")
    if project is None:
        return level
    sources = *level.sources, project.file
    return with_project_starts(replace(level, project=project, sources=sources))
