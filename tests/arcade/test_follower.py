import math
import random

import arcade
import numpy as np
import pytest
from pyglet.math import Vec3

from pathing import WALL, Grid, Pathfinder, Walker
from pathing.arcade import Navigator
from tests.arcade.scenes import FRAME, HALL, ROOMS, STEPS, TILE, Scene, box, sprite_list, strides


def test_walks_the_cheapest_path_at_its_speed_and_reports_arrival_once():
    scene = Scene(ROOMS)
    follower = scene.add((0, 0))
    follower.go_to(scene.at((9, 4)))
    trail = scene.finish(follower)
    scene.run(0.5)
    cheapest = Pathfinder(scene.grid).find((0, 0), (9, 4)).cost * TILE
    assert follower.sprite.position == scene.at((9, 4))
    assert len(trail) - 1 == math.ceil(cheapest / 2)
    assert max(strides(trail)) <= 2 + 1e-9
    assert scene.events == ["arrived"]
    assert follower.arrived and follower.route is None
    assert not scene.navigator.finder.routes


@pytest.mark.parametrize("options", [{}, {"smooth": True}, {"slow_on_cost": True}])
@pytest.mark.parametrize("patrols", [False, True])
def test_is_in_the_same_place_at_any_frame_rate(options, patrols):
    places = []
    for rate in 2, 10, 60, 240:
        scene = Scene(ROOMS.replace("......#", "..2.3.#"))
        follower = scene.add((0, 0), speed=50 if patrols else 100, **options)
        if patrols:
            follower.patrol([scene.at((3, 1)), scene.at((0, 4)), scene.at((9, 0))])
        else:
            follower.go_to(scene.at((9, 4)))
        scene.run(7 if patrols else 3, 1 / rate)
        places.append(follower.sprite.position)
    assert max(math.dist(place, places[0]) for place in places) < 1e-6


@pytest.mark.parametrize("smooth", [False, True])
def test_one_huge_frame_ends_on_the_point(smooth):
    scene = Scene(ROOMS)
    follower = scene.add((0, 0), side=8, smooth=smooth)
    follower.go_to((290.5, 21))
    scene.step(100)
    assert follower.sprite.position == (290.5, 21)
    assert follower.arrived


def test_stops_short_of_a_point_at_which_its_body_would_be_in_a_wall():
    scene = Scene("...#")
    follower = scene.add((0, 0), side=24)
    follower.go_to((95, 16))
    scene.finish(follower)
    assert follower.arrived
    assert 95.9 < follower.sprite.right < 96


def test_does_not_step_back_to_the_middle_of_its_first_tile():
    scene = Scene(HALL)
    follower = scene.add((1, 3))
    follower.sprite.center_x += 12
    follower.go_to(scene.at((8, 3)))
    xs = [x for x, _ in scene.finish(follower)]
    assert xs == sorted(xs)


def test_the_same_order_every_frame_changes_nothing():
    trails = []
    for repeats in False, True:
        scene = Scene(ROOMS)
        follower = scene.add((0, 0))
        follower.go_to(scene.at((9, 4)))
        trails.append([])
        for _ in range(300):
            if repeats:
                follower.go_to(scene.at((9, 4)))
            scene.step()
            trails[-1].append(follower.sprite.position)
        assert scene.events == ["arrived"]
    assert trails[0] == trails[1]


@pytest.mark.parametrize("smooth", [False, True])
def test_a_new_point_every_frame_does_not_hold_it_up(smooth):
    scene = Scene(HALL)
    follower = scene.add((0, 3), side=16, smooth=smooth)
    trail = [follower.sprite.position]
    for frame in range(120):
        follower.go_to((370, 112 + 80 * math.sin(frame / 15)))
        scene.step()
        trail.append(follower.sprite.position)
    assert min(strides(trail)) > 1.3
    assert trail[-1][0] > 200


@pytest.mark.parametrize("smooth", [False, True])
def test_turns_round_at_once_when_sent_back(smooth):
    scene = Scene(HALL)
    follower = scene.add((3, 3), smooth=smooth)
    follower.go_to(scene.at((11, 3)))
    scene.run(0.3)
    before = follower.sprite.center_x
    follower.go_to(scene.at((0, 3)))
    scene.step()
    assert follower.sprite.center_x == pytest.approx(before - 2)


