"""Fleeing, sending a group, options, early ways, and orders that are saved and given again."""

import copy
import gc
import math
import pickle
import weakref
from itertools import combinations

import arcade
import numpy as np
import pytest

from pathing import Grid, Walker
from pathing.arcade import Navigator
from tests.arcade.scenes import FRAME, HALL, ROOMS, STEPS, TILE, Scene, box, sprite_list, strides

FIELD = "....................\n" * 14
# A patrol of (16, 16) and (80, 16) that is heading for its second point, in format 1.
SAVED_PATROL = (
    b"cpathing.arcade._following.orders\nrestore\n(I1\nVPatrol\n(dVpoints\n"
    b"((F16.0\nF16.0\nt(F80.0\nF16.0\nttsVloop\nI01\nsVindex\nI1\nstR."
)


def apart(follower, sprite):
    return math.dist(follower.sprite.position, sprite.position)


def test_flees_without_passing_the_threat_and_again_when_it_comes_near():
    scene = Scene(FIELD)
    deer, wolf = scene.add((2, 7), side=20), box(*scene.at((4, 7)))
    deer.flee(wolf, distance=200)
    assert min(math.dist(place, wolf.position) for place in scene.finish(deer)) >= 60
    assert deer.arrived and apart(deer, wolf) >= 200 and not deer.in_range
    wolf.position = deer.sprite.center_x + 50, deer.sprite.center_y
    scene.run(4)
    assert apart(deer, wolf) >= 200 and scene.events == ["arrived"] * 2


def test_one_who_is_cornered_is_stuck_until_a_way_opens():
    scene = Scene("........#......")
    deer = scene.add((5, 0))
    deer.flee(box(*scene.at((4, 0))), distance=250)
    scene.finish(deer)
    assert deer.stuck and deer.cell == (7, 0)
    scene.grid.unblock((8, 0))
    scene.run(3)
    assert scene.events == ["stuck", "arrived"]


def test_a_group_that_is_sent_keeps_its_shape():
    scene, cells = Scene(FIELD), [(1, 1), (2, 1), (3, 1), (2, 2), (2, 0)]
    group = [scene.add(cell, side=20, spacing=24) for cell in cells]
    scene.navigator.send(group, scene.at((15, 10)))
    scene.run(6)
    assert [each.cell for each in group] == [(x + 13, y + 9) for x, y in cells]
    assert all(each.in_range for each in group)


