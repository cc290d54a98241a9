"""The hit boxes of a level's walls, ladders and hazards, whoever may come to walk among them."""

from collections.abc import Hashable
from typing import Literal, NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

Point: TypeAlias = tuple[float, float]
Outline: TypeAlias = tuple[Point, ...]
Box: TypeAlias = tuple[float, float, float, float]  # left, right, bottom, top
Role: TypeAlias = Literal["walls", "ladders", "hazards"]

FARTHEST = 1e7  # pixels from the origin


class Piece(NamedTuple):
    """`outline` is relative to `position`, so that tiles which are alike share one. Y is up."""

    role: Role
    outline: Outline
    position: Point


class Scenery:
    """Pieces under any keys. Each reader is told which keys have changed since it last asked."""

    def __init__(self) -> None:
        self.pieces: dict[Hashable, Piece] = {}
        self._unread: WeakKeyDictionary[object, dict[Hashable, None]] = WeakKeyDictionary()

    def put(self, key: Hashable, piece: Piece | None) -> None:
        """Add a piece or replace it, or with None take it away."""
        if piece == self.pieces.get(key):
            return
        if piece is None:
            del self.pieces[key]
        else:
            check_place(f"one of the {piece.role}", piece.position)
            self.pieces[key] = piece
        if self._unread:
            for keys in self._unread.values():
                keys[key] = None

    def changes_for(self, reader: object) -> list[Hashable]:
        """Nothing, the first time that a reader asks."""
        keys = self._unread.setdefault(reader, {})
        changed = list(keys)
        keys.clear()
        return changed


def check_place(what: str, point: Point) -> None:
    if not (abs(point[0]) <= FARTHEST and abs(point[1]) <= FARTHEST):
        raise ValueError(
            f"{what} is at {tuple(point)}, but must be within {FARTHEST:,.0f} pixels of (0, 0)"
        )
