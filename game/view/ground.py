"""Draws the terrain. The picture comes from the grid, so any level gets the game's art."""

import math

import arcade
import numpy as np
from arcade.gl.geometry import quad_2d_fs
from numpy.typing import NDArray

from pathing import Cell

from ..art.sheet import TILE_INDEX
from ..rules.kinds import STRENGTH
from ..rules.terrain import GROUNDS, Terrain
from ..rules.units import TILE
from . import canvas, looks
from . import ground_shader as shader

_BLOCK_ART = {name: name for name in (*STRENGTH, "tree")} | {"door": "gate"}
_BLOCK, _MARK, _GROUND, _MARKING = range(4)
_BRIDGE_RUNS_SOUTH = 5
_MOONLIGHT = 0.46, 0.54, 0.8
_SHARPEST = 96  # pixels a tile
# Counting bridges and paving as road keeps a road square where it meets them.
_SHARES = (["road", "bridge", "paving"], ["sand"], ["water", "bridge"])


class Ground:
    """`blocks` and `floor` hold each cell's tiles in the tileset; block 0 is none."""

    def __init__(self, terrain: Terrain, night: bool) -> None:
        context = arcade.get_window().ctx
        self._terrain = terrain
        self._tiles = _tiles_of(terrain)
        self.blocks, self.floor = self._tiles[..., _BLOCK], self._tiles[..., _GROUND]
        size = terrain.grid.width, terrain.grid.height
        art = looks.tileset().convert("RGBa")
        forest = self.blocks == TILE_INDEX["tree"]
        shares = np.stack([*(_is(terrain, *names) for names in _SHARES), forest], 2)
        self._textures = {
            "tileset": context.texture(art.size, data=art.tobytes()),
            "tiles": context.texture(
                size, dtype="u1", data=self._tiles.tobytes(), filter=(context.NEAREST,) * 2
            ),
            "shares": context.texture(size, data=(shares * np.uint8(255)).tobytes()),
        }
        self._painter = context.program(
            vertex_shader=shader.PAINT_VERTEX, fragment_shader=shader.PAINT_FRAGMENT
        )
        self._shower = context.program(
            vertex_shader=shader.SHOW_VERTEX, fragment_shader=shader.SHOW_FRAGMENT
        )
        for unit, (name, texture) in enumerate(self._textures.items()):
            texture.wrap_x = texture.wrap_y = context.CLAMP_TO_EDGE
            self._painter[name] = unit
        for program in (self._painter, self._shower):
            program["canvas_tiles"] = canvas.TILES
            program["still_water"] = [part / 255 for part in looks.average_colour("water")]
        self._shower["canvas"] = len(self._textures)
        self._shower["light"] = _MOONLIGHT if night else (1, 1, 1)
        self._canvas = canvas.Canvas(self._painter, tile_pixels=1)
        self._quad = quad_2d_fs()
        for cell in terrain.gate_cells:
            self.repaint(cell)

    def repaint(self, cell: Cell) -> None:
        terrain, (x, y) = self._terrain, cell
        block = terrain.breakable(cell)
        if block:
            look = TILE_INDEX[_BLOCK_ART[block]], TILE_INDEX["cracks"] * (cell in terrain.hits)
        else:
            look = 0, TILE_INDEX["open_gate" if cell in terrain.gate_cells else "rubble"]
        self._tiles[y, x, :_GROUND] = look
        self._textures["tiles"].write(self._tiles[y, x].tobytes(), viewport=(x, y, 1, 1))
        self._canvas.spoil(cell)

    def draw(self, view: arcade.Rect, time: float, pain: float) -> None:
        """`pain`, from 0 to 1, reddens the edges of the window."""
        tile_pixels = min(round(arcade.get_window().viewport[2] * TILE / view.width), _SHARPEST)
        if tile_pixels != self._canvas.tile_pixels:
            self._canvas = canvas.Canvas(self._painter, tile_pixels)
        for unit, texture in enumerate((*self._textures.values(), self._canvas.texture)):
            texture.use(unit)
        left, top = view.left / TILE, self._terrain.grid.height - view.top / TILE
        self._canvas.cover(left, top)
        self._shower["view"] = left, top, view.width / TILE, view.height / TILE
        self._shower["drift"] = time * 0.22 % 1, 0.04 * math.sin(time * 1.9)
        self._shower["rim"] = 0.05 + 0.85 * pain, 0.06, 0.1, 0.22 + 0.4 * pain
        self._quad.render(self._shower)


def _is(terrain: Terrain, *names: str) -> NDArray[np.bool_]:
    return np.isin(terrain.ground, [GROUNDS.index(name) for name in names])


def _tiles_of(terrain: Terrain) -> NDArray[np.uint8]:
    grid = terrain.grid
    tiles = np.zeros((grid.height, grid.width, 4), np.uint8)
    tiles[..., _GROUND] = np.array([TILE_INDEX[name] for name in GROUNDS])[terrain.ground]
    walls = ~np.isfinite(grid.costs) & ~_is(terrain, "water")
    tiles[walls, _BLOCK] = TILE_INDEX["stone"]
    for name, mask in grid.terrains.items():
        if name in _BLOCK_ART:
            tiles[walls & mask, _BLOCK] = TILE_INDEX[_BLOCK_ART[name]]
    road, markings = _is(terrain, "road"), tiles[..., _MARKING]
    for axis, first_marking in ((0, 1), (1, 3)):
        far_before, before, after, far_after = (np.roll(road, n, axis) for n in (2, 1, -1, -2))
        runs_on = np.roll(road, 2, 1 - axis) & np.roll(road, -2, 1 - axis)
        narrow = road & runs_on & after & ~far_after
        narrow &= np.roll(narrow, 1, 1 - axis) | np.roll(narrow, -1, 1 - axis)
        markings[narrow & before & ~far_before] = first_marking
        markings[narrow & ~before & np.roll(runs_on, -1, axis)] = first_marking + 1
    water = _is(terrain, "water")
    banks = [sum(np.roll(water, n, axis).astype(int) for n in (-2, -1, 1, 2)) for axis in (0, 1)]
    markings[_is(terrain, "bridge") & (banks[1] > banks[0])] = _BRIDGE_RUNS_SOUTH
    return tiles
