"""Advice for a level that passes only because there was nothing to route."""

from __future__ import annotations

from collections.abc import Sequence

from pathing.formats import Level
from pathing.formats._files import TILED_SUFFIXES
from pathing.tools.terminal import listing


def hint(level: Level, idle: Sequence[str], *, is_played: bool) -> str | None:
    """`idle` NPCs have no leg to walk. A level that `is_played` has starts or warps to check."""
    is_tiled = bool(level.wall_rules) or level.file.suffix.lower() in TILED_SUFFIXES
    if idle:
        how = 'Set the property "goal" or "patrol".' if is_tiled else "Put a G at the goal."
        return f"There is nowhere for {listing(idle)} to go. {how}"
    if level.npcs or is_played:
        return None
    if is_tiled:
        how = (
            'To add one in Tiled, place a point of class "npc" on an object layer, and give it a '
            'property "goal" that names another object.'
        )
        if level.objects and level.project is None:
            how += " To have the game's own NPCs, warps and starts read, run pathing init."
    elif level.file.suffix.lower() == ".map":
        how = "A Moving AI map cannot hold any. Use a text level, with S and G, or a Tiled map."
    else:
        how = "To add one, put an S where it starts and a G at its goal."
    return f"This level has no NPCs. {how}"
