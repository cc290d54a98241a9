"""Everything a game can do to a finder, done at random, with each answer put to the oracle.

A failure carries a program that repeats it, in its notes.
"""

import math
import random
from dataclasses import dataclass

import numpy as np

from pathing import WALL, Grid, Pathfinder, Walker
from tests.core import questions
from tests.core.maps import landscape, scattered
from tests.core.oracle import ALL_MOVES, HEX_MOVES, Oracle

PALETTES = [(1, 2, 3, 5), (1, 1, 1, 9), (0.1, 0.7, 1, 2.5), (1,), (0.001, 1, 1000), (3, 1e6)]
TERRAINS = [None, None, "water", "door"]
PRICING = [Walker(costs={"water": 0.5, "door": WALL}), Walker(costs={"door": 7})]
LARGE = [Walker(size=2), Walker(size=3, costs={"water": 1})]
CLOSE = {"rtol": 1e-6, "atol": 1e-8}  # A field counts a free link as a billionth.

UPDATES = ["update", "settle"]
ACTIONS = {}
"""The name of each thing that can happen, and how often it does in `play`."""


def action(weight):
    def register(method):
        ACTIONS[method.__name__] = weight
        return method

    return register


@dataclass
class Agent:
    name: str
    position: tuple
    goal: tuple
    options: dict
    route: object = None
    announced: object = None
    """The answer that on_change last gave."""


