"""Solid followers, judged in every frame by the boxes of their sprites."""

import math
import pickle
import random
from itertools import combinations

import numpy as np
import pytest

import pathing
from pathing import Grid, Walker
from tests.arcade.scenes import FRAME, HALL, ROOMS, TILE, Scene, box, strides
from tests.core.oracle import SQUARE_MOVES

DOOR = """
    .....#.....
    .....#.....
    ...........
    .....#.....
    .....#.....
"""
BAY = """
    ........
    ####.###
"""


def overlap(one, other):
    reach = (one.width + other.width) / 2 - 0.05
    return abs(one.center_x - other.center_x) < reach > abs(one.center_y - other.center_y)


class SolidScene(Scene):
    """Sprites fill their tiles, so any that come too near overlap."""

    def __init__(self, text, moves="square4"):
        super().__init__(text, moves)
        self.players = []

    def add(self, cell, speed=240, goal=None, **options):
        walker = options.get("walker")
        side = TILE * (walker.size if walker else 1)
        follower = super().add(cell, speed, side, solid=True, **options)
        if goal:
            follower.go_to(self.at(goal, walker))
        return follower

    def add_player(self, cell, side=TILE):
        self.players.append(player := box(*self.at(cell), side))
        self.sprites.append(player)
        self.navigator.add_solid(player)
        return player

    def step(self, seconds=FRAME, check=True):
        super().step(seconds, check)
        sprites = [follower.sprite for follower in self.navigator.followers] + self.players
        for one, other in combinations(sprites, 2):
            assert not overlap(one, other), (one.position, other.position)

    def settle(self, limit=20, frame=FRAME):
        for _ in range(round(limit / frame)):
            self.step(frame)
            if not any(each.moving or any(each.velocity) for each in self.navigator.followers):
                return
        raise AssertionError(f"still going: {self.navigator.followers}")


@pytest.mark.parametrize("moves", ["square4", "square8"])
@pytest.mark.parametrize("frame", [1 / 144, FRAME, 0.25])
def test_one_alone_keeps_its_speed_at_any_frame_rate(moves, frame):
    scene = SolidScene(ROOMS, moves)
    follower = scene.add((0, 0), 100, goal=(9, 4))
    trail = scene.finish(follower, frame)
    length = scene.navigator.finder.find((0, 0), (9, 4)).cost * TILE
    assert len(trail) - 1 == pytest.approx(length / 100 / frame, abs=1.001)
    assert max(strides(trail)) <= 100 * frame + 1e-6
    assert follower.solid and follower.in_range and trail[-1] == scene.at((9, 4))
    assert scene.events == ["arrived"]


def test_a_column_moves_nose_to_tail_at_full_speed():
    scene = SolidScene("............")
    column = [scene.add((x, 0), 120, goal=(x + 8, 0)) for x in range(4)]
    scene.run(2)
    for x, follower in enumerate(column):
        assert follower.sprite.center_x == pytest.approx(scene.at((x, 0))[0] + 240)


def test_a_fast_one_keeps_pace_behind_a_slow_one_in_a_corridor():
    scene = SolidScene("..........")
    fast, slow = scene.add((0, 0), 400, goal=(8, 0)), scene.add((2, 0), 60, goal=(9, 0))
    scene.run(0.5)
    for _ in range(120):
        scene.step()
        assert fast.velocity[0] == pytest.approx(60) == slow.velocity[0]


def test_a_fast_one_overtakes_a_slow_one_in_the_open():
    scene = SolidScene(HALL)
    fast, _ = scene.add((0, 3), 300, goal=(11, 3)), scene.add((2, 3), 20, goal=(10, 3))
    scene.finish(fast, limit=3)
    assert fast.arrived


