"""A rectangle of tiles that grows to cover what it is shown."""

import cython

from .native import Flag, Index, Void


@cython.final
@cython.cclass
class Area:
    left: Index
    top: Index
    right: Index  # inclusive, like bottom
    bottom: Index

    def __init__(self) -> None:
        self.clear()

    @cython.cfunc
    @cython.nogil
    def clear(self) -> Void:
        self.left = self.top = 1 << 30
        self.right = self.bottom = -1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cover(self, x: Index, y: Index) -> Void:
        self.left = min(self.left, x)
        self.top = min(self.top, y)
        self.right = max(self.right, x)
        self.bottom = max(self.bottom, y)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def king_steps_from(self, x: Index, y: Index) -> Index:
        return max(self.left - x, x - self.right, self.top - y, y - self.bottom, 0)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_empty(self) -> Flag:
        return self.right < 0

    def bounds(self) -> tuple[int, int, int, int] | None:
        return (self.left, self.top, self.right, self.bottom) if not self.is_empty() else None
