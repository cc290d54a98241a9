"""The `pathing` command: picks a subcommand, adds the shared options and reports errors.

A subcommand is a module with `add_arguments(parser)` and `run(args) -> int`. It is handed
`args.walls` (a list or None), `args.moves`, `args.project` and `args.json`, and raises
`CommandError` or `LevelError` for bad input.
"""

import argparse
import errno
import os
import re
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import NamedTuple, NoReturn

from pathing.formats import LevelError
from pathing.grid import MOVES
from pathing.tools.terminal import CommandError, say
from pathing.tools.wildcards import one_file

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141

# The arguments, of any command, that name one file or folder to read.
INPUTS = ("level", "scenario", "map", "folder", "baseline", "project")


class Command(NamedTuple):
    summary: str
    prints: bool = True


COMMANDS = {
    "route": Command("find the cheapest path between two places"),
    "replay": Command("run a benchmark scenario and compare its lengths"),
    "init": Command("draft a project file from a folder of maps"),
    "check": Command("check a game's routes, warps and reach"),
    "lab": Command("explore a level's routes in a window", False),
}


class OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CommandError(f"{message}. See {self.prog} --help")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command. Returns 0 if all is well, 1 for no path or errors found, 2 for bad input."""
    try:
        status = run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return INTERRUPTED
    except (CommandError, LevelError, OverflowError) as error:
        problem = str(error)
    except OSError as error:
        if is_closed_pipe(error):
            # Python would complain again as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return PIPE_CLOSED
        problem = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except MemoryError:
        problem = "there is not enough memory for this level"
    say(f"pathing: {problem}", sys.stderr)
    return BAD_INPUT


def is_closed_pipe(error: OSError) -> bool:
    """Has the reader gone, as with `| head`? Windows calls that an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or on_windows


def run(argv: Sequence[str]) -> int:
    # argparse would take the cell -1,4 for an option; after a space it is an argument.
    words = [f" {word}" if re.match(r"-\d+,", word) else word for word in argv]
    parser = build_parser(chosen=words[0] if words else None)
    try:
        args = parser.parse_args(words or ["--help"])
    except SystemExit:  # after --help
        return 0
    if args.version:
        say(f"arcade-pathing {metadata.version('arcade-pathing')}")
        return 0
    if args.command is None:
        parser.error(f"name a command: {', '.join(COMMANDS)}")
    for name in INPUTS:
        if given := getattr(args, name, None):
            setattr(args, name, type(given)(one_file(given)))
    return int(args.run(args))


def build_parser(chosen: str | None) -> argparse.ArgumentParser:
    """Only the chosen subcommand is imported, so that none pays for another's start-up."""
    parser = OneLineParser(
        prog="pathing",
        description="Find, check and explore routes on tile maps.",
        epilog="Exit status: 0 fine, 1 no path or errors found, 2 bad input.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, command in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=command.summary, description=command.summary)
        if name == chosen:
            module = import_command(name)
            module.add_arguments(subparser)
            add_shared_options(subparser, command)
            subparser.set_defaults(run=module.run)
    return parser


def import_command(name: str) -> ModuleType:
    """Plain import statements, which tools that freeze a program can follow."""
    if name == "route":
        from pathing.tools import route

        return route
    if name == "replay":
        from pathing.tools import replay

        return replay
    if name == "init":
        from pathing.tools.init import command as init

        return init
    if name == "check":
        from pathing.tools.check import command as check

        return check
    from pathing.tools.lab import command as lab

    return lab


def add_shared_options(parser: argparse.ArgumentParser, command: Command) -> None:
    parser.add_argument(
        "--walls",
        action="append",
        metavar="RULE",
        help="what is a wall in a Tiled map: layer:GLOB, property:NAME, class:NAME, name:NAME, "
        "shapes or none; repeat to add rules",
    )
    parser.add_argument(
        "--moves",
        type=str.lower,
        choices=MOVES,
        metavar="RULE",
        help=f"the move rule, in place of the level's own: {', '.join(MOVES)}",
    )
    parser.add_argument(
        "--project",
        type=Path,
        metavar="FILE",
        help="the project file, in place of the nearest pathing.toml",
    )
    if command.prints:
        parser.add_argument("--json", action="store_true", help="print the result as JSON")