@pytest.mark.parametrize("moves", ["square4", "square8"])
def test_two_groups_of_mixed_speeds_pass_through_one_door(moves):
    scene, chance = SolidScene(DOOR, moves), random.Random(1)
    trips = [((x, y), (10 - x, y)) for x in (0, 10) for y in range(5)]
    followers = [scene.add(start, chance.uniform(150, 400), goal) for start, goal in trips]
    scene.settle(frame=1 / 30)
    assert [follower.cell for follower in followers] == [goal for _, goal in trips]
    assert scene.events == ["arrived"] * 10


def test_two_pass_in_a_corridor_by_a_side_tile():
    scene = SolidScene(BAY)
    east, west = scene.add((0, 0), 300, goal=(7, 0)), scene.add((7, 0), 130, goal=(0, 0))
    scene.settle()
    assert (east.cell, west.cell) == ((7, 0), (0, 0))


def test_an_idle_one_steps_aside_and_comes_back():
    scene = SolidScene(BAY)
    idle, passer = scene.add((4, 0)), scene.add((0, 0), goal=(7, 0))
    scene.settle()
    assert (idle.cell, passer.cell, scene.events) == ((4, 0), (7, 0), ["arrived"])


def test_those_that_cannot_pass_stand_still_until_they_can():
    scene = SolidScene("......\n######")
    east, west = scene.add((0, 0), goal=(5, 0)), scene.add((5, 0), goal=(0, 0))
    scene.settle()
    places = east.sprite.position, west.sprite.position
    scene.run(2)
    assert (east.stuck or west.stuck) and places == (east.sprite.position, west.sprite.position)
    scene.grid.unblock((2, 1))
    scene.run(6)
    assert (east.cell, west.cell) == ((5, 0), (0, 0))


def test_one_with_no_speed_is_walked_round_even_between_tiles():
    scene = SolidScene(HALL)
    halted = scene.add((4, 3), 60, goal=(11, 3))
    scene.run(0.25)
    halted.speed, place = 0, halted.sprite.position
    passer = scene.add((0, 3), goal=(9, 3))
    scene.finish(passer, limit=3)
    assert passer.arrived and halted.sprite.position == place


def test_it_goes_as_near_as_it_can_and_on_when_a_door_opens():
    scene = SolidScene("....#..")
    follower, stayer = scene.add((1, 0), goal=(6, 0)), scene.add((0, 0), goal=(5, 0), partial=False)
    scene.settle()
    assert (follower.cell, stayer.cell, scene.events) == ((3, 0), (0, 0), ["stuck"] * 2)
    scene.grid.unblock((4, 0))
    scene.run(2)
    assert (follower.cell, stayer.cell) == ((6, 0), (5, 0))


def test_a_column_turns_back_from_a_wall_that_lands_ahead():
    scene = SolidScene("......\n......")
    column = [scene.add((x, 0), 60, goal=(x + 4, 0)) for x in range(2)]
    scene.run(0.1)
    scene.grid.block((2, 0))
    scene.run(0.5, check=False)
    scene.settle()
    assert [follower.cell for follower in column] == [(4, 0), (5, 0)]


def test_they_take_turns_at_a_portal():
    scene = SolidScene("...#...")
    scene.grid.link((2, 0), (4, 0), 1)
    followers = [scene.add((x, 0), 100 * (3 - x), goal=(x + 4, 0)) for x in range(3)]
    scene.settle()
    assert [follower.cell for follower in followers] == [(4, 0), (5, 0), (6, 0)]


def test_dear_ground_slows_one_that_asks_for_it():
    scene = SolidScene(Grid(np.full((1, 5), 4.0), "square4"))
    follower = scene.add((0, 0), 128, goal=(4, 0), slow_on_cost=True)
    scene.run(1)
    assert follower.sprite.position == pytest.approx(scene.at((1, 0)))


