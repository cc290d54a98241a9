import math
from itertools import combinations
from statistics import median

import pytest

from tests.arcade.scenes import Scene, box

SPACING = 24
YARD = "................\n" * 12
DOORWAY = "\n".join(["........#........"] * 4 + ["................."] + ["........#........"] * 4)
CORRIDOR = "\n".join([".....#######....."] * 3 + ["................."] + [".....#######....."] * 3)


def crowd(scene, cells, side=20):
    return [scene.add(cell, side=side, spacing=SPACING) for cell in cells]


def block_of(left, top, columns, rows):
    return [(left + x, top + y) for x in range(columns) for y in range(rows)]


def places(followers):
    return [follower.sprite.position for follower in followers]


def closest(followers):
    return min(math.dist(*pair) for pair in combinations(places(followers), 2))


def test_without_spacing_they_stack():
    scene = Scene(YARD)
    followers = [scene.add(cell) for cell in block_of(0, 0, 2, 2)]
    for follower in followers:
        follower.go_to(scene.at((8, 6)))
    scene.run(4)
    assert closest(followers) == 0


def test_followers_spawned_on_one_spot_spread_out():
    scene = Scene(YARD)
    followers = crowd(scene, [(8, 6)] * 40)
    scene.run(4)
    assert closest(followers) > 0.9 * SPACING


@pytest.mark.parametrize("order", ["go_to", "chase", "follow_field"])
def test_a_crowd_gathers_round_its_goal_and_stands_still(order):
    scene = Scene(YARD)
    goal = scene.at((10, 6))
    target = {
        "go_to": goal,
        "chase": box(*goal),
        "follow_field": scene.navigator.finder.field([(10, 6)]),
    }[order]
    followers = crowd(scene, block_of(0, 0, 3, 10))
    for follower in followers:
        getattr(follower, order)(target)
    scene.run(9)
    settled = places(followers)
    scene.run(0.5)
    assert places(followers) == settled
    assert scene.events == ["arrived"] * 30
    assert closest(followers) > 0.9 * SPACING
    assert max(math.dist(place, goal) for place in settled) < 5 * SPACING


@pytest.mark.parametrize("text", [DOORWAY, CORRIDOR], ids=["doorway", "corridor"])
@pytest.mark.parametrize(("side", "rate"), [(20, 15), (32, 60)])
def test_two_crowds_pass_each_other_in_a_gap_one_tile_wide(text, side, rate):
    scene = Scene(text)
    eastward, westward = (crowd(scene, block_of(left, 1, 3, 5), side) for left in (0, 14))
    for followers, goal in (eastward, (15, 3)), (westward, (1, 3)):
        for follower in followers:
            follower.go_to(scene.at(goal))
    for follower in eastward + westward:
        scene.finish(follower, 1 / rate, limit=20)
    assert all(follower.arrived and follower.cell[0] > 8 for follower in eastward)
    assert all(follower.arrived and follower.cell[0] < 8 for follower in westward)


def test_a_crowd_files_through_a_doorway_without_stacking():
    scene = Scene(DOORWAY)
    followers = crowd(scene, block_of(0, 1, 4, 6))
    for follower in followers:
        follower.go_to(scene.at((14, 4)))
    gaps = []
    while any(follower.moving for follower in followers):
        scene.step()
        gaps.append(closest(followers))
    assert min(gaps) > 0.3 * SPACING and median(gaps) > 0.5 * SPACING
    assert all(follower.cell[0] > 8 for follower in followers)


def test_someone_standing_in_the_doorway_does_not_shut_it():
    scene = Scene(DOORWAY)
    scene.add((8, 4), speed=0, spacing=SPACING)
    (walker,) = crowd(scene, [(2, 4)], side=32)
    walker.go_to(scene.at((14, 4)))
    scene.finish(walker, limit=8)
    assert walker.arrived


def test_two_who_meet_head_on_step_round_each_other():
    scene = Scene(YARD)
    pair = crowd(scene, [(2, 6), (12, 6)])
    pair[0].go_to(scene.at((12, 6)))
    pair[1].go_to(scene.at((2, 6)))
    for _ in range(200):
        scene.step()
        assert closest(pair) > 0.6 * SPACING
    assert all(follower.arrived for follower in pair)


def test_nobody_is_pushed_through_a_fence_or_off_a_ledge():
    scene = Scene("....\n....")
    for y in 0, 1:
        scene.grid.close_edge((1, y), (0, y))
        scene.grid.close_edge((3, y), (2, y), two_way=False)
    followers = crowd(scene, [(1, 0), (2, 1)] * 10)
    scene.run(2)
    assert {follower.cell[0] for follower in followers} == {1, 2}


def test_a_walled_out_crowd_waits_and_then_pours_in():
    scene = Scene(DOORWAY)
    scene.grid.block((8, 4))
    followers = crowd(scene, block_of(0, 2, 3, 4))
    for follower in followers:
        follower.go_to(scene.at((14, 4)))
    scene.run(7)
    assert scene.events == ["stuck"] * 12
    scene.grid.unblock((8, 4))
    scene.run(7)
    assert all(follower.arrived for follower in followers)
