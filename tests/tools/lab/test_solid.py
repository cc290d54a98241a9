"""The lab's walk with one NPC to a tile."""

from pathing import Grid, Walker
from pathing.formats import Npc
from pathing.tools.lab.command import open_lab
from pathing.tools.lab.solid import SolidWalk
from tests.tools.lab.helpers import settle

DOORWAY = """\
....#....
....#....
.........
....#....
....#...."""


def run(walk, frames=150):
    """No two ever share a tile, and nobody stands in a wall."""
    for _ in range(frames):
        walk.update(0.1)
        walkers = [each for each in walk.strollers if each not in walk.crowded_out]
        tiles = [
            (each.cell[0] + dx, each.cell[1] + dy)
            for each in walkers
            for dx in range(each.size)
            for dy in range(each.size)
        ]
        assert len(tiles) == len(set(tiles))
    return walk


def crossing(text):
    npcs = [Npc(name=f"{x},{y}", start=(x, y), goal=(x + 7, y)) for x in (0, 1) for y in range(5)]
    return run(SolidWalk(Grid.from_text(text, moves="square4"), npcs))


def test_the_queue_is_marked_before_the_doorway_and_everyone_gets_through():
    walk = crossing(DOORWAY)
    assert all(each.cell == each.npc.goal for each in walk.strollers)
    assert not walk.is_moving and not walk.waiting
    before = sum(steps for (x, _), steps in walk.waits.items() if x < 4)
    assert before >= 10 and before > 0.7 * walk.waits.total()


def test_open_ground_has_no_queue():
    assert crossing(DOORWAY.replace("#", ".")).waits.total() <= 2


def test_those_with_no_room_or_no_way_do_not_count_as_queueing():
    npcs = [
        Npc(name="walled off", start=(0, 0), goal=(3, 0)),
        Npc(name="twin", start=(0, 0), goal=(1, 0)),
        Npc(name="in a wall", start=(2, 0), goal=(1, 0)),
        Npc(name="off the map", start=(9, 9), goal=(1, 0)),
        Npc(name="too big", start=(1, 0), goal=(0, 0), walker=Walker(size=2)),
        Npc(name="bound off the map", start=(3, 0), goal=(7, 7)),
    ]
    walk = run(SolidWalk(Grid.from_text("..#."), npcs), 20)
    assert [each.npc for each in walk.crowded_out] == npcs[1:5]
    assert not walk.waits


def test_two_that_cannot_pass_are_marked_as_having_no_way():
    npcs = [Npc(name="a", start=(0, 0), goal=(3, 0)), Npc(name="b", start=(3, 0), goal=(0, 0))]
    walk = run(SolidWalk(Grid.from_text("...."), npcs))
    assert walk.stuck and not walk.is_moving


def test_the_sandbox_walks_solid_and_its_patrol_goes_on():
    lab = settle(open_lab(None))
    lab.toggle_solid()
    *travellers, guard = run(lab.crowd).strollers
    assert all(each.cell == each.npc.goal for each in travellers)
    seen = set()
    for _ in range(100):
        lab.update(0.1)
        seen.add(guard.cell)
    assert seen >= set(guard.npc.patrol)
    lab.toggle_solid()
    assert lab.crowd and not isinstance(lab.crowd, SolidWalk)
