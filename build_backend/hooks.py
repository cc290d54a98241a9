"""What pip calls. These are setuptools' hooks, but they ask for Zig where it is needed."""

import os
from typing import Any

from setuptools import build_meta
from setuptools.build_meta import *  # noqa: F403

from . import system_compiler, zig


def compiler_requirements() -> list[str]:
    """Zig is a download of about 100 MB, so only a machine with no compiler gets it."""
    is_wanted = os.environ.get("PATHING_INTERPRETED", "0") in ("", "0")
    is_needed = is_wanted and zig.can_build_here() and not system_compiler.works()
    return [zig.REQUIREMENT] if is_needed else []


def get_requires_for_build_wheel(config_settings: Any = None) -> list[str]:
    return [*build_meta.get_requires_for_build_wheel(config_settings), *compiler_requirements()]


def get_requires_for_build_editable(config_settings: Any = None) -> list[str]:
    return [*build_meta.get_requires_for_build_editable(config_settings), *compiler_requirements()]
