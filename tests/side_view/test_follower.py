"""Side-view followers, under Arcade's engine and without. The usual jump rises 190 pixels."""

import math
import pickle
from itertools import pairwise

import arcade
import pytest

from pathing.arcade import PlatformNavigator
from tests.side_view.scenes import TILE, Game, Scene, box, person, tile

both_ways = pytest.mark.parametrize("physics", [True, False], ids=["engine", "direct"])

COURSES = {
    "ramps": r"""
        ........G.
        .../#\./##
        S./#######
        ##########
    """,
    "a drop": """
        S....
        ##...
        ##...
        ##...
        ##..G
        #####
    """,
    "a pit": """
        S.....G
        ##...##
    """,
    "round an overhang": """
        .G...
        ###..
        .S...
        #####
    """,
    "under a low ceiling": """
        #######
        .......
        S.....G
        ###.###
    """,
    "a ladder": """
        ...G
        .H##
        .H..
        .H..
        .H..
        SH..
        ####
    """,
    "spikes": """
        S..^^..G
        ########
    """,
}
GAP = """
    S........G
    ##......##
"""
FLOOR = """
    S.A.B...
    ########
"""


def play(text, physics, sprite=None, **options):
    scene = Scene.from_text(text)
    return Game(scene, scene.stand(sprite or box(), "S"), physics, **options)


def over(game, mark):
    """Where the follower's centre is when it stands on a mark."""
    x, y = game.scene.marks[mark]
    return x, y + game.sprite.center_y - game.sprite.bottom


def is_at(game, mark):
    return math.dist(game.sprite.position, over(game, mark)) < 2


def fly_until_falling(game):
    while game.follower.on_ground or game.follower.velocity[1] >= 0:
        game.frame()


def add_player(game, mark):
    player = game.scene.stand(box(), mark)
    return player, game.scene.engine(player)


@both_ways
@pytest.mark.parametrize("course", COURSES)
def test_it_gets_over_a_course_and_touches_nothing(course, physics):
    arrivals = []
    game = play(COURSES[course], physics, on_arrive=arrivals.append)
    game.follower.go_to(over(game, "G"))
    track = game.run()
    assert is_at(game, "G")
    assert arrivals == [game.follower]
    assert game.follower.in_range and game.follower.on_ground
    inner = box(39, 55)
    for inner.position in track:
        assert not inner.collides_with_list(game.scene.hazards)
        assert not inner.collides_with_list(game.scene.walls)


def test_it_takes_the_quickest_way_and_its_route_costs_seconds():
    game = play(COURSES["a ladder"], physics=False)
    game.follower.go_to(over(game, "G"))
    game.frame(0)
    seconds = game.follower.route.path.cost
    frames = len(game.run())
    assert frames / 60 == pytest.approx(seconds, abs=0.3)
    assert frames < (3 + 5) * TILE / 5  # what walking and climbing alone would take


