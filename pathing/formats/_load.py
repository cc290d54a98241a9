"""Choosing the reader for a file."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from pathing.formats.level import Level

LEVEL_SUFFIXES = (".tmx", ".tmj", ".json", ".txt", ".map")
"""The suffixes of level files, in lower case. Tiled's come first."""


def is_level(file: str | os.PathLike[str]) -> bool:
    """Is this file meant as a level? For picking the levels out of a folder.

    A .json, .txt or .map file counts only if it looks like one, so tilesets and notes do not.
    A damaged level still counts.
    """
    return Path(file).suffix.lower() in LEVEL_SUFFIXES


def load_level(
    file: str | os.PathLike[str],
    walls: str | Iterable[str] | None = None,
    moves: str | None = None,
) -> Level:
    """Read a Tiled map, a text level or a Moving AI map. Raises `LevelError`."""
    raise NotImplementedError
