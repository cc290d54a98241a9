"""Where the player comes onto each map and leaves it, for the report and the lab to draw."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from pathing import Cell
from pathing.formats._world import World
from pathing.tools.check.model import WarpCheck, WorldCheck


@dataclass(frozen=True)
class Crossings:
    """An edge that joins another map counts among the `warps`. `bad_landings` are broken ones'."""

    starts: list[Cell] = field(default_factory=list)
    warps: list[WarpCheck] = field(default_factory=list)
    bad_landings: list[Cell] = field(default_factory=list)


def crossings(check: WorldCheck) -> dict[str, Crossings]:
    """By the name of each map that was checked."""
    found = {outcome.name: Crossings() for outcome in check.outcomes}
    cut_off = {outcome.name for outcome in check.outcomes if outcome.reached is False}
    for name, cell in check.world.starts if check.world else ():
        if name in found:
            found[name].starts.append(cell)
    for warp in (*check.warps, *(_edges(check.world, cut_off) if check.world else ())):
        if warp.level in found:
            found[warp.level].warps.append(warp)
        if warp.state == "broken" and warp.to_cell and warp.to_level in found:
            found[warp.to_level or ""].bad_landings.append(warp.to_cell)
    return found


def _edges(world: World, cut_off: set[str]) -> Iterator[WarpCheck]:
    """Each way over each seam that has open ground on both sides."""
    player = world.project.player if world.project else None
    for one, other, cells, other_cells in world.seams:
        sides = (one, cells), (other, other_cells)
        costs = [world.levels[name].grid.costs_for(player)[tuple(at.T[::-1])] for name, at in sides]
        is_open = np.isfinite(costs).all(axis=0)
        ends = [(name, [(x, y) for x, y in at[is_open].tolist()]) for name, at in sides]
        for (source, exits), (target, entries) in (ends, ends[::-1]) if is_open.any() else ():
            yield WarpCheck(
                name="edge of the map",
                level=source,
                cell=exits[len(exits) // 2],
                cells=tuple(dict.fromkeys(exits)),
                to_level=target,
                to_cell=entries[len(exits) // 2],
                state="unreached" if source in cut_off else "fine",
            )
