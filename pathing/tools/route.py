"""`pathing route`: the cheapest path between two places, on one map or across several."""

import argparse
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path as FilePath

from pathing import Cell, Journey, Level, Path, Pathfinder, Status, Walker, World, load_level
from pathing.formats._load import is_level
from pathing.formats._load_world import read_world
from pathing.formats._locate import PlaceError, written
from pathing.formats._places import PLACE_FORMS, Place, parse_place
from pathing.formats._world_file import WORLD_SUFFIX
from pathing.tools.saving import write_file
from pathing.tools.terminal import (
    CommandError,
    Progress,
    count,
    describe,
    format_cost,
    listing,
    say,
    say_json,
)

End = tuple[str, Cell]

_CELL = re.compile(r"\s*\(?\s*(-?\d{1,18})\s*,\s*(-?\d{1,18})\s*\)?\s*")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] [LEVEL] START GOAL"
    parser.add_argument(
        "level",
        metavar="LEVEL",
        help="a level, a folder or a .world file; leave it out if both places name their file",
    )
    parser.add_argument(
        "start", metavar="START", help=f"X,Y or #OBJECT on LEVEL, or else {PLACE_FORMS}"
    )
    # With nargs="?", argparse would settle for none at the first option between the places.
    parser.add_argument(
        "goal", metavar="GOAL", help="the same; 0,0 is the top left"
    ).required = False
    parser.add_argument("--png", metavar="FILE", type=FilePath, help="draw the map and the path")


def run(args: argparse.Namespace) -> int:
    if args.png and args.png.suffix.lower() not in (".png", ""):
        raise CommandError(f"{args.png}: the picture is a PNG, so give it a name that ends in .png")
    if args.goal is None:
        if _CELL.fullmatch(args.start):
            raise CommandError("the goal is missing. Give two cells, as in town.tmx 3,14 20,5")
        return across_maps(args, None, [args.level, args.start])
    home, texts = FilePath(args.level), [args.start, args.goal]
    cells = [(int(found[1]), int(found[2])) for found in map(_CELL.fullmatch, texts) if found]
    if len(cells) == 2 and not _is_world(home):
        return on_one_map(args, *cells)
    return across_maps(args, home, texts)


def on_one_map(args: argparse.Namespace, start: Cell, goal: Cell) -> int:
    level = load_level(args.level, args.walls, args.moves, args.project)
    layout, walker = level.layout, level.project.player if level.project else None
    start, goal = layout.from_shown(start), layout.from_shown(goal)
    path = Path(Status.OUT_OF_BOUNDS)
    if level.has_tile(start) and level.has_tile(goal):
        path = Pathfinder(level.grid).find(start, goal, _fitting(walker, level))
    if args.png:
        write_file(args.png, _picture(level, path, start, goal), keep=level.sources)
    if args.json:
        cells = list(map(layout.shown, path.cells))
        say_json(_outcome(path) | {"cells": cells, "walls": level.wall_rules})
    else:
        say(describe(level))
        if path:
            say(f"found: cost {format_cost(path.cost)} in {count(len(path.cells) - 1, 'step')}")
            say(" -> ".join(map(layout.label, path.corners)))
        else:
            say(f"{path.status.value}: {_why_not(level, path.status, start, goal, walker)}")
    return 0 if path else 1


def across_maps(args: argparse.Namespace, home: FilePath | None, texts: list[str]) -> int:
    places = [_place(text, home) for text in texts]
    files = [place.file for place in places]
    # A two-way portal may be drawn on a map that neither end leads to.
    around = [home] if home and _is_world(home) else _levels_beside(files)
    with Progress("Reading maps") as progress:
        options = {"walls": args.walls, "moves": args.moves, "progress": progress}
        world = read_world([*around, *files], args.project, **options)
    for name, error in world.errors.items():
        if world.files[name].suffix.lower() == WORLD_SUFFIX:
            raise CommandError(error)
    start, goal = (_end(world, place) for place in places)
    walker = world.project.player if world.project else None
    for name, _ in (start, goal):
        _fitting(walker, world.levels[name])
    journey = world.find(start, goal, walker)
    if journey and world.errors:
        say(f"pathing: {_unread(world)}, so a cheaper way may have been missed", sys.stderr)
    if args.png:
        sources = [source for level in world.levels.values() for source in level.sources]
        write_file(args.png, _journey_picture(world, journey, start, goal), keep=sources)
    if args.json:
        legs = [
            {"level": name, "cost": path.cost, "cells": _tiles(world.levels[name], path.cells)}
            for name, path in journey.legs
        ]
        say_json(_outcome(journey) | {"legs": legs})
    elif journey:
        steps = count(sum(len(path.cells) for _, path in journey.legs) - 1, "step")
        maps = count(len(dict(journey.legs)), "map")
        say(f"found: cost {format_cost(journey.cost)} in {steps} on {maps}")
        for name, path in journey.legs:
            corners = _tiles(world.levels[name], path.corners)
            say(f"{name}: {' -> '.join(f'{x},{y}' for x, y in corners)}")
    else:
        say(
            f"{journey.status.value}: {_why_no_journey(world, journey.status, start, goal, walker)}"
        )
    return 0 if journey else 1


