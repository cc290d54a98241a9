"""Reading a level takes time in proportion to its size.

Each kind of level is written at 256x256 and at 810x810, which has ten times the tiles and ten
times the objects, and both are loaded in turn. Linear growth makes the larger cost 10 times as
much; the target of 15 leaves room for its arrays falling out of the processor's cache.
"""

import json
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from pathing import load_level
from tests.benchmarks.harness import Figure, Table, benchmark, side_by_side
from tests.formats import tiled_maps as tiled

SMALL, LARGE = 256, 810


def text_level(is_wall, wall="#"):
    return "\n".join(map("".join, np.where(is_wall, wall, ".").tolist()))


def moving_ai_map(is_wall):
    side = len(is_wall)
    return f"type octile\nheight {side}\nwidth {side}\nmap\n{text_level(is_wall, '@')}"


def tile_layers(is_wall, compression=None):
    def layer(name, gids):
        if compression is None:
            return tiled.layer(name, gids)
        data = tiled.packed(gids, compression)
        how = {"encoding": "base64", "compression": compression}
        return tiled.layer(name, gids, tiled.element("data", data, **how))

    tiles = tiled.tileset(tiled.tile(3, props={"cost": 3, "terrain": "mud"}))
    return tiled.tmx(is_wall.shape, tiles, layer("Ground", 2 + is_wall.T), layer("Walls", is_wall))


def json_map(is_wall):
    size = {"width": len(is_wall), "height": len(is_wall)}
    layer = {"type": "tilelayer", "name": "Walls", "data": is_wall.ravel().astype(int).tolist()}
    rest = {"tilewidth": 32, "tileheight": 32, "tilesets": [{"firstgid": 1}]}
    return json.dumps(size | rest | {"layers": [layer | size]})


def shapes(is_wall):
    """A turned rectangle for every 100 tiles, no two alike."""
    chance = np.random.default_rng(2)
    reach = 32 * len(is_wall)
    numbers = chance.uniform(0, (reach, reach, 120, 40, 360), (is_wall.size // 100, 5)).tolist()
    boxes = [tiled.box(*place, rotation=turn) for *place, turn in numbers]
    return tiled.tmx(is_wall.shape, tiled.objects("Walls", *boxes))


KINDS = {
    "text": (".txt", text_level),
    "Moving AI": (".map", moving_ai_map),
    "TMX, CSV": (".tmx", tile_layers),
    "TMX, zlib": (".tmx", partial(tile_layers, compression="zlib")),
    "JSON": (".tmj", json_map),
    "TMX, shapes": (".tmx", shapes),
}


@benchmark
def reading(quick):
    """Loading a level of 256x256 against one with ten times the tiles."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for kind, (suffix, write) in KINDS.items():
            loads = {}
            for side in (SMALL, LARGE):
                file = Path(folder, f"{side}{suffix}")
                file.write_text(write(np.random.default_rng(1).random((side, side)) < 0.2))
                walled = np.isinf(load_level(file).grid.costs).mean()
                assert 0.005 < walled < 0.25, f"{kind}: {walled:.1%} of the tiles are walls"
                loads[side] = partial(load_level, file)
            seconds = side_by_side(loads, 1 if quick else 5)
            rows.append(
                {
                    "level": kind,
                    "256x256, ms": 1e3 * seconds[SMALL],
                    "810x810, ms": 1e3 * seconds[LARGE],
                    "growth": seconds[LARGE] / seconds[SMALL],
                }
            )
    yield Table("Reading a level", rows)
    worst = max(row["growth"] for row in rows)
    yield Figure("reading ten times the tiles, the worst kind of level", worst, "x", at_most=15)
