"""Wildcards in file names. The shells of Windows leave them to the program."""

import glob
import os
from pathlib import Path

from pathing.tools.terminal import CommandError


def expand(name: str | Path) -> list[Path]:
    """The files that `*` and `?` stand for, or else the name as it is."""
    text = str(name)
    if os.path.lexists(text) or not {"*", "?"} & set(text):
        return [Path(name)]
    # Brackets are no wildcard on Windows, and are common in the names of folders.
    found = glob.glob(text.replace("[", "[[]"), recursive=True)
    return sorted(map(Path, found)) or [Path(name)]


def one_file(name: str | Path) -> Path:
    """For an argument that names a single file."""
    first, *others = expand(name)
    if others:
        raise CommandError(f"{name} matches {len(others) + 1:,} files. Name one")
    return first
