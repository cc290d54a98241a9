"""The number that grids and finders put in their pickles."""

from typing import Any

PICKLE_FORMAT = 1


def check_format(kind: str, state: dict[str, Any]) -> None:
    if state.get("format") != PICKLE_FORMAT:
        raise ValueError(
            f"this {kind} was pickled in format {state.get('format')}, and this release reads "
            f"format {PICKLE_FORMAT}; upgrade arcade-pathing"
        )
