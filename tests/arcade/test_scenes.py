"""Scenes from an RTS, a colony, a stealth game and an RPG, and what players expect of each."""

import math

import arcade
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from pathing import WALL, Grid, Walker
from pathing.arcade import Navigator
from tests.arcade.scenes import FRAME, TILE, Scene, box, march, sprite_list


def open_ground(width, height):
    return Scene(Grid(np.ones((height, width))))


def distance(follower, sprite):
    return math.dist(follower.sprite.position, sprite.position)


def widest_gap(followers, sprite):
    """The widest angle round the sprite that has no follower in it, in degrees."""
    offsets = np.array([follower.sprite.position for follower in followers]) - sprite.position
    angles = np.sort(np.degrees(np.arctan2(*offsets.T)))
    return np.diff(angles, append=angles[0] + 360).max()


def test_a_horde_surrounds_the_player_and_closes_in_when_its_front_rank_dies():
    scene = open_ground(30, 20)
    player = box(*scene.at((15, 10)), 20)
    horde = [scene.add((0, y), side=20, spacing=26) for y in range(20)]
    for chaser in horde:
        chaser.chase(player, within=30)
    for _ in range(2):
        scene.run(8, check=False)
        front = [chaser for chaser in horde if chaser.in_range]
        # At this range each takes 51.4 degrees, so a gap of twice that would be a free place.
        assert len(front) >= 6 and widest_gap(front, player) < 103
        assert all(distance(chaser, player) <= 30 for chaser in front)
        horde.sort(key=lambda chaser: distance(chaser, player))
        for chaser in horde[:10]:
            chaser.sprite.kill()
        del horde[:10]
    assert scene.events == ["arrived"] * 20


