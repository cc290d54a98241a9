"""Best times and the mute setting, kept between runs in one small JSON file."""

import json
import os
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from itertools import count
from pathlib import Path

import pyglet

FORMAT = 1
_MOST_BYTES = 1_000_000
_LONGEST_SECONDS = 1e9


def records_file() -> Path:
    """Where this system keeps a user's data."""
    folder = Path(pyglet.resource.get_data_path("pathing-game"))
    if not folder.is_absolute():  # the variable that names the data folder is empty
        folder = Path.home() / ".local" / "share" / "pathing-game"
    return folder / "records.json"


@dataclass
class _Contents:
    muted: bool = False
    best_times: dict[str, float] = field(default_factory=dict)


class _NewerFormatError(Exception):
    pass


class Records:
    """Saves each change at once. Trouble with the file never stops the game: `warn` is told."""

    def __init__(self, file: Path, warn: Callable[[str], None]) -> None:
        self._file = file
        self._warn = warn
        self._contents = _Contents()
        self._is_saving = True
        self._with_file(self._load)

    @property
    def muted(self) -> bool:
        return self._contents.muted

    def best_time(self, level: str) -> float | None:
        return self._contents.best_times.get(level)

    def toggle_mute(self) -> None:
        muted = not self.muted
        self._with_file(self._load)
        self._contents.muted = muted
        self._with_file(self._save)

    def note_win(self, level: str, seconds: float) -> None:
        self._with_file(self._load)  # a second window may have saved since
        self._keep_if_best(level, round(seconds, 2))
        self._with_file(self._save)

    def _keep_if_best(self, level: str, seconds: float) -> None:
        times = self._contents.best_times
        times[level] = min(seconds, times.get(level, seconds))

    def _with_file(self, action: Callable[[], None]) -> None:
        """After one failure the file is left alone, since it may hold what could not be read."""
        try:
            if self._is_saving:
                action()
        except (OSError, _NewerFormatError) as error:
            self._is_saving = False
            cause = getattr(error, "strerror", None) or error
            self._warn(f"Best times will not be saved this time. {self._file}: {cause}.")

    def _load(self) -> None:
        try:
            with self._file.open("rb") as stream:
                stored = _parse(stream.read(_MOST_BYTES + 1))
        except FileNotFoundError:
            return
        except ValueError as error:
            spare = self._set_aside()
            self._warn(f"The file of best times is damaged: {error}. It is kept as {spare}")
            return
        self._contents.muted = stored.muted
        for level, seconds in stored.best_times.items():
            self._keep_if_best(level, seconds)

    def _set_aside(self) -> Path:
        names = (self._file.with_suffix(f".damaged-{number}.json") for number in count(1))
        return self._file.rename(next(name for name in names if not os.path.lexists(name)))

    def _save(self) -> None:
        """Write a whole new file and swap it in, so that a crash leaves the old one."""
        file = self._file.resolve()
        file.parent.mkdir(parents=True, exist_ok=True)
        draft = file.with_suffix(f".{os.getpid()}.tmp")
        try:
            with draft.open("w", encoding="utf-8") as stream:
                print(
                    json.dumps({"format": FORMAT, **asdict(self._contents)}, indent=2), file=stream
                )
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)


def _parse(data: bytes) -> _Contents:
    """Raises ValueError, with the cause, if this is not a file of records."""
    if len(data) > _MOST_BYTES:
        raise ValueError(f"it is over {_MOST_BYTES:,} bytes long")
    try:
        stored = json.loads(data)  # given bytes, it takes UTF-16 and a byte order mark too
    except json.JSONDecodeError as error:
        raise ValueError(f"it is not JSON at line {error.lineno}, column {error.colno}") from None
    except (ValueError, RecursionError):
        raise ValueError("it is not JSON text") from None
    if not isinstance(stored, dict):
        raise ValueError("it is not a JSON object")
    stored = {name.lower(): value for name, value in stored.items()}
    number = stored.pop("format", None)
    if type(number) not in (int, float) or not number >= FORMAT:
        raise ValueError('it has no "format" number')
    if number > FORMAT:
        raise _NewerFormatError(f"it has format {number}, from a newer version of the game")
    muted, times = stored.pop("muted", False), stored.pop("best_times", {})
    if stored:
        raise ValueError(f"it has the unknown entry {next(iter(stored))[:40]!r}")
    if not isinstance(muted, bool):
        raise ValueError('"muted" is not true or false')
    if not isinstance(times, dict):
        raise ValueError('"best_times" is not a table of levels')
    for level, seconds in times.items():
        if type(seconds) not in (int, float) or not 0 <= seconds < _LONGEST_SECONDS:
            raise ValueError(f"the time for {level[:40]!r} is not a number of seconds")
    return _Contents(muted, times)
