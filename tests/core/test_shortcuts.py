"""What makes large maps fast, and must never make them wrong: jumps, waypoints, the coarse grid."""

import random

import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder, Status, Walker
from tests.core.maps import drawn, landscape, mainland_pairs, scattered, settle
from tests.core.oracle import ALL_MOVES, Oracle


def work(finder, pairs, **options):
    """The tiles expanded to answer these pairs, each of which must be answered rightly."""
    oracle, paths = Oracle.of(finder.grid), [finder.find(*pair, **options) for pair in pairs]
    for pair, path in zip(pairs, paths, strict=True):
        oracle.check(path, *pair, **options)
    return sum(path.expanded for path in paths)


@pytest.fixture
def hills():
    grid = Grid(landscape(8, 56, 40))
    return grid, mainland_pairs(Oracle.of(grid), 8)


@pytest.mark.slow
@pytest.mark.parametrize("walls", [0.002, 0.05, 0.3])
@pytest.mark.parametrize("side", [62, 63, 64, 65, 127, 128, 129, 200])
def test_jumps_are_right_across_the_seams_of_64_bit_words(side, walls):
    for shape in [(side, 21), (21, side)]:
        grid = Grid(scattered(side, *shape, walls=walls))
        assert work(Pathfinder(grid, cache=0), mainland_pairs(Oracle.of(grid), 15)) > 0


@pytest.mark.parametrize(
    ("spoil", "restore"),
    [
        (("set_cost", (9, 9), 2), ("set_cost", (9, 9), 1)),
        (("set_cost", (9, 9), 2), ("block", (9, 9))),
        (("close_edge", (9, 9), (9, 8)), ("open_edge", (9, 9), (9, 8))),
        (("link", (9, 9), (3, 3), 99), ("unlink", (9, 9), (3, 3))),
        (("set_cost", (9, 9), 2), ("fill", (0, 0), 20, 30, 1)),
    ],
    ids=str,
)
def test_jump_search_yields_to_astar_and_comes_back(spoil, restore):
    grid = Grid(np.ones((30, 40)))
    grid.fill((20, 0), 1, 28, WALL)
    finder = Pathfinder(grid, cache=0)
    expanded = [finder.find((0, 0), (39, 0)).expanded]
    for name, *arguments in (spoil, restore):
        getattr(grid, name)(*arguments)
        expanded.append(finder.find((0, 0), (39, 0)).expanded)
    assert max(expanded[0], expanded[2]) < 20 < 200 < expanded[1]


def test_find_never_builds_waypoint_tables_but_prepare_does(hills):
    grid, pairs = hills
    finder, fractions = Pathfinder(grid, cache=0, waypoints=6), []
    unprepared = work(finder, pairs)
    assert finder.waypoints == ()
    finder.prepare(fractions.append)
    assert len(set(finder.waypoints)) == 6
    assert work(finder, pairs) < unprepared / 2
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] < fractions[-1] == 1


def test_a_progress_function_that_raises_leaves_the_finder_sound(hills):
    grid, pairs = hills
    finder = Pathfinder(grid, cache=0, waypoints=4)
    with pytest.raises(ZeroDivisionError):
        finder.prepare(lambda fraction: 1 / (fraction < 0.4))
    interrupted = work(finder, pairs)
    finder.prepare()
    assert work(finder, pairs) <= interrupted


@pytest.mark.slow
def test_spare_time_builds_the_tables_and_mends_them(hills):
    grid, pairs = hills
    finder = Pathfinder(grid, cache=0, waypoints=6)
    for cost in (5, 1, 0.9):
        grid.fill((0, 20), 56, 1, cost)
        plain = work(Pathfinder(grid, cache=0, waypoints=0), pairs)
        for _ in range(8):
            work(finder, pairs[:3])
            for _ in range(25):
                finder.update(steps=500)
        assert work(finder, pairs) < plain / 2


def test_tables_survive_dearer_tiles_a_door_and_a_wall_on_a_waypoint(hills):
    grid, pairs = hills
    finder = Pathfinder(grid, cache=0, waypoints=6)
    finder.prepare()
    prepared = work(finder, pairs)
    door = finder.find(*pairs[0]).cells[3]
    grid.block(door)
    work(finder, pairs)
    grid.unblock(door)
    for waypoint in finder.waypoints:
        grid.block(waypoint)
    assert work(finder, pairs) < prepared * 1.2


def test_the_users_waypoints_are_used(hills):
    grid, pairs = hills
    goals = [goal for _, goal in pairs[:3]]
    finder = Pathfinder(grid, waypoints=goals)
    finder.prepare()
    assert finder.waypoints == tuple(goals)
    assert work(finder, pairs[:3]) < work(Pathfinder(grid), pairs[:3]) / 2


def test_each_sizeable_island_gets_waypoints():
    costs = scattered(0, 45, 20, (1, 2), walls=0)
    costs[:, [20, 33]] = costs[1, :2] = costs[0, 1] = WALL
    finder = Pathfinder(Grid(costs), waypoints=6)
    finder.prepare()
    islands = finder.islands()
    served = {islands[y, x] for x, y in finder.waypoints}
    assert served == {islands[9, 9], islands[9, 25], islands[9, 40]}


