"""The Arcade layer, against Arcade's own A* and against setting sprites' positions.

A*: the scene of Arcade's A* example, with seeded gaps. Both sides get their barrier list ready
made. Queries are seeded pairs of free corners that Arcade can answer; none is asked twice, and
our answers are checked to be no longer than Arcade's.

Walls and followers: the yardstick is a plain loop that sets the position of as many sprites, in
a SpriteList, to new values. Followers walk 120 pixels a second on 32-pixel tiles at 60 frames a
second, out of step with each other, on routes that are already found. All of `Navigator.update`
is timed, as a mean over frames, so the frames in which followers reach a tile count too.
The map grows with the crowd. The march is counted in frames, so it is the same on any machine.
"""

import random
from itertools import pairwise

import numpy as np

from tests.benchmarks.harness import Figure, Table, benchmark, side_by_side

TILE = 32


def _sprites(points, side=TILE, **options):
    import arcade

    sprites = arcade.SpriteList(lazy=True, **options)
    sprites.extend(arcade.SpriteSolidColor(side, side, x, y) for x, y in points)
    return sprites


def _position_loop(count, frames):
    sprites = _sprites([(0, 0)] * count)
    places = [[(float(index), float(turn)) for index in range(count)] for turn in (1, 2)]

    def run():
        for frame in range(frames):
            for sprite, place in zip(sprites, places[frame % 2], strict=True):
                sprite.position = place

    return run


def _length(points):
    return sum(1 if a[0] == b[0] or a[1] == b[1] else 1.42 for a, b in pairwise(points))


@benchmark
def arcade_astar(quick):
    """astar_calculate_path against Arcade's, on the queries that Arcade can answer."""
    import arcade

    import pathing.arcade

    rng, rounds, count = random.Random(1), 3 if quick else 5, 10 if quick else 60
    spots = [(96 * column, TILE * row) for column in range(1, 11) for row in range(1, 16)]
    walls = _sprites([spot for spot in spots if rng.random() > 0.3], use_spatial_hash=True)
    field = _sprites([(0, 0)], 24)[0], walls, TILE, -2 * TILE, 35 * TILE, -2 * TILE, 17 * TILE
    sides = {"ours": pathing.arcade, "Arcade": arcade}
    barriers = {name: module.AStarBarrierList(*field) for name, module in sides.items()}
    corners = [(x * TILE, y * TILE) for x in range(-2, 36) for y in range(-2, 18)]
    free = [corner for corner in corners if corner not in {wall.position for wall in walls}]

    def ask(name, queries, diagonal):
        calculate, barrier_list = sides[name].astar_calculate_path, barriers[name]
        return [calculate(start, end, barrier_list, diagonal) for start, end in queries]

    rows, speedups = [], {}
    for diagonal, moves in (True, "eight-way"), (False, "four-way"):
        queries, lengths = [], []
        while len(queries) < rounds * count:
            query = tuple(rng.sample(free, 2))
            if query not in queries and (path := ask("Arcade", [query], diagonal)[0]):
                queries.append(query)
                lengths.append(_length(path))
        ask("ours", [(free[0], free[1])], diagonal)
        batches = {name: [queries[turn::rounds] for turn in range(rounds)] for name in sides}
        seconds = side_by_side(
            {name: lambda n=name, b=batches, d=diagonal: ask(n, b[n].pop(), d) for name in sides},
            rounds,
        )
        for path, length in zip(ask("ours", queries, diagonal), lengths, strict=True):
            assert _length(path) <= length + 1e-9
        rows.append({"moves": moves} | {f"{n}, µs": 1e6 * s / count for n, s in seconds.items()})
        speedups[moves] = seconds["Arcade"] / seconds["ours"]
    yield Table("One astar_calculate_path", rows)
    for moves, speedup in speedups.items():
        yield Figure(f"astar_calculate_path, {moves}, against Arcade's", speedup, at_least=50)


