"""Checks on the cells and numbers that users pass in."""

import math
import sys
from collections.abc import Iterable, Sequence
from numbers import Number
from operator import index
from typing import Any, TypeAlias

Cell: TypeAlias = tuple[int, int]
"""A place on a grid: column, then row."""

OFF_MAP = -2  # in place of a tile number


class OffMapError(IndexError, ValueError):
    """A cell that must be on the map is not."""


def as_cell(cell: Any) -> Cell:
    try:
        x, y = cell
        return index(x), index(y)
    except (TypeError, ValueError):
        raise TypeError(f"a cell is two whole numbers, (x, y), not {cell!r}") from None


def as_cells(name: str, cells: Any) -> list[Cell]:
    listed = list(cells) if isinstance(cells, Iterable) else None
    if listed is None or (listed and isinstance(listed[0], Number)):
        raise TypeError(f"{name} must be a list of cells, as in [(x, y)], not {cells!r}")
    return [as_cell(cell) for cell in listed]


def as_one_or_more(name: str, singular: Any, plural: Any) -> list[Cell]:
    """From an argument that goes by a name and by its plural."""
    if singular is not None and plural is not None:
        raise TypeError(f"give {name} or {name}s, not both")
    given = plural if singular is None else singular
    listed = list(given) if isinstance(given, Iterable) else None
    if listed is None or (listed and isinstance(listed[0], Number | str)):
        return [as_cell(tuple(listed) if listed else given)]
    return as_cells(f"{name}s", listed)


def as_pair(pair: Any) -> tuple[Cell, Cell]:
    cells = as_cells("each of the pairs", pair)
    if len(cells) != 2:
        raise TypeError(f"each of the pairs must be a start and a goal, not {pair!r}")
    return cells[0], cells[1]


def as_float(value: Any) -> float | None:
    """None if it is no real number."""
    is_array = getattr(value, "ndim", 0) > 0
    if is_array or isinstance(value, complex) or not hasattr(value, "__float__"):
        return None
    try:
        return float(value)
    except OverflowError:
        return sys.float_info.max if value > 0 else -sys.float_info.max
    except (TypeError, ValueError):
        return None


def as_count(name: str, value: Any, least: int, most: float = math.inf) -> int:
    try:
        if value is True:  # which would pass for 1, though it means "on"
            raise TypeError
        count = index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= count <= most:
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be {allowed}, not {count}")
    return count


def as_number(name: str, value: Any, least: float = -math.inf, most: float = math.inf) -> float:
    number = as_float(value)
    if number is None:
        raise TypeError(f"{name} must be a number, not {value!r}")
    if math.isnan(number):
        raise ValueError(f"{name} must be a number, not NaN")
    if not least <= number <= most:
        allowed = f"from {least:,} to {most:,}" if most < math.inf else f"at least {least}"
        raise ValueError(f"{name} must be {allowed}, not {number:g}")
    return number


def as_choice(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"unknown {name} {value!r}. Choose one of: {', '.join(choices)}")
    return value
