"""Journeys over random worlds, with edits between the questions, against SciPy on all tiles."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pathing
from pathing import WALL, Grid, Status, Walker
from pathing.journey import JourneyFinder
from tests.core.maps import landscape, scattered
from tests.core.oracle import ALL_MOVES, SQUARE_MOVES, Oracle, exactly
from tests.formats.world_oracle import AllTiles

WALKERS = None, Walker(costs={"water": 0.5}), Walker(size=2, costs={"mud": WALL})
COSTS = 0.25, 1, 1, 3, WALL
ROUNDS = 25 if pathing.compiled else 6


def any_cell(rng, grid):
    return rng.randrange(grid.width), rng.randrange(grid.height)


def random_edit(rng, oracle, cell):
    """The name and the arguments of an edit at a cell."""
    beside, far = rng.choice(oracle.touching(cell)), any_cell(rng, oracle)
    ground = rng.choice(COSTS), rng.choice([None, "water", "mud"])
    size = rng.randint(1, oracle.width - cell[0]), rng.randint(1, oracle.height - cell[1])
    edits = [("block", cell), ("set_cost", cell, *ground), ("fill", cell, *size, 1)]
    edits += [("close_edge", cell, beside, rng.random() < 0.5), ("open_edge", cell, beside)]
    edits += [("link", cell, far, rng.choice([0, 2.5]), False)] * (far != cell)
    edits += [("unlink", *ends) for ends in list(oracle.links)[:1]]
    edits += [("unblock", walled) for walled in list(oracle.last_open)[-1:]]
    return rng.choice(edits)


def check(journey, tiles, start, goal, walker):
    ends = [tiles.oracles[name].view(walker).is_open(cell) for name, cell in (start, goal)]
    if not all(ends):
        assert journey.status is (Status.GOAL_BLOCKED if ends[0] else Status.START_BLOCKED)
    elif (best := tiles.cost(start, goal)) == np.inf:
        assert (journey.status, journey.cost, journey.legs) == (Status.UNREACHABLE, np.inf, [])
    else:
        (first, leaving), (last, arriving) = journey.legs[0], journey.legs[-1]
        assert ((first, leaving.cells[0]), (last, arriving.cells[-1])) == (start, goal)
        assert journey.cost == exactly(best)
        assert tiles.walk(journey) == exactly(best)


def play(rng, grids, warp_count, walker, rounds):
    """Returns how many of the answers took a warp."""

    def any_place():
        """Mostly open ground."""
        name = rng.choice(list(grids))
        cells = [any_cell(rng, grids[name]) for _ in range(4)]
        return name, next((cell for cell in cells if grids[name].is_open(cell, walker)), cells[0])

    warps = []
    for _ in range(warp_count):
        name, cell = any_place()
        cells = tuple({cell, any_cell(rng, grids[name])})
        warps.append((name, cells, *any_place(), rng.choice([0, 1, 7.5])))
    finder = JourneyFinder(grids, warps)
    oracles = {name: Oracle.of(grid) for name, grid in grids.items()}
    jumps = [(name, cell, *rest) for name, cells, *rest in warps for cell in cells]
    tiles = AllTiles(oracles, jumps, walker)
    start, goal, warped = any_place(), any_place(), 0
    for _ in range(rounds):
        journey = finder.find(start, goal, walker)
        check(journey, tiles, start, goal, walker)
        warped += len(journey.legs) > 1
        on_it = [(name, cell) for name, path in journey.legs for cell in path.cells]
        for _ in range(rng.choice([0, 1, 1, 3, 40])):
            name, cell = rng.choice([any_place(), *on_it[1:-1:3]])
            method, *arguments = random_edit(rng, oracles[name], cell)
            getattr(grids[name], method)(*arguments)
            getattr(oracles[name], method)(*arguments)
            if method == "unblock":
                oracles[name].terrain[arguments[0]] = grids[name].terrain(arguments[0])
        tiles.rebuild()
        if not journey or rng.random() < 0.3:
            start, goal = rng.choice([(any_place(), goal), (start, any_place()), (goal, start)])
    return warped


@pytest.mark.parametrize("walker", WALKERS, ids=["plain", "swimmer", "big"])
def test_journeys_are_the_cheapest_whatever_is_edited(walker):
    warped = 0
    for seed in range(5):
        rng = random.Random(seed)
        rules = SQUARE_MOVES if walker and walker.size > 1 else ALL_MOVES
        grids = {
            name: Grid(
                scattered(rng.randrange(1000), 9, 7, (1, 1, 2), walls=0.1),
                rng.choice(rules),
                rng.choice([1, 2**0.5, 2]),
            )
            for name in "abcd"
        }
        warped += play(rng, grids, 14, walker, ROUNDS)
    assert warped > ROUNDS


@pytest.mark.slow
@pytest.mark.parametrize("moves", ["square8", "hex-odd-r"])
def test_large_maps_whose_legs_are_measured_one_by_one(moves):
    grids = {name: Grid(landscape(seed, 104, 100), moves) for seed, name in enumerate("ab")}
    assert play(random.Random(1), grids, 8, None, 20) > 5


@pytest.mark.parametrize("walker", WALKERS, ids=["plain", "swimmer", "big"])
@pytest.mark.parametrize("moves", ["square4", "square8", "square8-cut"])
def test_seamless_maps_are_walked_as_if_they_were_one(moves, walker):
    rng = random.Random(moves)
    costs = scattered(2, 12, 10, (1, 1, 2), walls=0.08)
    costs[6:, 7:] = WALL  # no map lies here
    boxes = {"a": (0, 0, 7, 6), "b": (7, 0, 5, 6), "c": (0, 6, 7, 4)}
    grids = {name: Grid(costs[y : y + h, x : x + w], moves) for name, (x, y, w, h) in boxes.items()}
    places = {name: ((x, y), np.ones((h, w), bool), ()) for name, (x, y, w, h) in boxes.items()}
    finder, whole = JourneyFinder(grids, [], [places]), Oracle(costs, moves)

    def any_place():
        name = rng.choice(list(grids))
        return name, any_cell(rng, grids[name])

    def in_whole(name, cell):
        return cell[0] + boxes[name][0], cell[1] + boxes[name][1]

    for _ in range(ROUNDS):
        start, goal = any_place(), any_place()
        journey, view = finder.find(start, goal, walker), whole.view(walker)
        status, _, best = view.answer(in_whole(*start), in_whole(*goal))
        assert (journey.status.value, journey.cost) == (status, exactly(best))
        cells = [in_whole(name, cell) for name, path in journey.legs for cell in path.cells]
        assert not journey or view.walk(cells) == exactly(best)
        assert all(cell in grids[name] for name, path in journey.legs for cell in path.cells)
        (name, cell), ground = any_place(), (rng.choice(COSTS), rng.choice(["water", "mud"]))
        grids[name].set_cost(cell, *ground)
        whole.set_cost(in_whole(name, cell), *ground)


def corridor(count, length=30):
    """Rooms in a row, each with a warp at both ends."""
    grids = {str(n): Grid(np.ones((3, length)), "square4") for n in range(count)}
    onwards = [(str(n), ((length - 1, 1),), str(n + 1), (0, 1), 1) for n in range(count - 1)]
    back = [(str(n + 1), ((0, 1),), str(n), (length - 1, 1), 1) for n in range(count - 1)]
    return grids, JourneyFinder(grids, onwards + back)


def test_after_an_edit_only_that_map_is_searched_again():
    grids, finder = corridor(12)
    ends = ("0", (0, 1)), ("11", (29, 1))
    assert finder.find(*ends).cost == 12 * 30 - 1
    crossing = finder._graph_for(None)._search.crossing
    before = crossing.expanded
    grids["5"].block((9, 1))
    assert finder.find(*ends).cost == 12 * 30 + 1
    assert 0 < crossing.expanded - before <= 3 * 30


def test_an_edit_that_spares_a_leg_and_opens_no_shortcut_needs_no_search():
    grids, finder = corridor(3)
    ends = ("0", (0, 1)), ("2", (29, 1))
    first, crossing = finder.find(*ends), finder._graph_for(None)._search.crossing
    before = crossing.expanded
    for edit in (grids["1"].block, grids["1"].unblock):
        edit((9, 0))
        assert (finder.find(*ends), crossing.expanded) == (first, before)


def test_every_walker_follows_an_edit_whoever_asks_first():
    grids, finder = corridor(2)
    ends = ("0", (0, 1)), ("1", (29, 1))
    walkers = [Walker(costs={"mud": price}) for price in range(1, 11)]  # more than are kept
    for cost, edit in ((61, grids["1"].block), (59, grids["1"].unblock)):
        edit((9, 1))
        assert {finder.find(*ends, walker).cost for walker in walkers} == {cost}
        walkers.reverse()


def test_a_journey_may_leave_a_map_to_get_round_its_wall():
    grids = {"town": Grid.from_text(".#."), "sewer": Grid.from_text("....")}
    warps = [("town", ((0, 0),), "sewer", (0, 0), 2), ("sewer", ((3, 0),), "town", (2, 0), 2)]
    finder, ends = JourneyFinder(grids, warps), (("town", (0, 0)), ("town", (2, 0)))
    journey = finder.find(*ends)
    assert (journey.cost, [name for name, _ in journey.legs]) == (7, ["town", "sewer", "town"])
    grids["town"].unblock((1, 0))
    assert finder.find(*ends).cost == 2


def test_a_big_walker_keeps_off_hex_maps():
    grids = {
        "a": Grid(np.ones((2, 2))),
        "hex": Grid([[1]], "hex-odd-r"),
        "b": Grid(np.ones((2, 2))),
    }
    warps = [("a", ((0, 0),), "hex", (0, 0), 1), ("hex", ((0, 0),), "b", (0, 0), 1)]
    finder, ends = JourneyFinder(grids, warps), (("a", (0, 0)), ("b", (0, 0)))
    assert finder.find(*ends).cost == 2
    assert finder.find(*ends, Walker(size=2)).status is Status.UNREACHABLE


def test_threads_may_ask_at_once():
    _, finder = corridor(6, length=8)
    with ThreadPoolExecutor(3) as pool:
        costs = pool.map(lambda n: finder.find(("0", (0, 1)), (str(n % 6), (4, 1))).cost, range(60))
    assert list(costs) == [8 * (n % 6) + 4 for n in range(60)]
