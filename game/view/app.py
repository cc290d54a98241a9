"""What lasts from screen to screen, and the ways between them."""

import arcade

from ..rules.mission import Mission
from .loading import LoadingScreen
from .pen import Pen
from .sounds import Sounds
from .title import TitleScreen


class App:
    """`best_times` holds the seconds of the quickest win of each mission, by its index."""

    def __init__(self, window: arcade.Window, missions: list[Mission]) -> None:
        window.set_minimum_size(640, 360)
        self.window = window
        self.missions = missions
        self.pen = Pen(window)
        self.sounds = Sounds()
        self.show_routes = False
        self.best_times: dict[int, float] = {}

    @property
    def first_unwon(self) -> int:
        return next((i for i in range(len(self.missions)) if i not in self.best_times), 0)

    def show_title(self, levels: bool = False) -> None:
        title = TitleScreen(self)
        if levels:
            title.show_levels()
        self.window.show_view(title)

    def play(self, index: int) -> None:
        self.window.show_view(LoadingScreen(self, index))

    def record_win(self, index: int, seconds: float) -> None:
        self.best_times[index] = min(seconds, self.best_times.get(index, seconds))