def test_slows_on_dear_ground_by_what_its_walker_pays():
    def seconds(**options):
        scene = Scene(".....")
        scene.grid.fill((1, 0), 2, 1, 4, "mud")
        follower = scene.add((0, 0), speed=TILE, **options)
        follower.go_to(scene.at((4, 0)))
        return (len(scene.finish(follower)) - 1) * FRAME

    assert seconds() == pytest.approx(4, abs=0.02)
    assert seconds(slow_on_cost=True) == pytest.approx(10, abs=0.02)
    assert seconds(slow_on_cost=True, walker=Walker(costs={"mud": 2})) == pytest.approx(6, abs=0.02)


def test_a_new_speed_counts_from_the_next_frame():
    scene = Scene(HALL)
    follower = scene.add((0, 0))
    follower.go_to(scene.at((11, 0)))
    scene.run(0.4)
    for speed in 0, 300, 30:
        follower.speed, before = speed, follower.sprite.center_x
        scene.run(0.1)
        assert follower.sprite.center_x - before == pytest.approx(speed / 10)


@pytest.mark.parametrize(
    ("face", "angle"), [("up", 90), ("right", 0), ("down", 270), ("left", 180)]
)
def test_turns_its_picture_to_its_heading_the_short_way(face, angle):
    scene = Scene(HALL)
    follower = scene.add((0, 3), face=face, turn_speed=360)
    follower.go_to(scene.at((11, 3)))
    scene.run(0.1)
    turned = min(follower.sprite.angle, 360 - follower.sprite.angle)
    assert turned == pytest.approx(36 if angle else 0)
    scene.run(0.5)
    assert follower.sprite.angle == pytest.approx(angle)
    assert follower.heading == pytest.approx((1, 0))


@pytest.mark.parametrize(("partial", "end"), [(True, (2, 0)), (False, (0, 0))])
def test_is_stuck_while_walled_out_and_goes_on_when_the_door_opens(partial, end):
    scene = Scene("...#..")
    follower = scene.add((0, 0), partial=partial)
    follower.go_to(scene.at((5, 0)))
    scene.run(2)
    assert follower.stuck and follower.cell == end
    scene.grid.unblock((3, 0))
    scene.run(2)
    assert follower.cell == (5, 0)
    assert scene.events == ["stuck", "arrived"]


def test_a_click_off_the_map_leads_to_its_edge():
    scene = Scene("....")
    follower = scene.add((0, 0))
    follower.go_to((5000, 16))
    scene.finish(follower)
    assert follower.stuck and follower.cell == (3, 0)


def test_a_sprite_off_the_map_is_stuck_until_it_is_put_on():
    scene = Scene("....")
    follower = scene.add((-3, 0))
    follower.go_to(scene.at((3, 0)))
    scene.finish(follower, check=False)
    assert follower.stuck and follower.cell == (-3, 0)
    follower.sprite.position = scene.at((0, 0))
    scene.run(1)
    assert follower.arrived


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("frames", range(17, 50, 4))
def test_gets_clear_of_a_wall_that_lands_on_or_before_it(frames, smooth):
    scene = Scene(HALL)
    follower = scene.add((0, 3), smooth=smooth)
    follower.go_to(scene.at((11, 3)))
    scene.run(frames * FRAME)
    scene.grid.block((2, 3))
    trail = []
    while scene.walls_under(follower.sprite):
        trail.append(follower.sprite.position)
        scene.step(check=False)
        assert len(trail) <= 17
    trail += scene.finish(follower)
    assert follower.arrived
    assert max(strides(trail)) <= 2 + 1e-9


def test_an_idle_follower_steps_off_a_wall_into_its_own_room():
    scene = Scene("#.#\n#.#\n.#.")
    follower = scene.add((1, 1))
    scene.grid.block((1, 1))
    scene.run(0.5, check=False)
    assert follower.sprite.position == scene.at((1, 0))
    assert not scene.events


