"""Checks on the cells and numbers that users pass in."""

import math
from collections.abc import Sequence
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


def as_count(name: str, value: Any, least: int, most: float = math.inf) -> int:
    try:
        count = index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= count <= most:
        allowed = f"at least {least}" if most == math.inf else f"from {least} to {most}"
        raise ValueError(f"{name} must be {allowed}, not {count}")
    return count


def as_number(name: str, value: Any, least: float = -math.inf, most: float = math.inf) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if value != value:
        raise ValueError(f"{name} must be a number, not NaN")
    if not least <= value <= most:
        allowed = f"from {least:,} to {most:,}" if most < math.inf else f"at least {least}"
        raise ValueError(f"{name} must be {allowed}, not {value}")
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def as_choice(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"unknown {name} {value!r}. Choose one of: {', '.join(choices)}")
    return value
