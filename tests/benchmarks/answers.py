"""Checks that what was timed was right, sharing no code with the library."""

import math

import numpy as np

from tests.benchmarks.harness import require

STRAIGHT = ((1, 0), (-1, 0), (0, 1), (0, -1))
DIAGONAL = ((1, 1), (1, -1), (-1, 1), (-1, -1))
PUBLISHED_ROUNDING = 0.0051


def walked_cost(costs, cells, pair, diagonal=True):
    """The cost of walking `cells`; infinity unless they join the pair by legal steps."""
    cells = np.asarray(cells).reshape(-1, 2)
    if not len(cells) or (tuple(cells[0]), tuple(cells[-1])) != pair:
        return math.inf
    (from_x, from_y), (x, y) = cells[:-1].T, cells[1:].T
    squared_lengths = (x - from_x) ** 2 + (y - from_y) ** 2
    cuts_a_corner = np.isinf(costs[from_y, x] + costs[y, from_x]).any()
    if cuts_a_corner or squared_lengths.max(initial=0) > (2 if diagonal else 1):
        return math.inf
    return float(np.sqrt(squared_lengths) @ costs[y, x])


def agree(cost, best, slack=0.0):
    """Exact means within one part in a million."""
    return math.isclose(cost, best, rel_tol=1e-6, abs_tol=slack)


def check(cost, best, what, slack=0.0):
    assert agree(cost, best, slack), f"{what} costs {cost}, but should cost {best}"


def legal_steps(costs, dx, dy):
    """A mask of the tiles from which one may step by (dx, dy), cutting no corner."""
    height, width = costs.shape
    is_open = np.pad(np.isfinite(costs), 1)

    def shifted(right, down):
        return is_open[1 + down : 1 + down + height, 1 + right : 1 + right + width]

    return shifted(0, 0) & shifted(dx, dy) & shifted(dx, 0) & shifted(0, dy)


def scipy_dijkstra(costs, diagonal=True):
    """Build SciPy's graph of a map, and return a function: goal -> the cost from every tile."""
    width = costs.shape[1]
    edges = []
    for dx, dy in STRAIGHT + DIAGONAL * diagonal:
        sources = np.flatnonzero(legal_steps(costs, dx, dy)).astype(np.int32)
        targets = sources + dy * width + dx
        edges.append((math.hypot(dx, dy) * costs.ravel()[targets], sources, targets))
    prices, sources, targets = map(np.concatenate, zip(*edges, strict=True))
    backwards = require("scipy.sparse").csr_array((prices, (targets, sources)), (costs.size,) * 2)
    dijkstra = require("scipy.sparse.csgraph").dijkstra
    return lambda goal: dijkstra(backwards, indices=goal[1] * width + goal[0]).reshape(costs.shape)
