"""Reading tile costs from numbers, arrays, nested lists and text, and saying where they are bad."""

import math
from collections.abc import Mapping, Sized
from typing import Any, TypeAlias

import numpy as np

from .cells import as_float

Array: TypeAlias = "np.ndarray[Any, Any]"

WALL = math.inf
"""The cost of a wall."""
CHEAPEST = 0.001
DEAREST = 1_000_000
DEAREST_PATH = 1e10
MAX_SIDE = 16_384
"""The most tiles along a grid's side."""
MAX_TILES = 2**26
"""The most tiles in a grid."""

_TEXT_COSTS = np.full(128, np.nan, np.float32)
_TEXT_COSTS[list(b"#.SGsg123456789")] = [WALL, 1, 1, 1, 1, 1, *range(1, 10)]


def as_cost(cost: Any, place: str, *details: object) -> float:
    """One tile's cost, with a wall as infinity. `place` is formatted only for an error."""
    number = as_float(cost)
    if number is None:
        raise TypeError(f"the cost of {place.format(*details)} must be a number, not {cost!r}")
    if number == 0 or number == WALL:
        return WALL
    if not CHEAPEST <= number <= DEAREST:
        shown = "NaN" if math.isnan(number) else f"negative ({number})" if number < 0 else number
        raise ValueError(
            f"the cost of {place.format(*details)} is {shown}. "
            f"A tile costs from {CHEAPEST} to {DEAREST:,}; 0 or WALL makes a wall"
        )
    return number


def within_limit(cost: float) -> float:
    if cost > DEAREST_PATH:
        raise OverflowError(f"the path would cost {cost:g}, and the limit is {DEAREST_PATH:g}")
    return cost


def check_size(width: int, height: int) -> None:
    if width == 0 or height == 0:
        raise ValueError(f"the map is empty: it has {height} rows of {width} tiles")
    if max(width, height) > MAX_SIDE or width * height > MAX_TILES:
        raise ValueError(
            f"a map of {width}x{height} tiles is too large. "
            f"The limits are {MAX_SIDE:,} tiles a side and {MAX_TILES:,} in all"
        )


def as_table(rows: Any) -> Array:
    """A two-dimensional array of real numbers, of any type, without copying if it is one."""
    if isinstance(rows, str | bytes):
        raise TypeError("costs must be rows of numbers; for a map drawn in text use Grid.from_text")
    if isinstance(rows, list | tuple):
        _check_rows(rows)
    if hasattr(rows, "mask") and np.any(rows.mask):
        raise TypeError("a masked array has tiles with no cost; give it as array.filled(WALL)")
    try:
        table = np.asarray(rows)
    except ValueError:  # a tile holds a list, which is named below
        table = np.asarray(rows, dtype=object)
    if table.ndim == 0:
        raise TypeError(f"a map needs two dimensions, rows of tiles, not a {type(rows).__name__}")
    if table.ndim != 2:
        problem = "is empty" if table.size == 0 else f"has shape {table.shape}"
        raise ValueError(f"a map needs two dimensions, rows of tiles, but this one {problem}")
    check_size(table.shape[1], table.shape[0])
    if table.dtype.kind in "biuf":
        return table
    numbers = np.empty(table.shape)
    for (y, x), value in np.ndenumerate(np.asarray(rows, dtype=object)):
        if (number := as_float(value)) is None:
            raise ValueError(f"cell ({x}, {y}) holds {value!r}, which is not a real number")
        numbers[y, x] = number
    return numbers


def _check_rows(rows: list[Any] | tuple[Any, ...]) -> None:
    for y, row in enumerate(rows):
        if not isinstance(row, Sized) or isinstance(row, str):
            raise ValueError(f"a map needs two dimensions, but row {y} is {row!r}, not a list")
        if len(row) != len(rows[0]):
            raise ValueError(
                f"the map is ragged: row {y} has {len(row)} tiles, but row 0 has {len(rows[0])}"
            )
    check_size(len(rows[0]) if rows else 0, len(rows))


def by_terrain(name: str, values: Any) -> Mapping[str, Any]:
    if values is not None and not isinstance(values, Mapping):
        raise TypeError(f"{name} must be a dict with a key for each terrain, not {values!r}")
    return values or {}


def as_mask(name: str, mask: Any, shape: tuple[int, ...]) -> Array:
    try:
        covered = np.asarray(mask, bool)
    except ValueError:
        raise ValueError(f"the mask for {name} is ragged: its rows differ in length") from None
    if covered.shape != shape:
        raise ValueError(f"the mask for {name} has shape {covered.shape}, but the map {shape}")
    return covered


def write_costs(table: Array, out: Array, left: int = 0, top: int = 0) -> None:
    """Copy costs into `out` with walls as infinity; errors name cells counted from (left, top)."""
    out[...] = table
    np.copyto(out, WALL, where=out == 0)
    if table.dtype.kind != "b":
        valid = (out >= CHEAPEST) & ((out <= DEAREST) | (out == WALL))
        if not valid.all():
            y, x = np.unravel_index(valid.argmin(), valid.shape)
            as_cost(out[y, x], "cell ({}, {})", left + x, top + y)


def costs_from_text(text: str) -> Array:
    if not isinstance(text, str):
        raise TypeError(
            f"a map in text is one string with a line for each row, not a {type(text).__name__}"
        )
    rows = [row for line in text.lstrip("\ufeff").splitlines() if (row := line.strip())]
    _check_rows([range(len(row)) for row in rows])
    codes = np.frombuffer("".join(rows).encode("ascii", "replace"), np.uint8)
    costs: Array = _TEXT_COSTS[codes].reshape(len(rows), -1)
    if np.isnan(costs).any():
        y, x = np.argwhere(np.isnan(costs))[0]
        raise ValueError(
            f"unknown character {rows[y][x]!r} at cell ({x}, {y}). "
            "Use '#' for a wall, 1 to 9 for a cost, and '.', 'S' or 'G' for open ground"
        )
    return costs
