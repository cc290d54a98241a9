"""Arguments of unusual types work, and mistaken ones are told what is wrong."""

import copy

import numpy as np
import pytest

from pathing import Grid, Pathfinder, Walker

HERE, THERE = (0, 0), (300, 1)


@pytest.fixture
def finder():
    return Pathfinder(Grid(np.ones((2, 400))))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [np.uint8, np.int16, np.float16, np.float32])
def test_small_numpy_numbers_are_as_good_as_any(finder, kind):
    finder.grid.set_cost(THERE, kind(3))
    finder.grid.link(HERE, (299, 1), kind(2))
    start = np.uint8(0), np.uint8(0)
    assert [finder.find(start, THERE).cost for _ in range(2)] == [5, 5]


def test_a_float_is_no_coordinate_even_if_the_answer_is_cached(finder):
    finder.find(HERE, THERE)
    with pytest.raises(TypeError, match="whole numbers"):
        finder.find((0.0, 0), THERE)


@pytest.mark.parametrize(
    ("mistake", "reason"),
    [
        (lambda f: Grid.from_text(["..", ".."]), "one string"),
        (lambda f: Grid([[1, [2]], [3, 1]]), r"cell \(1, 0\)"),
        (lambda f: Grid(None), "not a NoneType"),
        (lambda f: Grid(np.ma.array([[1, 2]], mask=[[0, 1]])), "filled"),
        (lambda f: Grid([[1]], terrain=["a"]), "terrain must be a dict"),
        (lambda f: Grid([[1], [1]], terrain={"mud": [[1], []]}), "'mud' is ragged"),
        (lambda f: copy.copy(f.request(HERE, THERE)), "request another"),
        (lambda f: Walker(costs="water"), "costs must be a dict"),
        (lambda f: f.grid.set_cost(HERE, -(10**400)), r"cell \(0, 0\) is negative"),
        (lambda f: f.grid.set_cost(HERE, np.ones(2)), r"cell \(0, 0\) must be a number"),
        (lambda f: f.prepare(Walker(2)), "progress"),
        (lambda f: f.find_many([(HERE, THERE, HERE)]), "a start and a goal"),
        (lambda f: f.field(HERE), "list of cells"),
        (lambda f: f.find_nearest(HERE, THERE), "list of cells"),
        (lambda f: Pathfinder(f.grid, coarse=True), "coarse must be a whole number"),
        (lambda f: Pathfinder(f.grid, waypoints=[(0, 9)]), r"waypoint \(0, 9\)"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(finder, mistake, reason):
    with pytest.raises((TypeError, ValueError), match=reason):
        mistake(finder)
    assert finder.grid.version == 0
