"""What adding or removing one of many watched walls costs the next `Navigator.update`.

The walls are a seeded 45% of a 400x400 map, as one SpriteList. Only `update` is timed, not the
game's own change to the list. Idle updates and the others take turns, and medians are compared.
"""

import random
import statistics
from functools import partial

from tests.benchmarks.harness import Figure, Table, benchmark, timed

TILE, SIDE, WALLS = 32, 400, 72_000


@benchmark
def watched_walls(quick):
    """Adding or removing one of 72,000 watched walls, against an idle update."""
    import arcade

    from pathing import WALL
    from pathing.arcade import Navigator

    rng = random.Random(1)
    walls = arcade.SpriteList(lazy=True)
    for index in rng.sample(range(SIDE * SIDE), WALLS):
        y, x = divmod(index, SIDE)
        walls.append(arcade.SpriteSolidColor(TILE, TILE, (x + 0.5) * TILE, (y + 0.5) * TILE))
    navigator = Navigator.from_sprites(walls)
    update = partial(navigator.update, steps=1)
    samples = {"idle": [], "one removed": [], "one added": []}
    for _ in range(10 if quick else 60):
        wall = walls[rng.randrange(WALLS)]
        cell = navigator.cell_at(wall.position)
        samples["idle"].append(timed(update)[0])
        walls.remove(wall)
        samples["one removed"].append(timed(update)[0])
        assert navigator.grid.cost(cell) != WALL
        walls.append(wall)
        samples["one added"].append(timed(update)[0])
        assert navigator.grid.cost(cell) == WALL
    ms = {case: 1e3 * statistics.median(seconds) for case, seconds in samples.items()}
    yield Table("An update with 72,000 walls", [{"case": c, "ms": t} for c, t in ms.items()])
    extra = max(ms["one removed"], ms["one added"]) - ms["idle"]
    yield Figure("one of 72,000 walls comes or goes, beyond an idle update", extra, "ms", at_most=2)