def test_a_follower_standing_between_tiles_steps_clear_of_a_wall_on_either():
    scene = Scene(HALL)
    follower = scene.add((0, 0))
    follower.go_to((60, 100))
    scene.finish(follower)
    scene.grid.block((2, 3))
    scene.run(0.5, check=False)
    assert not scene.walls_under(follower.sprite) and follower.arrived


def test_a_buried_follower_comes_out_on_the_nearest_open_tile():
    scene = Scene(HALL)
    follower = scene.add((2, 3))
    scene.grid.fill((0, 0), 5, 7, WALL)
    scene.step()
    assert follower.cell == (5, 3)


@pytest.mark.parametrize("options", [{}, {"smooth": True}, {"spacing": 20}])
def test_takes_a_portal_without_crossing_the_ground_between(options):
    scene = Scene("...###...")
    scene.grid.link((2, 0), (6, 0), 1)
    follower = scene.add((0, 0), **options)
    follower.go_to(scene.at((8, 0)))
    trail = scene.finish(follower)
    assert follower.arrived
    assert sum(stride > 2.001 for stride in strides(trail)) == 1


def test_goes_round_a_fence_that_closes_as_it_walks():
    scene = Scene("....\n....")
    follower = scene.add((0, 0))
    follower.go_to(scene.at((3, 0)))
    scene.run(20 * FRAME)
    scene.grid.close_edge((1, 0), (2, 0))
    crossing = next(y for x, y in scene.finish(follower) if x >= 2 * TILE)
    assert follower.arrived and crossing < TILE


@pytest.mark.parametrize("moves", ["square8-cut", "square8-squeeze"])
def test_cuts_corners_where_the_grid_allows_it(moves):
    scene = Scene(".#\n..", moves)
    follower = scene.add((0, 0))
    follower.sprite.center_y -= 3
    follower.go_to(scene.at((1, 1)))
    assert sum(strides(scene.finish(follower, check=False))) == pytest.approx(47, abs=2)
    assert follower.arrived


@pytest.mark.parametrize("frames", range(16, 40, 4))
def test_a_nudge_does_not_strand_it_on_a_line_that_cuts_a_corner(frames):
    scene = Scene(".... .#.. .... ....", "square8-cut")
    follower = scene.add((3, 0), smooth=True)
    follower.go_to(scene.at((0, 3)))
    scene.run(frames * FRAME, check=False)
    follower.sprite.center_y += 0.1
    scene.finish(follower, limit=3, check=False)
    assert follower.arrived


def test_a_big_walker_is_centred_on_its_tiles_and_takes_the_wide_gap():
    scene = Scene("...#...\n.......\n...#...\n.......\n.......")
    ogre = Walker(size=2)
    follower = scene.add((0, 0), side=2 * TILE, walker=ogre)
    assert follower.sprite.position == (TILE, 4 * TILE)
    follower.go_to(scene.at((6, 0)))
    trail = scene.finish(follower)
    assert follower.arrived and follower.cell == (5, 0)
    assert min(y for _, y in trail) == pytest.approx(TILE)


@pytest.mark.parametrize("moves", ["hex-odd-r", "hex-even-r", "hex-odd-q", "hex-even-q"])
@pytest.mark.parametrize("options", [{}, {"smooth": True}, {"spacing": 20}])
def test_walks_on_hexes(moves, options):
    scene = Scene(ROOMS, moves)
    followers = [scene.add((0, 0), **options) for _ in range(3)]
    for follower in followers:
        follower.go_to(scene.at((9, 4)))
    for _ in range(500):
        scene.step(check=False)
        assert all(scene.grid.is_open(follower.cell) for follower in followers)
    assert all(follower.arrived for follower in followers)


def test_a_smoothed_walk_in_the_open_is_one_straight_line():
    scene = Scene(HALL)
    follower = scene.add((1, 1), side=16, smooth=True)
    start, end = (51, 170), (333, 60)
    follower.sprite.position = start
    follower.go_to(end)
    scene.step()
    assert follower.points == [follower.sprite.position, end]
    assert sum(strides([start, *scene.finish(follower)])) == pytest.approx(math.dist(start, end))


