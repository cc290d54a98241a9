"""Exact plane geometry, in fractions, for judging lines of sight. Tiles are 2 units wide."""

from fractions import Fraction
from itertools import pairwise

from tests.core.oracle import HEX_MOVES

HEXAGON = [(0, -2), (1, -1), (1, 1), (0, 2), (-1, 1), (-1, -1)]


def centre(cell, moves):
    """Hexes are squashed to whole numbers, and columns of them turned into rows."""
    if moves not in HEX_MOVES:
        return 2 * cell[0], 2 * cell[1]
    along, row = cell if moves.endswith("r") else cell[::-1]
    return 2 * along + (row % 2 == ("odd" in moves)), 3 * row


def box(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def outline(cell, moves):
    x, y = centre(cell, moves)
    return [(x + dx, y + dy) for dx, dy in (HEXAGON if moves in HEX_MOVES else box(-1, -1, 1, 1))]


def overlap(start, end, polygon, *, rim):
    """How far along the segment it enters a convex polygon, or None; `rim` counts a mere touch."""
    enters, leaves = Fraction(0), Fraction(1)
    for (ax, ay), (bx, by) in pairwise([*polygon, polygon[0]]):
        first, last = ((bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in (start, end))
        if max(first, last) < 0 or (max(first, last) == 0 and not rim):
            return None
        if first < 0:
            enters = max(enters, Fraction(first, first - last))
        if last < 0:
            leaves = min(leaves, Fraction(first, first - last))
    return enters if enters < leaves or (rim and enters == leaves) else None


def tiles_on_line(oracle, a, b, *, rim=False):
    """The tiles that the line from centre to centre passes through, in order."""
    ends = centre(a, oracle.moves), centre(b, oracle.moves)
    xs, ys = (range(min(pair) - 1, max(pair) + 2) for pair in zip(a, b, strict=True))
    near = [(x, y) for x in xs for y in ys]
    entries = {cell: overlap(*ends, outline(cell, oracle.moves), rim=rim) for cell in near}
    return sorted((cell for cell in near if entries[cell] is not None), key=entries.get)


def body_hits(a, b, size, left, top, right, bottom):
    """Whether a square body that slides from cell `a` to cell `b` overlaps that rectangle."""
    grown = box(left - 2 * size + 1, top - 2 * size + 1, right + 1, bottom + 1)
    return overlap(centre(a, "square8"), centre(b, "square8"), grown, rim=False) is not None
