"""Followers that leave the moving to `PhysicsEngineSimple`."""

import arcade
import pytest

from tests.arcade.scenes import FRAME, HALL, ROOMS, Scene, box, sprite_list


def drive(scene, follower, walls, seconds):
    engine = arcade.PhysicsEngineSimple(follower.sprite, walls)
    hits = []
    for _ in range(round(seconds / FRAME)):
        scene.step()
        hits += engine.update()
    return hits


@pytest.mark.parametrize("smooth", [False, True])
def test_a_full_size_sprite_passes_doorways_without_a_scrape(smooth):
    scene = Scene(ROOMS)
    follower = scene.add((0, 0), speed=137, physics=True, smooth=smooth)
    follower.sprite.position = 21.3, 139.9
    follower.go_to(scene.at((9, 4)))
    assert drive(scene, follower, scene.wall_sprites(), 5) == []
    assert follower.sprite.position == pytest.approx(scene.at((9, 4)), abs=0.02)
    assert follower.sprite.velocity == (0, 0)
    assert scene.events == ["arrived"]


def test_only_sets_the_velocity():
    scene = Scene(HALL)
    follower = scene.add((0, 0), physics=True)
    follower.go_to(scene.at((5, 0)))
    scene.step()
    assert follower.sprite.position == scene.at((0, 0))
    assert follower.sprite.velocity == pytest.approx((2, 0))


def test_is_stuck_on_a_wall_that_only_the_engine_knows():
    scene = Scene("......")
    walls = sprite_list([box(*scene.at((3, 0)))])
    follower = scene.add((0, 0), physics=True)
    follower.go_to(scene.at((5, 0)))
    drive(scene, follower, walls, 3)
    assert follower.stuck
    walls.pop()
    drive(scene, follower, walls, 2)
    assert scene.events == ["stuck", "arrived"]


def test_takes_a_portal():
    scene = Scene("...###...")
    scene.grid.link((2, 0), (6, 0), 1)
    follower = scene.add((0, 0), physics=True)
    follower.go_to(scene.at((8, 0)))
    assert drive(scene, follower, scene.wall_sprites(), 2) == []
    assert follower.arrived


def test_leaves_the_velocity_of_an_idle_sprite_to_the_game():
    scene = Scene(HALL)
    follower = scene.add((0, 0), physics=True)
    follower.sprite.change_x = 1
    drive(scene, follower, sprite_list(), 1)
    assert follower.sprite.center_x == 16 + 60


@pytest.mark.parametrize(("side", "hit_box_turns"), [(20, True), (28, False)])
def test_turning_in_a_corridor_does_not_wedge_it(side, hit_box_turns):
    scene = Scene("##### #...# ###.# #...# #####")
    follower = scene.add((1, 1), side=side, physics=True, face="up")
    follower.go_to(scene.at((1, 3)))
    assert drive(scene, follower, scene.wall_sprites(), 2) == []
    assert follower.arrived and follower.sprite.angle == 270
    assert follower.sprite.hit_box.angle == (270 if hit_box_turns else 0)
