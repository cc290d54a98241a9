"""`pathing check LEVEL...`: check the levels together, and say how it went."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from pathing.formats._files import LEVEL_SUFFIXES
from pathing.tools.check.baseline import read_baseline
from pathing.tools.check.model import WorldCheck
from pathing.tools.check.output import Listing, closing_lines, project_lines
from pathing.tools.check.report import page
from pathing.tools.check.result import as_json
from pathing.tools.check.world import check_files
from pathing.tools.saving import write_file
from pathing.tools.terminal import CommandError, Progress, say, say_json
from pathing.tools.wildcards import expand

_NOT_A_REPORT = (*LEVEL_SUFFIXES, ".tsx", ".tsj", ".tx", ".tj", ".world", ".toml")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "levels",
        nargs="+",
        metavar="LEVEL",
        help="a level, a folder of levels or a Tiled .world file",
    )
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")
    parser.add_argument(
        "--baseline",
        type=Path,
        metavar="OLD.json",
        help="an earlier --json result: accept its warnings, and say which routes have changed",
    )
    parser.add_argument(
        "--report",
        type=Path,
        metavar="FILE.html",
        help="write one web page with the world, and each map's routes, findings and traffic",
    )


def run(args: argparse.Namespace) -> int:
    if args.report:
        _refuse_bad_report_name(args.report)
    baseline = read_baseline(args.baseline) if args.baseline else None
    paths = [path for name in args.levels for path in expand(name)]
    label = (paths[0].name or paths[0]) if len(paths) == 1 else f"{len(paths):,} files"
    with Progress(f"Checking {label}") as progress:
        check = check_files(paths, args.walls, args.moves, args.project, progress)
    if baseline:
        check = baseline.applied_to(check)

    _print_levels(check, as_text=not args.json)
    if args.json:
        say_json(as_json(check, args.strict))
    elif len(check.outcomes) > 1 or check.counts.levels:
        for line in [*project_lines(check), *closing_lines(check, args.strict)]:
            say(line)
    if args.report:
        write_file(args.report, page(check, args.strict).encode(), keep=_sources(check, args))
        if not args.json:
            say(f"Wrote {args.report}")
    return 2 if any(each.error for each in check.outcomes) else int(not check.passes(args.strict))


def _refuse_bad_report_name(report: Path) -> None:
    """Said before the work, not after it. `--report a.tmx b.tmx` must not cost anyone a level."""
    if report.suffix.lower() in _NOT_A_REPORT:
        raise CommandError(f"{report}: the report is a web page. Name it like report.html")
    if report.is_dir():
        raise CommandError(
            f"{report}: this is a folder. Name a file, like {report / 'report.html'}"
        )
    if not report.parent.is_dir():
        raise CommandError(f"{report}: cannot be written: there is no folder {report.parent}")


def _sources(check: WorldCheck, args: argparse.Namespace) -> list[Path]:
    sources = [file for file in (args.baseline, args.project) if file]
    for outcome in check.outcomes:
        sources += [outcome.file, *(outcome.level.sources if outcome.level else ())]
    return sources


def _print_levels(check: WorldCheck, as_text: bool) -> None:
    listing = Listing(check)
    for outcome in check.outcomes:
        if outcome.error:
            sys.stdout.flush()  # keeps the order of both streams in a CI log
            say(f"pathing: {outcome.error}", sys.stderr)
        elif as_text:
            for line in listing.level_lines(outcome):
                say(line)
    for line in listing.last_lines() if as_text else ():
        say(line)
