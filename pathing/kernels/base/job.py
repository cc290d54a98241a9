"""Work that can pause: `run` stops when its budget is spent and carries on at the next call."""

from __future__ import annotations

import cython

from .native import Flag, Index, check_signals

# Handing the GIL over can cost milliseconds to get it back, which a frame's slice cannot afford.
# A longer run does hand it over, and looks for Ctrl-C after this many steps.
LONG_RUN = cython.declare(Index, 65_536)


@cython.final
@cython.cclass
class Budget:
    """Steps of work left. A step is about as dear as expanding one tile."""

    left = cython.declare(Index, visibility="public")

    def __init__(self, steps: Index = 0x4000_0000_0000_0000) -> None:
        self.left = steps


@cython.cclass
class Job:
    """The map may change while a job is paused. One that is done may be run again, to no effect."""

    uses_pieces: Flag  # reading pieces labels them, so two such jobs cannot run side by side
    has_news = cython.declare(Flag, visibility="public")  # a worker has results for its owner
    has_failed = cython.declare(Flag, visibility="readonly")  # and may be left half-changed
    next_in_queue: Job | None

    def __init__(self, uses_pieces: Flag = False) -> None:
        self.uses_pieces = uses_pieces
        self.has_news = self.has_failed = False
        self.next_in_queue = None

    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        with cython.gil:
            raise NotImplementedError

    def run(self, budget: Budget) -> bool:
        """Work until done, and return True, or until the budget is spent."""
        while budget.left > LONG_RUN:
            held_back: Index = budget.left - LONG_RUN
            budget.left = LONG_RUN
            is_done: Flag = self.run_once(budget)
            budget.left += held_back
            if is_done:
                return True
            check_signals()
        return self.run_once(budget)

    @cython.final
    @cython.cfunc
    def run_once(self, budget: Budget) -> Flag:
        is_done: Flag
        try:
            if budget.left < LONG_RUN:
                return self.advance(budget)
            with cython.nogil:
                is_done = self.advance(budget)
        except MemoryError:
            self.has_failed = True
            raise
        return is_done