def test_a_smoothed_walk_takes_a_short_cut_that_opens():
    scene = Scene("......#..\n" * 7 + ".........")
    follower = scene.add((0, 0), smooth=True)
    follower.go_to(scene.at((8, 0)))
    scene.run(0.3)
    scene.grid.unblock((6, 1))
    assert min(y for _, y in scene.finish(follower)) > 5 * TILE


@pytest.mark.parametrize(("loop", "visits"), [(True, "abcabca"), (False, "abcbabc")])
def test_patrols_in_order_without_pausing(loop, visits):
    scene = Scene(HALL)
    stops = {"a": (0, 0), "b": (5, 0), "c": (5, 4)}
    seen = []
    follower = scene.add((0, 0), on_arrive=lambda follower: seen.append(follower.cell))
    follower.patrol([scene.at(cell) for cell in stops.values()], loop)
    scene.step()
    still = 0
    while len(seen) < len(visits):
        before = follower.sprite.position
        scene.step()
        still += follower.sprite.position == before and len(seen) > 1
    assert seen == [stops[name] for name in visits]
    assert still <= visits.count("cb") + visits.count("ba")  # a turn round may end where it began


def test_takes_up_a_patrol_where_it_left_off():
    scene = Scene(HALL)
    seen = []
    follower = scene.add((1, 0), on_arrive=lambda follower: seen.append(follower.cell))
    points = [scene.at(cell) for cell in [(0, 0), (3, 0), (11, 6)]]
    follower.patrol(points)
    scene.run(1.5)
    follower.go_to(scene.at((0, 1)))
    scene.finish(follower)
    while len(seen) < 4:
        follower.patrol(points)
        scene.step()
    assert seen == [(0, 0), (3, 0), (0, 1), (11, 6)]


@pytest.mark.parametrize("smooth", [False, True])
def test_catches_a_moving_sprite_and_sets_off_again(smooth):
    scene = Scene(ROOMS)
    player = box(*scene.at((9, 0)))
    follower = scene.add((0, 0), smooth=smooth)
    follower.chase(player)
    for _ in range(128):
        player.center_y -= 1
        scene.step()
    scene.finish(follower)
    assert follower.sprite.position == player.position
    player.position = scene.at((0, 4))
    scene.run(5)
    assert follower.sprite.position == player.position
    assert scene.events == ["arrived", "arrived"]


def test_keeps_its_distance_behind_a_slow_sprite_without_jerks():
    scene = Scene(HALL)
    player = box(*scene.at((3, 3)))
    follower = scene.add((0, 3))
    follower.chase(player, within=50)
    scene.finish(follower)
    for _ in range(200):
        assert player.center_x - follower.sprite.center_x == pytest.approx(50, abs=0.02)
        player.center_x += 0.75
        scene.step()
    assert scene.events == ["arrived"]


def test_being_near_through_a_wall_is_not_arriving():
    scene = Scene(".#.\n.#.\n.#.\n...")
    follower = scene.add((0, 0))
    follower.chase(box(*scene.at((2, 0))), within=70)
    scene.finish(follower)
    assert follower.arrived and follower.cell[0] == 2


def test_follows_a_field_to_the_nearest_goal_and_through_a_new_door():
    scene = Scene("..#...#...")
    follower = scene.add((4, 0))
    follower.follow_field(scene.navigator.finder.field([(0, 0), (9, 0)]))
    scene.run(0.2)
    scene.grid.unblock((6, 0))
    scene.run(2)
    assert follower.sprite.position == scene.at((9, 0))
    assert scene.events == ["stuck", "arrived"]


def test_drops_its_route_when_its_sprite_is_removed():
    scene = Scene(HALL)
    follower = scene.add((0, 0))
    follower.go_to(scene.at((11, 6)))
    scene.run(0.1)
    route, place = follower.route, follower.sprite.position
    follower.sprite.remove_from_sprite_lists()
    scene.step()
    assert route.cancelled and not scene.navigator.followers
    assert follower.sprite.position == place
    with pytest.raises(ValueError, match="removed"):
        follower.go_to((0, 0))