def _is_world(path: FilePath) -> bool:
    return path.is_dir() or path.suffix.lower() == WORLD_SUFFIX


def _levels_beside(files: list[FilePath]) -> list[FilePath]:
    folders = dict.fromkeys(file.parent for file in files if file.is_file())
    return [file for folder in folders for file in sorted(folder.iterdir()) if is_level(file)]


def _place(text: str, home: FilePath | None) -> Place:
    folders = [FilePath()] if home is None else [home if home.is_dir() else home.parent, FilePath()]
    here = None if home is None or _is_world(home) else home
    cell = _CELL.fullmatch(text)
    place = parse_place(f"{cell[1]},{cell[2]}" if cell else text, folders, here)
    if place is None and here:
        raise CommandError(f"{text.strip()!r} is not a cell. Write it as in 3,14, or as #OBJECT")
    if place is None:
        raise CommandError(f"{text.strip()!r} is not a place on a map. Write {PLACE_FORMS}")
    return place


def _end(world: World, place: Place) -> End:
    try:
        return world.locate(place)
    except PlaceError as error:
        if error.level is not None and error.cell is not None:  # off the map, which is an answer
            return error.level, error.cell
        raise CommandError(world.errors.get(error.level or "", f"{place} {error}")) from None


def _fitting(walker: Walker | None, level: Level) -> Walker | None:
    if walker and walker.size > 1 and level.grid.moves.startswith("hex"):
        raise CommandError(f"{level.file}: the size of the project's player must be 1 on hexes")
    return walker


def _outcome(answer: Path | Journey) -> dict[str, object]:
    return {"status": answer.status.value, "cost": answer.cost if answer else None}


def _tiles(level: Level, cells: tuple[Cell, ...]) -> list[Cell]:
    """Numbered as places are."""
    return [level.layout.tile_of(cell) for cell in cells]


def _why_not(level: Level, status: Status, start: Cell, goal: Cell, walker: Walker | None) -> str:
    label = level.layout.label
    if status is Status.UNREACHABLE:
        nearest = label(Pathfinder(level.grid).find(start, goal, walker, partial=True).cells[-1])
        return f"no way leads from {label(start)} to {label(goal)}. One gets as near as {nearest}"
    is_start = status is Status.START_BLOCKED or not level.has_tile(start)
    return _why_not_there(level, start if is_start else goal, walker, label)


def _why_no_journey(
    world: World, status: Status, start: End, goal: End, walker: Walker | None
) -> str:
    if status is Status.UNREACHABLE:
        ends = (written(world.levels[name], name, cell) for name, cell in (start, goal))
        reason = "no way leads from {} to {}".format(*ends)
        if broken := sum(way.fault is not None for way in world.connections):
            reason += f". pathing check names {count(broken, 'broken warp')}"
        if world.errors:
            reason += f". {_unread(world)}"
        return reason
    is_start = status is Status.START_BLOCKED or not world.levels[start[0]].has_tile(start[1])
    name, cell = start if is_start else goal
    level = world.levels[name]
    return _why_not_there(level, cell, walker, partial(written, level, name))


def _unread(world: World) -> str:
    return f"{listing(list(world.errors))} could not be read"


def _why_not_there(
    level: Level, cell: Cell, walker: Walker | None, label: Callable[[Cell], str]
) -> str:
    if not level.has_tile(cell):
        corners = (0, 0), (level.size[0] - 1, level.size[1] - 1)
        first, last = (label(level.layout.from_shown(corner)) for corner in corners)
        if level.layout.stagger and not level.layout.stagger_size:
            return f"{label(cell)} is off the map"
        return f"{label(cell)} is off the map, which runs from {first} to {last}"
    open_cell = Pathfinder(level.grid).nearest_open(cell, walker)
    hint = "" if open_cell is None else f". The nearest open tile is {label(open_cell)}"
    if any(cell in door.cells for door in level.doors):
        return f"{label(cell)} is a shut door{hint}"
    what = "too near a wall" if level.grid.is_open(cell) else "a wall"
    return f"{label(cell)} is {level.grid.terrain(cell) or what}{hint}"


def _picture(level: Level, path: Path, start: Cell | None, goal: Cell | None) -> bytes:
    from pathing.tools import picture  # Pillow takes longer to load than most routes to find

    canvas = picture.Picture(level.grid)
    for door in level.doors:
        canvas.fill(door.cells, picture.DOOR, opacity=70 if door.open else 255)
    canvas.path(path.cells)
    if start is not None:
        canvas.mark(start, picture.START)
    if goal is not None:
        canvas.mark(goal, picture.GOAL, square=True)
    return canvas.png()


def _journey_picture(world: World, journey: Journey, start: End, goal: End) -> bytes:
    """Each leg under its map's name, or with no way the two ends."""
    from pathing.tools.sheet import sheet

    def panel(name: str, path: Path, first: Cell | None, last: Cell | None) -> tuple[str, bytes]:
        return name, _picture(world.levels[name], path, first, last)

    if journey:
        return sheet([panel(name, leg, leg.cells[0], leg.cells[-1]) for name, leg in journey.legs])
    nowhere = Path(journey.status)
    return sheet([panel(start[0], nowhere, start[1], None), panel(goal[0], nowhere, None, goal[1])])