@pytest.mark.parametrize("formation", [True, False])
@pytest.mark.parametrize("spacing", [0, 24])
def test_each_of_a_group_gets_its_own_place_on_the_near_side_of_a_wall(formation, spacing):
    scene = Scene("..........#..\n" * 8 + ".............")
    group = [scene.add((i % 3, i // 3), side=20, spacing=spacing) for i in range(12)]
    scene.navigator.send(group, scene.at((9, 1)), formation)
    scene.run(7)
    assert scene.events == ["arrived"] * 12 and all(each.cell[0] < 10 for each in group)
    assert min(apart(a, b.sprite) for a, b in combinations(group, 2)) > 19.9


def test_sending_a_group_with_a_stranger_in_it_moves_nobody():
    scene = Scene(HALL)
    ours, stranger = scene.add((0, 0)), Scene(HALL).add((0, 0))
    with pytest.raises(ValueError, match="another navigator"):
        scene.navigator.send([ours, stranger], (100, 100))
    assert ours.order is None


def test_only_the_one_at_the_goal_is_in_range():
    scene = Scene(HALL)
    crowd = [scene.add((0, y), side=20, spacing=24) for y in range(5)]
    for each in crowd:
        each.go_to(scene.at((8, 3)))
    scene.run(5)
    assert [each.sprite.position for each in crowd if each.in_range] == [scene.at((8, 3))]


def test_velocity_is_the_last_move_in_pixels_a_second():
    scene = Scene("...#..")
    scene.grid.link((2, 0), (4, 0), 1)
    follower = scene.add((0, 0))
    assert follower.velocity == (0, 0)
    follower.go_to(scene.at((5, 0)))
    for _ in range(47):  # through the portal, which is no part of it
        scene.step()
        assert follower.velocity == pytest.approx((120, 0))
    scene.run(0.1)
    assert follower.velocity == (0, 0)


def test_smooth_and_face_can_be_assigned_on_the_way():
    scene = Scene(HALL)
    follower = scene.add((0, 0), side=16)
    follower.go_to(scene.at((11, 4)))
    scene.run(0.2)
    follower.smooth, follower.face = True, "right"
    trail = scene.finish(follower)
    assert sum(strides(trail)) == pytest.approx(math.dist(trail[0], trail[-1]))
    (x, y), (to_x, to_y) = trail[0], trail[-1]
    assert follower.sprite.angle == pytest.approx(math.degrees(math.atan2(y - to_y, to_x - x)))


def test_a_spacing_can_be_taken_away_in_a_crowd():
    scene = Scene(HALL)
    crowd = [scene.add((0, 3), side=20, spacing=24) for _ in range(6)]
    for each in crowd:
        each.go_to(scene.at((10, 3)))
    scene.run(1)
    for each in crowd:
        each.spacing = 0
    scene.run(3)
    assert {each.sprite.position for each in crowd} == {scene.at((10, 3))}


@pytest.mark.parametrize(
    ("name", "value", "error", "words"),
    [
        ("spaceing", 30, AttributeError, "did you mean 'spacing'"),
        ("smoth", True, AttributeError, "did you mean 'smooth'"),
        ("on_arrival", print, AttributeError, "did you mean 'on_arrive'"),
        ("physics", True, AttributeError, "make a new follower"),
        ("walker", Walker(size=2), AttributeError, "walker"),
        ("spacing", -1, ValueError, "spacing"),
        ("face", "north", ValueError, "face"),
        ("order", "go", TypeError, "order"),
    ],
)
def test_a_wrong_assignment_raises(name, value, error, words):
    with pytest.raises(error, match=words):
        setattr(Scene(HALL).add((0, 0)), name, value)


def test_a_game_may_keep_its_own_data_on_a_follower():
    follower = Scene(HALL).add((0, 0))
    follower.health = 3
    assert follower.health == 3


@pytest.mark.parametrize("wait", [False, True])
@pytest.mark.parametrize("options", [{}, {"smooth": True}, {"spacing": 20}])
def test_sets_off_on_an_early_way_unless_told_to_wait(wait, options):
    scene = Scene(Grid(np.random.default_rng(1).integers(1, 9, (160, 160))))
    follower = scene.add((0, 0), speed=1500, wait=wait, **options)
    follower.go_to(scene.at((159, 159)))
    start, early_frames = follower.sprite.position, 0
    while not follower.route.path:
        early_frames += follower.sprite.position != start
        scene.navigator.update(FRAME, steps=1500)
    assert (early_frames == 0) if wait else (early_frames > 3)
    assert scene.finish(follower)[-1] == scene.at((159, 159))


def test_a_field_is_repaired_within_the_budget_too():
    scene = Scene(Grid(np.ones((60, 60))))
    finder, follower = scene.navigator.finder, scene.add((0, 0), speed=600)
    follower.follow_field(finder.field([(59, 59)]))
    scene.run(0.2)
    for x in range(1, 60):
        scene.grid.block((x, 57))
    while follower.moving:
        before = finder.stats.expanded
        scene.navigator.update(FRAME, steps=200)
        assert finder.stats.expanded - before < 400
    assert follower.arrived and follower.cell == (59, 59)


def test_a_field_that_nobody_follows_is_freed_without_the_garbage_collector():
    scene = Scene(FIELD)
    follower, field = scene.add((0, 0)), scene.navigator.finder.field([(19, 13)])
    follower.follow_field(field)
    scene.run(0.2)
    field = weakref.ref(field)
    gc.disable()
    try:
        follower.stop()
        assert field() is None
    finally:
        gc.enable()


def test_nobody_stops_while_their_field_is_repaired():
    scene = Scene(Grid(np.ones((3, 200))))
    follower, field = scene.add((0, 1), speed=1200), scene.navigator.finder.field([(199, 1)])
    follower.follow_field(field)
    while field.pending:
        scene.navigator.update(FRAME, steps=10_000)
    scene.grid.block((198, 1))
    scene.navigator.update(FRAME, steps=650)
    for _ in range(40):
        scene.navigator.update(FRAME, steps=1)
        assert field.pending and follower.velocity[0] > 0


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
@pytest.mark.parametrize("order", ["go_to", "patrol", "follow_field"])
def test_a_saved_order_carries_on_in_a_new_game(order, duplicate):
    scene = Scene(ROOMS)
    follower = scene.add((0, 0))
    target = {
        "go_to": scene.at((9, 4)),
        "patrol": [scene.at(cell) for cell in [(1, 0), (9, 4), (0, 4)]],
        "follow_field": scene.navigator.finder.field([(9, 4)]),
    }[order]
    getattr(follower, order)(target)
    scene.run(1)
    place, saved = duplicate((follower.sprite.position, follower.order))
    loaded = Scene(ROOMS)
    twin = loaded.add((0, 0))
    twin.sprite.position, twin.order = place, saved
    assert twin.order == follower.order
    while not loaded.events:
        loaded.step()
    assert twin.cell == (9, 4)


def test_a_chase_can_be_interrupted_and_given_again():
    scene = Scene(HALL)
    follower, quarry = scene.add((0, 0)), box(*scene.at((11, 0)))
    follower.chase(quarry, within=64)
    order, follower.order = follower.order, None
    scene.run(0.5)
    assert follower.cell == (0, 0) and order.sprite is quarry
    follower.order = order
    scene.finish(follower)
    assert apart(follower, quarry) == pytest.approx(64, abs=0.1)


def test_an_order_of_format_1_loads_and_a_newer_one_is_refused():
    scene = Scene("....")
    follower = scene.add((1, 0))
    follower.order = pickle.loads(SAVED_PATROL)
    scene.step()
    assert follower.heading == (1, 0)
    with pytest.raises(ValueError, match="format 2"):
        pickle.loads(SAVED_PATROL.replace(b"(I1", b"(I2"))


def test_a_patrol_skips_a_point_behind_a_shut_door_and_takes_it_up_when_that_opens():
    scene = Scene("...#..")
    follower = scene.add((1, 0))
    follower.patrol([scene.at((x, 0)) for x in (0, 5, 2)])
    while len(scene.events) < 4:
        scene.step()
    scene.grid.unblock((3, 0))
    assert max(scene.step() or follower.cell[0] for _ in range(120)) == 5
    assert scene.events[:5] == ["arrived", "stuck", "arrived", "arrived", "arrived"]


@pytest.mark.parametrize("options", [{}, {"smooth": True}, {"spacing": 24}])
def test_chasers_follow_a_quarry_out_of_the_default_bounds_and_back(options):
    walls = sprite_list(box(16 + TILE * x, 16 + TILE * y) for x in (0, 6) for y in range(7))
    navigator, quarry = Navigator.from_sprites(walls), box(112, 112, 20)
    pack = [navigator.follower(box(80, 48 + 32 * i, 20), 300, **options) for i in range(3)]
    for chaser in pack:
        chaser.chase(quarry, within=30)
    bounds = navigator.bounds
    for place in (bounds.right + 300, 100), (-200, -150), (-40, 100), (112, 112):
        quarry.position = place
        for _ in range(600):
            navigator.update(FRAME, steps=STEPS)
            assert not any(arcade.check_for_collision(pack[0].sprite, wall) for wall in walls)
        assert all(chaser.arrived and apart(chaser, quarry) < 60 for chaser in pack), place