def test_chasers_surround_a_solid_player_and_follow_it():
    scene = SolidScene(HALL)
    player = scene.add_player((6, 3))
    chasers = [scene.add((0, y)) for y in range(6)]
    for chaser in chasers:
        chaser.chase(player)
    scene.settle()
    assert all(chaser.arrived for chaser in chasers)
    assert {each.cell for each in chasers if each.in_range} <= {(5, 3), (7, 3), (6, 2), (6, 4)}
    assert sum(chaser.in_range for chaser in chasers) >= 3
    player.position = scene.at((11, 0))
    scene.run(3)
    assert {each.cell for each in chasers if each.in_range} == {(10, 0), (11, 1)}


def test_archers_stop_in_range_and_make_room_for_those_behind():
    scene = SolidScene(HALL)
    player = scene.add_player((11, 3))
    archers = [scene.add((x, 3)) for x in range(4)]
    for archer in archers:
        archer.chase(player, within=4 * TILE)
    scene.settle()
    assert all(archer.in_range for archer in archers)
    assert all(math.dist(each.sprite.position, player.position) > 2 * TILE for each in archers)


def test_they_queue_behind_a_player_in_a_door():
    scene = SolidScene(DOOR)
    player = scene.add_player((5, 2))
    followers = [scene.add((0, y), goal=(10, y)) for y in range(3)]
    scene.run(2)
    assert (4, 2) in [follower.cell for follower in followers]
    scene.navigator.remove_solid(scene.players.pop())
    scene.run(3)
    assert all(follower.arrived for follower in followers) and player.position == scene.at((5, 2))


def test_one_stops_at_a_player_who_steps_in_its_way_and_then_goes_round():
    scene = SolidScene(HALL)
    player = scene.add_player((5, 0), side=12)
    follower = scene.add((0, 3), 60, goal=(4, 3))
    scene.run(0.1)
    player.position = scene.at((1, 3))
    scene.finish(follower, limit=6)
    assert follower.arrived


def test_a_game_can_ask_who_has_a_tile():
    scene = SolidScene("....")
    follower = scene.add((0, 0), 60, goal=(3, 0))
    scene.run(0.25)
    owners = [scene.navigator.solid_at(scene.at((x, 0))) for x in range(-1, 3)]
    assert owners == [None, follower.sprite, follower.sprite, None]
    follower.sprite.remove_from_sprite_lists()
    scene.step()
    assert not scene.navigator.followers and not scene.navigator.solid_at(scene.at((1, 0)))


def test_patrols_cross_for_ever():
    scene, laps = SolidScene(BAY), [0, 0]
    for number, ends in enumerate([((0, 0), (7, 0)), ((6, 0), (1, 0))]):

        def count(_, number=number):
            laps[number] += 1

        scene.add(ends[0], 400 + 100 * number, on_arrive=count).patrol(map(scene.at, ends))
    scene.run(12, frame=1 / 20)
    assert min(laps) >= 6


def test_it_flees_and_follows_a_field():
    scene = SolidScene(ROOMS)
    follower, threat = scene.add((2, 3)), box(*scene.at((0, 3)))
    follower.flee(threat, 6 * TILE)
    scene.finish(follower)
    assert follower.arrived and math.dist(follower.sprite.position, threat.position) >= 6 * TILE
    follower.follow_field(scene.navigator.finder.field([(0, 0), (9, 0)]))
    scene.finish(follower)
    assert follower.arrived and follower.cell == (9, 0)


def test_a_group_is_sent_in_formation_and_an_order_survives_a_save():
    scene = SolidScene(HALL)
    group = [scene.add((0, y)) for y in (2, 3, 4)]
    scene.navigator.send(group, scene.at((9, 3)))
    saved = pickle.dumps(group[0].order)
    group[0].stop()
    group[0].order = pickle.loads(saved)
    scene.settle()
    assert [follower.cell for follower in group] == [(9, 2), (9, 3), (9, 4)]


