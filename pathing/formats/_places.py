"""Places as files and commands name them: FILE#OBJECT and FILE:X,Y."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from pathing.formats._files import LEVEL_SUFFIXES, TILED_SUFFIXES, find_file
from pathing.grid import Cell

PLACE_FORMS = "FILE#OBJECT or FILE:X,Y"

_SUFFIX = "|".join(map(re.escape, LEVEL_SUFFIXES))
_NUMBER = r"(-?\d{1,18})(?:\.0+)?"
_TILE = re.compile(rf"\s*{_NUMBER}\s*,\s*{_NUMBER}")
_HASH_AFTER_FILE = re.compile(rf"(?:{_SUFFIX})\s*#", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Place:
    """An `object` by name, or a `tile` as Tiled numbers it, on the map in `file`.

    With neither, it is that map's start. The file need not exist. `text` is how it was written.
    """

    file: Path
    object: str | None = None
    tile: Cell | None = None
    text: str = ""

    def __str__(self) -> str:
        return self.text


def parse_place(text: str, folders: Sequence[Path], here: Path | None = None) -> Place | None:
    """None if it is no place. The file is looked for in each folder; without one it is `here`."""
    text = text.strip()
    name, thing, tile = text, None, None
    before_colon, _, after_colon = text.rpartition(":")
    if after_file := _HASH_AFTER_FILE.search(text):
        name, thing = text[: after_file.end() - 1], text[after_file.end() :].strip()
    elif numbers := _TILE.fullmatch(after_colon):
        name, tile = before_colon, (int(numbers[1]), int(numbers[2]))
    elif not text.lower().endswith(LEVEL_SUFFIXES):
        name, _, thing = (part.strip() for part in text.partition("#"))
        if not thing:
            return None
    file = _find_map(name.strip(), folders) if name.strip() else here
    return None if file is None else Place(file=file, object=thing or None, tile=tile, text=text)


def same_file(a: Path, b: Path) -> bool:
    return a == b or identity(a) == identity(b)


def identity(file: Path) -> str:
    """The same for every way of naming a file."""
    try:
        return os.path.normcase(os.path.realpath(file))
    except (OSError, ValueError):
        return str(file)


def _find_map(name: str, folders: Sequence[Path]) -> Path:
    """Games often leave the suffix out."""
    suffixes = ("",) if name.lower().endswith(LEVEL_SUFFIXES) else ("", *TILED_SUFFIXES)
    tried = (find_file(folder, name + suffix) for folder in folders for suffix in suffixes)
    return Path(os.path.normpath(next(filter(os.path.isfile, tried), folders[0] / name)))
