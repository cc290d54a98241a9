"""`avoid=`, `approach` and `would_cut`."""

import numpy as np
import pytest

from pathing import Grid, Pathfinder, Status
from tests.core import turns
from tests.core.maps import drawn, landscape, settle
from tests.core.playthrough import Playthrough


@pytest.mark.parametrize("seed", range(40))
def test_each_question_agrees_with_dijkstra_and_is_no_edit(seed):
    options = {"uniform": seed % 5 == 0, "prepared": seed % 2 == 0, "waypoints": 2, "coarse": 4}
    game = Playthrough(seed, 13, 9, **options)
    for name in ["bend_the_rules", "set_cost", "fill"] * (seed % 3) + ["request", "settle"]:
        game.act(name)
    version = game.grid.version
    for question in turns.ALL:
        for walker in game.walkers[1:]:
            question(game, walker)
    assert game.grid.version == version
    assert not any(agent.route.pending for agent in game.agents)
    for name in "find", "find_again", "look_at_routes":
        game.act(name)


def test_the_cache_neither_answers_nor_learns_a_question_with_avoid():
    finder, start, goal = drawn("S.G\n...")
    assert finder.find(start, goal, avoid=[(1, 0)]).cost == 4
    assert finder.find(start, goal).cost == 2
    assert finder.find(start, goal, avoid=[(1, 0)]).cost == 4
    hits = finder.stats.cache_hits
    assert (finder.find(start, goal).cost, finder.stats.cache_hits) == (2, hits + 1)


def test_every_unit_may_be_avoided_the_mover_and_its_target_too():
    finder, start, goal = drawn("S.G\n...")
    assert finder.find(start, goal, avoid={start, goal, (1, 0), (50, 50)}).cost == 4


def test_an_archer_walks_round_a_wall_to_see_and_a_mortar_need_not():
    finder, start, target = drawn("S#G\n.#.\n...")
    assert finder.approach(start, target, 2, sight=False).cells == (start,)
    assert finder.approach(start, target, 2).cells[-1] == (2, 2)
    assert finder.approach(start, (1, 1), 1).cells[-1] == (0, 1)
    assert finder.approach(start, target, 2, avoid=[(1, 2)]).status is Status.UNREACHABLE
    assert finder.approach(start, (9, 9), 2).status is Status.OUT_OF_BOUNDS


@pytest.mark.parametrize("avoid", [(1, 0), 5, [(1.5, 0)], ["ab"], [(1, 0), None]])
def test_a_bad_avoid_is_refused_and_leaves_no_wall_behind(avoid):
    finder, start, goal = drawn("S.G\n...")
    route = finder.request(start, goal)
    with pytest.raises((TypeError, ValueError), match=r"avoid|cell"):
        finder.find(start, goal, avoid=avoid)
    settle(finder)
    assert route.path.cost == 2


@pytest.mark.slow
def test_a_goal_shut_in_by_units_is_refused_without_a_flood():
    costs = np.minimum(landscape(1, 400, 400), 5)
    finder = Pathfinder(Grid(costs))
    ring = [(390 + dx, 390 + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
    assert finder.find((3, 3), (390, 390), avoid=ring).status is Status.UNREACHABLE
    assert finder.stats.expanded < 200
