"""Driving, shooting, building and collecting."""

from random import Random

import pytest

from pathing_game.rules.kinds import PLAYER
from pathing_game.rules.player import Controls
from pathing_game.rules.units import TILE
from pathing_game.rules.world import Outcome
from tests.game.support import play, world_of

EAST, WEST = Controls(drive=(1, 0)), Controls(drive=(-1, 0))
FIRE, BUILD = Controls(fire=True), Controls(barricade=True)


def click(world, cell):
    world.step(Controls(go_to=world.navigator.point_at(cell)))


@pytest.mark.parametrize("by_click", [False, True])
def test_roads_are_fast_and_sand_is_slow(tmp_path, by_click):
    def frames_over(ground):
        world = world_of(tmp_path, f"P{ground * 12}FX")
        if by_click:
            click(world, (13, 0))
        assert play(world, 10, Controls() if by_click else EAST, lambda: world.flags_held)
        return world.frame

    assert frames_over("=") * 1.3 < frames_over(".") < frames_over(":") / 1.6


def test_a_click_drives_round_a_wall_in_straight_lines(tmp_path):
    world = world_of(tmp_path, "P........ ......... ....#.... ....#..F. X...#....")
    click(world, (7, 3))
    play(world, 0.1)
    (ax, ay), (bx, by) = world.player.follower.points[:2]
    assert 0.05 < abs((by - ay) / (bx - ax)) < 0.95  # neither straight nor diagonal
    assert play(world, 4, until=lambda: world.flags_held)


def test_the_exit_needs_every_flag(tmp_path):
    world = world_of(tmp_path, "P.X.F")
    assert play(world, 2, EAST, until=lambda: world.flags_held)
    assert world.outcome is None
    play(world, 2, WEST)
    assert world.outcome is Outcome.WON


def test_a_tank_that_is_off_centre_is_eased_into_a_gap(tmp_path):
    world = world_of(tmp_path, "..#.. P...F ..#.X")
    world.player.body.center_y += 0.45 * TILE
    assert play(world, 2, EAST, until=lambda: world.flags_held)


@pytest.mark.parametrize(("block", "shots"), [("c", 1), ("B", 3)])
def test_blocks_break_after_their_number_of_hits(tmp_path, block, shots):
    world = world_of(tmp_path, f"P..{block}FX")
    for _ in range(shots):
        assert not world.grid.is_open((3, 0))
        world.step(FIRE)
        play(world, PLAYER.reload)
    assert world.grid.cost((3, 0)) == world.grid.cost((2, 0))


@pytest.mark.parametrize("block", "#D")
def test_stone_and_gates_withstand_the_player(tmp_path, block):
    world = world_of(tmp_path, f"P..{block}FX")
    play(world, 8, FIRE)
    assert not world.grid.is_open((3, 0))


def test_barrels_go_off_in_a_chain_and_wreck_what_is_near(tmp_path):
    world = world_of(tmp_path, "P....o.oB#h ########### FX.........")
    world.step(FIRE)
    play(world, 1)
    assert [world.grid.is_open((x, 0)) for x in (5, 7, 8, 9)] == [True, True, True, False]
    assert world.player.armour == PLAYER.armour


def test_a_barricade_lands_in_the_gap_just_passed_and_the_supply_runs_out(tmp_path):
    world = world_of(tmp_path, "..#...... P.......s ..#....FX", barricades=1)
    play(world, 2, EAST, until=lambda: world.player.cell == (4, 1))
    world.step(BUILD)
    assert world.grid.terrain((2, 1)) == "barricade"
    version = world.grid.version
    world.step(BUILD)
    assert (world.grid.version, world.player.barricades) == (version, 0)
    play(world, 2, EAST)
    assert world.player.barricades == 3


def barricades(world):
    cells = [(x, y) for y in range(world.grid.height) for x in range(world.grid.width)]
    return [cell for cell in cells if world.terrain.breakable(cell) == "barricade"]


@pytest.mark.parametrize("width", [1, 2, 3])
def test_one_barricade_plugs_the_whole_gap_that_the_player_is_parked_at(tmp_path, width):
    rows = ["....#.FX", "..P.....", *["........"] * (width - 1), "....#..."]
    world = world_of(tmp_path, " ".join(rows))
    world.step(BUILD)
    assert barricades(world) == [(4, 1 + y) for y in range(width)]
    assert world.player.barricades == 4


def test_in_the_open_a_barricade_lies_across_the_way_behind(tmp_path):
    world = world_of(tmp_path, "........FX .......... P......... .......... ..........")
    play(world, 2, EAST, until=lambda: world.player.point[0] > 5.5 * TILE)
    world.step(Controls(drive=(1, 0), barricade=True))
    assert barricades(world) == [(4, 1), (4, 2), (4, 3)]


def test_a_repair_kit_waits_until_it_is_needed(tmp_path):
    world = world_of(tmp_path, "P+..#FX")
    play(world, 1, EAST)
    world.player.hurt(2)
    play(world, 1, WEST)
    assert world.player.armour == PLAYER.armour
    assert not any(item.kind == "repair" for item in world.items)


def test_a_switch_works_its_gate_each_time_it_is_driven_onto(tmp_path):
    world = world_of(tmp_path, "P./..#D#FX")
    play(world, 2, EAST)
    assert world.grid.is_open((6, 0))
    play(world, 2, WEST)
    assert not world.grid.is_open((6, 0))


def test_a_gate_waits_for_whoever_is_under_it(tmp_path):
    world = world_of(tmp_path, "P.D..FX", settings={"gate": {"open": True}})
    play(world, 2, EAST, until=lambda: world.player.cell == (2, 0))
    world.terrain.toggle(world.terrain.gates[0])
    play(world, 1)
    assert world.grid.is_open((2, 0))
    play(world, 0.5, EAST)
    assert not world.grid.is_open((2, 0))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("moves", ["square4", "square8", "square8-squeeze"])
@pytest.mark.slow
def test_wild_play_puts_nobody_in_a_wall(tmp_path, seed, moves):
    drawing = """
        h...#....~~v..Y.
        .c..B..o.~~.....
        ..#...#.....##D#
        .P./..B.::..c...
        ..#.#...::#...n.
        g...c..#....B#FX
    """
    back = {"respawn": 2}
    settings = {"hunter": back, "heavy": back, "hovercraft": back, "swarm": back}
    world = world_of(tmp_path, drawing, settings=settings, barricades=200, moves=moves)
    dice = Random(seed)
    while world.time < 25 and not world.outcome:
        world.player.armour = PLAYER.armour
        point = dice.uniform(-TILE, 17 * TILE), dice.uniform(-TILE, 7 * TILE)
        drive = (dice.randint(-1, 1), dice.randint(-1, 1)) if dice.random() < 0.6 else (0, 0)
        controls = Controls(drive, point, dice.random() < 0.3, point, dice.random() < 0.15)
        play(world, dice.uniform(0.05, 0.5), controls)
    assert world.player.barricades < 200
