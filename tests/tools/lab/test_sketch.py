import random

import numpy as np
import pytest

from pathing import WALL, load_level
from pathing.grid import MOVES
from pathing.tools.lab.command import open_lab
from pathing.tools.lab.probe import Trip
from pathing.tools.lab.sandbox import sandbox
from pathing.tools.lab.sketch import FLOOR, SOLID, Ground, Sketch
from pathing.tools.lab.sketch_file import as_tmx
from tests.tools.lab.helpers import lab_on, stroke, thing, tiled_map

FENCE = '<object id="9" type="collision" x="48" y="1"><polyline points="0,0 0,46"/></object>'
YARD = ["......#.", "......#.", "....~~#.", "........"]
MARKUP = (
    thing(1, "npc", (0, 0), "Otter &amp; &lt;co&gt;", goal="home", cost_water=2, max_cost=40)
    + thing(2, "", (7, 0), "home")
    + thing(3, "portal", (0, 3), "hole", to="home", cost=30)
    + thing(4, "door", (6, 3), "gate")
    + thing(5, "waypoint", (1, 1))
    + FENCE
)


def contents(level):
    grid = level.grid
    return {
        "costs": grid.costs.tolist(),
        "terrain": {name: mask.tolist() for name, mask in grid.terrains.items() if mask.any()},
        "rules": (grid.moves, grid.diagonal_cost),
        "fences": grid.closed_edges,
        "links": grid.links,
        "waypoints": set(level.waypoints),
        "doors": [(door.name, set(door.cells), door.open) for door in level.doors],
        "npcs": [
            (npc.name, npc.start, npc.goal, npc.patrol, npc.loop, npc.walker, npc.max_cost)
            for npc in level.npcs
        ],
    }


def scribble(sketch, seed):
    """Random strokes. Yields after each."""
    chance = random.Random(seed)
    grounds = [SOLID, FLOOR, Ground(0.25, "ice"), Ground(7.125), Ground(WALL, "lava")]

    def somewhere():
        return chance.randrange(sketch.grid.width), chance.randrange(sketch.grid.height)

    for turn in range(12):
        if turn % 4 == 1:
            sketch.toggle_waypoint(somewhere())
        elif turn % 4 == 3 and sketch.level.doors:
            sketch.toggle_door(sketch.level.doors[0])
        else:
            sketch.paint([somewhere() for _ in range(4)], chance.choice(grounds))
        sketch.end_stroke()
        yield


@pytest.fixture
def yard(tmp_path):
    return lab_on(tmp_path, tiled_map(YARD, MARKUP), "yard.tmx")


@pytest.mark.parametrize("seed", range(5))
def test_undo_and_redo_pass_through_every_earlier_state(yard, seed):
    sketch = yard.sketch
    states = [contents(sketch.snapshot())]
    states += [contents(sketch.snapshot()) for _ in scribble(sketch, seed)]
    seen = []
    while sketch.can_undo:
        sketch.undo()
        seen.append(contents(sketch.snapshot()))
    assert all(state in seen for state in states if state != states[-1])
    assert seen[-1] == states[0] == contents(sketch.level)
    assert not sketch.unsaved
    while sketch.can_redo:
        sketch.redo()
    assert contents(sketch.snapshot()) == states[-1] != states[0]


def test_erasing_takes_a_fence_down_and_undo_puts_it_back(yard):
    fence = (2, 1), (3, 1)
    assert fence in yard.sketch.grid.closed_edges
    stroke(yard, [(2, 1)], FLOOR)
    assert (3, 1) in yard.sketch.grid.neighbours((2, 1))
    yard.sketch.undo()
    assert fence in yard.sketch.grid.closed_edges


def test_painting_leaves_doors_and_the_outside_alone():
    sketch = Sketch(sandbox("square8"))
    sketch.paint([*sketch.doors, (-1, 0), (0, 999)], SOLID)
    assert not sketch.can_undo
    assert np.array_equal(sketch.grid.costs, sketch.level.grid.costs)


def test_clearing_is_one_step_that_can_be_undone(yard):
    stroke(yard, [(1, 0)], SOLID)
    stroke(yard, [(1, 2)], SOLID)
    yard.sketch.clear()
    assert contents(yard.sketch.snapshot()) == contents(yard.sketch.level)
    yard.sketch.undo()
    assert yard.sketch.grid.cost((1, 0)) == yard.sketch.grid.cost((1, 2)) == WALL


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "shape",
    [
        'orientation="orthogonal"',
        'orientation="isometric"',
        'orientation="hexagonal" hexsidelength="16" staggeraxis="y" staggerindex="odd"',
        'orientation="hexagonal" hexsidelength="16" staggeraxis="x" staggerindex="odd"',
    ],
)
def test_a_saved_sketch_loads_with_everything_on_it(tmp_path, shape, seed):
    lab = lab_on(tmp_path, tiled_map(YARD, MARKUP, shape), "yard.tmx")
    assert lab.sketch.grid.closed_edges and lab.sketch.grid.links
    list(scribble(lab.sketch, seed))
    assert contents(load_level(lab.save_sketch())) == contents(lab.sketch.snapshot())
    assert not lab.sketch.unsaved


@pytest.mark.parametrize("moves", MOVES)
def test_the_sandbox_saves_under_every_move_rule_with_its_pins(tmp_path, monkeypatch, moves):
    monkeypatch.chdir(tmp_path)
    lab = open_lab(None)
    lab.choose(moves=moves)
    list(scribble(lab.sketch, 0))
    lab.move_pin("goal", (20, 20))
    again = open_lab(str(lab.save_sketch()))
    assert contents(again.sketch.level) == contents(lab.sketch.snapshot())
    assert again.trip[:2] == lab.trip[:2]


@pytest.mark.parametrize(
    "name", ["mysticgarden/android/assets/map/map.tmx", "pydew-valley/data/maps/farm_new.tmx"]
)
def test_real_maps_survive_being_saved_as_sketches(shared, tmp_path, name):
    sketch = Sketch(load_level(shared / "data" / "tiled" / name))
    file = tmp_path / "sketch.tmx"
    file.write_bytes(as_tmx(sketch.snapshot(), Trip((0, 0), (1, 1))))
    assert contents(load_level(file)) == contents(sketch.level)


def test_saving_never_replaces_a_file(tmp_path):
    lab = lab_on(tmp_path)
    first = stroke(lab, [(1, 1)], SOLID).save_sketch()
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    second = stroke(open_lab(str(first)), [(2, 2)], SOLID).save_sketch()
    assert (first.name, second.name) == ("rooms-sketch.tmx", "rooms-sketch-2.tmx")
    assert {file: file.read_bytes() for file in before} == before
