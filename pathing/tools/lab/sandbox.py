"""The level that opens when none is named: a little of everything that the lab can show."""

from pathlib import Path

import numpy as np

from pathing import WALL, Cell, Grid, Level, Walker
from pathing.formats import Door, Layout, Npc
from pathing.tools.lab.sketch import USUAL_TERRAIN, fitted

PLAN = """\
....................~~..............
.ffff...............~~...#########..
ffffff...######.....~~...#.......#..
fffff....#....#....~~~...#.......#..
.fff.....#....#....~~....#.......#..
..............#....~~....#.......#..
..............#..,,~~,...#.......#..
.........#....#.,,,~~,,..####DD###..
.........######.,,,~~,,.............
.................,,~~~,.............
..............#...,,~~,.............
..............#.....~~.....###......
..............#.....~~.......#......
..............#.....~~.......#......
.......########.....~~.......#......
...................~~~.......#......
...................~~......###......
....,,,............~~...............
...,,,,,,..........~~.........fff...
....,,,,,..........~~........ffffff.
......,,...........~~~.......fffffff
.....##.....##......~~........fffff.
.....##.....##......~~..........ff..
....................~~.............."""
TERRAIN_MARKS = {"~": "water", ",": "mud", "f": "forest"}
BRIDGE = (18, 18), 4, 2


def sandbox(moves: str) -> Level:
    plan = np.array([list(row) for row in PLAN.splitlines()])

    def cells(mark: str) -> tuple[Cell, ...]:
        return tuple((x, y) for y, x in np.argwhere(plan == mark).tolist())

    grid = Grid(np.where(plan == "#", WALL, 1.0), moves=moves)
    for mark, terrain in TERRAIN_MARKS.items():
        for cell in cells(mark):
            grid.set_cost(cell, USUAL_TERRAIN[terrain], terrain)
    grid.fill(*BRIDGE, 1, "bridge")
    for cell in cells("D"):
        grid.set_cost(cell, 1, "door")
    npcs = (
        Npc(name="Scout", start=(3, 11), goal=(33, 13)),
        Npc(name="Ogre", start=(1, 20), goal=(29, 3), walker=Walker(size=2)),
        Npc(name="Otter", start=(17, 1), goal=(25, 22), walker=Walker(costs={"water": 1})),
        Npc(name="Guard", start=(11, 4), patrol=((11, 4), (5, 7), (11, 11))),
    )
    return Level(
        grid=grid,
        file=Path("sandbox"),
        layout=Layout.regular(moves),
        npcs=tuple(fitted(npc, moves) for npc in npcs),
        doors=(Door(name="Gate", cells=cells("D"), open=True),),
    )
