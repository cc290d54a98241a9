"""The oracle judges everything else, so it is held to answers worked out on paper."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from tests.core.oracle import Oracle


@pytest.mark.parametrize(
    ("moves", "one_wall", "two_walls"),
    [
        ("square4", 2, math.inf),
        ("square8", 2, math.inf),
        ("square8-cut", 2**0.5, math.inf),
        ("square8-squeeze", 2**0.5, 2**0.5),
    ],
)
def test_corner_rules(moves, one_wall, two_walls):
    assert Oracle([[1, 0], [1, 1]], moves).view().cost((0, 0), (1, 1)) == one_wall
    assert Oracle([[1, 0], [0, 1]], moves).view().cost((0, 0), (1, 1)) == two_walls


def test_a_shifted_hex_row_touches_the_cells_to_its_right():
    view = Oracle(np.ones((3, 3)), "hex-odd-r").view()
    assert set(view.neighbours((1, 1))) == {(0, 1), (2, 1), (1, 0), (2, 0), (1, 2), (2, 2)}


def test_a_free_link_counts_and_replaces_the_step_beside_it():
    oracle = Oracle([[1, 5, 1]])
    oracle.link((0, 0), (1, 0), 0, two_way=False)
    assert oracle.view().cost((0, 0), (2, 0)) == 1
    assert oracle.view().cost((2, 0), (0, 0)) == 6


@pytest.mark.parametrize(
    ("cells", "cost"),
    [
        (((0, 0), (1, 0), (2, 0)), 10),  # legal, but dear
        (((0, 0), (2, 0)), 4),  # a leap
        (((0, 0), (0, 1), (1, 1), (2, 1), (2, 0)), 5),  # a wrong price
    ],
)
def test_a_wrong_path_fails(cells, cost):
    path = SimpleNamespace(
        status=SimpleNamespace(value="found"), cells=cells, cost=cost, exact=True
    )
    with pytest.raises(AssertionError):
        Oracle([[1, 9, 1], [1, 1, 1]], "square4").check(path, (0, 0), (2, 0))
