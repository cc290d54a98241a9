"""Making a grid, reading it and editing it."""

import math

import numpy as np
import pytest

from pathing import WALL, Grid, Pathfinder
from pathing.grid import DIRECTIONS, MAX_SIDE, MAX_TILES, MOVES
from tests.core.maps import scattered
from tests.core.oracle import ALL_MOVES, Oracle

ROWS = [[1, 2, 0], [3, 0, 4]]
COSTS = [[1, 2, WALL], [3, WALL, 4]]


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "costs",
    [
        ROWS,
        COSTS,
        tuple(map(tuple, ROWS)),
        [np.array(row) for row in ROWS],
        *(np.array(ROWS, kind) for kind in ("u1", "i1", "i8", "u8", "f2", "f4", ">f8", ">i2", "O")),
        np.asfortranarray(ROWS, float),
        np.array(ROWS, float).repeat(2, axis=1)[:, ::2],
        np.array(ROWS[::-1], float)[::-1],
        read_only(np.array(ROWS, float)),
        memoryview(np.array(ROWS, float)),
    ],
)
def test_any_array_type_order_or_stride_reads_the_same(costs):
    grid = Grid(costs, "square8-squeeze", 2)
    assert (grid.width, grid.height, grid.costs.tolist()) == (3, 2, COSTS)
    assert Pathfinder(grid).find((0, 0), (2, 1)).cost == 10


def test_true_is_open_ground():
    assert Grid([[True, False]]).costs.tolist() == [[1, WALL]]


def test_from_walls_takes_anything_but_zero_as_a_wall():
    assert Grid.from_walls([[0, 7, -1]], moves="square4").costs.tolist() == [[1, WALL, WALL]]


@pytest.mark.parametrize("text", ["S.#\n.3G", "S.#\r\n.3G\r\n", "\n  S.#\n  .3G\n  "])
def test_from_text(text):
    assert Grid.from_text(text).costs.tolist() == [[1, 1, WALL], [1, 3, 1]]


def test_a_grid_copies_its_input_and_its_costs_are_read_only():
    costs = np.array(ROWS, float)
    grid = Grid(costs)
    grid.block((0, 0))
    costs[0, 1] = 9
    assert (costs[0].tolist(), grid.cost((1, 0))) == ([1, 9, 0], 2)
    for array in (grid.costs, grid.steps()):
        with pytest.raises(ValueError, match="read-only"):
            array[0, 0] = 5


@pytest.mark.parametrize("cost", [-1, math.nan, -math.inf, 0.0009, 1_000_001])
def test_a_bad_cost_is_an_error_that_names_the_cell(cost):
    with pytest.raises(ValueError, match=r"\(2, 1\)"):
        Grid([[1, 1, 1], [1, 1, cost]])
    with pytest.raises(ValueError, match=r"\(2, 1\)"):
        Grid(ROWS).set_cost((2, 1), cost)
    with pytest.raises(ValueError, match=r"\(2, 1\)"):
        Grid(ROWS).paste((1, 1), [[1, cost]])


def test_ragged_input_is_an_error_that_names_the_row():
    with pytest.raises(ValueError, match="row 2"):
        Grid([[1, 1], [1, 1], [1]])
    with pytest.raises(ValueError, match=r"row 2|line 3"):
        Grid.from_text("..\n..\n.")


def test_an_unknown_mark_is_an_error_that_names_it():
    with pytest.raises(ValueError, match=r"'\?'"):
        Grid.from_text("..\n.?")


@pytest.mark.parametrize(
    "costs",
    [[], [[]], np.ones((0, 3)), [1, 2], np.ones((2, 2, 2)), 5, None, [["a"]], [[1j]], "S.G"],
)
def test_what_is_not_a_table_of_numbers_is_refused(costs):
    with pytest.raises((ValueError, TypeError)):
        Grid(costs)


@pytest.mark.parametrize(
    "shape", [(1, MAX_SIDE + 1), (MAX_SIDE + 1, 1), (8193, 8192), (10**6,) * 2]
)
def test_a_map_past_the_limits_is_refused_before_it_is_copied(shape):
    assert (MAX_SIDE, MAX_TILES) == (16_384, 2**26)
    with pytest.raises(ValueError, match=str(shape[1])):
        Grid(np.broadcast_to(1.0, shape))


def test_unknown_moves_are_refused_with_the_choices():
    assert set(MOVES) == set(ALL_MOVES)
    with pytest.raises(ValueError, match="square8-cut"):
        Grid(ROWS, "octile")


@pytest.mark.parametrize("diagonal_cost", [0.99, 2.01, math.nan])
def test_a_diagonal_costs_1_to_2(diagonal_cost):
    with pytest.raises(ValueError, match="diagonal_cost"):
        Grid(ROWS, diagonal_cost=diagonal_cost)


def test_unblock_brings_back_the_earlier_cost_and_terrain():
    grid = Grid(ROWS)
    grid.set_cost((0, 0), 7, "sand")
    grid.block((0, 0))
    grid.block((0, 0))
    assert (grid.cost((0, 0)), grid.terrain((0, 0))) == (WALL, None)
    grid.unblock((0, 0))
    assert (grid.cost((0, 0)), grid.terrain((0, 0))) == (7, "sand")


def test_unblock_gives_1_where_there_was_always_a_wall_and_leaves_open_ground_alone():
    grid = Grid(ROWS)
    grid.unblock((2, 0))
    grid.unblock((1, 0))
    assert grid.costs[0].tolist() == [1, 2, 1]


