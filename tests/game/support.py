"""Small levels drawn in text, and ways to play them."""

import json

from pathing_game.art.sheet import TILE_INDEX
from pathing_game.catalogue import LEVELS
from pathing_game.rules.mission import load_mission
from pathing_game.rules.player import Controls
from pathing_game.rules.units import TILE
from pathing_game.rules.world import World

STEPS = 12_000
BUGS_CHECKED_A_FRAME = 30
IDLE = Controls()

TILES = {
    "=": "road",
    ":": "sand",
    "~": "water",
    "#": "stone",
    "B": "brick",
    "c": "crate",
    "o": "barrel",
}
OBJECTS = {
    "P": "player",
    "F": "flag",
    "X": "exit",
    "h": "hunter",
    "g": "guard",
    "Y": "heavy",
    "v": "hovercraft",
    "n": "swarm",
    "C": "column",
    "/": "switch",
    "D": "gate",
    "s": "supply",
    "+": "repair",
}


def write_level(folder, drawing, settings=None, patrol=(), **properties):
    """Write a Tiled map on the game's tileset. `settings` gives properties by object name."""
    rows = drawing.split()
    rows.append("#" * len(rows[0]))  # a map with no wall at all is refused
    settings = {"switch": {"gates": "gate"}} | (settings or {})
    objects = []
    for y, row in enumerate(rows):
        for x, letter in enumerate(row):
            if name := OBJECTS.get(letter):
                own = settings.get(name, {}) | (
                    {"patrol": "beat"} if patrol and letter == "g" else {}
                )
                box = {"x": x * TILE, "y": (y + 1) * TILE, "width": TILE, "height": TILE}
                gid = TILE_INDEX[name] + 1
                objects.append({"name": name, "gid": gid, "properties": _properties(own), **box})
    if patrol:
        line = [{"x": (x + 0.5) * TILE, "y": (y + 0.5) * TILE} for x, y in patrol]
        objects.append({"name": "beat", "x": 0, "y": 0, "polyline": line})
    size = {"width": len(rows[0]), "height": len(rows)}
    data = [TILE_INDEX[TILES.get(letter, "grass")] + 1 for letter in "".join(rows)]
    numbered = [{"id": number, **thing} for number, thing in enumerate(objects, 1)]
    level = {
        "type": "map",
        "orientation": "orthogonal",
        "tilewidth": TILE,
        "tileheight": TILE,
        "tilesets": [{"firstgid": 1, "source": str(LEVELS / "tileset.tsx")}],
        "properties": _properties(properties),
        "layers": [
            {"type": "tilelayer", "name": "Ground", "data": data, **size},
            {"type": "objectgroup", "name": "Things", "objects": numbered},
        ],
        **size,
    }
    file = folder / "own.tmj"
    file.write_text(json.dumps(level))
    return file


def _properties(values):
    types = {str: "string", int: "int", float: "float", bool: "bool"}
    return [{"name": k, "type": types[type(v)], "value": v} for k, v in values.items()]


def world_of(folder, drawing, **options):
    world = World(load_mission(write_level(folder, drawing, **options)), STEPS)
    world.step(IDLE)
    return world


def play(world, seconds, controls=IDLE, until=None):
    """Play, checking each frame that nobody is in a wall. Returns whether `until` came true.

    `controls` may be a function that gives each frame's.
    """
    for _ in range(round(seconds * 60)):
        world.step(controls() if callable(controls) else controls)
        assert_nobody_is_in_a_wall(world)
        if until and until():
            return True
    return False


def assert_nobody_is_in_a_wall(world):
    """Judged from pixels and the bare costs, not by the code that does the moving."""
    costs, height = world.grid.costs, world.grid.height

    def is_wall(x, y, floats=False):
        cell = int(x // TILE), height - 1 - int(y // TILE)
        assert cell in world.grid
        if costs.item(cell[1], cell[0]) < float("inf"):
            return False
        return not (floats and world.grid.terrain(cell) == "water")

    for tank in (world.player, *world.enemies):
        x, y = tank.point
        spread = (0,) if tank.kind.size == 1 else (-0.49 * TILE, 0.49 * TILE)
        inside = any(is_wall(x + dx, y + dy, tank.kind.floats) for dx in spread for dy in spread)
        assert not inside, f"{tank.kind.name} in a wall at {tank.cell}, frame {world.frame}"
    bugs = world.swarm.bugs
    stride = 1 + len(bugs) // BUGS_CHECKED_A_FRAME
    for bug in bugs[world.frame % stride :: stride]:
        assert not is_wall(*bug.point), f"bug in a wall at {bug.follower.cell}, frame {world.frame}"
