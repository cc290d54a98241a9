import numpy as np
import pytest

from pathing import Walker
from tests.core.oracle import Oracle
from tests.crowd.validator import check_moves

LARGE = Walker(size=2)


@pytest.mark.parametrize(
    ("fault", "moves"),
    [
        ("no step", [((0, 0), (2, 0), None)]),
        ("share", [((0, 0), (1, 0), None), ((1, 0), (1, 0), None)]),
        ("share", [((0, 0), (1, 0), LARGE), ((3, 1), (2, 1), None)]),
        ("trades", [((0, 0), (1, 0), None), ((1, 0), (0, 0), None)]),
        ("crosses", [((0, 0), (1, 1), None), ((1, 0), (0, 1), None)]),
    ],
)
def test_the_validator_catches_each_fault(fault, moves):
    with pytest.raises(AssertionError, match=fault):
        check_moves(Oracle(np.ones((5, 5))), moves)
