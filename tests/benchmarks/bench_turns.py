"""Questions with `avoid=`, against the same ones on a second grid that really has those walls.

Both finders are prepared and have no cache. Each question has 20 units to avoid: five on its plain
path, and the rest within 12 tiles of its start. Its goal is 10 to 40 tiles away, as in a tactics
game. The second grid gets the walls, and is prepared again, before the clock starts. The small
map is the corner of the large one, and gets the same questions. The two are compared with no
waypoints, since "auto" gives a large map fewer.
"""

import random
from collections import defaultdict
from functools import partial

import numpy as np

from tests.benchmarks import answers, maps, ours
from tests.benchmarks.harness import Figure, Table, benchmark, side_by_side

SMALLEST = 128
FAR = (0, 0)
QUESTIONS = {
    "find": lambda finder, a, b, **avoid: finder.find(a, b, **avoid).cost,
    "find_nearest": lambda finder, a, b, **avoid: finder.find_nearest(a, [b, FAR], **avoid).cost,
    "within": lambda finder, a, b, **avoid: sum(finder.within(a, 15, **avoid).values()),
    "approach": lambda finder, a, b, **avoid: finder.approach(a, b, 5, **avoid).cost,
}


@benchmark
def turns(quick):
    """`avoid=` against real walls, and on a large map against a small one."""
    costs = maps.berlin(512)
    whole = costs if quick else np.tile(costs, (4, 4))
    pairs = maps.nearby_pairs(maps.mainland(costs[:SMALLEST, :SMALLEST]), 40, (10, 40))
    rows = [
        {"waypoints": str(waypoints), "side": side, "question": name}
        | {f"{way}, µs": 1e6 * seconds[name, way] / len(pairs) for way in ("avoid", "walls")}
        for waypoints in ("auto", 0)
        for side in (SMALLEST, len(whole))
        for seconds in [_seconds(whole[:side, :side], pairs, waypoints)]
        for name in QUESTIONS
    ]
    yield Table("A question with 20 units to avoid", rows)
    dearest = max(row["avoid, µs"] / row["walls, µs"] for row in rows)
    yield Figure("`avoid=`, against real walls: the dearest question", dearest, "x", at_most=2)
    small, large = np.reshape(
        [row["avoid, µs"] for row in rows if row["waypoints"] == "0"], (2, -1)
    )
    yield Figure("`avoid=` on the large map, against the small", max(large / small), "x")


def _seconds(costs, pairs, waypoints):
    plain, walled = (ours.unprepared(costs, waypoints=waypoints) for _ in range(2))
    plain.prepare()
    chance, totals = random.Random(maps.SEED), defaultdict(float)
    for start, goal in pairs:
        on_path = chance.choices(plain.find(start, goal).cells, k=5)
        near = [
            (start[0] + chance.randint(-12, 12), start[1] + chance.randint(-12, 12))
            for _ in range(15)
        ]
        units = [
            cell for cell in {*on_path, *near} - {start, goal, FAR} if plain.grid.is_open(cell)
        ]
        for cell in units:
            walled.grid.block(cell)
        walled.prepare()
        for name, ask in QUESTIONS.items():
            calls = {
                "avoid": partial(ask, plain, start, goal, avoid=units),
                "walls": partial(ask, walled, start, goal),
            }
            answers.check(calls["avoid"](), calls["walls"](), f"{name} from {start}")
            for way, took in side_by_side(calls, 5).items():
                totals[name, way] += took
        for cell in units:
            walled.grid.unblock(cell)
    return totals
