"""Maps of the Moving AI benchmarks, and the line reader that their scenarios share."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pathing.formats._files import LevelError, error_in, numbered_lines, quote, size_problem
from pathing.formats._layout import Layout
from pathing.formats._level import Level
from pathing.grid import Grid

_NOT_A_TILE = re.compile(r"[^.GS@OTWgsotw]")
_IS_OPEN = np.zeros(128, bool)
_IS_OPEN[list(b".GSgs")] = True


class Lines:
    """The lines of a file that are not blank, taken in order, for errors that name the line."""

    def __init__(self, file: Path, text: str) -> None:
        self.file = file
        self.number = 1
        self._lines = numbered_lines(text)

    def error(self, problem: str) -> LevelError:
        return error_in(self.file, problem, self.number)

    def take(self) -> str:
        """The next line, or "" at the end."""
        self.number, line = next(self._lines, (self.number, ""))
        return line

    def header(self, last: str) -> dict[str, str]:
        """The lines of the form `key value` up to the one that says `last`."""
        found: dict[str, str] = {}
        while (line := self.take()).lower() != last:
            if not line:
                raise self.error(f"the file ends before the line {last!r}")
            key, *value = line.split(maxsplit=1)
            if not value or key.lower() in found:
                raise self.error(f"expected the line {last!r}, but found {quote(line)}")
            found[key.lower()] = value[0]
            if key.lower() in ("width", "height"):
                self.whole(value[0], f"the {key.lower()}")
        return found

    def whole(self, word: str, meaning: str) -> int:
        if not re.fullmatch(r"[-+]?[0-9]{1,18}", word):
            raise self.error(f"{meaning} must be a whole number, not {quote(word)}")
        return int(word)

    def size(self, header: dict[str, str]) -> tuple[int, int]:
        for key in ("width", "height"):
            if key not in header:
                raise self.error(f"the header gives no {key}")
        width, height = int(header["width"]), int(header["height"])
        if problem := size_problem(width, height):
            raise self.error(problem)
        return width, height

    def tiles(self) -> NDArray[np.bool_]:
        """Reads a height, a width, the line `map` and the rows. True is open."""
        width, height = self.size(self.header("map"))
        rows: list[str] = []
        while len(rows) < height:
            row = self.take()
            if not row:
                raise self.error(f"the file ends after {len(rows)} of {height} rows")
            if stray := _NOT_A_TILE.search(row):
                problem = f"{stray[0]!r} in column {stray.start() + 1} is not a tile"
                raise self.error(f"{problem}. Open tiles are . G S and walls are @ O T W")
            if len(row) != width:
                raise self.error(f"this row has {len(row)} tiles, but the width is {width}")
            rows.append(row)
        return _IS_OPEN[np.frombuffer("".join(rows).encode(), np.uint8)].reshape(height, width)


def looks_like_movingai_map(start: str) -> bool:
    return re.match(r"\s*type[ \t]+\S+\s+(height|width)\s", start, re.IGNORECASE) is not None


def read_movingai_map(file: Path, text: str, moves: str) -> Level:
    lines = Lines(file, text)
    kind = " ".join(lines.take().lower().split())
    if kind != "type octile":
        raise lines.error(f"{quote(kind)} is another format. Only 'type octile' maps can be read")
    is_open = lines.tiles()
    if lines.take():
        raise lines.error(f"there are more rows than the height, {len(is_open)}")
    return Level(
        grid=Grid(is_open, moves), file=file, sources=(file,), layout=Layout.regular(moves)
    )
