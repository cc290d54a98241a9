"""Solid agents, as an extension of their own. `Stepper` is where to start reading."""

from typing import TYPE_CHECKING

from ..._build import is_usable


def _extension() -> object:
    from . import _compiled  # type: ignore[attr-defined]

    return _compiled


compiled = is_usable(_extension)

if TYPE_CHECKING or not compiled:
    from .body import Body
    from .stepper import Stepper
    from .steps import Steps
else:
    from ._compiled import *  # noqa: F403

__all__ = ["Body", "Stepper", "Steps", "compiled"]
