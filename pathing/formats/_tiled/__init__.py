"""Tiled maps.

`documents` reads XML or JSON into plain data, and `parse` makes the `model` of that. `walls`
picks the walls, `outlines` and `lattice` find the tiles under each thing, `paint` and `ground`
make the grid. `translate` applies the project's rules to objects, `placement` finds their tiles,
and `markup`, `portals` and `near_misses` read them. `build` puts these together.

pytiled_parser is not used: it rejects maps that Tiled opens, and sets no limit on its input.
"""
