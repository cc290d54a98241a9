"""Checking one level."""

from __future__ import annotations

from collections.abc import Callable

from pathing.formats import Level
from pathing.tools.check.model import LevelCheck


def check_level(level: Level, progress: Callable[[float], object] | None = None) -> LevelCheck:
    """Route every NPC and list what is wrong. The level's grid is read, never changed.

    `progress` is called with the share done, from 0 to 1; an exception from it ends the check.
    """
    raise NotImplementedError
