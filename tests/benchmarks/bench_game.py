"""The demo game's largest level, played by its autopilot, without drawing.

A frame is one `World.step` with the game's real 2 ms budget, on this thread's CPU clock, with the
garbage collector running. The autopilot's own thinking is not counted. The player's armour is
topped up and the flags are put back when the last is taken, so that play never ends and
every enemy that the flags call out stays in it.

Pathing's share is the time inside `Navigator.update`: the finder's work and moving the
followers. Sight lines and the swarm's orders are counted as the game's. An agent is waiting if it
wants to move and has no step to take; a bug that stands at a block to gnaw it is not.
"""

import gc
import time

import numpy as np

from tests.benchmarks.harness import Figure, Table, benchmark, resident_bytes

FRAME_MS = 1000 / 60


def endless_game():
    """Return the world, and a function that gives the next frame's controls."""
    from pathing_game.catalogue import level_files
    from pathing_game.collector import set_aside_what_is_loaded
    from pathing_game.rules.autopilot import Autopilot
    from pathing_game.rules.kinds import PLAYER
    from pathing_game.rules.mission import load_mission
    from pathing_game.rules.world import World

    world = World(load_mission(level_files()[-1]))
    world.prepare()
    set_aside_what_is_loaded()  # as the loading screen does
    pilot = Autopilot(world)

    def controls():
        world.player.armour = PLAYER.armour
        if world.exit_is_open:
            world.items = list(world.mission.items)
            world.flags_needed += sum(item.kind == "flag" for item in world.items)
        return pilot.controls()

    return world, controls


@benchmark
def game_frame(quick):
    """A whole frame's update on the game's 512x512 level, and pathing's share of it."""
    world, controls = endless_game()
    update, pathing_ms = world.navigator.update, []

    def timed_update(*arguments, **options):
        began = time.thread_time()
        pending = update(*arguments, **options)
        pathing_ms.append(1e3 * (time.thread_time() - began))
        return pending

    world.navigator.update = timed_update
    frame_ms, agents, waiting, first_version = [], [], [], world.grid.version
    for _ in range(1500 if quick else 7200):
        wanted = controls()
        began = time.thread_time()
        world.step(wanted)
        frame_ms.append(1e3 * (time.thread_time() - began))
        agents.append(world.agents)
        waiting.append(world.agents_waiting)

    def row(part, ms):
        median, p99, worst = np.percentile(ms, [50, 99, 100])
        return {"part": part, "median ms": median, "p99 ms": p99, "worst ms": worst}

    yield Table(
        "A frame of the largest level",
        [row("whole update", frame_ms), row("pathing", pathing_ms)],
        f"{len(frame_ms):,} frames, a median of {np.median(agents):.0f} agents, "
        f"{world.grid.version - first_version} edits.",
    )
    p99_share = 100 * np.percentile(frame_ms, 99) / FRAME_MS
    yield Figure("the game's update at p99, of a 60 Hz frame", p99_share, "%", at_most=50)
    yield Figure("agents in the game, median", np.median(agents), "", at_least=2000)
    yield Figure("agents waiting for a step at p99", np.percentile(waiting, 99), "", at_most=0)
    yield Figure("agents waiting in the worst frame", max(waiting), "")
    yield Figure("pathing's share of the game's update", 100 * sum(pathing_ms) / sum(frame_ms), "%")


@benchmark
def game_memory(quick):
    """The game's memory over 20,000 frames of its largest level."""
    world, controls = endless_game()
    frames, rows = 3000 if quick else 20_000, []
    for frame in range(1, frames + 1):
        world.step(controls())
        if frame % (frames // 10) == 0:
            gc.collect()
            rows.append({"frame": frame, "MB": resident_bytes() / 1e6, "agents": world.agents})
    assert world.frame == frames, "the game ended early"
    yield Table("Memory while the game runs", rows)
    early, late = (max(row["MB"] for row in part) for part in (rows[:2], rows[-2:]))
    what = f"memory in the last fifth of {frames:,} frames, against the first"
    yield Figure(what, late / early, "x", at_most=None if quick else 1.1)
