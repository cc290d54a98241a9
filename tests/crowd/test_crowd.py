import random

import numpy as np
import pytest

from pathing import Crowd, Grid, Pathfinder, Walker
from tests.core.oracle import ALL_MOVES, Oracle
from tests.crowd.instances import read_instance
from tests.crowd.validator import checked_step


class Scene:
    """A crowd on a map drawn in text, whose every step is judged."""

    def __init__(self, drawing, moves="square4", seed=0):
        is_text = isinstance(drawing, str)
        self.grid = Grid.from_text(drawing, moves) if is_text else Grid(drawing, moves)
        self.oracle = Oracle.of(self.grid)
        self.crowd = Crowd(Pathfinder(self.grid), seed)
        self.add = self.crowd.add

    def edit(self, name, *arguments):
        getattr(self.grid, name)(*arguments)
        getattr(self.oracle, name)(*arguments)

    def step(self, count=1):
        """Returns how many moves were made."""
        return sum(len(checked_step(self.crowd, self.oracle)) for _ in range(count))

    def steps_home(self, most):
        for steps in range(most + 1):
            if all(agent.arrived for agent in self.crowd.agents if agent.goal):
                return steps
            self.step()
        pytest.fail(f"not home after {most} steps: {self.crowd.agents}")


def test_a_queue_moves_as_one():
    scene = Scene("......")
    agents = [scene.add((x, 0), (x + 3, 0)) for x in range(3)]
    assert set(scene.crowd.step()) == set(agents)
    assert scene.steps_home(2) == 2
    assert scene.crowd.step() == []


@pytest.mark.parametrize("bay", [1, 5, 10])
def test_two_agents_pass_in_a_corridor_by_a_side_tile(bay):
    scene = Scene("............\n" + "#" * bay + "." + "#" * (11 - bay))
    scene.add((0, 0), (11, 0))
    scene.add((11, 0), (0, 0))
    scene.steps_home(32)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("depth", [2, 4, 6, 8])
def test_a_full_dead_end_is_turned_back_to_front(depth, seed):
    wall = "#" * depth
    scene = Scene(f"....{wall}\n....{'.' * depth}\n....{wall}\n....{wall}", seed=seed)
    for place in range(depth):
        scene.add((4 + place, 1), (3 + depth - place, 1))
    scene.steps_home(200)


@pytest.mark.slow
def test_large_walkers_pass_by_a_bay_of_their_size():
    scene = Scene("............\n............\n##..########\n##..########")
    scene.add((0, 0), (10, 0), Walker(size=2))
    scene.add((10, 0), (0, 0), Walker(size=2))
    scene.steps_home(80)


def test_a_large_walker_clears_small_ones_from_its_way():
    scene = Scene(np.ones((4, 9)))
    idle = [scene.add((4, y)) for y in range(4)]
    scene.add((0, 1), (7, 1), Walker(size=2))
    scene.steps_home(20)
    scene.step(12)
    assert [agent.cell for agent in idle] == [(4, y) for y in range(4)]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "name", ["tree", "corners", "connector", pytest.param("tunnel", marks=pytest.mark.slow)]
)
def test_the_published_puzzles_are_solved(shared, name, seed):
    folder = shared / "data" / "crowds" / "puzzles"
    costs, pairs = read_instance(folder / f"{name}.map", folder / f"{name}.scen")
    scene = Scene(costs, seed=seed)
    agents = [scene.add(*pair) for pair in pairs]
    scene.steps_home(100)
    assert [agent.cell for agent in agents] == [goal for _, goal in pairs]


@pytest.mark.parametrize("length", [2, 7, pytest.param(300, marks=pytest.mark.slow)])
def test_agents_that_cannot_pass_stand_still(length):
    scene = Scene("." * length)
    agents = scene.add((0, 0), (length - 1, 0)), scene.add((length - 1, 0), (0, 0))
    scene.step(30 + 8 * length)
    work = scene.crowd._solids.stepper.work
    assert scene.step(50) == 0
    assert scene.crowd._solids.stepper.work == work
    assert any(agent.stuck for agent in agents)


def test_agents_that_gave_up_try_again_when_a_side_tile_opens():
    scene = Scene(".......\n#######")
    agents = scene.add((0, 0), (6, 0)), scene.add((6, 0), (0, 0))
    scene.step(60)
    scene.edit("unblock", (3, 1))
    scene.steps_home(40)
    assert not any(agent.stuck for agent in agents)


