"""Seeded crowds on random maps, with every step put to the validator."""

import math
import random

import numpy as np
import pytest

import pathing
from pathing import Crowd, Grid, Pathfinder, Walker
from tests.core.oracle import ALL_MOVES, SQUARE_MOVES, Oracle, exactly
from tests.crowd.validator import checked_step, tiles_under

SEEDS = range(5 if pathing.compiled else 1)


class Play:
    def __init__(self, moves, seed):
        self.random = random.Random(f"{moves} {seed}")
        self.width, self.height = self.random.randint(2, 12), self.random.randint(3, 10)
        costs = self.random.choices([0, 1, 2, 5], [2, 9, 1, 1], k=self.width * self.height)
        costs = np.reshape(costs, (self.height, self.width))
        self.grid, self.oracle = Grid(costs, moves), Oracle(costs, moves)
        self.crowd = Crowd(Pathfinder(self.grid), seed)
        self.walkers = [None, None, None, Walker(costs={"water": 1})]
        if moves in SQUARE_MOVES:
            self.walkers += [Walker(size=2), Walker(size=2), Walker(size=3)]
        for _ in range(6):
            self.edit()

    def cell(self):
        return self.random.randrange(self.width), self.random.randrange(self.height)

    def edit(self):
        cell, other, two_way = self.cell(), self.cell(), self.random.random() < 0.6
        beside = self.random.choice(self.oracle.touching(cell))
        edits = [
            ("block", cell),
            ("unblock", cell),
            ("set_cost", cell, self.random.choice([0.25, 3, math.inf]), "water"),
            ("close_edge", cell, beside, two_way),
            ("link", cell, beside if cell == other else other, self.random.choice([0, 2]), two_way),
            *(("unlink", *link) for link in list(self.oracle.links)[:1]),
        ]
        name, *arguments = self.random.choice(edits)
        getattr(self.grid, name)(*arguments)
        getattr(self.oracle, name)(*arguments)

    def add(self):
        cell, walker = self.cell(), self.random.choice(self.walkers)
        taken = {tile for one in self.crowd.agents for tile in tiles_under(one.cell, one.walker)}
        if self.oracle.view(walker).is_open(cell) and taken.isdisjoint(tiles_under(cell, walker)):
            return self.crowd.add(cell, self.goal(), walker)
        with pytest.raises(ValueError, match=rf"\({cell[0]}, {cell[1]}\)"):
            self.crowd.add(cell, self.goal(), walker)
        return None

    def goal(self):
        return self.random.choice([None, (1, 1), self.cell(), self.cell(), self.cell()])

    def meddle(self):
        agent = self.random.choice([None, *self.crowd.agents])
        match self.random.randrange(8):
            case 0:
                self.edit()
            case 1:
                self.add()
            case 2 if agent:
                agent.remove()
            case 3 if agent:
                agent.pinned = not agent.pinned
            case 4 | 5 if agent:
                agent.goal = self.goal()

    def run(self, steps):
        for _ in range(self.width * self.height // 2):
            self.add()
        history = []
        for _ in range(steps):
            self.meddle()
            history.append([agent.cell for agent in checked_step(self.crowd, self.oracle)])
        return history


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("moves", ALL_MOVES)
def test_every_step_is_lawful_whatever_happens_between_them(moves, seed):
    Play(moves, seed).run(60 if pathing.compiled else 12)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10, 13))
@pytest.mark.parametrize("moves", ALL_MOVES)
def test_a_crowd_left_alone_comes_to_rest(moves, seed):
    play = Play(moves, seed)
    play.run(10)
    still_for = 0
    for _ in range(1000):
        still_for = 0 if play.crowd.step() else still_for + 1
    assert still_for > 200
    for agent in play.crowd.agents:
        assert agent.arrived or agent.stuck or agent.pinned or agent.goal is None


def test_the_same_seed_and_calls_give_the_same_moves():
    assert Play("square8", 3).run(8) == Play("square8", 3).run(8)


@pytest.mark.parametrize("moves", ALL_MOVES)
def test_an_agent_alone_takes_the_cheapest_way(moves):
    for seed in range(20 if pathing.compiled else 4):
        play = Play(moves, seed)
        if not (agent := play.add()):
            continue
        play.crowd.step()
        play.edit()
        view, agent.goal, cells = play.oracle.view(agent.walker), play.cell(), [agent.cell]
        cheapest = view.cost(agent.cell, agent.goal)
        while checked_step(play.crowd, play.oracle):
            cells.append(agent.cell)
        if cheapest < math.inf:
            assert agent.arrived and view.walk(cells) == exactly(cheapest)
        else:
            assert len(cells) == 1
