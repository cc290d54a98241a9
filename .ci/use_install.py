"""Use an installed arcade-pathing as a newcomer would. Needs no display and no OpenGL.

Argument: how the kernels should be running, "compiled" or "interpreted".
"""

import json
import subprocess
import sys
import sysconfig
import warnings
from importlib import import_module, metadata
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PACKAGES = {"pathing": "pathing", "game": "pathing_game", "levels": "pathing_game/levels"}
BY_PRODUCTS = (".pyc", ".so", ".pyd")
MOST_FRAMES = 400 * 60


def check_the_library(compiled):
    with warnings.catch_warnings(record=True) as shown:
        warnings.simplefilter("always")
        import pathing

        path = pathing.Pathfinder(pathing.Grid.from_text("S#G\n...")).find((0, 0), (2, 0))
    assert not Path(pathing.__file__).resolve().is_relative_to(CHECKOUT), pathing.__file__
    assert pathing.compiled == compiled, f"pathing.compiled is {pathing.compiled}"
    assert len(shown) == (0 if compiled else 1), [str(warning.message) for warning in shown]
    assert path.cost == 4, path


def check_every_extension(compiled):
    """One that fails to compile leaves the install whole, and only its own kernels slow."""
    for file in (CHECKOUT / "pathing" / "kernels").rglob("__init__.py"):
        if b"_compiled" in file.read_bytes():
            package = ".".join(file.parent.relative_to(CHECKOUT).parts)
            with warnings.catch_warnings(action="error" if compiled else "ignore"):
                import_module(package)
            assert (f"{package}._compiled" in sys.modules) == compiled, package


def check_that_the_packages_are_whole_and_alone():
    wanted = {
        Path(package, file.relative_to(CHECKOUT / folder)).as_posix()
        for folder, package in PACKAGES.items()
        for file in (CHECKOUT / folder).rglob("*")
        if file.is_file() and file.suffix not in BY_PRODUCTS
    }
    added = {
        file.as_posix()
        for file in metadata.files("arcade-pathing")
        if not file.parts[0].endswith((".dist-info", "..")) and file.suffix not in BY_PRODUCTS
    }
    assert added == wanted, f"missing: {wanted - added}; stray: {added - wanted}"


def check_the_first_level():
    from pathing_game.catalogue import level_files
    from pathing_game.rules.autopilot import Autopilot
    from pathing_game.rules.mission import load_mission
    from pathing_game.rules.world import Outcome, World

    level = level_files()[0]
    check = [Path(sysconfig.get_path("scripts"), "pathing"), "check", "--json", level]
    assert json.loads(subprocess.run(check, stdout=subprocess.PIPE, check=True).stdout)["ok"]

    # A budget in steps, unlike one in milliseconds, plays the same on every machine.
    world = World(load_mission(level), steps=12_000)
    world.prepare()
    pilot = Autopilot(world)
    while not world.outcome and world.frame < MOST_FRAMES:
        world.step(pilot.controls())
    assert world.outcome is Outcome.WON, world.outcome


if __name__ == "__main__":
    compiled = {"compiled": True, "interpreted": False}[sys.argv[1]]
    check_the_library(compiled)
    check_every_extension(compiled)
    check_that_the_packages_are_whole_and_alone()
    check_the_first_level()