@pytest.mark.slow
def test_a_puzzle_too_large_to_search_takes_bounded_work_and_ends():
    """A comb of dead ends, nearly full, whose agents must all change sides."""
    scene = Scene("." * 15 + "\n" + ".#" * 7 + ".")
    cells = scene.oracle.view().open_cells()[4:]
    for cell, goal in zip(cells, reversed(cells), strict=True):
        scene.add(cell, goal)
    stepper, still_for = scene.crowd._solids.stepper, 0
    for _ in range(3000):
        work = stepper.work
        still_for = 0 if scene.crowd.step() else still_for + 1
        assert stepper.work - work < 150_000
    assert still_for > 200


@pytest.mark.parametrize("has_goal", [False, True])
def test_an_agent_at_rest_steps_aside_and_comes_back(has_goal):
    scene = Scene(".......\n###.###")
    resting = scene.add((3, 0), (3, 0) if has_goal else None)
    scene.add((0, 0), (6, 0))
    scene.step(3)
    assert resting.cell == (3, 1)
    assert scene.steps_home(3) == 3
    assert (resting.cell, resting.arrived) == ((3, 0), has_goal)


def test_an_idle_agent_gives_its_tile_to_one_whose_goal_it_is():
    scene = Scene(np.ones((3, 5)))
    scene.add((3, 1))
    comer = scene.add((0, 1), (3, 1))
    scene.step(12)
    assert (comer.cell, scene.step(30)) == ((3, 1), 0)


def test_others_go_round_a_pinned_agent_or_wait_behind_it():
    scene = Scene(".....\n.###.\n.....")
    guard = scene.add((2, 0), (0, 2))
    guard.pinned = True
    walker = scene.add((1, 0), (3, 0))
    assert scene.step(10) == 10 and walker.arrived
    scene.edit("block", (2, 2))
    walker.goal = 0, 0
    assert scene.step(80) == 0 and walker.stuck
    guard.pinned = False
    scene.steps_home(12)


@pytest.mark.parametrize("moves", ALL_MOVES[:2] + ALL_MOVES[4:5])
def test_agents_with_one_goal_gather_round_it_and_settle(moves):
    scene = Scene(np.ones((11, 20)), moves)
    agents = [scene.add((x, y), (14, 5)) for x in range(2) for y in range(10)]
    scene.steps_home(40)
    scene.step(15)
    assert scene.step(20) == 0
    distances = scene.oracle.view().costs_to([(14, 5)])
    taken = sorted(distances[agent.cell[::-1]] for agent in agents)
    assert taken == pytest.approx(np.sort(distances, None)[:20])


def test_agents_gather_on_both_sides_of_a_goal_in_a_corridor():
    scene = Scene("." * 14)
    agents = [scene.add((x, 0), (9, 0)) for x in range(5)]
    scene.step(20)
    assert sorted(agent.cell[0] for agent in agents) == [7, 8, 9, 10, 11]
    assert all(agent.arrived for agent in agents)


def test_walkers_of_different_kinds_gather_round_one_goal():
    scene = Scene(np.ones((9, 12)))
    for y, walker in [(0, None), (2, Walker(size=2)), (5, Walker(costs={"mud": 2})), (7, None)]:
        scene.add((0, y), (8, 4), walker)
    scene.steps_home(25)
    scene.step(10)
    assert scene.step(30) == 0


def test_an_agent_under_a_wall_stays_until_it_goes_and_others_walk_round():
    scene = Scene(np.ones((2, 6)))
    buried, other = scene.add((2, 0), (5, 0)), scene.add((0, 0), (4, 0))
    scene.edit("block", (2, 0))
    scene.step(6)
    assert (buried.cell, buried.stuck, other.arrived) == ((2, 0), True, True)
    scene.edit("unblock", (2, 0))
    scene.steps_home(6)


def test_an_agent_waits_for_a_door_and_takes_a_shortcut_that_opens():
    scene = Scene("..#..\n..#..\n..#..\n..#..\n..#..\n..#..")
    agent = scene.add((0, 0), (4, 0))
    assert scene.step(3) == 0 and agent.stuck
    scene.edit("unblock", (2, 5))
    assert scene.step() == 1 and not agent.stuck
    scene.edit("unblock", (2, 1))
    scene.steps_home(5)


