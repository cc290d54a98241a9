"""Which maps of a .world file touch, and where each lies in the grid that they make together."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pathing.formats._files import error_in, size_problem
from pathing.formats._level import Level
from pathing.grid import Cell

Offsets = dict[str, Cell]
"""For maps that are joined, where the cell (0, 0) of each lies. None is negative."""

_SQUARE_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1))


class Seam(NamedTuple):
    """Two maps that touch, and each pair of their cells that share a side with no fence."""

    level: str
    other: str
    cells: NDArray[np.intp]
    other_cells: NDArray[np.intp]


def join(
    levels: Mapping[str, Level], positions: Mapping[str, tuple[float, float]], file: Path
) -> list[Offsets]:
    """The groups of maps that touch. Maps whose tiles differ in shape or size never do."""
    alike: dict[object, list[str]] = {}
    for name in positions:
        layout = levels[name].layout
        shape = layout.orientation, layout.tile_width, layout.tile_height
        alike.setdefault(shape, []).append(name)
    joined = []
    for names in alike.values():
        offsets = {name: _offset(levels, positions, name, names[0]) for name in names}
        for group in _touching(levels, offsets):
            left, top = np.min([offsets[name] for name in group], axis=0).tolist()
            if "hex" in levels[group[0]].grid.moves:  # so that the same rows stay shifted
                left, top = left - left % 2, top - top % 2
            joined.append(
                {name: (offsets[name][0] - left, offsets[name][1] - top) for name in group}
            )
            _check(levels, joined[-1], file)
    return joined


def seams(levels: Mapping[str, Level], offsets: Offsets) -> Iterator[Seam]:
    for name, other in _neighbours(levels, offsets):
        level, beyond = levels[name], levels[other]
        shift = np.subtract(offsets[name], offsets[other])
        low = np.maximum(-shift - 1, 0)
        high = np.maximum(_size(beyond) - shift + 1, 0)
        cells = np.argwhere(level.tile_mask()[low[1] : high[1], low[0] : high[0]])[:, ::-1] + low
        pairs = []
        for around in _around(level, cells):
            there = around + shift
            is_inside = ((there >= 0) & (there < _size(beyond))).all(axis=1)
            is_inside &= beyond.layout._covers(*there.T)
            pairs.append(np.hstack([cells, there])[is_inside])
        both = np.concatenate(pairs)
        if closed := _closed_steps(level, beyond, shift):
            ends = (((x, y), (u, v)) for x, y, u, v in (both - (0, 0, *shift)).tolist())
            both = both[np.array([not {(a, b), (b, a)} <= closed for a, b in ends], bool)]
        if len(both):
            yield Seam(name, other, both[:, :2], both[:, 2:])


def _closed_steps(level: Level, beyond: Level, shift: NDArray[np.intp]) -> set[tuple[Cell, Cell]]:
    """Those of both maps, in the cells of the first."""
    dx, dy = shift.tolist()
    moved = {((x - dx, y - dy), (u - dx, v - dy)) for (x, y), (u, v) in beyond._closed_borders}
    return moved | level._closed_borders


def _around(level: Level, cells: NDArray[np.intp]) -> Iterator[NDArray[np.intp]]:
    """The cells beyond each side."""
    yield from (cells + step for step in _SQUARE_SIDES)
    if "hex" in (moves := level.grid.moves):
        counted = int(moves.endswith("r"))
        slant = np.where(cells[:, counted] % 2 == ("odd" in moves), 1, -1)
        for step in (-1, 1):
            steps = np.column_stack([slant, np.full_like(slant, step)])
            yield cells + (steps if counted else steps[:, ::-1])


def _offset(
    levels: Mapping[str, Level], positions: Mapping[str, tuple[float, float]], name: str, first: str
) -> Cell:
    """To the nearest tile, as maps are often dragged into place by eye."""
    x, y = np.add(levels[name].layout.origin, positions[name]) - positions[first]
    return levels[first].layout.cell_at((float(x), float(y)))


def _size(level: Level) -> NDArray[np.intp]:
    return np.array([level.grid.width, level.grid.height])


def _neighbours(levels: Mapping[str, Level], offsets: Offsets) -> Iterator[tuple[str, str]]:
    """Each two maps whose grids touch, if only at a corner."""
    names = list(offsets)
    lows = np.array(list(offsets.values()))
    highs = lows + [_size(levels[name]) for name in names]
    for index, name in enumerate(names):
        touches = ((lows[:index] <= highs[index]) & (highs[:index] >= lows[index])).all(axis=1)
        yield from ((names[other], name) for other in np.flatnonzero(touches))


def _touching(levels: Mapping[str, Level], offsets: Offsets) -> list[list[str]]:
    groups = {name: [name] for name in offsets}
    for pair in _neighbours(levels, offsets):
        small, large = sorted((groups[name] for name in pair), key=len)
        if small is not large:
            large += small
            groups |= dict.fromkeys(small, large)
    return [group for name, group in groups.items() if group[0] == name and len(group) > 1]


def _check(levels: Mapping[str, Level], offsets: Offsets, file: Path) -> None:
    def refuse(problem: str) -> Exception:
        return error_in(file, f"the maps cannot be joined, as seamless = true asks: {problem}")

    width, height = np.max(
        [_size(levels[name]) + at for name, at in offsets.items()], axis=0
    ).tolist()
    if problem := size_problem(width, height):
        raise refuse(f"together, {problem}")
    first = next(iter(offsets))
    names, owners = list(offsets), np.zeros((height, width), np.min_scalar_type(len(offsets)))
    for number, (name, (x, y)) in enumerate(offsets.items(), start=1):
        grid, model, mask = levels[name].grid, levels[first].grid, levels[name].tile_mask()
        if (grid.moves, grid.diagonal_cost) != (model.moves, model.diagonal_cost):
            raise refuse(f"{first} and {name} differ in moves or diagonal_cost")
        if "hex" in grid.moves and (y if grid.moves.endswith("r") else x) % 2:
            raise refuse(f"{name} lies an odd number of hexes from its neighbours")
        under = owners[y : y + grid.height, x : x + grid.width]
        if owner := under[mask].max():
            raise refuse(f"{names[owner - 1]} and {name} overlap")
        under[mask] = number
