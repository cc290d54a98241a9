"""Benchmark scenarios: Moving AI's (version 1), and those on a changing map (version 2)."""

import math
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

import numpy as np
from numpy.typing import NDArray

from pathing.formats._files import error_in, find_file, quote, read_text
from pathing.formats._movingai import Lines
from pathing.grid import Cell


@dataclass(frozen=True)
class Query:
    """`length` is the published one, or None where there is no path."""

    line: int
    start: Cell
    goal: Cell
    length: float | None


@dataclass(frozen=True)
class Patch:
    """Tiles to paste with their top left at `corner`. True is open."""

    corner: Cell
    tiles: NDArray[np.bool_]


@dataclass(frozen=True)
class Run:
    """Commands on one map, which starts all open if it has no name. `line` first names it."""

    line: int
    map_name: str | None
    size: tuple[int, int]
    commands: list[Query | Patch]


def read_scenario(file: Path) -> list[Run]:
    """The whole scenario, checked, so that a bad row is found before any is run."""
    lines = Lines(file, read_text(file))
    first = lines.take()
    match first.lower().split():
        case ["version", "1" | "1.0"]:
            runs = _read_rows(lines)
        case ["version", "2" | "2.0"]:
            runs = [_read_changing_map(lines)]
        case []:
            raise error_in(file, "the file is empty")
        case _:
            problem = "a scenario starts with 'version 1' or 'version 2'"
            raise lines.error(f"{problem}, not {quote(first)}")
    if not any(isinstance(command, Query) for run in runs for command in run.commands):
        raise lines.error("the scenario has no queries")
    return runs


def _read_rows(lines: Lines) -> list[Run]:
    runs: dict[tuple[str, tuple[int, int]], Run] = {}
    while line := lines.take():
        words = line.split()
        if len(words) < 9:
            raise lines.error(
                f"this row has {len(words)} of 9 fields, split by tabs or spaces: "
                "bucket, map, width, height, start x, start y, goal x, goal y, length"
            )
        name = " ".join(words[1:-7])
        size = lines.whole(words[-7], "the width"), lines.whole(words[-6], "the height")
        run = runs.setdefault((name, size), Run(lines.number, name, size, []))
        run.commands.append(_query(lines, words[-5:], size))
    return list(runs.values())


def _read_changing_map(lines: Lines) -> Run:
    header = lines.header("commands")
    run = Run(lines.number, None, lines.size(header), [])
    if header.get("cost", "1 octile").lower().split() != ["1", "octile"]:
        raise lines.error(f"only 'cost 1 octile' can be replayed, not {quote(header['cost'])}")
    patches = {}
    if "patch" in header:
        patch_file = find_beside(lines.file, header["patch"])
        if patch_file is None:
            raise lines.error(f"the patch file {quote(header['patch'])} is not beside the scenario")
        patches = _read_patches(patch_file)
    while line := lines.take():
        match line.split():
            case ["Q" | "q", _, *words] if len(words) == 5:
                run.commands.append(_query(lines, words, run.size))
            case ["P" | "p", _, number, x, y]:
                tiles = patches.get(lines.whole(number, "the patch's number"))
                if tiles is None:
                    raise lines.error(f"there is no patch {number}")
                left, top = _cell(lines, x, y, run.size)
                if left + tiles.shape[1] > run.size[0] or top + tiles.shape[0] > run.size[1]:
                    raise lines.error(f"patch {number} at {left},{top} reaches off the map")
                run.commands.append(Patch((left, top), tiles))
            case _:
                forms = "'P bucket id x y' or 'Q bucket sx sy gx gy length'"
                raise lines.error(f"expected {forms}, but found {quote(line)}")
    return run


def _read_patches(file: Path) -> dict[int, NDArray[np.bool_]]:
    lines = Lines(file, read_text(file))
    if lines.take().lower().split() != ["type", "patch"]:
        raise lines.error("a patch file starts with 'type patch'")
    patches, promised = {}, None
    while line := lines.take():
        match line.lower().split():
            case ["patches", number]:
                promised = lines.whole(number, "the number of patches")
            case ["patch", number]:
                key = lines.whole(number, "the patch's number")
                patches[key] = lines.tiles()
            case _:
                raise lines.error(f"expected 'patch' and a number, but found {quote(line)}")
    if promised not in (None, len(patches)):
        raise lines.error(f"the file promises {promised} patches, but holds {len(patches)}")
    return patches


def _query(lines: Lines, words: list[str], size: tuple[int, int]) -> Query:
    start, goal = _cell(lines, words[0], words[1], size), _cell(lines, words[2], words[3], size)
    try:
        length = float(words[4])
    except ValueError:
        length = math.nan
    if not (0 <= length < math.inf or length == -1):
        raise lines.error(f"the length must be a number such as 12.5, not {quote(words[4])}")
    has_no_path = length == -1 or (length == 0 and start != goal)
    return Query(lines.number, start, goal, None if has_no_path else length)


def _cell(lines: Lines, x: str, y: str, size: tuple[int, int]) -> Cell:
    cell = lines.whole(x, "x"), lines.whole(y, "y")
    if not (0 <= cell[0] < size[0] and 0 <= cell[1] < size[1]):
        raise lines.error(f"{x},{y} is off the map, which is {size[0]}x{size[1]}")
    return cell


def find_beside(scenario: Path, name: str) -> Path | None:
    """A file that a scenario names. Its base name comes first, as the folder is often wrong."""
    base_name = PureWindowsPath(name).name
    folder = scenario.parent
    for place, path in ((folder, base_name), (folder, name), (folder / "..", name)):
        if (found := find_file(place, path)).is_file():
            return found
    return None
