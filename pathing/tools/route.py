"""`pathing route`: the cheapest path between two cells of a level."""

import argparse
import re
from pathlib import Path as FilePath

from pathing import Cell, Level, Path, Pathfinder, Status, load_level
from pathing.tools.saving import write_file
from pathing.tools.terminal import CommandError, count, describe, format_cost, say, say_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("level", metavar="LEVEL", help="a Tiled map, text level or Moving AI map")
    parser.add_argument("start", metavar="X,Y", type=cell, help="the start; 0,0 is the top left")
    parser.add_argument("goal", metavar="X,Y", type=cell, help="the goal")
    parser.add_argument("--png", metavar="FILE", type=FilePath, help="draw the map and the path")


def cell(text: str) -> Cell:
    found = re.fullmatch(r"\s*\(?\s*(-?\d{1,18})\s*,\s*(-?\d{1,18})\s*\)?\s*", text)
    if found is None:
        raise argparse.ArgumentTypeError(f"{text.strip()!r} is not a cell. Write it as in 3,14")
    return int(found[1]), int(found[2])


def run(args: argparse.Namespace) -> int:
    level = load_level(args.level, args.walls, args.moves)
    finder = Pathfinder(level.grid)
    path = finder.find(args.start, args.goal)
    if args.png:
        draw(level, path, args.start, args.goal, args.png)
    if args.json:
        say_json(
            {
                "status": path.status.value,
                "cost": path.cost if path else None,
                "cells": path.cells,
                "walls": level.wall_rules,
            }
        )
    else:
        say(describe(level))
        if path:
            say(f"found: cost {format_cost(path.cost)} in {count(len(path.cells) - 1, 'step')}")
            say(" -> ".join(map(name, path.corners)))
        else:
            say(
                f"{path.status.value}: {why_not(level, finder, path.status, args.start, args.goal)}"
            )
    return 0 if path else 1


def name(cell: Cell) -> str:
    return f"{cell[0]},{cell[1]}"


def why_not(level: Level, finder: Pathfinder, status: Status, start: Cell, goal: Cell) -> str:
    grid = finder.grid
    if status is Status.OUT_OF_BOUNDS:
        stray = goal if start in grid else start
        last = name((grid.width - 1, grid.height - 1))
        return f"{name(stray)} is off the map, which runs from 0,0 to {last}"
    if status is Status.UNREACHABLE:
        nearest = finder.find(start, goal, partial=True).cells[-1]
        return (
            f"no way leads from {name(start)} to {name(goal)}. One gets as near as {name(nearest)}"
        )
    blocked = start if status is Status.START_BLOCKED else goal
    open_cell = finder.nearest_open(blocked)
    hint = "" if open_cell is None else f". The nearest open tile is {name(open_cell)}"
    is_door = any(blocked in door.cells for door in level.doors)
    return f"{name(blocked)} is {'a shut door' if is_door else 'a wall'}{hint}"


def draw(level: Level, path: Path, start: Cell, goal: Cell, file: FilePath) -> None:
    from pathing.tools import picture  # Pillow takes longer to load than most routes to find

    if file.suffix.lower() not in (".png", ""):
        raise CommandError(f"{file}: the picture is a PNG, so give it a name that ends in .png")
    canvas = picture.Picture(level.grid)
    for door in level.doors:
        canvas.fill(door.cells, picture.DOOR, opacity=70 if door.open else 255)
    canvas.path(path.cells)
    canvas.mark(start, picture.START)
    canvas.mark(goal, picture.GOAL, square=True)
    write_file(file, canvas.png(), keep=level.sources)