@benchmark
def arcade_walls(quick):
    """Checking 10,000 wall sprites, against setting their positions."""
    from pathing.arcade import Navigator

    count, frames = 10_000, 4 if quick else 20
    spots = [(TILE * 2 * x, TILE * 2 * y) for x in range(100) for y in range(100)]
    still, stirred = _sprites(spots), _sprites(spots)
    navigators = [Navigator.from_sprites(walls) for walls in (still, stirred)]

    def unchanged():
        for _ in range(frames):
            navigators[0].update(steps=1)

    def one_moves():
        for frame in range(frames):
            stirred[0].center_x = TILE * (1 - frame % 2)
            navigators[1].update(steps=1)

    contenders = {"unchanged": unchanged, "one moves every frame": one_moves}
    seconds = side_by_side(contenders | {"position loop": _position_loop(count, frames)})
    yield _frame_table("10,000 wall sprites", seconds, frames)
    ratio = seconds["unchanged"] / seconds["position loop"]
    yield Figure("checking 10,000 unchanged walls, in position loops", ratio, "x", at_most=3)


def _walking(count, frames, **options):
    """A call that moves followers who have their routes, as many to a tile at any count."""
    from pathing import Grid, Pathfinder
    from pathing.arcade import Navigator

    rng, side = np.random.default_rng(1), round(256 * (count / 1000) ** 0.5)
    navigator = Navigator(Pathfinder(Grid(rng.random((side, side)) > 0.1), threads=0), TILE)
    islands = navigator.finder.islands()
    rows, columns = np.nonzero(islands == np.bincount(islands.ravel())[1:].argmax() + 1)
    cells = np.column_stack((columns, rows))
    starts = rng.choice(cells[columns < side // 4], count, replace=False).tolist()
    goals = rng.choice(cells[columns > side * 3 // 4], 10).tolist()
    for index, sprite in enumerate(_sprites(map(navigator.point_at, starts), 24)):
        follower = navigator.follower(sprite, rng.uniform(0, 120), **options)
        follower.go_to(navigator.point_at(goals[index % 10]))
    navigator.finder.prepare()
    while navigator.update(0, budget_ms=50):
        pass
    navigator.update(0.25)
    for follower in navigator.followers:
        follower.speed = 120

    def run():
        for _ in range(frames):
            navigator.update(1 / 60)
        assert navigator.followers[0].moving

    return run


def _followers(count, rounds):
    frames, kinds = 24, {"plain": {}, "smoothed": {"smooth": True}, "spaced": {"spacing": 24}}
    contenders = {kind: _walking(count, frames, **options) for kind, options in kinds.items()}
    contenders["facing and slowed by cost"] = _walking(count, frames, face="up", slow_on_cost=True)
    seconds = side_by_side(contenders | {"position loop": _position_loop(count, frames)}, rounds)
    yield _frame_table(f"{count:,} followers", seconds, frames)
    for kind in kinds:
        ratio = seconds[kind] / seconds["position loop"]
        yield Figure(f"{count:,} {kind} followers, in position loops", ratio, "x", at_most=2.5)


@benchmark
def arcade_followers(quick):
    """Moving 1,000 followers, against setting their positions."""
    yield from _followers(1000, 3 if quick else 21)


@benchmark
def arcade_army(quick):
    """Moving 10,000 followers, against setting their positions."""
    yield from _followers(10_000, 3 if quick else 11)


@benchmark
def arcade_march(quick):
    """200 spaced followers cross open ground to one point, against one who walks alone."""
    from tests.arcade.scenes import march

    alone, army = march([(4, 20)]), march([(4 + i % 14, 12 + i // 14) for i in range(200)])
    rows = [{"who": "one alone"} | alone._asdict(), {"who": "200"} | army._asdict()]
    yield Table("The march", rows, "`seconds` is until all have arrived.")
    yield Figure("the march, reversals", army.reversals, "a unit", at_most=2)
    yield Figure("the march, in one unit's times", army.seconds / alone.seconds, "x", at_most=1.3)


def _frame_table(title, seconds, frames):
    loop = seconds["position loop"]
    rows = [
        {"case": case, "ms a frame": 1e3 * took / frames, "position loops": took / loop}
        for case, took in seconds.items()
    ]
    return Table(title, rows)
