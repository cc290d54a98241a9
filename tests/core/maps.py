"""Maps for the tests: drawn in text, or made from a seed."""

import random
from textwrap import dedent

import numpy as np
from scipy.ndimage import gaussian_filter

from pathing import WALL, Grid, Pathfinder


def drawn(picture, moves="square4", **options):
    """A finder on a map drawn in text, with the cells of its S and G."""
    text = dedent(picture).strip()
    marks = {mark: (x, y) for y, row in enumerate(text.split()) for x, mark in enumerate(row)}
    finder = Pathfinder(Grid.from_text(text, moves=moves), **options)
    return finder, marks.get("S"), marks.get("G")


def scattered(seed, width, height, costs=(1,), walls=0.2):
    """Each tile drawn by itself, with that share of walls."""
    rng = np.random.default_rng(seed)
    tiles = rng.choice(np.array(costs, float), (height, width))
    return np.where(rng.random((height, width)) < walls, WALL, tiles)


def landscape(seed, width, height, costs=(1, 2, 3, 5)):
    """Patches of even ground with blocks of buildings: more like a game's level."""
    rng = np.random.default_rng(seed)
    noise = gaussian_filter(rng.random((height, width)), 4)
    bounds = np.quantile(noise, np.linspace(0, 1, len(costs) + 1)[1:-1])
    tiles = np.array(costs, float)[np.digitize(noise, bounds)]
    for _ in range(width * height // 150):
        x, y = rng.integers(width), rng.integers(height)
        tiles[y : y + rng.integers(1, 9), x : x + rng.integers(1, 9)] = WALL
    return tiles


def serpentine(width, height):
    """One corridor that winds through every other row, from a dear tile at (0, 0)."""
    tiles = np.ones((height, width))
    tiles[1::2] = WALL
    tiles[1::4, -1] = tiles[3::4, 0] = 1
    tiles[0, 0] = 2
    return tiles


def mainland_pairs(oracle, count, seed=0, walker=None):
    """Starts and goals on the largest island."""
    islands = oracle.view(walker).islands()
    largest = np.bincount(islands[islands > 0]).argmax()
    cells = [(x, y) for y, x in np.argwhere(islands == largest).tolist()]
    rng = random.Random(seed)
    return [tuple(rng.sample(cells, 2)) for _ in range(count)]


def settle(finder, steps=100_000, frames=2000):
    """Update until no route is pending."""
    for _ in range(frames):
        if finder.update(steps=steps) == 0:
            return
    raise AssertionError(f"routes are still pending after {frames} updates of {steps} steps")