def test_prepare_builds_tables_for_the_walkers_it_is_given(hills):
    grid, walker = hills[0], Walker(size=2)
    finder = Pathfinder(grid, cache=0, waypoints=6)
    pairs = mainland_pairs(Oracle.of(grid), 8, walker=walker)
    unprepared = work(finder, pairs, walker=walker)
    finder.prepare(walkers=[walker])
    assert work(finder, pairs, walker=walker) < unprepared / 2


def test_a_goal_on_another_island_is_refused_without_a_search(hills):
    grid, _ = hills
    grid.fill((0, 0), 56, 1, 1)
    grid.fill((30, 0), 1, 40, WALL)
    finder = Pathfinder(grid)
    finder.prepare()
    route = finder.request((0, 0), (55, 0))
    settle(finder)
    for path in (finder.find((1, 0), (54, 0)), route.path):
        assert (path.status, path.expanded) == (Status.UNREACHABLE, 0)


@pytest.mark.slow
def test_an_island_that_was_only_just_cut_off_is_not_flooded():
    grid = Grid(scattered(0, 400, 300, (1, 2), walls=0))
    finder = Pathfinder(grid, waypoints=0)
    finder.prepare()
    grid.fill((200, 0), 1, 300, WALL)
    path = finder.find((0, 0), (399, 0))
    assert path.status is Status.UNREACHABLE
    assert path.expanded < 200 * 300 / 10


@pytest.mark.slow
@pytest.mark.parametrize("chunk", [2, 3, 8])
@pytest.mark.parametrize("moves", ALL_MOVES)
def test_the_coarse_grid_finds_a_path_whenever_there_is_one(moves, chunk):
    """So many walls that chunks fall into pieces, and many are entered by a diagonal alone."""
    walls = {"square8-squeeze": 0.55}.get(moves, 0.45 if "hex" in moves else 0.36)
    grid, rng = Grid(scattered(chunk, 67, 53, (1, 2, 5), walls), moves), random.Random(0)
    finder = Pathfinder(grid, coarse=chunk)
    finder.prepare()
    for seed in range(4):
        pairs = mainland_pairs(Oracle.of(grid), 6, seed)
        assert work(finder, pairs, exact=False) > 0
        for pair in pairs[:2]:
            grid.block(rng.choice(finder.find(*pair).cells or pair))
        work(finder, pairs, exact=False)


def test_a_staircase_of_chunk_corners_is_a_way_through():
    finder = Pathfinder(Grid(np.eye(42), "square8-squeeze"), coarse=4)
    finder.prepare()
    assert len(finder.find((0, 0), (41, 41), exact=False).cells) == 42


@pytest.mark.slow
def test_inexact_paths_are_nearly_the_cheapest_for_far_less_work():
    grid = Grid(landscape(9, 400, 300))
    finder = Pathfinder(grid, cache=0, waypoints=0)
    finder.prepare()
    pairs = mainland_pairs(Oracle.of(grid), 60)
    answers = [(finder.find(*pair, exact=False), finder.find(*pair)) for pair in pairs]
    answers = [(rough, best) for rough, best in answers if len(best.cells) > 100]
    excess = [rough.cost / best.cost - 1 for rough, best in answers]
    assert np.mean(excess) < 0.03
    assert max(excess) < 0.1
    assert sum(rough.expanded - best.expanded / 2 for rough, best in answers) < 0


@pytest.mark.slow
def test_an_unprepared_finder_takes_up_the_coarse_grid_only_once_it_would_have_paid():
    finder = Pathfinder(Grid(scattered(1, 200, 200, (1, 2, 3, 5), walls=0)), cache=0)
    paths = [finder.find((0, 0), (199, 199), exact=False) for _ in range(12)]
    assert (paths[0].exact, paths[-1].exact) == (True, False)


def test_an_inexact_path_does_not_detour_to_chunk_entrances():
    grid = Grid(np.ones((24, 90)))
    grid.set_cost((0, 23), 2)
    finder = Pathfinder(grid, coarse=8)
    finder.prepare()
    assert finder.find((0, 1), (89, 1), exact=False).corners == ((0, 1), (89, 1))


def test_an_inexact_answer_is_never_served_to_an_exact_question(hills):
    grid, pairs = hills
    finder = Pathfinder(grid, coarse=3, waypoints=0)
    finder.prepare()
    rough = [finder.find(*pair, exact=False) for pair in pairs]
    assert not all(path.exact for path in rough)
    work(finder, [(path.cells[1], path.cells[-1]) for path in rough] + pairs)


def test_the_coarse_graph_joins_the_pieces_of_chunks_and_follows_edits():
    finder, *_ = drawn("......\n......", coarse=2)

    def joined_chunks():
        return {frozenset((a[0] // 2, b[0] // 2)) for a, b in finder.coarse_graph()}

    assert finder.chunk_size == 2
    assert joined_chunks() == {frozenset((0, 1)), frozenset((1, 2))}
    finder.grid.fill((3, 0), 1, 2, WALL)
    assert joined_chunks() == {frozenset((0, 1))}
