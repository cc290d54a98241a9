"""Followers that leave the moving to `PymunkPhysicsEngine`."""

import math

import arcade
import pytest

from tests.arcade.scenes import FRAME, HALL, ROOMS, Scene, box

pytest.importorskip("pymunk")
Engine = arcade.PymunkPhysicsEngine


class PymunkScene(Scene):
    def __init__(self, text, damping=0.01):
        super().__init__(text)
        self.engine = Engine(damping=damping)
        self.engine.add_sprite_list(self.wall_sprites(), body_type=Engine.STATIC)

    def add(self, cell, **options):
        sprite = box(*self.at(cell), 20)
        self.sprites.append(sprite)
        self.engine.add_sprite(sprite, moment_of_inertia=Engine.MOMENT_INF)
        options["on_arrive"] = lambda _: self.events.append("arrived")
        options["on_stuck"] = lambda _: self.events.append("stuck")
        return self.navigator.follower(sprite, 120, physics=self.engine, **options)

    def step(self, seconds=FRAME, check=False):
        super().step(seconds, check=False)
        self.engine.step(seconds)


@pytest.mark.parametrize("damping", [0.01, 1])
@pytest.mark.parametrize("options", [{}, {"smooth": True}, {"face": "up"}])
def test_walks_at_its_speed_and_stops(options, damping):
    scene = PymunkScene(ROOMS, damping)
    follower = scene.add((0, 0), **options)
    follower.go_to(scene.at((9, 4)))
    scene.finish(follower, limit=4.5)
    scene.run(0.5)
    assert follower.sprite.position == pytest.approx(scene.at((9, 4)), abs=0.01)
    assert scene.events == ["arrived"]


def test_walks_back_after_a_blast():
    scene = PymunkScene(HALL)
    guard = scene.add((3, 3))
    guard.go_to(scene.at((3, 3)))
    scene.run(0.1)
    scene.engine.apply_impulse(guard.sprite, (600, 0))
    scene.step()
    assert guard.sprite.center_x > scene.at((3, 3))[0] + 5
    scene.run(2)
    assert guard.sprite.position == pytest.approx(scene.at((3, 3)), abs=0.01)


def test_is_stuck_on_a_body_that_only_the_engine_knows():
    scene = PymunkScene("###### ...... ######")
    crate = box(*scene.at((3, 1)))
    scene.engine.add_sprite(crate, body_type=Engine.STATIC)
    follower = scene.add((0, 1))
    follower.go_to(scene.at((5, 1)))
    scene.run(3)
    assert follower.stuck and follower.sprite.right < crate.left + 3
    scene.engine.remove_sprite(crate)
    scene.run(2)
    assert scene.events == ["stuck", "arrived"]


def test_a_spaced_crowd_passes_a_door_and_comes_to_rest():
    scene = PymunkScene("......#....... " * 3 + ".............. " + "......#....... " * 3)
    crowd = [scene.add((i % 2, i // 2), spacing=30) for i in range(10)]
    for each in crowd:
        each.go_to(scene.at((10, 3)))
    scene.run(14)
    places = [each.sprite.position for each in crowd]
    scene.run(0.5)
    assert all(each.arrived and each.cell[0] > 6 for each in crowd)
    assert max(map(math.dist, places, [each.sprite.position for each in crowd])) < 0.5


def test_a_portal_moves_the_body_too():
    scene = PymunkScene("...###...")
    scene.grid.link((2, 0), (6, 0), 1)
    follower = scene.add((0, 0))
    follower.go_to(scene.at((8, 0)))
    assert scene.finish(follower, limit=2)[-1] == pytest.approx(scene.at((8, 0)), abs=0.01)


def test_a_sprite_that_the_engine_lacks_is_refused():
    scene = PymunkScene(HALL)
    with pytest.raises(ValueError, match="add the sprite to the PymunkPhysicsEngine"):
        scene.navigator.follower(box(16, 16), 100, physics=scene.engine)
    assert not scene.navigator.followers
