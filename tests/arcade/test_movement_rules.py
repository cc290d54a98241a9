"""The rules of movement, over random maps, orders, options and frame times.

That hit boxes stay out of walls is checked in every frame of every test, by `RandomScene.step`.
Set PATHING_SEEDS for a longer run.
"""

import math
import os
from itertools import cycle

import pytest

from tests.arcade.random_scenes import OGRE, RandomScene
from tests.arcade.scenes import TILE, box

pytestmark = [
    pytest.mark.slow,
    pytest.mark.parametrize("seed", range(int(os.environ.get("PATHING_SEEDS", "8")))),
]


def names(calls):
    return [name for name, _ in calls]


def add_crowd(scene, cells, count):
    """Half of all crowds have one spacing, and the rest are mixed."""
    alike = {"spacing": scene.rng.choice([16, 24, 40, 100])} if scene.rng.random() < 0.5 else {}
    return [scene.add(scene.rng.choice(cells), **alike) for _ in range(count)]


def test_oncoming_crowds_all_arrive_once_and_come_to_rest(seed):
    scene = RandomScene(seed)
    rng, cells = scene.rng, sorted(scene.island())
    west, east, goals = cells[: len(cells) // 3], cells[-len(cells) // 3 :], {}
    for home, away in (west, east), (east, west):
        goal, order = rng.choice(away), rng.choice(["go_to", "follow_field", "send", "scatter"])
        crowd, field = (
            add_crowd(scene, home, rng.randint(3, 12)),
            scene.navigator.finder.field([goal]),
        )
        for follower in crowd:
            goals[follower] = rng.choice(away) if order == "scatter" else goal
            if order == "follow_field":
                follower.follow_field(field)
            else:
                follower.go_to(scene.at(goals[follower]))
        if order == "send":
            scene.navigator.send(crowd, scene.at(goal), formation=rng.random() < 0.5)
    scene.come_to_rest()
    for follower, goal in goals.items():
        assert follower.arrived and follower.velocity == (0, 0)
        assert names(scene.calls[follower]) == ["arrived"]
        # Even in single file, the crowd reaches no farther.
        file = sum(max(each.spacing, TILE) for each in goals if goals[each] == goal)
        assert math.dist(follower.sprite.position, scene.at(goal)) < 2 * TILE + file


def test_one_who_is_pushed_off_its_place_walks_back(seed):
    scene = RandomScene(seed)
    rng, cells = scene.rng, sorted(scene.island())
    start, goal = cells[0], cells[-1]
    way = scene.navigator.finder.find(start, goal).cells
    guard = scene.add(way[len(way) // 3], spacing=rng.choice([20, 30]))
    if rng.random() < 0.5:
        guard.go_to(guard.sprite.position)
    scene.come_to_rest()
    post, farthest = guard.sprite.position, 0
    passers = [scene.add(start, spacing=20) for _ in range(4)]
    for passer in passers:
        passer.go_to(scene.at(goal))
    while any(passer.moving for passer in passers):
        scene.step()
        farthest = max(farthest, math.dist(guard.sprite.position, post))
    scene.come_to_rest()
    assert farthest <= guard.spacing
    assert guard.sprite.position == pytest.approx(post, abs=0.05)
    assert len(scene.calls[guard]) == (guard.order is not None)


@pytest.mark.parametrize("order", ["chase", "go_to"])
def test_a_swaying_goal_and_an_order_each_frame_lose_no_time(seed, order):
    def seconds_to_reach(sway):
        scene = RandomScene(seed)
        rng, cells = scene.rng, scene.island()
        # The goal lies on the border between two tiles, so its cell keeps changing.
        x, y = rng.choice([(x, y) for x, y in cells if (x + 1, y) in cells])
        follower, period = scene.add(rng.choice(cells)), rng.choice([1, 3, 8, 20])
        quarry = box(*scene.at((x + 0.5, y)), 8)
        centre, shifts = quarry.center_x, cycle([1] * period + [sway] * period)

        def is_there():
            quarry.center_x = centre + next(shifts)
            if sway == -1 or follower.order is None:
                follower.chase(quarry) if order == "chase" else follower.go_to(quarry.position)
            return math.dist(follower.sprite.position, quarry.position) < TILE

        scene.run_until(is_there, 30)
        return scene.clock, 3 * TILE / follower.speed + max(scene.frame_times)

    still, one_dear_tile = seconds_to_reach(sway=1)
    assert seconds_to_reach(sway=-1)[0] <= 1.1 * still + one_dear_tile


def test_each_patrol_point_gives_one_call_in_turn_and_a_stop_loses_none(seed):
    scene = RandomScene(seed)
    rng, cells, laps = scene.rng, scene.island(), {}
    stops, walls = rng.sample(cells, 3), [(-3, 2), (40, 5)]
    for _ in range(3):
        follower, loop = scene.add(rng.choice(cells)), rng.random() < 0.5
        points = [(name, scene.point_for(follower, cell)) for cell in stops for name in ["arrived"]]
        if rng.random() < 0.5:
            points.insert(rng.randrange(4), ("stuck", scene.at(rng.choice(walls))))
        laps[follower] = (
            [point for _, point in points],
            loop,
            points + ([] if loop else points[-2:0:-1]),
        )

    def have_been_round_twice():
        for follower, (points, loop, _) in laps.items():
            follower.stop() if rng.random() < 0.03 else follower.patrol(points, loop)
        return all(len(scene.calls[each]) >= 2 * len(lap) for each, (*_, lap) in laps.items())

    scene.run_until(have_been_round_twice, 150)
    for follower, (*_, lap) in laps.items():
        stride = follower.speed * max(scene.frame_times)  # callbacks come at the end of the frame
        for (name, place), (wanted, point) in zip(scene.calls[follower], cycle(lap)):
            assert name == wanted
            assert name == "stuck" or math.dist(place, point) <= stride + TILE / 2


def test_chasers_close_in_as_those_in_range_are_removed(seed):
    scene = RandomScene(seed)
    rng, cells = scene.rng, scene.island()
    quarry, within = box(*scene.at(rng.choice(cells)), 20), rng.choice([30, 45, 90])
    horde = add_crowd(scene, cells, 12)
    for chaser in horde:
        chaser.chase(quarry, within)
    while horde:
        scene.come_to_rest()
        assert all(chaser.arrived for chaser in horde)
        front = [chaser for chaser in horde if chaser.in_range]
        assert front
        for chaser in front:
            assert math.dist(chaser.sprite.position, quarry.position) <= within + 0.05
            assert scene.is_in_sight(scene.middle(chaser), quarry.position)
            assert names(scene.calls[chaser]) == ["arrived"]
            scene.engines = [e for e in scene.engines if e.player_sprite is not chaser.sprite]
            chaser.sprite.kill()
            horde.remove(chaser)


@pytest.mark.parametrize("walker", [None, OGRE], ids=["small", "large"])
def test_a_chaser_finds_a_place_in_range_and_in_sight_if_there_is_one(seed, walker):
    scene = RandomScene(seed)
    rng, cells = scene.rng, scene.island(walker)
    chaser = scene.add(rng.choice(cells), walker)
    for _ in range(4):
        # Anywhere at all: in a nook, on another island, or a wall itself.
        cell, within = (rng.randrange(15), rng.randrange(11)), rng.choice([40, 70, 150])
        quarry = box(*scene.at(cell))

        def sees_from(middle, cell=cell, quarry=quarry):
            cost, scene.costs[cell[::-1]] = scene.costs[cell[::-1]], 1
            sees = scene.is_in_sight(middle, quarry.position)
            scene.costs[cell[::-1]] = cost
            return sees

        chaser.chase(quarry, within)
        scene.come_to_rest()
        if chaser.in_range:
            assert math.dist(chaser.sprite.position, quarry.position) <= within + 0.05
            assert chaser.arrived and sees_from(scene.middle(chaser))
            continue
        for place in cells:
            x, y = scene.at(place, walker)
            if math.dist(scene.point_for(chaser, place), quarry.position) <= within:
                assert not all(sees_from((x + a, y + b)) for a in (-3, 3) for b in (-3, 3)), place


def test_one_who_flees_gets_away_or_is_cornered_and_then_stands(seed):
    scene = RandomScene(seed)
    rng, cells = scene.rng, scene.island()
    threat, distance = box(*scene.at(rng.choice(cells))), rng.choice([80, 150, 250])
    herd = add_crowd(scene, cells, 6)
    for each in herd:
        each.flee(threat, distance)
    scene.come_to_rest()
    for each in herd:
        assert each.arrived or each.stuck
        if each.arrived:
            assert math.dist(each.sprite.position, threat.position) >= distance - each.spacing
        assert len(scene.calls[each]) == 1
