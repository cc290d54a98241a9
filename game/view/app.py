"""The ways between the screens."""

from .loading import LoadingScreen
from .session import Session
from .title import TitleScreen


class App(Session):
    def show_title(self, levels: bool = False) -> None:
        title = TitleScreen(self)
        if levels:
            title.show_levels()
        self.window.show_view(title)

    def play(self, index: int) -> None:
        self.window.show_view(LoadingScreen(self, index))
