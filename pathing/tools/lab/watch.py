"""Noticing that a level, or a tileset or template of it, was saved."""

from collections.abc import Callable
from pathlib import Path

from pathing import Level, LevelError

Stamp = tuple[int, int, int] | None


class Watch:
    """Holds the last level that loaded, and the `error` that keeps a newer one from loading."""

    POLL_SECONDS = 0.2

    def __init__(self, load: Callable[[], Level]) -> None:
        self._load = load
        self.level = load()
        self.error: str | None = None
        self._read = self._seen = self._stamps()
        self._waited = 0.0

    def poll(self, seconds: float) -> bool:
        """Returns whether `level` is new. A file is read once it has stopped changing."""
        self._waited += seconds
        if self._waited < self.POLL_SECONDS:
            return False
        self._waited = 0.0
        before, self._seen = self._seen, self._stamps()
        return self._seen == before and self._seen != self._read and self.reload()

    def reload(self) -> bool:
        """Read the level now. Returns whether that worked."""
        # Stamped first, so that a save during the read is noticed afterwards.
        self._read = self._stamps()
        try:
            self.level = self._load()
        except (LevelError, OSError) as error:
            self.error = str(error)
            return False
        self.error = None
        self._read = {file: self._read.get(file, now) for file, now in self._stamps().items()}
        return True

    def _stamps(self) -> dict[Path, Stamp]:
        return {file: stamp(file) for file in (self.level.file, *self.level.sources)}


def stamp(file: Path) -> Stamp:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
