"""Solid tanks queue, back up, and overheat in a jam."""

from itertools import combinations

from pathing_game.rules.kinds import COLUMN, PLAYER
from pathing_game.rules.player import Controls
from pathing_game.rules.units import tiles_between
from pathing_game.rules.world import Outcome
from tests.game.support import play, world_of

FIVE = {"column": {"count": 5}}
STREET = """
    XF.##################
    .P..................C
"""
RING = """
    XF.##################
    .P..................C
    ...############.#####
    ................#####
"""


def keeping_apart(world):
    """Idle controls, which check each frame that no two tanks overlap."""

    def controls():
        for one, other in combinations(world.enemies, 2):
            assert tiles_between(one.point, other.point) > 0.7
        return Controls()

    return controls


def test_a_column_queues_at_a_barricade_and_overheats_before_it_breaks_through(tmp_path):
    world = world_of(tmp_path, STREET, settings=FIVE)
    world.terrain.barricade((3, 1))
    assert play(world, 10, keeping_apart(world), until=lambda: world.agents_waiting == 5)
    assert sorted(tank.cell for tank in world.enemies) == [(x, 1) for x in range(4, 9)]
    assert play(world, 6, keeping_apart(world), until=lambda: not world.enemies)
    assert (world.jams, world.player.armour) == (5, PLAYER.armour)
    assert not world.grid.is_open((3, 1))


def test_a_column_backs_out_of_a_street_that_is_shut_and_takes_the_other(tmp_path):
    world = world_of(tmp_path, RING, settings=FIVE)
    assert play(world, 10, until=lambda: any(tank.cell == (8, 1) for tank in world.enemies))
    world.terrain.barricade((3, 1))

    def all_are_in_the_other_street():
        return [tank.cell[1] for tank in world.enemies] == [3] * 5

    assert play(world, 6, keeping_apart(world), until=all_are_in_the_other_street)


def test_shells_bounce_off_and_a_tank_that_is_firing_at_the_player_stays_cool(tmp_path):
    world = world_of(tmp_path, STREET, settings={"column": {"count": 1}})
    play(world, 11, Controls(fire=True))
    (tank,) = world.enemies
    assert (tank.armour, tank.heat) == (COLUMN.armour, 0)
    assert world.player.armour < PLAYER.armour


def test_the_exit_stays_shut_until_every_column_is_jammed(tmp_path):
    world = world_of(tmp_path, STREET, settings=FIVE)
    world.terrain.barricade((3, 1))
    for cell in ((1, 0), (0, 0)):
        play(world, 1, Controls(go_to=world.navigator.point_at(cell)))
    assert (world.flags_held, world.player.cell, world.outcome) == (1, (0, 0), None)
    assert play(world, 15, until=lambda: world.outcome)
    assert (world.outcome, world.jams) == (Outcome.WON, 5)
