"""The threads that carry a finder's jobs on between frames. They start when first needed."""

import contextlib
import os
import sys
import threading
import weakref

from .._map.edit_lock import EditLock
from ..kernels import Job, JobQueue, Worker, compiled

MOST_THREADS = 64
_MOST_AUTO_THREADS = 4


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers:
    """Hold `queue` to use anything that a job may be using."""

    def __init__(self, count: int | None, edit_lock: EditLock) -> None:
        """With None, it leaves the game a core."""
        if count is None:
            count = min(cores() - 1, _MOST_AUTO_THREADS)
        self.count = count if compiled else 0  # interpreted, a worker would hold the GIL
        self.queue = JobQueue()
        self._edit_lock = edit_lock
        self._started = 0

    def post(self, jobs: list[Job]) -> None:
        """While holding `queue`: replace all jobs by these, the most urgent first."""
        self.queue.post(jobs)
        while self._started < min(self.count, len(jobs)):
            self._start_one()

    def _start_one(self) -> None:
        if self not in _with_threads:
            _with_threads.add(self)
            self._edit_lock.add_queue(self.queue)
        worker = self.queue.add_worker()
        thread = threading.Thread(
            target=_serve, args=(self.queue, worker), name="pathing worker", daemon=True
        )
        try:
            thread.start()
            self._started += 1
        except RuntimeError:  # the system has no more threads, and `update` can do without
            self.queue.drop_workers_from(self._started)
            self.count = self._started

    def close(self) -> None:
        self.count = 0
        self.queue.close()

    def forget_threads(self) -> None:
        self._started = 0
        self.queue.drop_workers_from(0)


def _serve(queue: JobQueue, worker: Worker) -> None:
    if sys.platform == "linux":
        # Or else a worker that wakes may push the game off its core.
        with contextlib.suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))
    queue.serve(worker)


_with_threads: weakref.WeakSet[Workers] = weakref.WeakSet()
_paused_for_fork: list[Workers] = []


def _pause_for_fork() -> None:
    """No job may be in mid-slice, as the child has its memory but not its thread."""
    for workers in list(_with_threads):
        workers.queue.pause(-1)
        _paused_for_fork.append(workers)


def _resume_after_fork() -> None:
    while _paused_for_fork:
        _paused_for_fork.pop().queue.resume()


def _resume_in_child() -> None:
    for workers in _paused_for_fork:
        workers.forget_threads()
    _resume_after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_pause_for_fork, after_in_parent=_resume_after_fork, after_in_child=_resume_in_child
    )
