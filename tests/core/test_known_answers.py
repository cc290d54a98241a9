"""Small maps that trip pathfinders up. Each must hold for find, a route and every exact search."""

import math

import pytest

from pathing import WALL, Grid, Pathfinder
from tests.core.maps import settle

NO_WAY = math.inf
TILE_COSTS = {"#": WALL, "r": 0.1} | {str(digit): digit for digit in range(1, 10)}


class Scene:
    """A map, with `r` for a road, and one traveller from S to G who asks in every way there is."""

    def __init__(self, picture, moves="square4"):
        rows = picture.split()
        marks = {mark: (x, y) for y, row in enumerate(rows) for x, mark in enumerate(row)}
        self.grid = Grid([[TILE_COSTS.get(mark, 1) for mark in row] for row in rows], moves)
        self.goal = marks["G"]
        self.finder = Pathfinder(self.grid)
        self.prepared = Pathfinder(self.grid, waypoints=2, coarse=16)
        self.prepared.prepare()
        self.walking = Pathfinder(self.grid, cache=0)
        self.route = self.walking.request(marks["S"], self.goal)

    def costs(self, expected):
        ends = self.route.position, self.goal
        settle(self.walking)
        paths = {"route": self.route.path}
        paths |= {"find": self.finder.find(*ends), "prepared": self.prepared.find(*ends)}
        for algorithm in ("astar", "dijkstra", "fringe", "skip-links", "jps", "rsr"):
            try:
                paths[algorithm] = self.finder.search(*ends, algorithm)
            except ValueError:
                assert algorithm in ("jps", "rsr")
        assert bool(self.prepared.find(*ends, exact=False)) == (expected < NO_WAY)
        costs = {name: path.cost for name, path in paths.items()}
        assert costs == pytest.approx(dict.fromkeys(paths, expected), rel=1e-6)


def test_a_wall_is_not_just_a_dear_tile():
    Scene("S#G").costs(NO_WAY)


def test_a_tiles_cost_does_not_scale_the_estimate():
    Scene("S2..G .....").costs(5)


def test_tiles_cheaper_than_1_attract_the_path():
    Scene("S.G rrr").costs(1.3)


def test_a_diagonal_is_longer_than_a_straight_step():
    Scene("S.G ...", "square8").costs(2)


def test_a_tiles_cost_applies_to_its_own_step_only():
    Scene("S23G").costs(6)


def test_a_fast_mode_does_not_ignore_costs():
    Scene("S9G ...", "square8").costs(2.828427)


def test_a_fast_mode_does_not_add_diagonals():
    Scene("S.. #.# #G#").costs(3)


def test_x_and_y_on_a_map_that_is_not_square():
    Scene("S#. ..G").costs(3)


@pytest.mark.parametrize(("picture", "shut"), [("S#G", NO_WAY), ("S#G ...", 4)])
def test_a_cached_failure_or_detour_ends_when_a_door_opens(picture, shut):
    scene = Scene(picture)
    scene.costs(shut)
    scene.grid.unblock((1, 0))
    scene.costs(2)


def test_a_new_wall_ahead_reroutes():
    scene = Scene("S..G ....")
    scene.costs(3)
    scene.grid.block((2, 0))
    scene.costs(5)


def test_a_new_wall_beside_a_diagonal_step_spoils_it():
    scene = Scene("S. .G", "square8")
    scene.costs(1.414214)
    scene.grid.block((1, 0))
    scene.costs(2)


def test_ties_between_keys_do_not_hide_a_repair():
    scene = Scene("S.... ..... ..... ....G", "square8")
    scene.costs(5.242641)
    scene.grid.block((1, 1))
    scene.costs(5.828427)


def test_repair_after_the_agent_has_moved():
    scene = Scene("S..G ....")
    scene.costs(3)
    scene.route.move_to((1, 0))
    scene.costs(2)
    scene.grid.block((2, 0))
    scene.costs(4)


def test_tiles_past_the_last_whole_chunk_are_reachable():
    Scene("S" + "." * 32 + "G").costs(33)


def test_half_a_refined_path_is_not_a_path():
    Scene("S" + "." * 19 + "#" + "." * 19 + "G").costs(NO_WAY)


def test_a_small_maze_with_dead_ends():
    maze = """
        ############
        #..##.#....#
        #..##......#
        #.....#..###
        ###.....##.#
        ##.#.......#
        #.#.S..#..G#
        ############
    """
    Scene(maze, "square8").costs(6.828427)