def test_a_chase_ends_when_its_quarry_is_removed():
    scene = Scene(HALL)
    players = sprite_list([box(*scene.at((11, 6)))])
    follower = scene.add((0, 0))
    follower.chase(players[0])
    scene.run(0.1)
    players.pop()
    scene.step()
    assert not follower.moving and not scene.navigator.finder.routes


def test_a_sprite_in_no_list_walks_too():
    navigator = Navigator(Grid.from_text("...."), TILE)
    follower = navigator.follower(box(16, 16), 96)
    follower.go_to((112, 16))
    for _ in range(61):
        navigator.update(FRAME, steps=STEPS)
    assert follower.arrived


def test_a_second_follower_replaces_the_first():
    scene = Scene(HALL)
    first = scene.add((0, 0))
    first.go_to(scene.at((5, 5)))
    second = scene.navigator.follower(first.sprite, 10)
    assert scene.navigator.followers == (second,)
    assert not scene.navigator.finder.routes


def test_carries_on_from_where_the_game_puts_it_but_not_after_arriving():
    scene = Scene(ROOMS)
    follower = scene.add((0, 0))
    follower.go_to(scene.at((9, 0)))
    scene.run(0.2)
    follower.sprite.position = scene.at((9, 4))
    assert sum(strides(scene.finish(follower))) == pytest.approx(4 * TILE)
    follower.sprite.position = scene.at((0, 0))
    scene.run(0.2)
    assert follower.sprite.position == scene.at((0, 0))


def test_stop_stands_still_between_tiles():
    scene = Scene(HALL)
    follower = scene.add((0, 0))
    follower.go_to(scene.at((11, 0)))
    scene.run(0.4)
    follower.stop()
    scene.run(0.4)
    assert follower.sprite.center_x == pytest.approx(16 + 48)
    assert follower.points == [] and not scene.navigator.finder.routes


def test_a_callback_that_raises_loses_nobody_elses():
    scene = Scene(HALL)
    first = scene.add((0, 0), on_arrive=lambda _: 1 / 0)
    second = scene.add((0, 1))
    first.go_to(scene.at((1, 0)))
    second.go_to(scene.at((1, 1)))
    with pytest.raises(ZeroDivisionError):
        scene.step(1)
    scene.step()
    assert scene.events == ["arrived"]


def test_the_higher_priority_sets_off_first():
    scene = Scene(Grid(np.random.default_rng(1).integers(1, 9, (24, 24))))
    low, high = scene.add((0, 0)), scene.add((0, 23), priority=5)
    low.go_to(scene.at((23, 23)))
    high.go_to(scene.at((23, 0)))
    while high.heading == (0, 0):
        scene.navigator.update(FRAME, steps=100)
    assert low.heading == (0, 0) and low.moving


def test_an_inexact_route_arrives_too():
    grid = Grid(np.random.default_rng(1).integers(1, 4, (40, 40)))
    navigator = Navigator(Pathfinder(grid, coarse=8), TILE)
    follower = navigator.follower(box(16, 16), 2000, exact=False)
    follower.go_to(navigator.point_at((39, 0)))
    for _ in range(90):
        navigator.update(FRAME, steps=STEPS)
    assert follower.arrived and follower.cell == (39, 0)


@pytest.mark.parametrize("side", [14, 24])
def test_is_no_faster_round_a_corner(side):
    scene, rng = Scene(".....\n..#..\n....."), random.Random(1)
    follower = scene.add((0, 0), side=side)
    for _ in range(150):
        follower.go_to((rng.uniform(40, 120), rng.uniform(8, 88)))
        assert max(strides(scene.finish(follower)), default=0) < 2 + 1e-6


def test_a_turning_sprite_keeps_its_corners_off_the_walls():
    scene, rng = Scene(ROOMS), random.Random(1)
    follower, walls = scene.add((0, 0), speed=400, side=20, face="up"), scene.wall_sprites()
    for _ in range(30):
        follower.go_to(rng.choice(walls).position + arcade.Vec2(rng.choice([-17, 17]), 0))
        while follower.moving:
            scene.step()
            assert not any(arcade.check_for_collision(follower.sprite, wall) for wall in walls)


def test_goes_to_a_point_that_a_camera_has_unprojected():
    scene = Scene(HALL)
    follower = scene.add((0, 0))
    follower.go_to(Vec3(80, 80, 0))
    assert scene.finish(follower)[-1] == (80, 80)


