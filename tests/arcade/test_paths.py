"""The stand-ins, against Arcade's own functions and against independent answers."""

import inspect
import math
import random
import re
import subprocess
import sys
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import arcade
import numpy as np
import pytest
from scipy.sparse import dok_array
from scipy.sparse.csgraph import dijkstra

import pathing.arcade as ours
from tests.arcade.scenes import box, sprite_list

NAMES = ["AStarBarrierList", "astar_calculate_path", "has_line_of_sight"]


def random_walls(rng, count):
    walls = sprite_list(use_spatial_hash=rng.random() < 0.5)
    for _ in range(count):
        wall = box(rng.uniform(-120, 320), rng.uniform(-90, 260), *rng.sample([1, 8, 30, 64], 2))
        wall.angle = rng.choice([0, 0, rng.uniform(0, 360)])
        walls.append(wall)
    return walls


def cost_of(points):
    return sum(1 if a[0] == b[0] or a[1] == b[1] else 1.42 for a, b in pairwise(points))


def shortest(start, goal, barriers, diagonal):
    """By SciPy, from the rule alone: any step into a free cell of the field."""
    if start == goal:
        return 0
    columns, rows = (
        range(barriers.left, barriers.right + 1),
        range(barriers.bottom, barriers.top + 1),
    )
    free = {(x, y) for x in columns for y in rows} - set(barriers.barrier_list)
    number = {cell: index for index, cell in enumerate(free | {start, goal})}
    steps = dok_array((len(number), len(number)))
    for x, y in free | {start}:
        for dx, dy in np.ndindex(3, 3):
            to, slant = (x + dx - 1, y + dy - 1), dx != 1 and dy != 1
            if to in free and (diagonal or not slant):
                steps[number[x, y], number[to]] = 1.42 if slant else 1
    return dijkstra(steps.tocsr(), indices=number[start])[number[goal]]


@pytest.mark.parametrize("name", NAMES)
def test_the_signatures_are_arcades(name):
    def parameters(function):
        return [
            (p.name, p.default, p.kind) for p in inspect.signature(function).parameters.values()
        ]

    assert parameters(getattr(ours, name)) == parameters(getattr(arcade, name))


@pytest.mark.parametrize("seed", range(12))
def test_random_scenes_give_arcades_barriers_and_the_shortest_paths(seed):
    rng = random.Random(seed)
    size = rng.choice([24, 32, 22.5])
    mover = box(7, 9, rng.choice([6, 20, 40]))
    arguments = mover, random_walls(rng, 16), size, -100, 310, -70, 250
    barriers, theirs = ours.AStarBarrierList(*arguments), arcade.AStarBarrierList(*arguments)
    assert vars(barriers) == vars(theirs)
    assert mover.position == (7, 9)

    found = 0
    for _ in range(15):
        start, end = ((rng.uniform(-130, 340), rng.uniform(-100, 280)) for _ in range(2))
        diagonal = rng.random() < 0.5
        path = ours.astar_calculate_path(start, end, barriers, diagonal)
        assert path == ours.astar_calculate_path(start, end, theirs, diagonal)
        expected = arcade.astar_calculate_path(start, end, theirs, diagonal)
        assert (path is None) == (expected is None)  # the field is under Arcade's 500 cells
        if path is not None:
            found += 1
            cells = [(round(x / size), round(y / size)) for x, y in path]
            assert (path[0], path[-1]) == (expected[0], expected[-1])
            assert {type(number) for point in path for number in point} == {int}
            assert not set(cells[1:]) & set(theirs.barrier_list)
            assert all(math.dist(*step) < (1.5 if diagonal else 1.1) for step in pairwise(cells))
            assert cost_of(cells) == pytest.approx(shortest(cells[0], cells[-1], theirs, diagonal))
    assert found


def empty_field(side, kind=None):
    return (kind or ours.AStarBarrierList)(
        box(0, 0, 2), sprite_list(), 10, 0, side * 10, 0, side * 10
    )


def test_goes_on_where_arcade_gives_up():
    barriers = empty_field(40)
    assert arcade.astar_calculate_path((0, 0), (340, 340), barriers) is None
    assert ours.astar_calculate_path((0, 0), (340, 340), barriers) == [
        (10 * step, 10 * step) for step in range(35)
    ]


@pytest.mark.parametrize("kind", [ours.AStarBarrierList, arcade.AStarBarrierList])
def test_edits_to_the_barrier_list_and_its_bounds_take_effect(kind):
    barriers = empty_field(2, kind)

    def path():
        return ours.astar_calculate_path((0, 0), (20, 0), barriers, diagonal_movement=False)

    assert len(path()) == 3
    barriers.barrier_list.append((1, 0))
    assert len(path()) == 5
    barriers.barrier_list[0] = (1, 1)
    assert len(path()) == 3
    barriers.barrier_list = {(1, 0), (1, 1), (1, 2), (99, 99)}
    assert path() is None
    barriers.bottom = -1
    assert (10, -10) in path()
    barriers.blocking_sprites.append(box(20, 0, 4))
    barriers.recalculate()
    assert path() is None


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ((0, 0), (0, 0)),
        ((0, 0), (20, 20)),
        ((20, 20), (0, 0)),
        ((-10, 10), (0, 10)),
        ((-50, 0), (20, 20)),
        ((-50, 0), (-45, 5)),
        ((10, 10), (30, 10)),
    ],
)
def test_blocked_and_outlying_ends_are_answered_as_arcade_does(start, end):
    barriers = empty_field(2)
    barriers.barrier_list += [(0, 0), (1, 0)]
    assert ours.astar_calculate_path(start, end, barriers) == arcade.astar_calculate_path(
        start, end, barriers
    )