def test_fill_and_paste_edit_rectangles():
    grid = Grid(np.ones((3, 4)))
    grid.fill((1, 0), 3, 2, 5, "mud")
    grid.paste((2, 1), [[0, 2], [3, 4]])
    assert grid.costs.tolist() == [[1, 5, 5, 5], [1, 5, WALL, 2], [1, 1, 3, 4]]
    assert grid.terrains["mud"].tolist() == [[0, 1, 1, 1], [0, 1, 0, 0], [0, 0, 0, 0]]


def test_a_grid_can_be_pasted_onto_itself():
    grid = Grid([[1, 2, 3, 4]])
    grid.paste((1, 0), grid.costs[:, :3])
    assert grid.costs.tolist() == [[1, 1, 2, 3]]


OFF_THE_MAP = [
    ("cost", (3, 0)),
    ("block", (-1, 0)),
    ("block", (2**70, 0)),
    ("unblock", (0, 2)),
    ("set_cost", (0, -1), 2),
    ("fill", (1, 1), 3, 1, 2),
    ("fill", (-1, 0), 2, 1, 2),
    ("paste", (2, 0), [[5, 5]]),
    ("close_edge", (2, 1), (3, 1)),
    ("open_edge", (-1, 0), (0, 0)),
    ("link", (0, 0), (9, 9), 1),
    ("unlink", (9, 9), (0, 0)),
]
BAD_VALUES = [
    ("set_cost", (0, 0), -2, "mud"),
    ("fill", (0, 0), 2, 2, math.nan),
    ("fill", (1, 1), -1, 1, 2),
    ("paste", (0, 0), [[5, 5], [5, -1]]),
    ("paste", (0, 0), [[5, 5], [5]]),
    ("close_edge", (0, 0), (2, 0)),
    ("close_edge", (0, 0), (0, 0)),
    *(("link", (0, 0), (2, 1), cost) for cost in (-1, math.nan, 1_000_001)),
]


@pytest.mark.parametrize("edit", OFF_THE_MAP + BAD_VALUES, ids=str)
def test_a_refused_edit_changes_nothing(edit):
    grid = Grid(ROWS)
    version = grid.version
    with pytest.raises(ValueError) as error:
        getattr(grid, edit[0])(*edit[1:])
    assert isinstance(error.value, IndexError) == (edit in OFF_THE_MAP)
    assert (grid.costs.tolist(), grid.version, grid.terrain((0, 0))) == (COSTS, version, None)
    assert not grid.links
    assert not grid.closed_edges


def test_terrain_masks_are_checked_and_their_names_limited():
    assert Grid(ROWS, terrain={"ice": np.eye(2, 3, dtype=bool)}).terrain((1, 1)) == "ice"
    with pytest.raises(ValueError, match="ice"):
        Grid(ROWS, terrain={"ice": np.eye(3, 2, dtype=bool)})
    grid = Grid(np.ones((1, 256)))
    for x in range(255):
        grid.set_cost((x, 0), 2, f"kind {x}")
    with pytest.raises(ValueError, match="255"):
        grid.set_cost((255, 0), 2, "one more")
    assert (grid.cost((255, 0)), grid.terrain((254, 0))) == (1, "kind 254")


def test_each_edit_raises_the_version():
    grid = Grid(ROWS)
    versions = [grid.version]
    edits = [("block", (0, 0)), ("fill", (0, 0), 2, 2, 3), ("close_edge", (0, 0), (1, 0))]
    for name, *arguments in [*edits, ("link", (0, 0), (2, 1), 1), ("unlink", (0, 0), (2, 1))]:
        getattr(grid, name)(*arguments)
        versions.append(grid.version)
    assert versions == sorted(set(versions))


def test_a_copy_has_everything_and_shares_nothing():
    grid = Grid(ROWS, diagonal_cost=1.4)
    grid.set_cost((0, 0), 6, "mud")
    grid.block((1, 0))
    grid.close_edge((0, 0), (0, 1), two_way=False)
    grid.link((0, 0), (2, 1), 3, two_way=False)
    twin = grid.copy(moves="square4")
    assert (twin.moves, twin.diagonal_cost, twin.terrain((0, 0))) == ("square4", 1.4, "mud")
    assert (twin.links, twin.closed_edges) == ({((0, 0), (2, 1)): 3}, {((0, 0), (0, 1))})
    twin.unblock((1, 0))
    twin.unlink((0, 0), (2, 1))
    assert (twin.cost((1, 0)), grid.cost((1, 0)), len(grid.links)) == (2, WALL, 1)


def test_cells_off_the_map_are_not_in_it_and_not_open():
    grid = Grid(ROWS)
    assert [cell in grid for cell in [(2, 1), (3, 0), (0, 2), (-1, 0)]] == [1, 0, 0, 0]
    assert [grid.is_open(cell) for cell in [(2, 1), (1, 1), (-1, -1)]] == [1, 0, 0]


@pytest.mark.parametrize("moves", ALL_MOVES)
def test_the_step_masks_hold_exactly_the_legal_steps(moves):
    grid = Grid(scattered(1, 11, 8), moves)
    legal = Oracle.of(grid).view().step_costs
    for bit, direction in enumerate(DIRECTIONS):
        assert np.array_equal(grid.steps() >> bit & 1, np.isfinite(legal[direction]))
