"""Work that may take longer than a frame."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from threading import Thread
from typing import Generic, TypeVar

Result = TypeVar("Result")


class Outdated(Exception):
    """A job raises this to give up, on seeing that its answer is no longer wanted."""


class Background(Generic[Result]):
    """Runs one job at a time on a thread. Wishes that pile up meanwhile are skipped but the last.

    `result` is the latest answer, and `busy` says that it is not yet the one wished for.
    """

    def __init__(self, patience: float = 0.0) -> None:
        self.result: Result | None = None
        self.wanted: object = None
        self._patience = patience
        self._answered: object = None
        self._running: tuple[object, Future[Result]] | None = None

    @property
    def busy(self) -> bool:
        return self._answered != self.wanted

    def want(self, key: object, prepare: Callable[[], Callable[[], Result]] | None) -> None:
        """Call each frame. `prepare` runs here and returns the job; pass None to hold it back.

        A job that ends within `patience` seconds is answered at once.
        """
        self.wanted = key
        self._collect()
        if self.busy and self._running is None and prepare is not None:
            future: Future[Result] = Future()
            # An executor's threads would keep the process alive after the window has closed.
            Thread(target=fulfil, args=(future, prepare()), daemon=True).start()
            self._running = key, future
            wait([future], self._patience)
            self._collect()

    def _collect(self) -> None:
        if self._running and self._running[1].done():
            (key, future), self._running = self._running, None
            with suppress(Outdated):
                self._answered, self.result = key, future.result()


def fulfil(future: Future[Result], job: Callable[[], Result]) -> None:
    try:
        future.set_result(job())
    except Exception as error:
        future.set_exception(error)
