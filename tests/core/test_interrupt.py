"""Ctrl-C stops a long question, and the finder answers rightly afterwards."""

import _thread
import math
import signal
import threading

import pytest

from pathing import Grid, Pathfinder
from tests.core.maps import serpentine

SIDE = 1501
START, GOAL = (0, 0), (0, SIDE - 1)
QUESTIONS = {
    "find": lambda finder: finder.find(START, GOAL),
    "find_many": lambda finder: finder.find_many([((x, 0), GOAL) for x in range(4)]),
    "search": lambda finder: finder.search(START, GOAL),
    "within": lambda finder: finder.within(START, math.inf),
    "field": lambda finder: finder.field([GOAL]).costs,
}


@pytest.fixture(autouse=True)
def ctrl_c_is_heard():
    """A shell's background job starts with it ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.slow
@pytest.mark.parametrize("name", QUESTIONS)
def test_the_interrupt_is_raised_and_nothing_is_left_half_done(name):
    finder = Pathfinder(Grid(serpentine(SIDE, SIDE)), cache=0)

    def ask_until_interrupted():
        threading.Timer(0.01, _thread.interrupt_main).start()
        for _ in range(1000):
            QUESTIONS[name](finder)

    with pytest.raises(KeyboardInterrupt):
        ask_until_interrupted()
    assert finder.find(START, (0, 4)).cost == 2 * (SIDE - 1) + 4
    finder.grid.unblock((0, 1))
    assert finder.field([(0, 4)]).cost(START) == 4
