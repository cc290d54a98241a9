"""`pathing replay`: runs a benchmark scenario and compares each cost with the published one."""

import argparse
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from pathing import Grid, Pathfinder, load_level
from pathing.formats._scenario import Patch, Query, Run, find_beside, read_scenario
from pathing.tools.terminal import CommandError, Progress, format_cost, say, say_json

# Published lengths are rounded to two decimals or to six digits, and ours are exact to 1e-6.
ROUNDING = 0.005
EXACTNESS = 1e-6
SHOWN = 10

Answer = tuple[Query, float | None]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", metavar="SCENARIO", type=Path, help="a .scen file")
    parser.add_argument(
        "--map", type=Path, help="the map to use, if it is not the one named, beside the scenario"
    )


def run(args: argparse.Namespace) -> int:
    runs = read_scenario(args.scenario)
    total = sum(isinstance(command, Query) for each in runs for command in each.commands)
    wrong: list[Answer] = []
    started = time.perf_counter()
    with Progress(f"Replaying {args.scenario.name}") as progress:
        answers = (answer for each in runs for answer in replay(each, starting_grid(each, args)))
        for done, (query, cost) in enumerate(answers, start=1):
            if not agrees(cost, query.length):
                wrong.append((query, cost))
            progress(done / total)
    seconds = time.perf_counter() - started
    if args.json:
        lines = [query.line for query, _ in wrong]
        say_json({"queries": total, "wrong": len(wrong), "wrong_lines": lines})
    else:
        report(wrong)
        queries = "1 query" if total == 1 else f"{total:,} queries"
        say(f"{args.scenario}: {queries}, {len(wrong):,} wrong, in {seconds:.1f} s")
    return 1 if wrong else 0


def starting_grid(run: Run, args: argparse.Namespace) -> Grid:
    place = f"{args.scenario}, line {run.line}"
    width, height = run.size
    file = args.map
    if file is None:
        if run.map_name is None:
            return Grid(np.ones((height, width), bool), args.moves or "square8")
        file = find_beside(args.scenario, run.map_name)
        if file is None:
            problem = f"the map {run.map_name!r} is not beside the scenario"
            raise CommandError(f"{place}: {problem}. Give it with --map")
    grid = load_level(file, args.walls, args.moves, project=args.project).grid
    if (grid.width, grid.height) != run.size:
        problem = f"this is for a map of {width}x{height}, but {file} is {grid.width}x{grid.height}"
        raise CommandError(f"{place}: {problem}")
    return grid


def replay(run: Run, grid: Grid) -> Iterator[Answer]:
    """Each query with the cost found for it, or None if there is no path."""
    finder = Pathfinder(grid)
    for command in run.commands:
        if isinstance(command, Patch):
            grid.paste(command.corner, command.tiles)
        else:
            path = finder.find(command.start, command.goal)
            yield command, path.cost if path else None


def agrees(cost: float | None, published: float | None) -> bool:
    if cost is None or published is None:
        return cost == published
    return abs(cost - published) <= ROUNDING + EXACTNESS * published


def report(wrong: list[Answer]) -> None:
    def length(cost: float | None) -> str:
        return "no path" if cost is None else format_cost(cost)

    for query, cost in wrong[:SHOWN]:
        trip = "{},{} to {},{}".format(*query.start, *query.goal)
        say(f"line {query.line}: {trip}: found {length(cost)}, published {length(query.length)}")
    if wrong[SHOWN:]:
        say(f"and {len(wrong) - SHOWN:,} more")
