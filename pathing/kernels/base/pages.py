"""Large arrays that take memory a small page at a time, and only where they are written to."""

import contextlib
import math
import mmap
import sys
from typing import Any

import numpy as np

SMALLEST_MAPPING = 1 << 18  # bytes


def lazy_zeros(shape: tuple[int, ...], kind: Any) -> Any:
    """NumPy asks Linux for 2 MB pages, and the first touch of one can take a whole frame."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    if size < SMALLEST_MAPPING or sys.platform != "linux":
        return np.zeros(shape, kind)
    try:
        pages = mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError(f"cannot allocate {size:,} bytes") from None
    with contextlib.suppress(OSError):  # a system with no large pages
        pages.madvise(mmap.MADV_NOHUGEPAGE)
    return np.frombuffer(pages, kind).reshape(shape)