def test_archers_spread_round_their_target_until_all_are_in_range():
    scene = open_ground(30, 20)
    target = box(*scene.at((15, 10)))
    archers = [scene.add((i % 4, 8 + i // 4), side=20, spacing=26) for i in range(16)]
    for archer in archers:
        archer.chase(target, within=100)
    scene.run(9, check=False)
    assert all(archer.in_range and distance(archer, target) > 95 for archer in archers)


def test_a_horde_on_the_heels_of_a_slow_player_does_not_pile_up():
    scene = open_ground(40, 12)
    player = box(*scene.at((6, 6)), 20)
    horde = [scene.add((i % 3, 4 + i // 3), side=20, spacing=26) for i in range(12)]
    for chaser in horde:
        chaser.chase(player, within=30)
    for _ in range(500):
        player.center_x += 1
        scene.step(check=False)
    gaps = [min(distance(a, b.sprite) for b in horde if b is not a) for a in horde]
    assert min(gaps) > 0.5 * 26 and max(distance(each, player) for each in horde) < 130


@pytest.mark.slow
def test_an_army_marches_in_a_broad_column_without_shaking():
    army = march([(4 + i % 14, 12 + i // 14) for i in range(200)])
    assert army.reversals <= 2
    assert army.seconds <= 1.3 * 15
    assert army.narrowest > 7 * 22


def test_a_passer_by_does_not_push_a_guard_along_a_corridor():
    scene = Scene("." * 30)
    guard, passer = (scene.add((x, 0), 100, 20, spacing=26) for x in (8, 0))
    guard.go_to(scene.at((8, 0)))
    passer.go_to(scene.at((29, 0)))
    scene.run(12)
    assert guard.sprite.position == scene.at((8, 0)) and passer.cell == (29, 0)


def test_two_widely_spaced_crowds_change_rooms_through_one_door():
    scene = Scene("....#.... ....#.... ......... ....#.... ....#....")
    teams = {7: [], 1: []}
    for away, columns in (7, (1, 0)), (1, (7, 8)):
        for i in range(10):
            teams[away].append(scene.add((columns[i // 5], (2 + i) % 5), 100, 20, spacing=40))
            teams[away][-1].go_to(scene.at((away, 2)))
    scene.run(18)
    assert scene.events == ["arrived"] * 20
    assert all(abs(each.cell[0] - away) <= 3 for away in teams for each in teams[away])


def test_a_crowd_comes_to_rest_in_a_room_too_small_for_it():
    scene = Scene("... ... ...")
    crowd = [scene.add((i % 3, i // 3 % 3), side=20, spacing=30) for i in range(30)]
    for each in crowd:
        each.go_to(scene.at((1, 1)))
    scene.run(8)
    assert all(each.arrived and each.velocity == (0, 0) for each in crowd)


@pytest.mark.slow
def test_hundreds_who_spawn_on_one_spot_spread_out_and_rest():
    scene = open_ground(30, 30)
    crowd = [scene.add((15, 15), side=16, spacing=20) for _ in range(400)]
    scene.run(12, check=False)
    assert all(each.velocity == (0, 0) for each in crowd)
    assert pdist([each.sprite.position for each in crowd]).min() > 0.8 * 20


@pytest.mark.parametrize("physics", [False, True])
def test_a_character_whose_hit_box_is_at_its_feet_passes_a_door(physics):
    scene = Scene("######### #...#...# #.......# #...#...# #########")
    sprite, walls = box(*scene.at((2, 2)), 32, 48), scene.wall_sprites()
    feet = [(-10, -24), (10, -24), (10, -8), (-10, -8)]
    sprite.hit_box = arcade.hitbox.HitBox(feet, position=sprite.position)
    follower = scene.navigator.follower(sprite, 100, physics=physics)
    follower.go_to(scene.at((6, 2)))
    engine = arcade.PhysicsEngineSimple(sprite, walls)
    for _ in range(150):
        scene.step(check=False)
        assert not (physics and engine.update())
        assert not any(arcade.check_for_collision(sprite, wall) for wall in walls)
    assert follower.arrived and sprite.position == pytest.approx(scene.at((6, 2)), abs=0.02)


def test_a_quarry_that_sways_across_a_tile_border_is_reached_in_good_time():
    scene = Scene("....... ....#.. .#..... ##.#... ..#...#")
    follower, quarry = scene.add((0, 2), side=20, smooth=True), box(*scene.at((6, 0)), 20)
    x, y = quarry.position
    for frame in range(130):
        quarry.position = x, y - 16 + (1 if frame // 8 % 2 else -1)
        follower.chase(quarry)
        scene.step()
    assert distance(follower, quarry) < TILE


def test_a_chaser_turns_back_for_a_door_that_opens_as_its_quarry_shifts():
    scene = Scene(" ".join(["." * 24, "#" * 23 + ".", "." * 24]))
    follower, quarry = scene.add((0, 2)), box(*scene.at((0, 0)), 20)
    follower.chase(quarry)
    while follower.cell != (4, 2):
        scene.step()
    scene.grid.unblock((0, 1))
    quarry.position = scene.at((1, 0))
    assert max(x for x, _ in scene.finish(follower)) < scene.at((7, 2))[0]


def test_a_smoothed_patrol_reports_each_point():
    scene = Scene("........")
    scene.add((0, 0), side=20, smooth=True).patrol([(240, 16), (16, 16)])
    scene.run(10)
    assert scene.events == ["arrived"] * 5


def test_an_ogre_reaches_one_who_hides_in_a_nook():
    scene = Scene("......## ......## ........ ......##")
    ogre, hider = scene.add((0, 0), 150, 60, walker=Walker(size=2)), box(*scene.at((6, 2)), 20)
    ogre.chase(hider, within=60)
    scene.finish(ogre)
    assert ogre.arrived and ogre.in_range and distance(ogre, hider) <= 60


def test_a_building_does_not_hide_itself():
    scene = open_ground(20, 9)
    buildings = sprite_list([box(*scene.at((12, 4)))])
    scene.navigator.watch(buildings)
    follower = scene.add((0, 4), 100, 20)
    follower.chase(buildings[0], within=200)
    scene.finish(follower)
    assert follower.in_range and distance(follower, buildings[0]) == pytest.approx(200, abs=0.1)


@pytest.mark.parametrize("sight", [True, False, Walker(costs={"water": 1})])
def test_an_archer_shoots_across_water_only_if_it_sees_over_it(sight):
    scene = open_ground(20, 9)
    scene.grid.fill((10, 0), 1, 9, WALL, terrain="water")
    archer, target = scene.add((0, 4), 100, 20), box(*scene.at((12, 4)), 20)
    archer.chase(target, within=200, sight=sight)
    scene.finish(archer)
    if sight is True:
        assert archer.stuck and not archer.in_range
    else:
        assert archer.in_range and distance(archer, target) == pytest.approx(200, abs=0.1)


def test_a_chaser_goes_round_to_the_only_side_with_a_view():
    scene = Scene("......... ...###... ...#..... ...###... .........")
    scene.grid.fill((5, 2), 1, 1, WALL, terrain="bars")
    archer, prisoner = scene.add((0, 2), side=20), box(*scene.at((4, 2)), 20)
    archer.chase(prisoner, within=90, sight=Walker(costs={"bars": 1}))
    scene.finish(archer)
    assert archer.in_range and archer.cell[0] > 5


def test_a_spacing_that_is_assigned_takes_effect():
    scene = open_ground(20, 9)
    pair = [scene.add((0, 0), side=20) for _ in range(2)]
    for follower in pair:
        follower.spacing = 30
        follower.go_to((400, 100))
    scene.run(6)
    assert distance(pair[0], pair[1].sprite) == pytest.approx(30, abs=1)


def test_digging_out_one_of_many_walls_edits_only_its_tile():
    spots = np.argwhere(np.random.default_rng(1).random((60, 60)) < 0.4) * TILE + 16
    walls = sprite_list(box(x, y) for x, y in spots.tolist())
    navigator = Navigator.from_sprites(walls)
    before, (x, y) = navigator.grid.costs.copy(), navigator.cell_at(walls[700].position)
    version = navigator.grid.version
    walls[700].remove_from_sprite_lists()
    navigator.update(FRAME)
    assert np.argwhere(navigator.grid.costs != before).tolist() == [[y, x]]
    assert navigator.grid.version == version + 1
