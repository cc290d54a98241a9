"""`pathing init FOLDER`: read the maps, and write the draft where there is none."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from pathing.formats import LevelError
from pathing.formats._files import TILED_SUFFIXES, read_text
from pathing.formats._load_world import level_files
from pathing.formats._project import PROJECT_FILE
from pathing.formats._rules import parse_rule
from pathing.formats._tiled.documents import read_document
from pathing.formats._tiled.model import TiledMap
from pathing.formats._tiled.parse import SharedFiles, parse_map
from pathing.tools.init.draft import draft
from pathing.tools.saving import create_file
from pathing.tools.terminal import CommandError, Progress, count, say, say_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path(),
        metavar="FOLDER",
        help="the folder of the game's maps; by default the current one",
    )


def run(args: argparse.Namespace) -> int:
    folder: Path = args.folder
    if not folder.is_dir():
        problem = "this is a file. Name its folder" if folder.exists() else "no such folder"
        raise CommandError(f"{folder}: {problem}")
    file: Path = args.project or folder / PROJECT_FILE
    exists = CommandError(
        f"{file}: it exists already, and is left as it is. For a new draft, add --project NEW.toml"
    )
    if os.path.lexists(file):
        raise exists
    for rule in args.walls or ():
        try:
            parse_rule(rule)
        except ValueError as error:
            raise CommandError(str(error)) from None
    files = [each for each in level_files(folder) if each.suffix.lower() in TILED_SUFFIXES]
    maps = _read(files)
    if not maps:
        problem = "none of its maps can be read" if files else "no Tiled maps here"
        raise CommandError(f"{folder}: {problem}")
    try:
        create_file(file, draft(file.parent, maps, args.walls or (), args.moves).encode())
    except FileExistsError:
        raise exists from None
    if args.json:
        say_json({"project": str(file), "maps": len(maps), "unread": len(files) - len(maps)})
    else:
        words = [str(folder), *(["--project", str(file)] if args.project else [])]
        command = " ".join(f'"{word}"' if " " in word else word for word in words)
        say(f"Wrote {file} from {count(len(maps), 'map')}.")
        say(f"Read it through, then run: pathing check {command}")
    return 0


def _read(files: Sequence[Path]) -> list[TiledMap]:
    maps, errors = [], []
    shared: SharedFiles = {}
    with Progress("Reading maps") as progress:
        for done, file in enumerate(files, 1):
            try:
                maps.append(parse_map(read_document(file, read_text(file), "map"), shared))
            except LevelError as error:
                errors.append(str(error))
            progress(done / len(files))
    for problem in errors:
        say(f"pathing: left out {problem}", sys.stderr)
    return maps
