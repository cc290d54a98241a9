"""What an edit of a grid holds: the grid's lock, and a pause of every worker that reads it."""

from __future__ import annotations

import threading
from collections.abc import Callable

from ..kernels import JobQueue


class EditLock:
    """Its `listeners` are called after each edit, for those who have too many grids to poll."""

    def __init__(self, lock: threading.RLock) -> None:
        self._lock = lock
        self._queues: list[JobQueue] = []
        self.listeners: list[Callable[[], object]] = []

    def add_queue(self, queue: JobQueue) -> None:
        """The caller holds the grid's lock."""
        self._queues = [known for known in self._queues if not known.is_closed] + [queue]

    def __enter__(self) -> None:
        self._lock.acquire()
        for queue in self._queues:
            queue.pause(-1)

    def __exit__(self, *error: object) -> None:
        for queue in self._queues:
            queue.resume()
        for listener in self.listeners:
            listener()
        self._lock.release()
