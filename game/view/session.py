"""What lasts from screen to screen."""

from abc import ABC, abstractmethod
from pathlib import Path

import arcade

from ..catalogue import LEVELS
from ..records import Records
from ..rules.mission import Mission
from .notice import Notice
from .pen import Pen
from .sounds import Sounds


class Session(ABC):
    """Missions are known by their index. The screens lead to each other through this class."""

    def __init__(self, window: arcade.Window, missions: list[Mission], records_file: Path) -> None:
        window.set_minimum_size(640, 360)
        self.window = window
        self.missions = missions
        self.pen = Pen(window)
        self.sounds = Sounds()
        self.notice = Notice(self.pen)
        self.records = Records(records_file, warn=self.notice.show)
        self.show_routes = False

    @property
    def unwon(self) -> list[int]:
        return [index for index in range(len(self.missions)) if self.best_time(index) is None]

    def best_time(self, index: int) -> float | None:
        return self.records.best_time(self._name_in_records(index))

    def record_win(self, index: int, seconds: float) -> None:
        self.records.note_win(self._name_in_records(index), seconds)

    @abstractmethod
    def show_title(self, levels: bool = False) -> None: ...

    @abstractmethod
    def play(self, index: int) -> None: ...

    def _name_in_records(self, index: int) -> str:
        """The game's own levels go by title, which outlasts a new install or a new order."""
        mission = self.missions[index]
        file = mission.level.file.resolve()
        return mission.title if file.parent == LEVELS else str(file)