class Playthrough:
    most_agents = 8
    meddling = 0
    """The share of on_change calls that edit the map, give orders or ask questions."""
    uses_workers = False
    """Updates are then over at once, and the next action lands while the workers carry on."""

    def __init__(self, seed, width, height, *, uniform=False, prepared=False, **options):
        self.rng = rng = random.Random(seed)
        self.uniform = uniform
        self.palette = [rng.choice([1, 1, 0.3, 4])] if uniform else rng.choice(PALETTES)
        moves = "square8" if uniform else rng.choice(ALL_MOVES)
        diagonal = rng.choice([2**0.5, 2**0.5, 1.4, 1, 2])
        if min(width, height) > 20 and rng.random() < 0.6:
            costs = landscape(seed, width, height, self.palette)
        else:
            costs = scattered(seed, width, height, self.palette, rng.choice([0, 0.1, 0.2, 0.35]))
        self.oracle = Oracle(costs, moves, diagonal)
        self.grid = Grid(costs, moves, diagonal)
        if options.get("waypoints") == "given":
            options["waypoints"] = [self.cell() for _ in range(3)]
        self.finder = Pathfinder(self.grid, **options)
        self.options = options
        self.walkers = [None, None, rng.choice(PRICING + LARGE * (moves not in HEX_MOVES))]
        self.agents, self.fields, self.asked, self.undoings = [], [], [], []
        self.updating = 0
        self.program = [
            "from math import inf; from pathing import *",
            f"grid = Grid({costs.tolist()}, {moves!r}, {diagonal})",
            f"finder = Pathfinder(grid, **{options})",
        ]
        if prepared:
            self.prepare()

    def play(self, turns):
        for _ in range(turns):
            self.act(*self.rng.choices(list(ACTIONS), ACTIONS.values()))
        self.act("settle")

    def act(self, name):
        try:
            getattr(self, name)()
        except Exception as error:
            error.add_note("\n".join(self.program))
            raise

    def call(self, target, method, *arguments, named=None, **options):
        """Call `method`, and write the call down as made on `target`."""
        shown = [*map(repr, arguments)]
        shown += [f"{key}={value!r}" for key, value in options.items() if not callable(value)]
        line = f"{target}.{method.__name__}({', '.join(shown)})"
        self.program.append(f"{named} = {line}" if named else line)
        return method(*arguments, **options)

    def ask(self, question, *arguments, **options):
        return self.call("finder", getattr(self.finder, question), *arguments, **options)

    def edit(self, name, *arguments):
        self.call("grid", getattr(self.grid, name), *arguments)
        getattr(self.oracle, name)(*arguments)
        if name == "unblock" and arguments[0] not in self.oracle.last_open:
            # The rules do not say what terrain lies under a wall that was never open.
            self.oracle.terrain[arguments[0]] = self.grid.terrain(arguments[0])

    def chance(self, share):
        return self.rng.random() < share

    def cell(self):
        return self.rng.randrange(self.oracle.width), self.rng.randrange(self.oracle.height)

    def place(self, walker=None):
        """Mostly open ground, but now and then a wall or a cell off the map."""
        if self.chance(0.03):
            return self.rng.choice([-2, -1, self.oracle.width]), self.cell()[1] + 1
        tries = [self.cell() for _ in range(3)]
        return next(filter(self.oracle.view(walker).is_open, tries), tries[0])

    def sore_spot(self):
        """A cell on or beside a path in use, on a waypoint, or anywhere."""
        paths = [agent.announced for agent in self.agents] + [path for *_, path in self.asked]
        lines = [path.cells for path in paths if path] + [self.finder.waypoints]
        cells = self.rng.choice(lines)
        if not cells or self.chance(0.25):
            return self.cell()
        cell = self.rng.choice(cells)
        return self.rng.choice([cell, self.rng.choice([cell, *self.oracle.touching(cell)])])

    def cost(self):
        return self.rng.choice([*self.palette, *self.palette, WALL])

    def terrain(self):
        return None if self.uniform else self.rng.choice(TERRAINS)

    def rectangle(self):
        (x, y), most = self.sore_spot(), max(self.oracle.width, self.oracle.height) // 2 + 1
        width, height = self.rng.sample([self.rng.randint(1, most), self.rng.randint(1, 3)], 2)
        return (x, y), min(width, self.oracle.width - x), min(height, self.oracle.height - y)

    def question(self):
        walker = self.rng.choice(self.walkers)
        options = {"walker": walker, "exact": self.chance(0.75), "partial": self.chance(0.25)}
        return self.place(walker), self.place(walker), options

    def some_agents(self):
        return [agent for agent in self.agents if self.chance(0.5)]

    @action(8)
    def block(self):
        cell = self.sore_spot()
        self.edit("block", cell)
        self.undoings.append(("unblock", cell))

    @action(3)
    def unblock(self):
        cell = self.sore_spot()
        self.edit(*(("set_cost", cell, self.palette[0]) if self.uniform else ("unblock", cell)))

    @action(5)
    def set_cost(self):
        self.edit("set_cost", self.sore_spot(), self.cost(), self.terrain())

    @action(2)
    def fill(self):
        self.edit("fill", *self.rectangle(), self.cost(), self.terrain())

    @action(1)
    def paste(self):
        cell, width, height = self.rectangle()
        self.edit("paste", cell, [[self.cost() for _ in range(width)] for _ in range(height)])

    @action(6)
    def bend_the_rules(self):
        """Close an edge, add a link, or lay a cost that the map has not had."""
        a, two_way = self.sore_spot(), self.chance(0.5)
        near = self.rng.choice(self.oracle.touching(a))
        far = self.rng.choice([near, self.cell(), self.cell()])
        if self.chance(0.5):
            self.edit("close_edge", a, near, two_way)
            self.undoings.append(("open_edge", a, near, self.uniform or self.chance(0.7)))
        elif self.chance(0.7) and far != a:
            self.edit("link", a, far, self.rng.choice([0, 0.25, 1, 6, 50]), two_way)
            self.undoings.append(("unlink", a, far, self.uniform or self.chance(0.7)))
        else:
            self.edit("set_cost", a, self.rng.choice([0.05, 40]))
            self.undoings.append(("set_cost", a, self.palette[0]))
        if self.uniform:
            self.rng.choice([self.find_again, self.update])()
            self.edit(*self.undoings.pop())

    @action(6)
    def undo(self):
        if self.undoings:
            self.edit(*self.undoings.pop(self.rng.randrange(len(self.undoings))))

    @action(8)
    def find(self, question=None):
        start, goal, options = question or self.question()
        path = self.ask("find", start, goal, **options)
        self.oracle.check(path, start, goal, **options)
        self.asked = [*self.asked[-5:], (start, goal, options, path)]

    @action(10)
    def find_again(self):
        """Tempt the cache: an old question, perhaps from further along or with new options."""
        if not self.asked:
            return self.find()
        start, goal, options, path = self.rng.choice(self.asked)
        if path and self.chance(0.3):
            start = self.rng.choice(path.cells)
        if self.chance(0.2):
            options = self.question()[2]
        return self.find((start, goal, options))

    @action(8)
    def ask_something_else(self):
        self.rng.choice(questions.ALL)(self, self.rng.choice(self.walkers))

    @action(5)
    def request(self):
        start, goal, options = self.question()
        if self.agents and self.chance(0.5):
            other = self.rng.choice(self.agents)
            goal, options = other.goal, other.options
        agent = Agent(f"route{len(self.program)}", start, goal, options)
        extras = {"priority": self.rng.randint(-1, 2), "trace": self.chance(0.15)}
        extras["wait"] = self.chance(0.2)
        extras["on_change"] = lambda route: self.hear_change(agent, route)
        agent.route = self.ask("request", start, goal, named=agent.name, **options, **extras)
        self.agents.append(agent)
        if len(self.agents) > self.most_agents:
            self.cancel()

    def hear_change(self, agent, route):
        assert self.updating
        assert route is agent.route
        assert agent in self.agents
        agent.announced = route.path
        if self.chance(self.meddling):
            self.program.append(f"# The next action is made by {agent.name}'s on_change.")
            getattr(self, self.rng.choice([name for name in ACTIONS if name not in UPDATES]))()

    @action(1)
    def cancel(self):
        if self.agents:
            agent = self.agents.pop(self.rng.randrange(len(self.agents)))
            self.call(agent.name, agent.route.cancel)

    def move(self, agent, cell):
        agent.position = cell
        self.call(agent.name, agent.route.move_to, cell)

    @action(8)
    def walk(self):
        for agent in self.some_agents():
            for _ in range(self.rng.randint(1, 3)):
                if cell := self.next_cell(agent):
                    self.move(agent, cell)

    @action(2)
    def teleport(self):
        for agent in self.some_agents()[:2]:
            self.move(agent, self.rng.choice([self.place(), self.sore_spot()]))

    @action(4)
    def retarget(self):
        """Agents that share a goal follow it together, a step away or right across the map."""
        for leader in self.some_agents()[:1]:
            old = leader.goal
            new = self.rng.choice([self.place(), *self.oracle.touching(old)[:3]])
            for agent in self.agents:
                if agent.goal == old and self.chance(0.8):
                    agent.goal = new
                    self.call(agent.name, agent.route.retarget, new)

    @action(12)
    def update(self, steps=None):
        tiles = self.oracle.costs.size
        self.updating += 1
        if self.uses_workers:
            left = self.ask("update", budget_ms=5 if steps else 0.01)
        else:
            left = self.ask("update", steps=steps or round((4 * tiles) ** self.rng.random()))
        self.updating -= 1
        if self.uses_workers and left and not steps:
            self.rng.choice([self.block, self.undo, self.set_cost, self.walk])()
            return left
        assert left == sum(agent.route.pending for agent in self.agents)
        self.look_at_routes()
        for agent in self.agents:
            if not agent.route.pending and not self.updating:
                path, told = agent.route.path, agent.announced
                assert path.status is told.status, "on_change missed a change"
                assert path.cells == told.cells[-len(path.cells) :], "on_change missed a change"
        return left

    @action(4)
    def settle(self):
        steps = 500 + self.oracle.costs.size * 2
        assert any(self.update(steps) == 0 for _ in range(300)), "routes stay pending"

    @action(1)
    def prepare(self):
        self.ask("prepare", walkers=[walker for walker in self.walkers if walker])

    def next_cell(self, agent):
        self.program.append(f"{agent.name}.next_cell")
        cell = agent.route.next_cell
        if cell is not None:
            assert self.oracle.view(agent.options["walker"]).step(agent.position, cell) < math.inf
        return cell

    @action(3)
    def look_at_routes(self):
        for agent in self.agents:
            route, next_cell = agent.route, self.next_cell(agent)
            self.program[-1] += f", {agent.name}.pending, {agent.name}.path"
            assert (route.position, route.goal) == (agent.position, agent.goal)
            assert route.path.cells[:1] in [(), (agent.position,)]
            if not route.pending:
                self.oracle.check(route.path, agent.position, agent.goal, **agent.options)
                assert (next_cell, *route.path.cells[2:]) == (route.path.cells[1:] or (None,))

    @action(1)
    def make_field(self):
        walker, name = self.rng.choice(self.walkers), f"field{len(self.program)}"
        goals = [self.sore_spot() for _ in range(self.rng.randint(1, 3))]
        field = self.ask("field", goals, walker=walker, named=name)
        self.fields = [*self.fields[-1:], (name, field, goals, walker)]

    @action(4)
    def read_fields(self):
        for name, field, goals, walker in self.fields:
            view = self.oracle.view(walker)
            truth = view.costs_to(goals)
            cell = self.sore_spot()
            cost = self.call(name, field.cost, cell)
            np.testing.assert_allclose(cost, truth[cell[::-1]], **CLOSE)
            step = self.call(name, field.next_cell, cell)
            assert (step is None) == (cell in goals or cost == math.inf)
            if step:
                np.testing.assert_allclose(view.step(cell, step) + truth[step[::-1]], cost, **CLOSE)
            if self.chance(0.3):
                self.program.append(f"{name}.costs")
                np.testing.assert_allclose(field.costs, truth, **CLOSE)
