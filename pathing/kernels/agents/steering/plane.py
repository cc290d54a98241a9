"""Small sums on points."""

import cython

from ...base.native import Index, square_root

FARTHEST = cython.declare(Index, 1000000000)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def round_down(number: float) -> Index:
    """Also for a number that is huge or NaN, which a game may give a sprite."""
    if not -FARTHEST < number < FARTHEST:
        return FARTHEST if number > 0 else -FARTHEST
    towards_zero: Index = cython.cast(Index, number)
    return towards_zero - (towards_zero > number)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def length_of(x: float, y: float) -> float:
    return square_root(x * x + y * y)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def clamp(number: float, least: float, most: float) -> float:
    return min(max(number, least), most)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def towards(
    x: float, y: float, to_x: float, to_y: float, distance: float
) -> tuple[cython.double, cython.double]:
    """The point that far along the way, and no farther than its end."""
    length: float = length_of(to_x - x, to_y - y)
    if not distance < length:
        return to_x, to_y
    return x + (to_x - x) / length * distance, y + (to_y - y) / length * distance