def test_those_who_leave_do_not_disturb_the_rest():
    def trail(leavers):
        scene = Scene(HALL)
        followers = [scene.add((0, row), speed=100 + row) for row in range(5)]
        for row, follower in enumerate(followers):
            follower.go_to(scene.at((11, row)))
        for index in 0, 3, 1:
            scene.run(0.2)
            if leavers:
                followers[index].sprite.kill()
        assert len(scene.navigator.followers) == (3 if leavers else 5)
        return scene.finish(followers[4])

    assert trail(leavers=True) == trail(leavers=False)


def test_a_smoothed_army_sets_off_at_once():
    costs = np.ones((9, 400))
    costs[:6, 10::20] = costs[3:, 20::20] = 0
    scene = Scene(Grid(costs))
    for _ in range(100):
        scene.add((0, 0), smooth=True).go_to(scene.at((399, 4)))
    scene.navigator.finder.update(steps=10**7)
    scene.step()
    assert all(each.sprite.position != scene.at((0, 0)) for each in scene.navigator.followers)


def test_a_new_field_is_searched_within_the_budget():
    scene = Scene(Grid(np.ones((60, 60))))
    finder, follower = scene.navigator.finder, scene.add((0, 0))
    follower.follow_field(finder.field([(59, 59)]))
    while follower.cell == (0, 0):
        before = finder.stats.expanded
        scene.navigator.update(steps=500)
        assert follower.moving and finder.stats.expanded - before < 1000
    assert finder.stats.expanded > 3000


def test_follows_the_field_of_a_finder_that_nobody_updates():
    scene = Scene(HALL)
    follower = scene.add((0, 0))
    follower.follow_field(Pathfinder(scene.grid).field([(5, 5)]))
    assert scene.finish(follower, limit=4)[-1] == scene.at((5, 5))


def test_a_field_for_a_smaller_walker_does_not_lead_through_a_narrow_gap():
    scene = Scene("...#...\n.......\n...#...")
    follower = scene.add((0, 1), side=64, walker=Walker(size=2))
    follower.follow_field(scene.navigator.finder.field([(5, 1)]))
    scene.finish(follower)
    assert follower.stuck and follower.cell == (1, 1)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda scene, f: scene.add((0, 0), speed=-1), ValueError, "speed"),
        (lambda scene, f: scene.add((0, 0), spacing=math.nan), ValueError, "spacing"),
        (lambda scene, f: scene.add((0, 0), face="north"), ValueError, "up, right, down, left"),
        (lambda scene, f: scene.navigator.follower((1, 2), 5), TypeError, "Sprite"),
        (lambda scene, f: scene.navigator.update(-1), ValueError, "delta_time"),
        (lambda scene, f: f.go_to((math.nan, 0)), ValueError, "finite"),
        (lambda scene, f: f.go_to(f.sprite), TypeError, "pair of numbers"),
        (lambda scene, f: f.chase((1, 2)), TypeError, "go_to"),
        (lambda scene, f: f.chase(f.sprite), ValueError, "its own sprite"),
        (lambda scene, f: scene.navigator.follower(f.sprite, "fast"), TypeError, "speed"),
        (lambda scene, f: scene.navigator.follower(f.sprite, 1, walker=2), TypeError, "Walker"),
        (
            lambda scene, f: scene.navigator.follower(f.sprite, 1, priority=""),
            TypeError,
            "priority",
        ),
        (lambda scene, f: scene.navigator.follower(f.sprite, 1, on_stuck=3), TypeError, "callback"),
        (lambda scene, f: f.patrol([]), ValueError, "at least one"),
        (lambda scene, f: f.follow_field([(0, 0)]), TypeError, "Field"),
    ],
)
def test_bad_arguments_are_named_and_change_nothing(call, error, words):
    scene = Scene(HALL)
    follower = scene.add((0, 0))
    follower.go_to(scene.at((2, 0)))
    with pytest.raises(error, match=words):
        call(scene, follower)
    scene.finish(follower)
    assert scene.navigator.followers == (follower,) and follower.cell == (2, 0)
