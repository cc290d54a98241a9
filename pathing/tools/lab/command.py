"""`pathing lab [LEVEL]`: reads the level, then opens the window."""

import argparse
import sys
from functools import partial

from pathing.arcade import WindowError, open_window
from pathing.formats import load_level
from pathing.tools.lab.sandbox import sandbox
from pathing.tools.lab.state import Lab
from pathing.tools.lab.watch import Watch
from pathing.tools.terminal import CommandError, say

WINDOW_SIZE = 1280, 720


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "level", nargs="?", metavar="LEVEL", help="the level to open; with none, a sandbox"
    )


def run(args: argparse.Namespace) -> int:
    lab = open_lab(args.level, args.walls, args.moves)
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


def open_lab(file: str | None, walls: list[str] | None = None, moves: str | None = None) -> Lab:
    if file is None:
        return Lab(sandbox(moves or "square8"))
    watch = Watch(partial(load_level, file, walls=walls, moves=moves))
    return Lab(watch.level, watch)
