"""The cache: never stale, and not emptied by edits that cannot matter."""

import numpy as np
import pytest

from pathing import Grid, Pathfinder, Status, Walker
from tests.core.maps import drawn


@pytest.fixture
def finder():
    """A wide field, on which the path from (0, 0) to (5, 0) is cached."""
    costs = np.ones((12, 20))
    costs[11, 19], costs[10, 19] = 0, 5
    finder = Pathfinder(Grid(costs))
    assert finder.find((0, 0), (5, 0)).source == "search"
    return finder


def test_asking_again_is_a_hit_that_does_no_work(finder):
    expanded = finder.stats.expanded
    path = finder.find((0, 0), (5, 0))
    assert (path.source, path.expanded, path.cost) == ("cache", 0, 5)
    assert (finder.stats.searches, finder.stats.cache_hits) == (1, 1)
    assert finder.stats.expanded == expanded


def test_asking_from_further_along_is_a_hit(finder):
    path = finder.find((3, 0), (5, 0))
    assert (path.source, path.cells, path.cost) == ("cache", ((3, 0), (4, 0), (5, 0)), 2)


@pytest.mark.parametrize(
    "edit",
    [
        ("block", (9, 9)),
        ("set_cost", (2, 2), 8),
        ("set_cost", (2, 0), 1),
        ("fill", (0, 4), 20, 3, 9),
        ("close_edge", (9, 9), (9, 8)),
        ("unblock", (19, 11)),
        ("set_cost", (19, 10), 1),
    ],
    ids=str,
)
def test_an_edit_that_cannot_change_the_answer_leaves_it_cached(finder, edit):
    getattr(finder.grid, edit[0])(*edit[1:])
    assert finder.find((0, 0), (5, 0)).source == "cache"


def test_a_wall_beside_a_straight_step_leaves_it_cached(finder):
    finder.grid.block((2, 1))
    assert finder.find((0, 0), (5, 0)).source == "cache"


@pytest.mark.parametrize(
    ("edit", "cost"),
    [
        (("set_cost", (2, 0), 1.5), 5.5),
        (("set_cost", (2, 0), 0.5), 4.5),
        (("set_cost", (5, 0), 3), 7),
        (("fill", (1, 1), 4, 1, 0.1), 0.3 + 1.1 * 2**0.5),
        (("close_edge", (2, 0), (3, 0)), 3 + 2 * 2**0.5),
        (("link", (0, 1), (5, 1), 0), 2),
    ],
    ids=str,
)
def test_an_edit_that_changes_the_answer_replaces_it(finder, edit, cost):
    getattr(finder.grid, edit[0])(*edit[1:])
    assert finder.find((0, 0), (5, 0)).cost == pytest.approx(cost)


def test_a_far_door_is_a_shortcut_when_links_lead_to_it():
    finder, start, goal = drawn("S.........G" + "." * 20 + "#.")
    finder.grid.link(start, (30, 0), 1)
    finder.grid.link((32, 0), goal, 1)
    assert finder.find(start, goal).cost == 10
    finder.grid.unblock((31, 0))
    assert finder.find(start, goal).cost == 4


def test_a_door_opening_beside_a_diagonal_allows_it():
    finder, start, goal = drawn("S#\n.G", "square8")
    assert finder.find(start, goal).cost == 2
    finder.grid.unblock((1, 0))
    assert finder.find(start, goal).cost == pytest.approx(2**0.5)


def test_cached_failures_follow_the_map():
    finder, start, goal = drawn("S#G")
    assert finder.find(start, goal).status is Status.UNREACHABLE
    finder.grid.block(goal)
    assert finder.find(start, goal).status is Status.GOAL_BLOCKED
    finder.grid.block(start)
    assert finder.find(start, goal).status is Status.START_BLOCKED
    finder.grid.fill(start, 3, 1, 1)
    assert finder.find(start, goal).status is Status.FOUND


def test_the_least_recently_used_path_goes_first():
    finder = Pathfinder(Grid(np.ones((3, 4))), cache=2)
    sources = [finder.find((0, row), (3, row)).source for row in (0, 1, 0, 2, 0, 1)]
    assert sources == ["search", "search", "cache", "search", "cache", "search"]


def test_a_cache_of_0_keeps_nothing():
    finder, start, goal = drawn("S.G", cache=0)
    assert [finder.find(start, goal).source for _ in range(2)] == ["search", "search"]


def test_search_goes_past_the_cache(finder):
    assert finder.search((0, 0), (5, 0)).source == "search"


def test_each_walker_has_its_own_answers_and_equal_walkers_share_them(finder):
    finder.grid.set_cost((5, 0), 1, "ice")
    assert finder.find((0, 0), (5, 0), Walker(costs={"ice": 4})).cost == 8
    assert finder.find((0, 0), (5, 0)).cost == 5
    assert finder.find((0, 0), (5, 0), Walker(costs={"ice": 4})).source == "cache"


def test_a_partial_answer_is_not_served_to_a_whole_question():
    finder, start, goal = drawn("S.#G")
    assert finder.find(start, goal, partial=True).status is Status.PARTIAL
    assert finder.find(start, goal).status is Status.UNREACHABLE
    assert finder.find(start, goal, partial=True).status is Status.PARTIAL


def test_one_edit_among_more_than_any_journal_holds_is_not_missed(finder):
    route = finder.request((0, 0), (5, 0))
    field = finder.field([(5, 0)])
    finder.prepare()
    finder.update(steps=10_000)
    finder.grid.set_cost((5, 0), 0.5)
    for edit in range(10_000):
        finder.grid.set_cost((9, 9), 2 + edit % 2)
    assert finder.find((0, 0), (5, 0)).cost == field.cost((0, 0)) == 4.5
    finder.update(steps=100_000)
    assert route.path.cost == 4.5