def test_nobody_is_pushed_down_a_ledge_that_they_cannot_climb():
    scene = Scene("......\n#.#.##")
    scene.edit("close_edge", (1, 1), (1, 0), False)
    resting = scene.add((1, 0), (1, 0))
    scene.add((0, 0), (5, 0))
    scene.steps_home(20)
    assert resting.cell == (1, 0)


def test_agents_take_turns_at_a_portal():
    scene = Scene("..#..\n..#..")
    scene.edit("link", (1, 0), (3, 0), 0)
    scene.add((1, 0), (4, 1))
    scene.add((3, 0), (0, 1))
    scene.steps_home(12)


@pytest.mark.parametrize("walker", [None, Walker(size=2)])
def test_portals_older_and_newer_than_the_crowd_are_used(walker):
    grid = Grid.from_text("..#..#..\n..#..#..")
    grid.link((0, 0), (3, 0), 1)
    crowd = Crowd(Pathfinder(grid))
    agent = crowd.add((0, 0), (3, 0), walker)
    assert crowd.step() == [agent] and agent.arrived
    grid.link((3, 0), (6, 0), 1)
    agent.goal = 6, 0
    assert crowd.step() == [agent] and agent.arrived


@pytest.mark.slow
def test_a_way_longer_than_is_kept_is_walked_without_a_pause():
    costs = np.ones((61, 120))
    costs[1::4, :-1] = costs[3::4, 1:] = 0
    scene = Scene(costs)
    scene.add((0, 0), (0, 60))
    assert scene.steps_home(4000) == scene.oracle.view().cost((0, 0), (0, 60))


@pytest.mark.slow
@pytest.mark.parametrize("moves", ALL_MOVES)
def test_everybody_gets_home_in_a_dense_crowd(moves):
    costs = np.ones((16, 16))
    costs[8, :7] = costs[8, 9:] = costs[2:6, 4] = 0
    scene = Scene(costs, moves)
    cells, draw = scene.oracle.view().open_cells(), random.Random(moves)
    for start, goal in zip(draw.sample(cells, 90), draw.sample(cells, 90), strict=True):
        scene.add(start, goal)
    scene.steps_home(200)


@pytest.mark.parametrize(
    ("cell", "options", "message"),
    [
        ((1, 1), {}, r"\(1, 1\) is taken"),
        ((0, 0), {"walker": Walker(size=2)}, r"on \(0, 0\): \(1, 1\) is taken"),
        ((3, 0), {}, r"\(3, 0\): it is a wall"),
        ((2, 0), {"walker": Walker(size=2)}, r"\(2, 0\): a walker of size 2 does not fit"),
        ((4, 0), {}, r"\(4, 0\) is outside"),
        ((0, 0), {"goal": (0, -1)}, r"goal \(0, -1\) is outside"),
    ],
)
def test_a_bad_place_is_named_and_nothing_changes(cell, options, message):
    scene = Scene("...#\n....")
    first = scene.add((1, 1))
    with pytest.raises(ValueError, match=message):
        scene.add(cell, **options)
    assert scene.crowd.agents == (first,)
    assert scene.crowd.agent_at((0, 0)) is None


def test_arguments_of_the_wrong_kind_are_refused():
    scene = Scene("...")
    with pytest.raises(TypeError, match="needs a Pathfinder"):
        Crowd(scene.grid)
    with pytest.raises(TypeError, match="seed"):
        Crowd(scene.crowd.finder, seed=0.5)
    with pytest.raises(TypeError, match="two whole numbers"):
        scene.add((0.5, 0))
    with pytest.raises(TypeError, match="Walker"):
        scene.add((0, 0), walker=2)


def test_a_removed_agent_frees_its_tile_and_takes_no_orders():
    scene = Scene("...")
    gone = scene.add((1, 0), (0, 0))
    gone.remove()
    gone.remove()
    assert scene.crowd.agent_at((1, 0)) is scene.crowd.agent_at((-1, 7)) is None
    with pytest.raises(ValueError, match="removed"):
        gone.goal = 2, 0
    scene.add((0, 0), (2, 0))
    assert scene.steps_home(2) == 2
