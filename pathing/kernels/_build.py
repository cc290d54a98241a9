"""Whether an extension may be used: it must have been built from the source as it is now.

setup.py loads this file by its path, so it imports nothing from the package.
"""

import os
import warnings
import zlib
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

_FOLDER = os.path.dirname(__file__)


def source_digest(files: Iterable[str]) -> int | None:
    """A fingerprint of these kernels' source, or None if one of them is missing."""
    digest = 0
    for name in files:
        try:
            with open(os.path.join(_FOLDER, name), "rb") as file:
                digest = zlib.crc32(file.read(), digest)
        except FileNotFoundError:
            return None
    return digest


def is_usable(load: Callable[[], Any]) -> bool:
    """`load` imports the extension, by a plain statement that a freezing tool can follow."""
    if os.environ.get("PATHING_INTERPRETED", "0") not in ("", "0"):
        return False
    try:
        extension = load()
    except ImportError:
        problem = "pathing's kernels are not compiled"
        remedy = "Install a C compiler, then reinstall with pip's --force-reinstall --no-cache-dir"
    else:
        is_frozen = source_digest(["base/native.py"]) is None  # no source to compare with
        if is_frozen or source_digest(extension.SOURCE_FILES) == extension.SOURCE_DIGEST:
            return True
        problem = "pathing's compiled kernels are stale, as their source has changed"
        remedy = "Rebuild them with: pip install -e ."
    _warn_once(f"{problem}, so searches run interpreted, about 100 times slower. {remedy}")
    return False


@cache
def _warn_once(message: str) -> None:
    """Every extension that is missing has the same to say."""
    warnings.warn(message, RuntimeWarning, stacklevel=1)
