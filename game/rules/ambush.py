"""How the scripted player deals with columns: it shuts every street to itself, and waits."""

from itertools import pairwise

from pathing import Cell, Grid, Pathfinder

from .kinds import COLUMN
from .player import Controls
from .world import World

_FRAMES_TO_PARK = 10


def ambush(world: World, finder: Pathfinder) -> Controls | None:
    """This frame's controls, or None if there is no column to jam."""
    player = world.player
    columns = [enemy.cell for enemy in world.enemies if enemy.kind is COLUMN]
    if not columns:
        return None
    way = finder.find_nearest(player.cell, columns).cells
    if way and not player.barricades:
        return None
    site = player.next_barricade()
    if site and site.plugs_gap and not set(site.cells).isdisjoint(way):
        return Controls(go_to=player.point, barricade=True)
    mouths = [
        world.navigator.point_at(here)
        for here, there in pairwise(way)
        if _is_narrow(world.grid, there)
    ][:2]
    is_on_its_way = player.follower.moving and player.follower.points[-1] in mouths
    if is_on_its_way or (not player.follower.moving and world.frame % _FRAMES_TO_PARK):
        return Controls()
    # It must drive at least a step, so that the hull ends up facing the street.
    ahead = (mouth for mouth in mouths if world.navigator.cell_at(mouth) != player.cell)
    return Controls(go_to=next(ahead, player.point))


def _is_narrow(grid: Grid, cell: Cell) -> bool:
    x, y = cell
    sides = (((x - 1, y), (x + 1, y)), ((x, y - 1), (x, y + 1)))
    return any(not grid.is_open(one) and not grid.is_open(other) for one, other in sides)