def test_a_field_past_the_limit_is_refused():
    with pytest.raises(ValueError, match="larger grid_size"):
        ours.astar_calculate_path((0, 0), (10, 10), empty_field(100_000))


def meets_convex(start, end, polygon):
    """By clipping the segment to each side's half-plane, in exact fractions."""
    (x, y), (end_x, end_y), *corners = (tuple(map(Fraction, p)) for p in [start, end, *polygon])
    middle = [sum(axis) / len(corners) for axis in zip(*corners, strict=True)]
    enter, leave = 0, 1
    for (ax, ay), (bx, by) in pairwise([*corners, corners[0]]):
        inward, first, last = (
            (bx - ax) * (py - ay) - (by - ay) * (px - ax)
            for px, py in [middle, (x, y), (end_x, end_y)]
        )
        first, last = first * inward, last * inward
        if first < 0 and last < 0:
            return False
        if first < 0:
            enter = max(enter, first / (first - last))
        elif last < 0:
            leave = min(leave, first / (first - last))
    return enter <= leave


@pytest.mark.parametrize("seed", range(8))
def test_sight_is_exact_and_never_passes_where_arcades_is_stopped(seed):
    rng = random.Random(seed)
    walls = random_walls(rng, 14)
    answers = set()
    for _ in range(40):
        a, b = ((rng.uniform(-130, 340), rng.uniform(-100, 280)) for _ in range(2))
        sees = ours.has_line_of_sight(a, b, walls)
        answers.add(sees)
        assert sees == ours.has_line_of_sight(b, a, walls)
        assert sees != any(meets_convex(a, b, w.hit_box.get_adjusted_points()) for w in walls)
        assert not sees or arcade.has_line_of_sight(a, b, walls)
    assert answers == {True, False}


def test_sight_is_stopped_by_thin_walls_and_seams_that_arcade_misses():
    thin = sprite_list([box(11, 0, 1, 50)])
    seam = sprite_list([box(16, 48), box(48, 16)])
    for walls, end in (thin, (40, 0)), (seam, (64, 64)):
        assert arcade.has_line_of_sight((0, 0), end, walls)
        assert not ours.has_line_of_sight((0, 0), end, walls)


def test_sight_into_the_mouth_of_a_concave_wall_and_inside_a_wall():
    cup = box(0, 0)
    cup.hit_box = arcade.hitbox.HitBox([(-9, 9), (-9, -9), (9, -9), (9, 9), (0, -5)])
    walls = sprite_list([cup])
    assert ours.has_line_of_sight((0, 30), (0, 0), walls)
    assert not ours.has_line_of_sight((0, -6), (0, -8), walls)
    assert ours.has_line_of_sight((0, -6), (0, -6), walls)


def test_sight_has_arcades_range_and_errors():
    assert ours.has_line_of_sight((0, 0), (30, 40), sprite_list(), max_distance=50)
    assert not ours.has_line_of_sight((0, 0), (30, 40), sprite_list(), max_distance=49.9)
    for option in "max_distance", "check_resolution":
        with pytest.raises(ValueError, match=option):
            ours.has_line_of_sight((0, 0), (1, 1), sprite_list(), **{option: 0})


PLAY = """
import random
import arcade.paths

def play():
    view = arcade.get_window().current_view
    view.on_key_press(arcade.key.UP, 0)
    lengths = set()
    for frame in range(45):
        view.on_update(1 / 60)
        theirs = arcade.paths.astar_calculate_path(
            view.enemy_list[0].position, view.player.position, view.barrier_list, False
        )
        assert len(view.path) == len(theirs)
        lengths.add(len(theirs))
    view.on_draw()
    print(type(view.barrier_list).__module__, len(lengths) > 1)

random.seed(1)
arcade.run = play
"""


def test_arcades_own_example_runs_with_the_import_changed(display, tmp_path):
    source = (Path(arcade.__file__).parent / "examples" / "astar_pathfinding.py").read_text()
    source, count = re.subn(rf"arcade\.({'|'.join(NAMES)})", r"pathing.arcade.\1", source)
    assert count == 2
    program = tmp_path / "example.py"
    program.write_text(f"import pathing.arcade\n{PLAY}\n{source}")
    result = subprocess.run([sys.executable, program], capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    assert result.stdout.split()[-2:] == ["pathing.arcade._paths", "True"]
