"""What all screens share: a menu, if there is one, and the keys that work everywhere."""

import arcade

from .menu import Menu
from .session import Session


class Screen(arcade.View):
    def __init__(self, app: Session) -> None:
        super().__init__(app.window)
        self.app = app
        self.pen = app.pen
        self.menu: Menu | None = None

    @property
    def mute_action(self) -> str:
        return "unmute" if self.app.records.muted else "mute"

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        if symbol == arcade.key.M:
            self.app.records.toggle_mute()
        elif symbol == arcade.key.F11:
            self.window.set_fullscreen(not self.window.fullscreen)
        elif self.menu:
            self.menu.press(symbol)

    def on_mouse_motion(self, x: int, y: int, dx: int, dy: int) -> None:
        if self.menu:
            self.menu.hover((x, y))

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        if self.menu and button == arcade.MOUSE_BUTTON_LEFT:
            self.menu.click((x, y))
