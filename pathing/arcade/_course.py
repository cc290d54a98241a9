"""Where sprites are and how they are moving, kept side by side so that all advance at once."""

from __future__ import annotations

from array import array
from struct import Struct

import numpy as np

from pathing.arcade._projection import Point

_FIELDS = 5  # seconds left, the end's x and y, the velocity's x and y
_ROW = Struct(f"{_FIELDS}d")


class Course:
    """A row of a `CourseTable`: a sprite's place, and its straight run at a steady speed, if any.

    It starts in a table of its own.
    """

    __slots__ = ("row", "table")

    def __init__(self, place: Point) -> None:
        self.table, self.row = CourseTable(), 0
        self.table.places.append(place)
        self.table.runs.frombytes(bytes(_ROW.size))

    def set(self, end: Point, velocity: Point, seconds: float) -> None:
        _ROW.pack_into(self.table.runs, self.row * _ROW.size, seconds, *end, *velocity)

    def cancel(self) -> None:
        """End the run, so that its follower makes a decision in the next frame."""
        self.table.runs[self.row * _FIELDS] = 0

    def move_to(self, table: CourseTable, row: int) -> None:
        """Take that row of a table, which may be one past its end."""
        old, start = self.table, self.row * _FIELDS
        table.places[row : row + 1] = [old.places[self.row]]
        table.runs[row * _FIELDS : (row + 1) * _FIELDS] = old.runs[start : start + _FIELDS]
        self.table, self.row = table, row


class CourseTable:
    def __init__(self) -> None:
        self.places: list[Point] = []
        self.runs = array("d")

    def drop_last(self) -> None:
        del self.places[-1], self.runs[-_FIELDS:]

    def advance(self, seconds: float) -> dict[int, float]:
        """Make a new list of places. Rows whose runs end stay put; return the time each had."""
        runs = np.frombuffer(self.runs).reshape(-1, _FIELDS).T
        left = runs[0] - seconds
        rows = np.flatnonzero(left <= 0)
        ended = dict(zip(rows.tolist(), runs[0, rows].tolist(), strict=True))
        runs[0] = np.maximum(left, 0)
        places = list(zip(*(runs[1:3] - runs[3:] * left).tolist(), strict=True))
        for row in ended:
            places[row] = self.places[row]
        self.places = places
        return ended
