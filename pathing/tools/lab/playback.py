"""Playing a search back, one expanded tile at a time."""


class Playback:
    """`step` is how many of the `length` expansions are shown; None shows the finished search."""

    SECONDS = 8.0
    SLOWEST_RATE = 12.0

    def __init__(self) -> None:
        self.length = 0
        self.playing = False
        self._position: float | None = None

    @property
    def step(self) -> int | None:
        return None if self._position is None else int(self._position)

    @property
    def shown(self) -> int:
        return self.length if self.step is None else min(self.step, self.length)

    def toggle(self) -> None:
        self.playing = not self.playing
        if self.playing and self._position is None:
            self._position = 0.0

    def seek(self, step: int) -> None:
        self.playing = False
        self._position = None if step >= self.length else max(step, 0)

    def finish(self) -> None:
        self.seek(self.length)

    def update(self, seconds: float) -> None:
        if self.playing and self._position is not None:
            self._position += seconds * max(self.length / self.SECONDS, self.SLOWEST_RATE)
            if self._position >= self.length:
                self.finish()
