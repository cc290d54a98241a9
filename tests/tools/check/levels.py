"""Levels for the check's tests: drawn in text, made at random, or written as Tiled files."""

import json
import random
from pathlib import Path

import numpy as np

from pathing import WALL, Grid, Walker
from pathing.formats import Door, Level, Npc


def drawn(picture, moves="square8", npcs=None, shut="", **npc):
    """'#' is a wall, '~' water, a digit that cost and a small letter a door, open unless `shut`.

    The NPC "guard" walks from S to G, with `npc` as its other fields, unless `npcs` are given.
    """
    rows = np.array([list(row) for row in picture.split()])

    def cells(letter):
        return tuple((x, y) for y, x in np.argwhere(rows == letter).tolist())

    costs = [[WALL if c in "#~" else int(c) if c.isdigit() else 1 for c in row] for row in rows]
    terrain = {"water": rows == "~", "door": np.char.islower(rows)}
    grid = Grid(costs, moves, terrain=terrain)
    letters = sorted({letter for letter in picture if letter.islower()})
    doors = [Door(name=name, cells=cells(name), open=name not in shut) for name in letters]
    for name in shut:
        for cell in cells(name):
            grid.block(cell)
    if npcs is None:
        goal = next(iter(cells("G")), None)
        npcs = [Npc(name="guard", start=start, goal=goal, **npc) for start in cells("S")]
    as_tiled = {"file": Path("drawn.tmx"), "wall_rules": ("layer:Walls",)}
    return Level(grid=grid, npcs=tuple(npcs), doors=tuple(doors), **as_tiled)


def random_level(seed, moves, size=1, *, shape=(8, 6), walls=0.3, npcs=1, doors=0):
    """Walls, water and dear ground; on most, fences, ledges and portals too."""
    rng = random.Random(f"{seed} {moves} {size}")
    width, height = shape
    cells = [(x, y) for y in range(height) for x in range(width)]
    grid = Grid(np.ones((height, width)), moves)
    for a in rng.sample(cells, rng.choice([0, len(cells) // 12, len(cells) // 3]) // size**2):
        b = rng.choice(sorted(grid.neighbours(a)) or [None])
        if b:
            grid.close_edge(a, b, two_way=rng.random() < 0.5)
    for _ in range(rng.choice([0, 0, 1, 3])):
        grid.link(*rng.sample(cells, 2), rng.choice([0, 1, 9]), two_way=rng.random() < 0.5)
    for cell in cells:
        if rng.random() < walls:
            grid.set_cost(cell, WALL, rng.choice([None, None, None, "water"]))
        else:
            grid.set_cost(cell, rng.choice([1, 1, 4]))
    door_list = []
    for number, (x, y) in enumerate(rng.sample(cells[::2], doors)):
        door_cells = tuple(c for c in [(x, y), (x + 1, y)][: rng.randint(1, 2)] if c in grid)
        door_list.append(Door(name=f"door {number}", cells=door_cells, open=rng.random() < 0.5))
        for cell in door_cells:
            grid.set_cost(cell, 1, "door")
    people = []
    for number in range(npcs):
        walker = Walker(size=size, costs=rng.choice([{}, {}, {"water": 2}]))
        places = [cell for cell in cells if grid.is_open(cell, walker)]
        if len(places) > 1:
            start, goal = rng.sample(places, 2)
            people.append(Npc(name=f"npc {number}", start=start, goal=goal, walker=walker))
    for cell in (cell for door in door_list if not door.open for cell in door.cells):
        grid.block(cell)
    return Level(grid=grid, file=Path("random.tmx"), npcs=tuple(people), doors=tuple(door_list))


def write_tiled(file, picture, objects, **settings):
    """Save a Tiled map with '#' as its walls. Objects are (class, name, cell, properties)."""
    rows = picture.split()
    size = {"width": len(rows[0]), "height": len(rows)}
    data = [int(tile == "#") for row in rows for tile in row]
    things = [
        {
            "id": number,
            "type": kind,
            "name": name,
            "x": 32 * x + 16,
            "y": 32 * y + 16,
            "point": True,
            "properties": [
                {"name": key, "type": _TYPES[type(value)], "value": value}
                for key, value in properties.items()
            ],
        }
        for number, (kind, name, (x, y), properties) in enumerate(objects, 1)
    ]
    tile_size = {"tilewidth": 32, "tileheight": 32}
    tiled = {
        "type": "map",
        "orientation": "orthogonal",
        "tilesets": [{"firstgid": 1, "name": "tiles", "tilecount": 1, **tile_size}],
        "layers": [
            {"type": "tilelayer", "name": "Walls", "data": data, **size},
            {"type": "objectgroup", "name": "People", "objects": things},
        ],
    }
    file.write_text(json.dumps(tiled | size | tile_size | settings))
    return file


_TYPES = {str: "string", bool: "bool", int: "int", float: "float"}


def warp(name, cell, to, **properties):
    return "portal", name, cell, {"to": to, **properties}


def write_world(folder, project=None, **maps):
    """Save each `name=(picture, *objects)` as name.tmj, and the text of a project file."""
    folder.mkdir(exist_ok=True)
    for name, (picture, *objects) in maps.items():
        write_tiled(folder / f"{name}.tmj", picture, objects)
    if project is not None:
        (folder / "pathing.toml").write_text(f"format = 1\n{project}\n", "utf-8")
    return folder
