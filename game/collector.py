"""Keeps Python's garbage collector from dropping frames."""

import gc


def set_aside_what_is_loaded() -> None:
    """Free the last level, and spare later collections a walk through all that is left."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
