"""Scenes played at 60 frames a second, in which agents step every 15 frames."""

import random
import time
from dataclasses import dataclass, field

import numpy as np

from pathing import Grid, Pathfinder
from tests.benchmarks import maps, ours

FRAME = 1 / 60
STEP_EVERY = 15
EDIT_EVERY = 10
QUARRY_EVERY = 8
SETTLED_FROM = 45


@dataclass(frozen=True)
class Scene:
    name: str
    agents: int
    goals: int
    by_frame: int
    prepared: bool = True
    edits: bool = False
    chase: bool = False


SCENES = [
    Scene("100 agents, a goal each, prepared", 100, 100, 3),
    Scene("the same, never prepared", 100, 100, 15, prepared=False),
    Scene("1,000 agents, a goal each, edits", 1000, 1000, 15, edits=True),
    Scene("1,000 chasing one goal, edits", 1000, 1, 15, edits=True, chase=True),
    Scene("10,000 agents, 10 goals, edits", 10_000, 10, 45, edits=True),
]
ONE_ROUTE = Scene("one route across 4096x4096, prepared", 1, 1, 5)


@dataclass
class Log:
    all_started: int | None = None
    all_exact: int | None = None
    idle: int | None = None  # the tables are built too
    wanted: int = 0
    taken: int = 0
    updates: list = field(default_factory=list)  # ms of CPU time
    waits: list = field(default_factory=list)  # ms by the clock


class Play:
    def __init__(self, scene, costs, threads="auto", pairs=None, finder=None):
        self.scene = scene
        self.finder = finder or Pathfinder(Grid(costs), threads=threads)
        if scene.prepared and not finder:
            self.finder.prepare()
        if pairs is None:
            cells = maps.random_cells(maps.mainland(costs), scene.agents + scene.goals)
            pairs = [(cells[-1 - n], cells[n % scene.goals]) for n in range(scene.agents)]
        self.pairs = pairs
        self.routes = [self.finder.request(*pair) for pair in pairs]
        self.walked = [0.0] * len(pairs)
        self.goals = {goal for _, goal in pairs}
        self.chance = random.Random(maps.SEED)
        self.quarry_chance = random.Random(maps.SEED)
        self.frame = 0
        self.log = Log()
        self._unstarted = self.routes

    def run(self, frames, busy_work=None):
        due = time.perf_counter()
        for _ in range(frames):
            self._play_frame(busy_work)
            due = max(due + FRAME, time.perf_counter())
            time.sleep(max(due - time.perf_counter(), 0))
        return self.log

    def _play_frame(self, busy_work):
        log = self.log
        self.frame += 1
        if self.scene.edits and self.frame % EDIT_EVERY == 0:
            self._put_wall_on_a_way()
        if self.scene.chase and self.frame % QUARRY_EVERY == 0:
            self.move_quarry()
        began, cpu = time.perf_counter(), time.thread_time()
        pending = self.finder.update(ours.BUDGET_MS)
        log.updates.append(1e3 * (time.thread_time() - cpu))
        log.waits.append(1e3 * (time.perf_counter() - began))
        if not pending and log.all_exact is None:
            log.all_exact = self.frame
        if not pending and log.idle is None and log.waits[-1] < ours.BUDGET_MS / 10:
            log.idle = self.frame
        if log.all_started is None:
            self._look_for_first_steps()
        self._step()
        if busy_work:
            busy_work()

    def _look_for_first_steps(self):
        self._unstarted = [r for r in self._unstarted if not r.next_cell and _wants_to_step(r)]
        if not self._unstarted:
            self.log.all_started = self.frame

    def _step(self):
        counts = self.frame >= SETTLED_FROM
        for number in range(self.frame % STEP_EVERY, len(self.routes), STEP_EVERY):
            route = self.routes[number]
            if cell := route.next_cell:
                if not self.scene.edits:
                    self.walked[number] += self.finder.grid.neighbours(route.position)[cell]
                route.move_to(cell)
            self.log.wanted += counts and (bool(cell) or _wants_to_step(route))
            self.log.taken += counts and bool(cell)

    def _put_wall_on_a_way(self):
        for route in self.chance.sample(self.routes, 20):
            way = route.path.cells or route._ahead(100)
            if ahead := [cell for cell in way[2:] if cell not in self.goals]:
                return self.finder.grid.block(self.chance.choice(ahead))

    def move_quarry(self):
        (quarry,) = self.goals
        quarry = self.quarry_chance.choice([*self.finder.grid.neighbours(quarry)])
        self.goals = {quarry}
        for route in self.routes:
            route.retarget(quarry)


def _wants_to_step(route):
    """One that has arrived does not, nor one that is known to have no way."""
    return route.pending and route.position != route.goal


def far_pair(costs):
    """The mainland's tiles nearest two opposite corners."""
    ys, xs = np.nonzero(maps.mainland(costs))
    return tuple((int(xs[n]), int(ys[n])) for n in ((xs + ys).argmin(), (xs + ys).argmax()))
