"""The levels that ship with the game."""

import pytest
from PIL import Image, ImageChops

from pathing import Pathfinder
from pathing.tools.cli import main as pathing_command
from pathing_game.art.sheet import write_tileset
from pathing_game.catalogue import LEVELS, level_files
from pathing_game.rules.autopilot import Autopilot
from pathing_game.rules.kinds import KINDS
from pathing_game.rules.mission import load_mission
from pathing_game.rules.world import Outcome, World
from tests.game.support import STEPS, play

FIRST, *LATER = level_files()
every_level = pytest.mark.parametrize(
    "file",
    [FIRST, *(pytest.param(file, marks=pytest.mark.slow) for file in LATER)],
    ids=lambda file: file.stem,
)


def start(file):
    world = World(load_mission(file), STEPS)
    world.prepare()
    return world


@every_level
def test_the_level_passes_the_check(file):
    assert pathing_command(["check", str(file)]) == 0


@every_level
def test_the_level_cannot_be_won_without_changing_the_map(file):
    mission = load_mission(file)
    finder = Pathfinder(mission.level.grid)
    flags = [item.cell for item in mission.items if item.kind == "flag"]
    assert not all(finder.connected(mission.start, flag) for flag in flags)


@every_level
def test_a_scripted_player_wins(file):
    world = start(file)
    play(world, 400, Autopilot(world).controls, until=lambda: world.outcome)
    assert world.outcome is Outcome.WON
    assert not any(item.kind == "flag" for item in world.items)


@every_level
def test_a_player_who_stands_still_loses(file):
    world = start(file)
    play(world, 120, until=lambda: world.outcome)
    assert world.outcome is Outcome.LOST


@pytest.mark.slow
@pytest.mark.parametrize("file", [LATER[2], LATER[4], LATER[5]], ids=lambda file: file.stem)
def test_the_same_controls_give_the_same_game(file):
    def ending():
        world = start(file)
        play(world, 15, Autopilot(world).controls)
        tanks = [(tank.point, tank.armour) for tank in (world.player, *world.enemies)]
        return tanks, [bug.point for bug in world.swarm.bugs]

    assert ending() == ending()


@pytest.mark.slow
def test_the_last_level_is_large_and_uses_waypoints_and_the_coarse_grid():
    world = start(LATER[-1])
    play(world, 10.5)
    assert min(world.grid.width, world.grid.height) >= 512
    assert world.agents >= 2000
    assert world.agents_waiting == 0
    assert set(world.finder.waypoints) == set(world.mission.level.waypoints) != set()
    assert world.finder.chunk_size
    routes = [enemy.follower.route for enemy in world.enemies]
    assert any(route and route.path and not route.path.exact for route in routes)
    assert {post.kind.name for post in world.mission.posts} == KINDS.keys() - {"player", "column"}


def test_the_tileset_is_what_the_script_draws(tmp_path):
    write_tileset(tmp_path)
    assert (tmp_path / "tileset.tsx").read_text() == (LEVELS / "tileset.tsx").read_text()
    with Image.open(tmp_path / "tileset.png") as fresh, Image.open(LEVELS / "tileset.png") as kept:
        difference = ImageChops.difference(fresh.convert("RGBa"), kept.convert("RGBa"))
    assert max(high for _, high in difference.getextrema()) < 64  # Pillow versions round apart
