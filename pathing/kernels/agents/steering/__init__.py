"""Moves followers: along their ways, round each other, and clear of the walls."""

from typing import TYPE_CHECKING

from ..._build import is_usable


def _extension() -> object:
    from . import _compiled  # type: ignore[attr-defined]

    return _compiled


if TYPE_CHECKING or not is_usable(_extension):
    from .agent import Agent, Gathering, Quarry
    from .escape import escape_way
    from .pipeline import Pipeline
    from .terrain import Terrain
else:
    from ._compiled import *  # noqa: F403

__all__ = ["Agent", "Gathering", "Pipeline", "Quarry", "Terrain", "escape_way"]
