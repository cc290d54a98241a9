"""How soon agents move, and how well.

Each scene is played for five seconds at 60 frames a second, with `update(2.0)`. Agents step every
15 frames. An edit puts a wall on someone's way, every 10 frames; the quarry steps every 8. A step
is wanted unless the agent has arrived or is known to have no way. `update` is timed in CPU time,
and by the clock, which also counts waiting for a worker to pause. The garbage collector runs.

starts: the scenes on three weighted 512x512 maps with a worker, and on Berlin without one.

busy-game: the scenes with about 10 ms of pure Python in each frame. Once all can step, the workers
are paused during that work in every other frame, and its time by the clock is compared, for as
long as they have jobs. The control is an unrelated busy process, stopped in every other frame:
cores share caches and power, so even that slows the game.

early-ways: agents walk all the way, on an unprepared finder, and what they paid is compared with
SciPy's Dijkstra. Chasers are compared with ones that follow SciPy's tree of the quarry's tile.
"""

import contextlib
import gc
import signal
import statistics
import subprocess
import sys
import time

import numpy as np

from pathing import Grid, Pathfinder
from tests.benchmarks import answers, maps, ours
from tests.benchmarks.harness import (
    Figure,
    Table,
    benchmark,
    in_new_process,
    resident_bytes,
    timed,
)
from tests.benchmarks.scenes import (
    FRAME,
    ONE_ROUTE,
    QUARRY_EVERY,
    SCENES,
    STEP_EVERY,
    Play,
    Scene,
    far_pair,
)

MAPS = (maps.BERLIN, "Aftershock", "16room_000")
FRAMES = 300
LATER_WITHOUT_WORKERS = 5


def _weighted(name):
    return maps.weigh(maps.read_map(name))


def _row(play, frames):
    gc.collect()
    log = play.run(frames)
    return {
        "scene": play.scene.name,
        "all can step, frame": log.all_started,
        "all exact, frame": log.all_exact,
        "tables built, frame": log.idle,
        "steps available, %": 100 * log.taken / max(log.wanted, 1),
        "p99, ms": float(np.percentile(log.updates, 99)),
        "worst, ms": max(log.updates),
        "p99 by the clock, ms": float(np.percentile(log.waits, 99)),
        "worst by the clock, ms": max(log.waits),
    }


def _figures(rows, scenes, how, later=1):
    for scene in scenes:
        frames = [row["all can step, frame"] for row in rows if row["scene"] == scene.name]
        last = np.inf if None in frames else max(frames)
        yield Figure(
            f"{scene.name}, {how}: all can step by", last, "frames", None, later * scene.by_frame
        )
    available = min(row["steps available, %"] for row in rows)
    yield Figure(f"steps available, {how}", available, "%", 99 if later == 1 else None)
    for name, target in (("p99", 1.25), ("worst", 3)):
        share = max(row[f"{name}, ms"] for row in rows) / ours.BUDGET_MS
        yield Figure(f"scenes, {how}: {name} frame", share, "x the budget", at_most=target)


@benchmark
def starts(quick):
    """The frame by which every agent can step, with and without a worker."""
    frames, scenes = (100, SCENES) if quick else (FRAMES, [*SCENES, ONE_ROUTE])
    for threads, names in ("auto", MAPS[: 1 if quick else None]), (0, MAPS[:1]):
        rows = [
            {"map": name} | _row(Play(scene, _weighted(name), threads), frames)
            for name in names
            for scene in SCENES
        ]
        if not quick:
            costs = maps.berlin(4096)
            play = Play(ONE_ROUTE, costs, threads, [far_pair(costs)])
            rows.append({"map": "Berlin, scaled"} | _row(play, frames))
            del play
        how = f"threads={threads}"
        yield Table(f"Setting off, {how}", rows)
        yield from _figures(rows, scenes, how, 1 if threads else LATER_WITHOUT_WORKERS)


def _busy_work():
    """A function that does about 10 ms of pure Python."""

    def count(rounds):
        total = 0
        for number in range(rounds):
            total += number * number % 7

    began = time.thread_time()
    count(1_000_000)
    rounds = round(1_000_000 * 0.010 / (time.thread_time() - began))
    return lambda: count(rounds)


@benchmark
def busy_game(quick):
    """The scenes beside 10 ms of Python in each frame, and how much the workers slow that."""
    work, rows, pooled = _busy_work(), [], []
    for scene in SCENES if quick else [*SCENES, ONE_ROUTE]:
        costs = maps.berlin(4096 if scene is ONE_ROUTE else 512)
        play = Play(scene, costs, pairs=[far_pair(costs)] if scene is ONE_ROUTE else None)
        pairs = _beside_workers(play, work, 100 if quick else FRAMES)
        pooled += pairs
        rows.append(
            {
                "scene": scene.name,
                "all can step, frame": play.log.all_started,
                "steps available, %": 100 * play.log.taken / max(play.log.wanted, 1),
                "frames compared": 2 * len(pairs),
                "slowed by, %": _slowing(pairs),
            }
        )
        del play
        gc.collect()  # which ends its worker
    yield Table("With 10 ms of busy Python in each frame", rows)
    yield Figure("busy Python, slowed by the workers", _slowing(pooled), "%", at_most=10)
    if hasattr(signal, "SIGSTOP"):
        yield Figure("the same, by an unrelated busy process", _slowing(_beside_process(work)), "%")


