"""Works the lab's real window as a user would: by mouse and keys, and by looking at it."""

import arcade
import numpy as np

from pathing.tools.lab.ui.view import LabView
from pathing.tools.lab.ui.widgets import Button, Choice
from tests.tools.lab.helpers import settle


class Driver:
    def __init__(self, window, lab):
        self.window, self.lab = window, lab
        self.view = LabView(lab)
        window.show_view(self.view)
        self.rest()

    def send(self, event, *details):
        # Outside its own loop, pyglet would only queue the event.
        self.window._enable_event_queue = False
        self.window.dispatch_event(event, *details)

    def frame(self, seconds=1 / 60):
        self.send("on_update", seconds)
        self.send("on_draw")

    def rest(self):
        settle(self.lab, lambda: self.send("on_update", 0))
        self.frame(0)

    def spot(self, cell, side=0):
        """Where a cell is in the window."""
        x, y = self.lab.camera.point_of(cell)
        pane = self.view.maps[side]
        return round(pane.left + x), round(pane.top - y)

    def hover(self, point):
        self.send("on_mouse_motion", *point, 0, 0)
        self.frame(0)

    def drag(self, start, *points, button=arcade.MOUSE_BUTTON_LEFT):
        self.send("on_mouse_motion", *start, 0, 0)
        self.send("on_mouse_press", *start, button, 0)
        for point in points:
            self.send("on_mouse_drag", *point, 0, 0, button, 0)
            self.frame()
        self.send("on_mouse_release", *(start, *points)[-1], button, 0)
        self.rest()

    def click(self, point):
        self.drag(point)

    def key(self, symbol, modifiers=0):
        self.send("on_key_press", symbol, modifiers)
        self.send("on_key_release", symbol, modifiers)
        self.rest()

    def press(self, text):
        buttons = (each for each in self.view.widgets if isinstance(each, Button))
        self.click(next(button for button in buttons if text in button.text).center)

    def choose(self, option, label=None):
        """Open the list that offers this option, and click it."""
        if not self.lab.show_settings:
            self.press("Settings")
        for choice in self.view.widgets:
            texts = [each.text for each in choice.options()] if isinstance(choice, Choice) else []
            if option in texts and label in (None, choice.label):
                self.click(choice.center)
                menu = self.view.menu
                self.click((menu.center_x, menu.top - menu.row_middle(texts.index(option))))
                return
        raise AssertionError(f"no list offers {option!r}")

    def picture(self):
        self.frame(0)
        return arcade.get_image().convert("RGB")

    def colour_at(self, cell, side=0):
        x, y = self.spot(cell, side)
        return self.picture().getpixel((x, self.window.height - y))

    def map_pixels(self):
        pane, height = self.view.maps[0], self.window.height
        box = pane.left, height - pane.top, pane.right, height - pane.bottom
        return np.asarray(self.picture().crop(box))