def test_sprites_made_on_one_tile_are_set_apart_on_their_side_of_a_wall():
    scene = SolidScene("...#.")
    assert [scene.add((2, 0)).cell for _ in range(3)] == [(2, 0), (1, 0), (0, 0)]
    with pytest.raises(ValueError, match=r"no tile is free .* \(2, 0\)"):
        scene.add((2, 0))
    assert len(scene.navigator.followers) == 3


def test_it_carries_on_from_where_the_game_puts_it():
    scene = SolidScene(HALL)
    follower = scene.add((0, 0), goal=(11, 0))
    scene.run(0.2)
    follower.sprite.position = 300, 20
    trail = scene.finish(follower)
    assert follower.cell == (11, 0) and max(strides(trail)) <= 240 * FRAME + 1e-6


@pytest.mark.parametrize("name, value", [("physics", True), ("smooth", True), ("spacing", 9)])
def test_options_that_would_take_it_off_its_tiles_are_refused(name, value):
    scene = SolidScene(HALL)
    with pytest.raises(ValueError, match=name):
        scene.add((0, 0), **{name: value})
    assert not scene.navigator.followers
    if name != "physics":
        with pytest.raises(ValueError, match=name):
            setattr(scene.add((0, 0)), name, value)


def test_searches_wait_for_the_budget():
    scene = SolidScene(Grid(np.ones((40, 40)), "square4"))
    followers = [scene.add((0, y), goal=(39, 39 - y)) for y in range(0, 40, 8)]
    assert scene.navigator.update(FRAME, budget_ms=0) == 5
    assert scene.navigator.update(FRAME, steps=10) == 5
    assert all(follower.waiting for follower in followers)
    while scene.navigator.update(FRAME, steps=2000):
        pass
    assert not any(follower.waiting for follower in followers)


def play_at_random(moves, seed, frames):
    """Orders, speeds, edits and a walking player, all at random. Then everybody is left alone."""
    chance = random.Random(f"{moves} {seed}")
    costs = np.reshape(chance.choices([0, 1, 3], [1, 8, 1], k=12 * 9), (9, 12))
    costs[4, 6] = 1
    scene = SolidScene(Grid(costs, moves))
    navigator, player = scene.navigator, scene.add_player((6, 4), side=20)

    def cell():
        return chance.randrange(12), chance.randrange(9)

    def is_clear(sprite):
        return not any(overlap(sprite, each.sprite) for each in navigator.followers)

    def order(follower):
        name, argument = chance.choice(
            [("go_to", scene.at(cell()))] * 4
            + [("chase", player), ("flee", player), ("patrol", [scene.at(cell()) for _ in "ab"])]
        )
        getattr(follower, name)(argument)

    for walker in [Walker(size=2)] + [None] * 11:
        order(scene.add(cell(), chance.uniform(60, 400), walker=walker, slow_on_cost=True))
    stride = (0, 0)
    for _ in range(frames):
        follower, place, was = chance.choice(navigator.followers), cell(), player.position
        match chance.randrange(60):
            case 0 | 1 | 2:
                order(follower)
            case 3:
                follower.speed = chance.choice([0, 50, 200, 900])
            case 4 if is_clear(box(*scene.at(place), 3 * TILE)):
                scene.grid.block(place)
            case 5:
                scene.grid.unblock(place)
            case 6 | 7:
                stride = chance.uniform(-4, 4), chance.uniform(-4, 4)
        player.position = was[0] + stride[0], was[1] + stride[1]
        if scene.walls_under(player) or not is_clear(player):
            player.position = was
        scene.step(chance.choice([FRAME, FRAME, 0.1]))
    for follower in navigator.followers:
        follower.speed = 400
        follower.go_to(scene.at(cell()))
    return scene


@pytest.mark.parametrize("seed", range(3 if pathing.compiled else 1))
@pytest.mark.parametrize("moves", SQUARE_MOVES[:2])
def test_nothing_overlaps_whatever_the_game_does(moves, seed):
    play_at_random(moves, seed, 400 if pathing.compiled else 60).settle(limit=90, frame=0.1)
