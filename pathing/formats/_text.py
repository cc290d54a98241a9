"""Text levels: '#' is a wall, 1-9 that cost, '.' ground, and S and G one NPC's start and goal."""

import re
from itertools import islice
from pathlib import Path

import numpy as np

from pathing.formats._files import error_in, numbered_lines, size_problem
from pathing.formats._layout import Layout
from pathing.formats._level import Level, Npc
from pathing.grid import MAX_SIDE, WALL, Cell, Grid

_NOT_A_TILE = re.compile(r"[^#.1-9SGsg]")
_COST_OF_CHARACTER = np.ones(128)
_COST_OF_CHARACTER[ord("#")] = WALL
_COST_OF_CHARACTER[ord("1") : ord("9") + 1] = range(1, 10)

Rows = list[tuple[int, str]]


def looks_like_text_level(start: str) -> bool:
    """Are nearly all the characters tiles? A level with a slip in it still is one."""
    characters = "".join(start.split())
    return len(_NOT_A_TILE.findall(characters)) < len(characters) / 4


def read_text_level(file: Path, text: str, moves: str) -> Level:
    rows = list(islice(numbered_lines(text), MAX_SIDE + 1))
    width = len(rows[0][1])
    if len(rows) > MAX_SIDE:
        raise error_in(file, f"a map has at most {MAX_SIDE:,} rows", rows[-1][0])
    if problem := size_problem(width, len(rows)):
        raise error_in(file, problem)
    for line, row in rows:
        if stray := _NOT_A_TILE.search(row):
            problem = f"{stray[0]!r} in column {stray.start() + 1} is not a tile"
            raise error_in(file, f"{problem}. Use # . 1-9 S G", line)
        if len(row) != width:
            raise error_in(file, f"this row has {len(row)} tiles, but the first has {width}", line)
    start, goal = _find_marker(file, rows, "S"), _find_marker(file, rows, "G")
    characters = np.frombuffer("".join(row for _, row in rows).encode(), np.uint8)
    return Level(
        grid=Grid(_COST_OF_CHARACTER[characters].reshape(-1, width), moves),
        file=file,
        sources=(file,),
        layout=Layout.regular(moves),
        npcs=() if start is None else (Npc(name="npc", start=start, goal=goal),),
    )


def _find_marker(file: Path, rows: Rows, marker: str) -> Cell | None:
    found = None
    for y, (line, row) in enumerate(rows):
        for match in re.finditer(marker, row.upper()):
            if found is not None:
                raise error_in(file, f"a second {marker}. A text level holds one NPC", line)
            found = match.start(), y
    return found
