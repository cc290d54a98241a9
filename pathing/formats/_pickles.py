"""What levels and worlds need to be pickled: a format number, and cells in little room."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

PICKLE_FORMAT = 1


def numbered(state: dict[str, Any]) -> dict[str, Any]:
    return {"format": PICKLE_FORMAT, **state}


def check_format(kind: str, state: dict[str, Any]) -> dict[str, Any]:
    """The state without its number."""
    state = dict(state)
    if (found := state.pop("format", None)) != PICKLE_FORMAT:
        raise ValueError(f"a {kind} pickled in format {found} needs a later arcade-pathing")
    return state


def runs_of_cells(cells: NDArray[np.int64]) -> bytes:
    """The x, y and length of each unbroken row, as bytes that every NumPy reads alike."""
    is_first = np.ones(len(cells), bool)
    is_first[1:] = (np.diff(cells, axis=0) != (1, 0)).any(axis=1)
    firsts = np.flatnonzero(is_first)
    runs = np.column_stack([cells[firsts], np.diff(firsts, append=len(cells))])
    return runs.astype("<i8").tobytes()


def cells_of_runs(runs: bytes) -> NDArray[np.int64]:
    x, y, lengths = np.frombuffer(runs, "<i8").reshape(-1, 3).T
    along = np.arange(lengths.sum()) - np.repeat(lengths.cumsum() - lengths, lengths)
    return np.column_stack([np.repeat(x, lengths) + along, np.repeat(y, lengths)])
