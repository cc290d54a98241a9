"""Finding a game's walls in its tile maps and sprite lists, and keeping a grid in step."""

from pathing.arcade._walls.lattice import commonest_size, fit_lattice
from pathing.arcade._walls.tilemap import read_tilemap, watch_wall_sprites
from pathing.arcade._walls.watch import Walls

__all__ = ["Walls", "commonest_size", "fit_lattice", "read_tilemap", "watch_wall_sprites"]
