"""Each kind of enemy routes in its own way."""

import pytest

from pathing_game.rules.kinds import PLAYER
from pathing_game.rules.player import Controls
from pathing_game.rules.units import tiles_between
from pathing_game.rules.world import Outcome
from tests.game.support import play, world_of


def only_enemy(world):
    (enemy,) = world.enemies
    return enemy


def planned(world):
    play(world, 0.2)
    return only_enemy(world).follower.route.path.cells


TWO_WAYS = """
    ........#.........
    ........#.........
    P.......{gap}......{enemy}..
    ........#.........
    ........#.........
    ..................
    FX................
"""


def test_a_hunter_turns_when_its_gap_is_barricaded(tmp_path):
    world = world_of(tmp_path, TWO_WAYS.format(gap=".", enemy="h"))
    assert (8, 2) in planned(world)
    world.terrain.barricade((8, 2))
    assert (8, 5) in planned(world)
    assert only_enemy(world).rerouted_at > 0.2


def test_a_heavy_goes_round_a_gap_that_a_hunter_takes(tmp_path):
    world = world_of(tmp_path, TWO_WAYS.format(gap=".", enemy="Y"))
    assert (8, 5) in planned(world)


@pytest.mark.parametrize(("enemy", "crosses"), [("v", True), ("h", False)])
def test_only_a_hovercraft_crosses_water(tmp_path, enemy, crosses):
    world = world_of(tmp_path, TWO_WAYS.format(gap="~", enemy=enemy))
    assert ((8, 2) in planned(world)) == crosses


@pytest.mark.parametrize("enemy", "hYvn")
def test_sealing_oneself_in_does_not_win(tmp_path, enemy):
    drawing = f"""
        #####.......
        #...B.......
        #.P.B...{enemy}...
        #...B.......
        #####.....FX
    """
    world = world_of(tmp_path, drawing, settings={"swarm": {"respawn": 2}})
    for y in (1, 2, 3):
        world.terrain.barricade((3, y))
    play(world, 60, until=lambda: world.outcome)
    assert world.outcome is Outcome.LOST


def test_an_enemy_goes_round_stone_to_the_wall_that_it_can_break(tmp_path):
    world = world_of(tmp_path, ".......... .#####.... .D..P#..h. .#####.... ........FX")
    assert play(world, 5, until=lambda: only_enemy(world).cell == (6, 2))
    assert play(world, 40, until=lambda: world.player.armour < PLAYER.armour)
    assert world.grid.is_open((1, 2))


def test_a_guard_patrols_then_searches_where_it_last_saw_the_player(tmp_path):
    drawing = """
        g.............#.
        ..............#.
        ###############P
        FX..............
    """
    world = world_of(tmp_path, drawing, patrol=[(0, 0), (5, 0)])
    guard, player, point_at = only_enemy(world), world.player, world.navigator.point_at
    assert play(world, 6, until=lambda: guard.cell == (5, 0))
    assert play(world, 6, until=lambda: guard.cell == (0, 0))
    assert guard.last_seen is None

    player.body.position = point_at((10, 1))
    assert play(world, 6, until=lambda: guard.sees_player)
    player.body.position = point_at((15, 2))
    assert play(world, 6, until=lambda: tiles_between(guard.point, point_at((10, 1))) < 1.3)
    assert not guard.sees_player
    assert play(world, 12, until=lambda: guard.cell == (0, 0))
    assert guard.last_seen is None


def test_a_guard_does_not_see_behind_itself(tmp_path):
    world = world_of(tmp_path, "P...g....FX")
    play(world, 3)
    assert only_enemy(world).last_seen is None
    world.step(Controls(fire=True))
    assert play(world, 1, until=lambda: only_enemy(world).last_seen)


def test_the_swarm_needs_no_routes_and_flows_round_a_wall(tmp_path):
    world = world_of(tmp_path, TWO_WAYS.format(gap="#", enemy="n"))
    assert play(world, 10, until=lambda: world.player.armour < PLAYER.armour)
    assert len(world.swarm.bugs) > 10
    assert not world.finder.routes


@pytest.mark.parametrize("moves", ["square8-cut", "square8-squeeze"])
def test_bugs_get_past_corners_where_the_move_rule_cuts_them(tmp_path, moves):
    way = "." if moves == "square8-cut" else "#"
    world = world_of(tmp_path, f"P..##FX ...{way}### ###...n", moves=moves)
    assert play(world, 8, until=lambda: world.player.armour < PLAYER.armour)


def test_one_shell_ploughs_through_bugs_in_file(tmp_path):
    world = world_of(tmp_path, "P...........n#FX", settings={"swarm": {"count": 12}})
    play(world, 5, until=lambda: any(bug.follower.cell[0] < 5 for bug in world.swarm.bugs))
    world.step(Controls(fire=True))
    play(world, 0.6)
    assert 0 < len(world.swarm.bugs) <= 6


def test_a_squashed_bug_hatches_again_at_its_nest_with_the_same_follower(tmp_path):
    world = world_of(tmp_path, "P...........n#FX", settings={"swarm": {"count": 1, "respawn": 1}})
    play(world, 1)
    (first,) = world.swarm.bugs
    assert world.swarm.squash(first.point, 1) == 1
    assert play(world, 2, until=lambda: world.swarm.bugs)
    (second,) = world.swarm.bugs
    assert second.follower is first.follower and second.follower.cell == (12, 0)
    assert play(world, 8, until=lambda: world.player.armour < PLAYER.armour)


def test_an_enemy_waits_for_its_flags_and_delay_and_comes_back(tmp_path):
    settings = {"hunter": {"flags": 1, "delay": 1, "respawn": 2}}
    world = world_of(tmp_path, "P.F..#h#X", settings=settings)
    assert not play(world, 3, until=lambda: world.enemies)
    assert play(world, 1, Controls(drive=(1, 0)), until=lambda: world.flags_held)
    assert not play(world, 0.9, until=lambda: world.enemies)
    assert play(world, 0.2, until=lambda: world.enemies)
    only_enemy(world).hurt(99)
    assert not play(world, 1.9, until=lambda: world.enemies)
    assert not world.finder.routes
    assert play(world, 0.2, until=lambda: world.enemies)
