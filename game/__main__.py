"""The `pathing-game` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import pyglet

from pathing import LevelError
from pathing.arcade import WindowError, open_window
from pathing.grid import MOVES

from .catalogue import LEVELS, level_files
from .records import records_file
from .rules.mission import load_mission
from .text import printable

_BAD_INPUT = 2
_INTERRUPTED = 130


class _OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise argparse.ArgumentError(None, f"{message}. See {self.prog} --help")


def main(argv: Sequence[str] | None = None) -> int:
    """Play the game. Returns 0, or 2 after a one-line message if it cannot start."""
    try:
        _play(_parser().parse_args(argv))
    except (argparse.ArgumentError, LevelError, WindowError) as error:
        print(f"pathing-game: {printable(str(error))}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _OneLineParser(
        prog="pathing-game",
        description="Detour: collect the flags, reach the exit, and reshape the map on the way.",
    )
    parser.add_argument("level", nargs="?", type=Path, help="a level of your own to play")
    parser.add_argument(
        "--walls",
        action="append",
        metavar="RULE",
        help="what is a wall in your level, such as layer:Walls; repeat to add rules",
    )
    parser.add_argument(
        "--moves",
        type=str.lower,
        choices=[moves for moves in MOVES if moves.startswith("square")],
        help="the move rule, in place of the level's own",
    )
    return parser


def _play(args: argparse.Namespace) -> None:
    if args.walls and not args.level:
        raise argparse.ArgumentError(None, "--walls describes a level of your own; name one")
    files = [args.level] if args.level else level_files()
    missions = [load_mission(file, args.walls, args.moves) for file in files]
    pyglet.options.debug_gl = False  # it checks for errors after every OpenGL call
    try:
        window = open_window(1280, 720, "Detour", resizable=True, antialiasing=False, vsync=True)
    except WindowError as error:
        instead = f'pathing check "{args.level or LEVELS}"'
        raise WindowError(f"{error}. This works without one: {instead}") from error

    from .view.app import App  # imports Arcade, which fails where there is no OpenGL

    app = App(window, missions, records_file())
    if args.level:
        app.play(0)
    else:
        app.show_title()
    window.run()


if __name__ == "__main__":
    sys.exit(main())
