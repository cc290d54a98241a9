"""Use an installed arcade-pathing as a newcomer would. Argument: compiled or interpreted."""

import json
import subprocess
import sys
import warnings
from importlib import metadata, resources
from pathlib import Path

COMMANDS = Path(sys.executable).parent


def check_the_library(compiled):
    with warnings.catch_warnings(record=True) as shown:
        warnings.simplefilter("always")
        import pathing

        path = pathing.Pathfinder(pathing.Grid.from_text("S#G\n...")).find((0, 0), (2, 0))
    assert Path(pathing.__file__).is_relative_to(sys.prefix), pathing.__file__
    assert pathing.compiled == compiled, f"pathing.compiled is {pathing.compiled}"
    assert len(shown) == (0 if compiled else 1), [str(warning.message) for warning in shown]
    assert path.cost == 4, path


def check_what_was_added():
    files = metadata.files("arcade-pathing")
    folders = {file.parts[0] for file in files if not file.parts[0].endswith((".dist-info", ".."))}
    assert folders == {"pathing", "pathing_game"}, folders
    assert "pathing/py.typed" in {file.as_posix() for file in files}


def check_the_commands():
    levels = sorted(Path(str(resources.files("pathing_game")), "levels").glob("*.tmx"))
    assert len(levels) >= 5, levels
    check = [COMMANDS / "pathing", "check", "--json", levels[0]]
    assert json.loads(subprocess.run(check, stdout=subprocess.PIPE, check=True).stdout)["ok"]
    try:
        game = subprocess.run([COMMANDS / "pathing-game", levels[0]], timeout=15)
    except subprocess.TimeoutExpired:
        return
    raise AssertionError(f"the game ended by itself, with status {game.returncode}")


if __name__ == "__main__":
    check_the_library(compiled=sys.argv[1] == "compiled")
    check_what_was_added()
    check_the_commands()
