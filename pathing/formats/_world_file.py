"""Tiled's .world files, which list maps and say where each lies."""

import os
from collections.abc import Iterator
from pathlib import Path

from pathing.formats._files import find_file, quote, read_text
from pathing.formats._load import is_level
from pathing.formats._patterns import Pattern, PatternError
from pathing.formats._tiled.documents import Node, read_document

WORLD_SUFFIX = ".world"

Positions = dict[Path, tuple[float, float]]


def read_world_file(file: Path) -> Positions:
    """The pixel of each map's top left. Sizes are not read, as they are often missing or stale."""
    root = read_document(file, read_text(file), "world")
    positions: Positions = {}
    for number, entry in enumerate(root.children("maps"), start=1):
        entry = entry.at(f"map {number}")
        if not (name := entry.text("fileName").strip()):
            raise entry.error("fileName is missing")
        listed = Path(os.path.normpath(find_file(file.parent, name)))
        positions.setdefault(listed, (entry.number("x", 0), entry.number("y", 0)))
    for number, entry in enumerate(root.children("patterns"), start=1):
        entry = entry.at(f"pattern {number}")
        try:
            for matched, position in _by_pattern(entry):
                positions.setdefault(matched, position)
        except PatternError as error:
            raise entry.error(str(error)) from None
    if not positions:
        raise root.error("this world has no maps: it lists none, and no file fits a pattern")
    return positions


def _by_pattern(entry: Node) -> Iterator[tuple[Path, tuple[float, float]]]:
    """The two groups of a pattern take a map's column and row from its file's name."""
    pattern, folder = Pattern(entry.text("regexp")), entry.file.parent
    if pattern.group_count != 2:
        raise entry.error(f"{quote(entry.text('regexp'))} needs two groups, for x and y")
    for name in sorted(os.listdir(folder)):
        groups = next(pattern.matches(name), None)
        if groups is not None and is_level(folder / name):
            numbers = Node({"x": groups.get("1"), "y": groups.get("2")}, entry.file, quote(name))
            x, y = (
                numbers.whole(axis.lower()) * entry.number(f"multiplier{axis}", 1)
                + entry.number(f"offset{axis}", 0)
                for axis in "XY"
            )
            yield Path(os.path.normpath(folder / name)), (x, y)