def _slowing(pairs):
    alone, beside = np.sum(pairs, axis=0)
    return 100 * (beside / alone - 1)


def _beside_workers(play, work, frames):
    times = []

    def work_in_turns():
        if play.log.all_started is None or play.log.idle is not None:
            return work()
        with contextlib.nullcontext() if len(times) % 2 else play.finder._workers:
            return times.append(timed(work, time.perf_counter)[0])

    play.run(frames, work_in_turns)
    return list(zip(times[::2], times[1::2], strict=False))


def _beside_process(work):
    times = []
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as other:
        try:
            for frame in range(FRAMES):
                other.send_signal(signal.SIGCONT if frame % 2 else signal.SIGSTOP)
                times.append(timed(work, time.perf_counter)[0])
                time.sleep(max(FRAME - times[-1], 0))
        finally:
            other.kill()
    return list(zip(times[::2], times[1::2], strict=True))


@benchmark
def early_ways(quick):
    """What the way actually walked costs, and how long a chase takes, against exact routes."""
    rows = []
    for name in MAPS[: 1 if quick else None]:
        costs = _weighted(name)
        costs_to = answers.scipy_dijkstra(costs)
        for agents in (100,) if quick else (100, 1000):
            excess = _excess_walked(costs, costs_to, agents)
            rows.append(
                {"map": name, "agents": agents, "mean, %": excess.mean(), "worst, %": excess.max()}
            )
    yield Table("The way walked, above the cheapest", rows)
    yield Figure("the way walked: mean", max(r["mean, %"] for r in rows), "% dearer", at_most=1)
    yield Figure("the way walked: worst", max(r["worst, %"] for r in rows), "% dearer", at_most=15)
    ours_took, exact_took = _chase(maps.berlin(512), 8 if quick else 24)
    yield Table("A chase", [{"frames to the quarry": ours_took, "on exact routes": exact_took}])
    yield Figure("chasers, against exact routes", ours_took / exact_took, "x", at_most=1.1)


def _excess_walked(costs, costs_to, agents):
    """Once every route is exact, what is left to walk is the cost of its path."""
    play = Play(Scene("", agents, agents, 0, prepared=False), costs)
    while play.log.all_exact is None:
        play.run(1)
    excess = []
    for number in range(0, agents, max(agents // 200, 1)):
        (x, y), goal = play.pairs[number]
        paid = play.walked[number] + play.routes[number].path.cost
        excess.append(100 * (paid / costs_to(goal)[y, x] - 1))
    return np.array(excess)


def _chase(costs, reach):
    """The mean frame in which those that start within `reach` tiles first come beside the quarry.

    The rest of the thousand are spread over the map, to keep the finder as busy as in the scene.
    """
    scene, land = SCENES[3], maps.mainland(costs)
    quarry, *others = maps.random_cells(land, scene.agents)
    costs_to = answers.scipy_dijkstra(costs)
    near = maps.random_cells(costs_to(quarry) <= 2 * reach, 50)
    pairs = [(start, quarry) for start in (near + others)[: scene.agents]]
    play = Play(Scene("", scene.agents, 1, 0, chase=True), costs, pairs=pairs)
    track, caught = [], {}
    while len(caught) < len(near):
        play.run(1)
        track.append(play.routes[0].goal)
        for number in range(len(near)):
            if _is_beside(play.routes[number].position, track[-1]):
                caught.setdefault(number, play.frame)
    return statistics.fmean(caught.values()), _exact_chase(play, costs_to, near, track)


def _exact_chase(play, costs_to, places, track):
    caught, frame, steps = {}, 0, play.finder.grid.neighbours
    while len(caught) < len(places):
        frame += 1
        if frame > len(track):
            if frame % QUARRY_EVERY == 0:
                play.move_quarry()
            track.append(play.routes[0].goal)
        quarry = track[frame - 1]
        if frame == 1 or quarry != track[frame - 2]:
            left = costs_to(quarry)
        for number, place in enumerate(places):
            if number % STEP_EVERY == frame % STEP_EVERY and place != quarry:
                options = steps(place)
                places[number] = min(options, key=lambda c: options[c] + left[c[1], c[0]])
            if _is_beside(places[number], quarry):
                caught.setdefault(number, frame)
    return statistics.fmean(caught.values())


def _is_beside(a, b):
    return max(abs(a[0] - b[0]), abs(a[1] - b[1])) <= 1


@benchmark
def worker_memory(quick):
    """What each worker adds to a process that answers many routes on a large map."""
    side = 512 if quick else 1024
    held = {threads: in_new_process(_held_after_routes, side, threads) for threads in (0, 1, 4)}
    rows = [{"threads": threads, "MB": size / 1e6} for threads, size in held.items()]
    yield Table(f"Memory after 400 routes on {side}x{side}", rows)
    added = max((held[threads] - held[0]) / threads / side**2 for threads in (1, 4))
    yield Figure("memory that a worker adds", added, "bytes a tile", at_most=32)


def _held_after_routes(side, threads):
    costs = maps.berlin(side)
    pairs = maps.random_pairs(maps.mainland(costs), 600)
    before = resident_bytes()
    finder = Pathfinder(Grid(costs), threads=threads)
    finder.prepare()
    for pair in pairs:
        finder.request(*pair)
    # The last few routes would get kept trees, from a pool that has nothing to do with workers.
    while finder.update(ours.BUDGET_MS) > 200:
        time.sleep(0.002)
    return resident_bytes() - before
