"""`pathing lab [LEVEL]`: reads a level or a world, then opens the window."""

import argparse
import sys
from pathlib import Path

from pathing.arcade import WindowError, open_window
from pathing.tools.lab.maps import Maps
from pathing.tools.lab.sandbox import sandbox
from pathing.tools.lab.state import Lab
from pathing.tools.terminal import CommandError, Progress, say

WINDOW_SIZE = 1280, 720


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "level",
        nargs="?",
        metavar="LEVEL",
        help="the level, folder or .world file to open; with none, a sandbox",
    )


def run(args: argparse.Namespace) -> int:
    lab = open_lab(args.level, args.walls, args.moves, args.project)
    try:
        window = open_window(*WINDOW_SIZE, "pathing lab", resizable=True, antialiasing=False)
    except WindowError as error:
        advice = f"`pathing check {args.level or 'LEVEL'}` works without one"
        raise CommandError(f"{str(error).rstrip('.')}. {advice}") from None

    from pathing.tools.lab.ui.view import LabView

    try:
        window.run(LabView(lab))
    finally:
        # After Ctrl+C there is no window left to ask in.
        if lab.sketch.unsaved and not lab.closed:
            lab.save_sketch()
            say(f"pathing: {lab.notice}", sys.stderr)
    return 0


def open_lab(
    name: str | None,
    walls: list[str] | None = None,
    moves: str | None = None,
    project: Path | None = None,
) -> Lab:
    """Of many maps, it opens the one that is worst off, or else the one where play starts."""
    if name is None:
        return Lab(sandbox(moves or "square8"))
    file = Path(name)
    maps = Maps(file, walls, moves, project)
    if file.is_dir() or file.suffix.lower() == ".world":
        with Progress(f"Checking {file}") as progress:
            maps.check_now(progress)
        file = _first_to_show(maps, file)
    watch = maps.watch(file)
    return Lab(watch.level, watch, maps)


def _first_to_show(maps: Maps, path: Path) -> Path:
    outcomes = maps.outcomes
    readable = [outcome for outcome in outcomes if outcome.level]
    if not readable:
        raise CommandError(outcomes[0].error if outcomes else f"{path}: no levels here")
    start = maps.world and maps.world.start and maps.file_of(maps.world.start[0])
    return start if start and readable[0].passes(strict=True) else readable[0].file
