"""What every command prints with: safe text, JSON, one-line errors and a progress bar."""

from __future__ import annotations

import json
import shutil
import sys
import time
from collections.abc import Sequence
from typing import TextIO

from pathing.formats import Level
from pathing.formats._files import safe as safe


class CommandError(Exception):
    """Bad input. The command ends with this message on one line, and exit status 2."""


def say(line: object = "", stream: TextIO | None = None) -> None:
    """Print one safe line, escaping what the stream's encoding lacks."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(safe(line).encode(encoding, "backslashreplace").decode(encoding), file=stream)


def say_json(value: object) -> None:
    """Print strict JSON, in ASCII. Pass None for a cost that is infinite."""
    print(json.dumps(value, allow_nan=False))


def count(number: int, noun: str) -> str:
    """As in "1 step" and "2,048 steps"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(words: Sequence[str], most: int = 3) -> str:
    """As in "a, b and c", or "a, b and 7 more"."""
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def format_cost(cost: float) -> str:
    """As in "12" and "1,204.485"."""
    return f"{cost:,.3f}".rstrip("0").rstrip(".")


def describe(level: Level) -> str:
    """One line on how a level was read: its size, its move rule and its wall rules."""
    (width, height), of_project = level.size, level.project.walls if level.project else ()
    line = f"{level.file}: {width}x{height}, {level.grid.moves}"
    if level.wall_rules:
        line += f", walls from {', '.join(level.wall_rules)}"
    # A project's rules serve all its maps, and need match only somewhere.
    if unmatched := [rule for rule in level.unmatched_rules if rule not in of_project]:
        line += f"; nothing matches {', '.join(unmatched)}"
    if level.layout.first_tile != (0, 0) and not level.layout.stagger:
        line += "; cell 0,0 is Tiled's tile {},{}".format(*level.layout.first_tile)
    return line


class Progress:
    """A bar on standard error: `with Progress("Checking") as progress: progress(0.5)`.

    Quick jobs show nothing. Where standard error is no terminal, as in CI, a long job writes a
    plain line now and then instead.
    """

    QUIET_SECONDS = 0.3
    REDRAW_SECONDS = 0.1
    LOG_SECONDS = 5.0

    def __init__(self, label: str, stream: TextIO | None = None) -> None:
        self._label = safe(label)
        self._stream = stream or sys.stderr
        self._is_terminal = self._stream.isatty()
        self._started = time.monotonic()
        self._due = self._started + (self.QUIET_SECONDS if self._is_terminal else self.LOG_SECONDS)
        self._drawn = 0

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._drawn:
            self._stream.write("\r" + " " * self._drawn + "\r")
            self._stream.flush()

    def __call__(self, fraction: float) -> None:
        """Report that this share of the job, from 0 to 1, is done."""
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + (self.REDRAW_SECONDS if self._is_terminal else self.LOG_SECONDS)
        fraction = min(max(fraction, 0.0), 1.0)
        figures = f"{fraction:4.0%} {now - self._started:.0f} s"
        if not self._is_terminal:
            say(f"{self._label} {figures}", self._stream)
            return
        # A line that wraps cannot be redrawn, so the label gives way on a narrow terminal.
        room = shutil.get_terminal_size().columns - 1
        bar = f" [{'#' * round(fraction * 24):-<24}] {figures}"
        line = (self._label[: max(room - len(bar), 0)] + bar)[:room]
        self._stream.write("\r" + line.ljust(self._drawn))
        self._stream.flush()
        self._drawn = max(self._drawn, len(line))