@pytest.mark.parametrize("rate", [7, 30, 144, 1000])
def test_without_an_engine_it_flies_the_same_arc_at_any_frame_rate(rate):
    def track(physics, rate):
        game = play(COURSES["a pit"], physics)
        game.follower.go_to(over(game, "G"))
        return game.run(seconds=1 / rate)

    real, direct = track(True, 60), track(False, rate)
    assert len(direct) / rate == pytest.approx(len(real) / 60, abs=0.1 + 1 / rate)
    for point in direct[:: 1 + rate // 100]:
        assert min(math.dist(point, other) for other in real) < 11  # half a frame's way


@both_ways
def test_a_goal_in_the_air_means_the_ground_under_it(physics):
    game = play(FLOOR, physics)
    game.follower.go_to((game.scene.marks["B"][0], 900))
    game.run()
    assert game.follower.arrived and is_at(game, "B")


@both_ways
def test_it_can_stop_half_way_up_a_ladder(physics):
    game = play(COURSES["a ladder"], physics)
    game.follower.go_to((96, 250))
    game.run()
    for _ in range(30):
        game.frame()
    assert game.follower.arrived and game.follower.on_ladder
    assert game.sprite.position == pytest.approx((96, 250), abs=2)


@both_ways
def test_it_waits_at_a_pit_too_wide_and_goes_on_when_it_is_bridged(physics):
    stuck = []
    game = play(GAP, physics, on_stuck=stuck.append)
    game.follower.go_to(over(game, "G"))
    game.run()
    for _ in range(60):
        game.frame()
    assert stuck == [game.follower] and game.follower.stuck and game.follower.on_ground
    assert 1.5 * TILE <= game.sprite.center_x <= 2 * TILE
    game.scene.walls.append(tile(4.5 * TILE, TILE / 2))
    game.scene.walls.append(tile(5.5 * TILE, TILE / 2))
    game.frame()
    game.run()
    assert game.follower.arrived and is_at(game, "G")


@both_ways
def test_each_kind_of_follower_has_its_own_reach(physics):
    game = play(GAP, physics)
    game.follower.go_to(over(game, "G"))
    game.run()
    assert game.follower.stuck
    game.follower.speed = 600
    game.frame()
    game.run()
    assert is_at(game, "G")


def test_followers_that_are_alike_share_their_links():
    navigator = Scene.from_text(FLOOR).navigator()
    sprites_and_speeds = (box(), 300), (box(), 300), (box(30), 300), (box(), 200)
    first, alike, *others = (navigator.follower(*each)._mover.graph for each in sprites_and_speeds)
    assert first is alike
    assert len({first, *others}) == 3


@both_ways
def test_one_that_cannot_jump_stays_on_its_side(physics):
    game = play(COURSES["spikes"], physics, jump_speed=0)
    game.follower.go_to(over(game, "G"))
    track = game.run()
    assert game.follower.stuck
    assert max(y for _, y in track) < TILE + 30
    assert not game.sprite.collides_with_list(game.scene.hazards)


@both_ways
@pytest.mark.parametrize("shove", [(-150, 0), (-90, 40), (0, -30), (60, 100)])
def test_it_plans_again_after_knock_back_in_mid_air(physics, shove):
    game = play(COURSES["a pit"], physics)
    game.follower.go_to(over(game, "G"))
    fly_until_falling(game)
    game.sprite.position = game.sprite.center_x + shove[0], game.sprite.center_y + shove[1]
    game.run()
    assert game.follower.arrived and is_at(game, "G")


@both_ways
def test_it_comes_round_another_way_when_its_landing_is_removed_in_mid_air(physics):
    text = """
        S.......G.
        ##..##.##H
        .........H
        .........H
        .........H
        ##########
    """
    game = play(text, physics)
    game.follower.go_to(over(game, "G"))
    fly_until_falling(game)
    for wall in [wall for wall in game.scene.walls if wall.center_y > TILE][2:4]:
        wall.remove_from_sprite_lists()
    game.run()
    assert game.follower.arrived and is_at(game, "G")


@both_ways
def test_it_falls_when_its_floor_is_removed(physics):
    game = play("S.G \n #.. \n ... \n ###", physics)
    for _ in range(5):
        game.frame()
    game.scene.walls[-1].remove_from_sprite_lists()
    for _ in range(60):
        game.frame()
    assert game.sprite.bottom == pytest.approx(TILE, abs=1)


@both_ways
def test_a_chaser_heads_for_where_a_jumping_player_will_land(physics):
    game = play("..P.S..... \n ##########", physics, speed=120)
    player, engine = add_player(game, "P")
    player.velocity = 8, 20  # over the chaser's head
    game.follower.chase(player)
    start = game.sprite.center_x
    for _ in range(12):
        engine.update()
        game.frame()
    assert player.center_x < start < game.sprite.center_x - 15


@both_ways
def test_a_chaser_stops_within_reach_and_sets_off_again(physics):
    game = play(COURSES["a ladder"], physics)
    player, _ = add_player(game, "G")
    game.follower.chase(player, within=50)
    game.run()
    assert game.follower.arrived and game.follower.in_range
    assert 30 < arcade.get_distance_between_sprites(game.sprite, player) <= 50
    game.scene.stand(player, "S")
    game.frame()
    assert not game.follower.in_range
    game.run()
    assert game.follower.in_range and game.sprite.center_y < 3 * TILE


@both_ways
@pytest.mark.parametrize("sight", [True, False])
def test_a_floor_between_them_hides_the_quarry(physics, sight):
    game = play(COURSES["round an overhang"], physics)
    game.follower.chase(add_player(game, "G")[0], within=140, sight=sight)
    game.run()
    assert game.follower.in_range
    assert (game.sprite.center_y > 3 * TILE) == sight


def test_a_chase_ends_when_the_quarry_is_removed():
    game = play(FLOOR, physics=True)
    player, _ = add_player(game, "B")
    arcade.SpriteList(lazy=True).append(player)
    game.follower.chase(player)
    game.run(10)
    player.remove_from_sprite_lists()
    game.run(10)
    assert game.follower.order is None and game.sprite.change_x == 0


@both_ways
def test_a_patrol_goes_round_and_skips_a_point_out_of_reach(physics):
    visits = []
    game = play(
        "S.A.B........G \n ######......##",
        physics,
        on_arrive=lambda follower: visits.append(follower.sprite.center_x // TILE),
        on_stuck=lambda follower: visits.append("stuck"),
    )
    game.follower.patrol([over(game, mark) for mark in "ABG"])
    game.run(400)
    assert visits[:6] == [2, 4, "stuck"] * 2


@both_ways
def test_told_to_stop_in_mid_air_it_lands_first(physics):
    game = play(COURSES["a pit"], physics)
    game.follower.go_to(over(game, "G"))
    fly_until_falling(game)
    game.follower.stop()
    for _ in range(60):
        game.frame()
    assert game.follower.on_ground and game.follower.velocity == (0, 0)
    assert not (game.follower.moving or game.follower.points)


@both_ways
def test_held_still_in_mid_air_it_does_not_fall_into_the_pit(physics):
    game = play(COURSES["a pit"], physics)
    game.follower.go_to(over(game, "G"))
    fly_until_falling(game)
    game.follower.speed = 0
    for _ in range(60):
        game.navigator.update()
        if physics:
            game.engine.update()
    assert game.follower.on_ground and game.follower.velocity == (0, 0)


def test_points_run_along_the_arc_to_the_goal():
    game = play(COURSES["a pit"], physics=False)
    game.follower.go_to(over(game, "G"))
    game.frame()
    points = game.follower.points
    assert points[0] == game.sprite.position
    assert points[-1] == pytest.approx(over(game, "G"), abs=1)
    assert max(y for _, y in points) == pytest.approx(over(game, "G")[1] + 190, abs=1)
    assert all(a[0] <= b[0] for a, b in pairwise(points))


def test_an_order_can_be_saved_and_given_to_another():
    first, second = play(FLOOR, physics=False), play(FLOOR, physics=True)
    first.follower.go_to(over(first, "B"))
    second.follower.order = pickle.loads(pickle.dumps(first.follower.order))
    second.run()
    assert is_at(second, "B")


@both_ways
def test_a_moving_platform_is_no_bridge(physics):
    game = play(GAP, physics)
    for column in 4.5, 5.5:
        platform = tile(column * TILE, TILE / 2)
        platform.change_y = 1
        game.scene.walls.append(platform)
    game.follower.go_to(over(game, "G"))
    game.run()
    assert game.follower.stuck and game.sprite.center_x <= 2 * TILE


def test_from_tilemap_takes_the_layers_that_are_named():
    tile_map = arcade.load_tilemap(":resources:tiled_maps/map_with_ladders.json", 0.5, lazy=True)
    navigator = PlatformNavigator.from_tilemap(tile_map, "layer:Platforms", "layer:Ladders")
    enemy = person("zombie", 0.5)
    follower = navigator.follower(enemy, jump_speed=0)
    top = max(tile_map.sprite_lists["Ladders"], key=lambda ladder: ladder.center_y)
    enemy.position = min(
        (each.position for each in tile_map.sprite_lists["Ladders"] if each.left == top.left),
        key=lambda position: position[1],
    )
    follower.go_to(top.position)
    for _ in range(300):
        navigator.update(steps=100_000)
    assert follower.arrived
    assert math.dist(enemy.position, top.position) < 2


@pytest.mark.parametrize(
    ("gravity", "options", "words"),
    [
        (0, {}, "gravity"),
        (-1, {}, "gravity"),
        (1500, {}, "in pixels a frame each frame"),
        (math.nan, {}, "gravity"),
        (1, {"speed": -5}, "speed"),
        (1, {"speed": math.inf}, "speed"),
        (1, {"jump_speed": 1200}, "jump_speed, in pixels a frame"),
        (1, {"jump_speed": 0.5}, "never leaves the ground"),
        (0.01, {"jump_speed": 50}, "stays in the air"),
    ],
)
def test_physics_that_make_no_sense_are_refused(gravity, options, words):
    with pytest.raises(ValueError, match=words):
        Scene.from_text(FLOOR).navigator(gravity).follower(box(), **options)


def test_a_refused_jump_speed_changes_nothing():
    game = play(COURSES["a pit"], physics=True)
    game.follower.go_to(over(game, "G"))
    with pytest.raises(ValueError, match="jump_speed"):
        game.follower.jump_speed = 1200
    game.run()
    assert game.follower.jump_speed == 20 and is_at(game, "G")


@both_ways
def test_with_no_ground_at_all_it_is_stuck(physics):
    game = Game(Scene(), box(), physics)
    game.follower.go_to((100, 0))
    game.run(100)
    assert game.follower.stuck


@pytest.mark.parametrize(
    ("name", "body", "start", "goal"),
    [
        ("level_1", lambda: person("robot", 0.5), (334, 96), (399, 224)),
        ("pymunk_test_map", box, (484, 92), (499, 99.5)),
        ("pymunk_test_map", lambda: box(56, 100), (626, 242), (518, 148.5)),
    ],
    ids=["a corner too steep to walk up", "a ramp behind a ladder", "down that ramp"],
)
@pytest.mark.slow
def test_it_does_not_go_round_in_circles(name, body, start, goal):
    game = Game(Scene.from_arcade(name), body())
    game.sprite.position = start
    game.follower.go_to(goal)
    game.run(300)
    assert game.follower.arrived
    assert math.dist(game.sprite.position, goal) < 2
