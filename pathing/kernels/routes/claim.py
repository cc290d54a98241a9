"""The routes that one task has taken on. The table may take any of them back at any time."""

import cython

from ..base.native import Index, Void
from ..base.storage import Stack


@cython.final
@cython.cclass
class Claim:
    routes = cython.declare(Stack, visibility="readonly")  # all that it ever held
    held = cython.declare(Index, visibility="readonly")
    stalled = cython.declare(Index, visibility="readonly")  # of those, how many cannot walk on

    def __init__(self) -> None:
        self.routes = Stack()
        self.held = self.stalled = 0

    @cython.cfunc
    @cython.inline
    def count(self, held: Index, stalled: Index) -> Void:
        self.held += held
        self.stalled += stalled
