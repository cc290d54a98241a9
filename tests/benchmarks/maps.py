"""The benchmark set: nine Moving AI maps, their weighted forms and their queries.

A map is an array of costs, `[y, x]`, with infinity for walls. The files are read here, not by
the library, so that a fault in its readers cannot hand every contender the same wrong map.
"""

from dataclasses import dataclass

import numpy as np

from tests.benchmarks.harness import require, shared_data

BENCHMARK_SET = (
    "brc202d",
    "den520d",
    "AR0011SR",
    "Aftershock",
    "TheFrozenSea",
    "Berlin_0_512",
    "maze512-16-0",
    "16room_000",
    "random512-20-0",
)
BERLIN = "Berlin_0_512"
SEED = 1


@dataclass(frozen=True)
class Problem:
    """A map, a move rule and some (start, goal) pairs; `lengths` where they are published."""

    name: str
    costs: np.ndarray
    moves: str
    pairs: list
    lengths: list | None = None

    @property
    def diagonal(self):
        return self.moves != "square4"

    @property
    def uniform(self):
        return bool(self.costs[np.isfinite(self.costs)].max() == 1)


def problem(name, count, *, weighted=False, moves="square8"):
    """The map, with the middle row of each of `count` equal parts of its scenario."""
    text = shared_data(f"movingai/{name}.map.scen").read_text()
    rows = [line.split() for line in text.splitlines()[1:] if line.strip()]
    rows = [row for row in rows if float(row[8]) > 0]
    rows = [rows[(2 * part + 1) * len(rows) // (2 * count)] for part in range(count)]
    pairs = [((int(row[4]), int(row[5])), (int(row[6]), int(row[7]))) for row in rows]
    published = not weighted and moves == "square8"
    lengths = [float(row[8]) for row in rows] if published else None
    costs = weigh(read_map(name)) if weighted else read_map(name)
    return Problem(name, costs, moves, pairs, lengths)


def read_map(name):
    return costs_of(shared_data(f"movingai/{name}.map").read_text().split("map", 1)[1].split())


def costs_of(lines):
    letters = np.array([np.frombuffer(line.encode(), np.uint8) for line in lines])
    return np.where(np.isin(letters, list(b".GS")), 1.0, np.inf)


def weigh(costs):
    """Give open tiles the costs 1, 2, 3 and 5, in patches that cover 40, 30, 20 and 10%."""
    noise = np.random.default_rng(SEED).random(costs.shape, np.float32)
    noise = require("scipy.ndimage").gaussian_filter(noise, sigma=6)
    is_open = np.isfinite(costs)
    bounds = np.quantile(noise[is_open], [0.4, 0.7, 0.9])
    return np.where(is_open, np.array([1.0, 2.0, 3.0, 5.0])[np.digitize(noise, bounds)], np.inf)


def berlin(side):
    """Berlin with its streets scaled to `side` tiles, then weighted: patches keep their size."""
    costs = read_map(BERLIN)
    nearest = np.arange(side) * len(costs) // side
    return weigh(costs[np.ix_(nearest, nearest)])


def mainland(costs):
    """A mask of the largest stretch of connected ground."""
    labels, _ = require("scipy.ndimage").label(np.isfinite(costs))
    return labels == 1 + np.bincount(labels.ravel())[1:].argmax()


def random_cells(mask, count, seed=SEED):
    """Distinct cells, drawn evenly from a mask."""
    tiles = np.random.default_rng(seed).choice(np.flatnonzero(mask), count, replace=False)
    return [(int(tile % mask.shape[1]), int(tile // mask.shape[1])) for tile in tiles]


def random_pairs(mask, count, seed=SEED):
    cells = random_cells(mask, 2 * count, seed)
    return list(zip(cells[::2], cells[1::2], strict=True))


def nearby_pairs(mask, count, distances, seed=SEED):
    """Pairs of cells in a mask, with a straight distance drawn from the range `distances`."""
    random = np.random.default_rng(seed)
    height, width = mask.shape
    pairs = []
    while len(pairs) < count:
        x, y = int(random.integers(width)), int(random.integers(height))
        offset = random.uniform(*distances) * np.exp(2j * np.pi * random.random())
        goal_x, goal_y = x + round(offset.real), y + round(offset.imag)
        if 0 <= goal_x < width and 0 <= goal_y < height and mask[y, x] and mask[goal_y, goal_x]:
            pairs.append(((x, y), (goal_x, goal_y)))
    return pairs
