"""`pathing check LEVEL...`: find the levels, check each, and say how it went."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from pathing.formats import LevelError, load_level
from pathing.formats._load import LEVEL_SUFFIXES, is_level
from pathing.tools.check.checker import check_level
from pathing.tools.check.model import Outcome, WorldCheck
from pathing.tools.check.output import as_json, closing_lines, level_lines
from pathing.tools.check.report import page, section
from pathing.tools.saving import write_file
from pathing.tools.terminal import CommandError, Progress, say, say_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "levels", nargs="+", type=Path, metavar="LEVEL", help="a level, or a folder of levels"
    )
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")
    parser.add_argument(
        "--report",
        type=Path,
        metavar="FILE.html",
        help="write one web page with each map, its routes, findings and traffic",
    )


def run(args: argparse.Namespace) -> int:
    if args.report:
        _refuse_bad_report_name(args.report)
    outcomes, sources = [], []
    found = list(_level_files(args.levels))
    for number, (file, problem) in enumerate(found, 1):
        level = None
        outcome = Outcome(file=file, name=str(file), error=problem)
        if problem is None:
            label = f"Checking {file.name}" + (f" ({number}/{len(found)})" * (len(found) > 1))
            try:
                with Progress(label) as progress:
                    level = load_level(file, walls=args.walls, moves=args.moves)
                    outcome = Outcome(
                        file=file, name=str(file), level=level, check=check_level(level, progress)
                    )
            except LevelError as error:
                outcome = Outcome(file=file, name=str(file), error=str(error))
            except OverflowError as error:
                outcome = Outcome(file=file, name=str(file), error=f"{file}: {error}")
            except MemoryError:
                outcome = Outcome(
                    file=file,
                    name=str(file),
                    error=f"{file}: there is not enough memory to check it",
                )
        outcomes.append(outcome)
        sources += [file, *(level.sources if level else ())]
        _print(outcome, as_text=not args.json)

    check = WorldCheck(outcomes=tuple(outcomes))
    passed = check.passes(args.strict)
    if args.json:
        say_json({"ok": passed, "levels": [as_json(each, args.strict) for each in outcomes]})
    elif len(outcomes) > 1 or not outcomes[0].error:
        for line in closing_lines(check, args.strict):
            say(line)
    if args.report:
        sections = [section(n, each, each.level) for n, each in enumerate(outcomes, 1)]
        write_file(args.report, page(outcomes, sections, args.strict).encode(), keep=sources)
        if not args.json:
            say(f"Wrote {args.report}")
    return 2 if any(outcome.error for outcome in outcomes) else int(not passed)


def _refuse_bad_report_name(report: Path) -> None:
    """Said before the work, not after it. `--report a.tmx b.tmx` must not cost anyone a level."""
    if report.suffix.lower() in (*LEVEL_SUFFIXES, ".tsx", ".tsj", ".tx", ".tj"):
        raise CommandError(f"{report}: the report is a web page. Name it like report.html")
    if report.is_dir():
        raise CommandError(
            f"{report}: this is a folder. Name a file, like {report / 'report.html'}"
        )
    if not report.parent.is_dir():
        raise CommandError(f"{report}: cannot be written: there is no folder {report.parent}")


def _print(outcome: Outcome, as_text: bool) -> None:
    if outcome.error:
        say(f"pathing: {outcome.error}", sys.stderr)
    elif as_text:
        for line in level_lines(outcome):
            say(line)
        say()
        sys.stdout.flush()  # keeps the order of both streams in a CI log


def _level_files(named: Sequence[Path]) -> Iterator[tuple[Path, str | None]]:
    """Each level once, in the order given, or a folder with what is wrong with it."""
    seen = set()
    for path in named:
        for file, problem in _search(path) if os.path.isdir(path) else [(path, None)]:
            if (real := os.path.realpath(file)) not in seen:
                seen.add(real)
                yield file, problem


def _search(top: Path) -> list[tuple[Path, str | None]]:
    """The levels in a folder and the folders below it. Hidden ones are left out."""
    found: list[tuple[Path, str | None]] = []

    def unreadable(error: OSError) -> None:
        found.append((Path(error.filename), f"{error.filename}: {error.strerror}"))

    for folder, folders, names in os.walk(top, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        files = (Path(folder, name) for name in sorted(names) if not name.startswith("."))
        found += [(file, None) for file in files if is_level(file)]
    return found or [(top, f"{top}: no levels here. Looked for {', '.join(LEVEL_SUFFIXES)} files")]
