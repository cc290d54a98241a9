"""A fingerprint of the kernels' source, which a build records so that a stale one is noticed.

setup.py loads this file by its path, so it imports nothing from the package.
"""

import os
import zlib


def source_digest() -> int | None:
    """None where there is no source to compare with, as in a frozen game."""
    folder = os.path.dirname(__file__)
    if not os.path.exists(os.path.join(folder, "astar.py")):
        return None
    digest = 0
    for name in sorted(os.listdir(folder)):
        if name.endswith((".py", ".pxi")) and not name.startswith(("_", ".")):
            with open(os.path.join(folder, name), "rb") as file:
                digest = zlib.crc32(file.read(), digest)
    return digest
