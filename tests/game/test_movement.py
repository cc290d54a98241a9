"""Crowds as a player sees them over time: nobody shakes, and nobody sits on another."""

import numpy as np
import pytest
from scipy.spatial import KDTree

from pathing_game.rules.kinds import PLAYER
from pathing_game.rules.swarm import SPACING_TILES
from pathing_game.rules.units import TILE
from tests.game.support import IDLE, play, world_of

VISIBLE_PIXELS = 0.25
JOSTLES = 3  # a second, for one that is squeezed at a gap; one that shakes makes dozens


def tracks(world, agents, seconds):
    """Positions in pixels, by frame and agent, while the player stands and is kept alive."""
    positions = []

    def controls():
        world.player.armour = PLAYER.armour
        positions.append([agent.point for agent in agents])
        return IDLE

    play(world, seconds, controls)
    return np.array(positions)


def most_reversals_in_a_second(positions):
    """A reversal is a visible move against the last visible one."""
    last, reversals = np.zeros_like(positions[0]), []
    for moves in np.diff(positions, axis=0):
        is_visible = np.hypot(*moves.T) > VISIBLE_PIXELS
        reversals.append(is_visible & ((moves * last).sum(1) < 0))
        last[is_visible] = moves[is_visible]
    so_far = np.cumsum(reversals, axis=0)
    return (so_far[60:] - so_far[:-60]).max()


def longest_pile_up(positions, tiles):
    """The most seconds for which any two stay within this distance of each other."""
    frames, longest = {}, 0
    for points in positions:
        frames = {
            pair: frames.get(pair, 0) + 1 for pair in KDTree(points).query_pairs(tiles * TILE)
        }
        longest = max([longest, *frames.values()])
    return longest / 60


def test_the_measures_notice_shaking_and_piling():
    positions = np.zeros((120, 2, 2))
    positions[::2, 0] = 1
    assert most_reversals_in_a_second(positions) == 60
    assert longest_pile_up(positions, 0.1) == 2


@pytest.mark.parametrize("enemy", "hv")
def test_tanks_pass_a_gap_and_come_to_rest_round_the_player(tmp_path, enemy):
    drawing = """
        ..........#....e.e.
        ..........#.....e.e
        ..........#....e.e.
        ...P...............
        ..........#.....e.e
        ..........#....e.e.
        FX........#........
    """
    world = world_of(tmp_path, drawing.replace("e", enemy))
    positions = tracks(world, list(world.enemies), 15)
    assert all(tank.cell[0] < 10 for tank in world.enemies)
    assert longest_pile_up(positions, 0.5) < 0.5
    assert np.ptp(positions[-60:], axis=0).max() < 1
    assert most_reversals_in_a_second(positions) <= JOSTLES


@pytest.mark.slow
@pytest.mark.parametrize("count", [50, 80])
def test_bugs_crowd_at_a_gate_without_shaking_or_piling_up(tmp_path, count):
    drawing = """
        FX.#................
        ...#................
        .P.D...............n
        ...#................
        ...#................
    """
    world = world_of(tmp_path, drawing, settings={"swarm": {"count": count}})
    play(world, 4.5)
    assert len(world.swarm.bugs) >= 50
    positions = tracks(world, list(world.swarm.bugs), 7)
    assert world.terrain.hits[3, 2] > 3
    assert longest_pile_up(positions, SPACING_TILES / 2) < 0.5
    assert most_reversals_in_a_second(positions) <= JOSTLES
