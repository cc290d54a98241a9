"""Work that can pause: `run` stops when its budget is spent and carries on at the next call."""

import cython

from .native import Flag, Index

# Handing the GIL over can cost milliseconds to get it back, which a frame's slice cannot afford.
LONG_RUN = cython.declare(Index, 65_536)


@cython.final
@cython.cclass
class Budget:
    """Steps of work left. A step is about as dear as expanding one tile."""

    left = cython.declare(Index, visibility="public")

    def __init__(self, steps: Index = 1 << 62) -> None:
        self.left = steps


@cython.cclass
class Job:
    @cython.cfunc
    @cython.nogil
    def advance(self, budget: Budget) -> Flag:
        with cython.gil:
            raise NotImplementedError

    def run(self, budget: Budget) -> bool:
        """Work until done, and return True, or until the budget is spent."""
        done: Flag
        if budget.left < LONG_RUN:
            return self.advance(budget)
        with cython.nogil:
            done = self.advance(budget)
        return done
