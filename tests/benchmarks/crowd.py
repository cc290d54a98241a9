"""A game without its window: agents that walk routes while walls come and go."""

import random
from collections import deque

from tests.benchmarks import answers, maps

STANDING_WALLS = 30


class Crowd:
    """Each agent takes a step whenever it can, and starts again elsewhere when it arrives."""

    def __init__(self, finder, agents, goals):
        self.finder = finder
        self.chance = random.Random(maps.SEED)
        cells = maps.random_cells(maps.mainland(finder.grid.costs), goals + 5000)
        self.goals, self.places = cells[:goals], cells[goals:]
        self.routes = [
            finder.request(self.places[agent], self.goals[agent % goals]) for agent in range(agents)
        ]
        self.walls = deque()
        for wall in self.places[-STANDING_WALLS:]:
            finder.grid.block(wall)
            self.walls.append(wall)

    def walk(self):
        """Step every agent that has a next cell, and return the share that did."""
        walking = 0
        for route in self.routes:
            if cell := route.next_cell:
                route.move_to(cell)
                walking += 1
            elif route.position == route.goal:
                route.move_to(self.open_place())
                walking += 1
        return walking / len(self.routes)

    def open_place(self):
        while not self.finder.grid.is_open(place := self.chance.choice(self.places)):
            pass
        return place

    def choose_wall(self):
        """A free tile on the way ahead of some agent; failing that, anywhere."""
        taken = {route.position for route in self.routes}.union(self.goals, self.walls)
        for route in self.chance.sample(self.routes, 5):
            if ahead := [cell for cell in route.path.cells if cell not in taken]:
                return self.chance.choice(ahead)
        return self.open_place()

    def swap_walls(self, wall):
        """Two edits: a new wall lands, and the oldest is lifted."""
        self.finder.grid.block(wall)
        self.walls.append(wall)
        self.finder.grid.unblock(self.walls.popleft())

    def move_goals(self):
        """Every goal takes a random step, as in a chase."""
        steps = self.finder.grid.neighbours
        self.goals = [self.chance.choice([*steps(goal)] or [goal]) for goal in self.goals]
        for agent, route in enumerate(self.routes):
            route.retarget(self.goals[agent % len(self.goals)])

    def check(self):
        """Every settled route must cost what SciPy's Dijkstra says."""
        grid = self.finder.grid
        costs_to = answers.scipy_dijkstra(grid.costs)
        best = {goal: costs_to(goal) for goal in self.goals}
        for route in self.routes:
            x, y = route.position
            if grid.is_open((x, y)):
                answers.check(route.path.cost, best[route.goal][y, x], f"the route from {x, y}")
