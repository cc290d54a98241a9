"""The window's contents: where everything goes, the keys, and each frame's work."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from functools import partial

import arcade
from arcade import LBWH, LRBT, Rect, key
from arcade.gui import UIEvent, UIOnUpdateEvent, UIView, UIWidget

from pathing.tools.lab import wording
from pathing.tools.lab.pointer import Pointer
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui import controls, readouts, theme
from pathing.tools.lab.ui.canvas import Canvas, keycap_width, measure
from pathing.tools.lab.ui.findings import Findings
from pathing.tools.lab.ui.legend import Legend
from pathing.tools.lab.ui.map_view import ZOOM_STEP, MapView, Scenery
from pathing.tools.lab.ui.popups import Banner, Dialog, Menu
from pathing.tools.lab.ui.theme import CONTROL, GAP, PAD
from pathing.tools.lab.ui.widgets import Button, Choice, Heading, Paragraph, Picker, Readout, Widget
from pathing.tools.terminal import safe

SMALLEST_WINDOW = 1160, 692
LEFT, RIGHT, TOP, BOTTOM = 262, 300, 42, 26
RESULTS, TRANSPORT = 70, 68
HEADING, LEAST_HINT = 19, 68
FRAME, DOZING_FRAME, DOZE_AFTER = 1 / 60, 1 / 5, 2.0
PAN_SPEED = 700
PAN_KEYS = {key.LEFT: (1, 0), key.RIGHT: (-1, 0), key.UP: (0, 1), key.DOWN: (0, -1)}
KEY_NAMES = {
    **dict.fromkeys((key.COMMA, key.LESS), "<"),
    **dict.fromkeys((key.PERIOD, key.GREATER), ">"),
    **dict.fromkeys((key.PLUS, key.EQUAL, key.NUM_ADD), "+"),
    **dict.fromkeys((key.MINUS, key.NUM_SUBTRACT), "-"),
    **dict.fromkeys((key.ENTER, key.NUM_ENTER), "Enter"),
    key.SPACE: "Space",
    key.ESCAPE: "Esc",
    key.F5: "F5",
    key.TAB: "Tab",
    key.BACKSPACE: "Backspace",
    key.PAGEUP: "PgUp",
    key.PAGEDOWN: "PgDn",
    key.UP: "Up",
    key.DOWN: "Down",
}


class LabView(UIView):
    def __init__(self, lab: Lab) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.lab = lab
        self.pointer = Pointer(lab)
        self.canvas = Canvas(self.window.ctx)
        self.scenery = Scenery(self.window.ctx, lab)
        self.scenery.update()
        self.background_color = theme.BACKDROP
        self.maps = [MapView(side, lab, self.pointer, self.scenery, self.canvas) for side in (0, 1)]
        self.legend, self.findings = Legend(lab, self.scenery), Findings(lab)
        self.hint_box = Paragraph(self._hint)
        self.widgets: list[Widget] = []
        self.menu: Menu | None = None
        self.banner: Banner | None = None
        self.dialog: Dialog | None = None
        self._map_area = self._left_room = self._right_room = self.window.rect
        self._arranged: object = None
        self._held_keys: set[int] = set()
        self._wants_picture = False
        self._quiet = 0.0
        self._dozing = False
        self.ui.push_handlers(on_event=self._wake)

    def on_show_view(self) -> None:
        super().on_show_view()  # type: ignore[no-untyped-call]
        self.window.set_minimum_size(*SMALLEST_WINDOW)
        self.window.push_handlers(on_close=self._ask_to_close)

    def on_hide_view(self) -> None:
        self.window.remove_handlers(on_close=self._ask_to_close)
        super().on_hide_view()  # type: ignore[no-untyped-call]

    def on_update(self, delta_time: float) -> None:
        for symbol in self._held_keys & PAN_KEYS.keys():
            self.lab.camera.pan(
                *(way * PAN_SPEED * min(delta_time, 0.05) for way in PAN_KEYS[symbol])
            )
        self.lab.update(delta_time)
        self._quiet = 0.0 if self.lab.animated or self._held_keys else self._quiet + delta_time
        self._pace()
        if self.lab.closed:
            arcade.exit()

    def on_draw(self) -> None:
        self.scenery.update()
        self._rearrange()
        self._place_legend()
        caption = f"{safe(self.lab.sketch.level.file.name)} - pathing lab"
        if self.window.caption != caption:
            self.window.set_caption(caption)
        self._update_popups()
        changed = [widget.refresh() for widget in self.widgets]
        if self.menu and any(changed):
            self.menu.refresh(force=True)  # it may lie over them
        self.clear()
        for pane in self.maps[: 1 + self.lab.comparing]:
            pane.draw()
        self.ui.draw()
        if self._wants_picture:
            self._wants_picture = False
            buffer = io.BytesIO()
            arcade.get_image().convert("RGB").save(buffer, "PNG")
            self.lab.save("lab.png", buffer.getvalue())

    def on_key_press(self, symbol: int, modifiers: int) -> None:
        name = KEY_NAMES.get(symbol) or (chr(symbol).upper() if symbol < 128 else "")
        backwards = bool(modifiers & key.MOD_SHIFT)
        if modifiers & (key.MOD_CTRL | key.MOD_COMMAND):
            name = "Ctrl+Y" if name == "Z" and backwards else f"Ctrl+{name}"
        if self.menu and self.menu.is_searchable and not name.startswith("Ctrl"):
            return self.menu.press(name)
        self._close_menu()
        self._update_popups()  # the key before may have raised a question since the last frame
        for widget in list(self.dialog.buttons if self.dialog else self.widgets):
            if isinstance(widget, Button) and name and widget.key == name:
                widget.trigger()
            elif isinstance(widget, Choice) and name and widget.key == name:
                widget.trigger(-1 if backwards else 1)
        if not self.dialog:
            self._held_keys.add(symbol)
            self._map_key(name)

    def on_text(self, text: str) -> None:
        if self.menu and self.menu.is_searchable:
            self.menu.type(text)

    def on_key_release(self, symbol: int, modifiers: int) -> None:
        self._held_keys.discard(symbol)

    def on_deactivate(self) -> None:
        self._held_keys.clear()

    def _wake(self, event: UIEvent) -> None:
        if not isinstance(event, UIOnUpdateEvent):
            self._quiet = 0.0
            self._pace()

    def _pace(self) -> None:
        """The lab may sit beside Tiled all day, so left alone it draws few frames."""
        if self._dozing != (self._quiet > DOZE_AFTER):
            self._dozing = not self._dozing
            self.window.set_update_rate(DOZING_FRAME if self._dozing else FRAME)

    def _map_key(self, name: str) -> None:
        lab = self.lab
        actions: dict[str, Callable[[], None]] = {
            "+": partial(lab.camera.zoom, ZOOM_STEP, self.pointer.point),
            "-": partial(lab.camera.zoom, 1 / ZOOM_STEP, self.pointer.point),
            "S": partial(self.pointer.place, "start"),
            "G": partial(self.pointer.place, "goal"),
            "Esc": partial(setattr, lab.review, "selected", None),
            "F5": lab.reload,
            "Backspace": lab.go_back,
            "PgUp": partial(self._turn_map, -1),
            "PgDn": partial(self._turn_map, 1),
            "Ctrl+Q": lab.close,
        }
        if name in actions:
            actions[name]()

    def _turn_map(self, step: int) -> None:
        for widget in self.widgets:
            if isinstance(widget, Picker):
                widget.turn(step)

    def _ask_to_close(self) -> bool:
        self.lab.close()
        return True

    def _hint(self) -> str:
        pointed = (each.hint for each in self.widgets if each.hovered or each is self.menu)
        return next(filter(None, reversed(list(pointed))), self.pointer.tool.value)

    # Layout

    def _rearrange(self) -> None:
        wanted = self.window.size, self.lab.comparing, self.lab.show_settings
        if self._arranged != wanted:
            self._arranged = wanted
            self._arrange()

    def _arrange(self) -> None:
        self.ui.clear()  # type: ignore[no-untyped-call]
        self.pointer.release()
        self.widgets, self.menu, self.banner, self.dialog = [], None, None, None
        width, height = map(max, self.window.size, SMALLEST_WINDOW)
        top = height - TOP - 1
        self._place(readouts.KeyStrip(), LBWH(0, 0, width, BOTTOM))
        self._arrange_top(self._panel(LRBT(0, width, top + 1, height)))
        self._arrange_left(self._panel(LRBT(0, LEFT, BOTTOM, top)))
        self._arrange_right(self._panel(LRBT(width - RIGHT, width, BOTTOM, top)))
        left, right = LEFT + 1, width - RIGHT - 1
        self._arrange_transport(self._panel(LRBT(left, right, BOTTOM, BOTTOM + TRANSPORT)))
        area = self._map_area = LRBT(left, right, BOTTOM + TRANSPORT, top - RESULTS)
        pane_width = (area.width - 2) // 2 if self.lab.comparing else area.width
        self.lab.camera.resize((pane_width, area.height))
        for side, x in enumerate((left, right - pane_width)[: 1 + self.lab.comparing]):
            self._place(readouts.Results(self.lab, side), LBWH(x, area.top, pane_width, RESULTS))
            self._place(self.maps[side], LBWH(x, area.bottom, pane_width, area.height))

    def _arrange_top(self, area: Rect) -> None:
        right = area.right
        save_picture = partial(setattr, self, "_wants_picture", True)
        for button in reversed(controls.file_buttons(self.lab, save_picture)):
            width = int(measure(button.text) + keycap_width(button.key)) + 22
            self._place(button, LBWH(right - width, area.bottom, width, area.height))
            right -= width + GAP
        left = area.left
        if self.lab.maps:
            picker, back = controls.map_controls(self.lab, self.lab.maps)
            self._place(picker, LBWH(left, area.bottom, LEFT - 2 * PAD, area.height))
            self._place(back, LBWH(picker.right + GAP, area.bottom, CONTROL + 4, area.height))
            left = back.right + PAD
        self._place(readouts.Title(self.lab), LRBT(left, right - PAD, area.bottom, area.top))

    def _arrange_left(self, area: Rect) -> None:
        top = area.top
        for row in controls.sidebar(self.lab, self.pointer):
            top = self._row(row, area, top)
        self._left_room = LRBT(area.left, area.right, area.bottom, top - 4)
        self._place(self.hint_box, self._left_room)

    def _arrange_right(self, area: Rect) -> None:
        top = self._row(controls.view_buttons(self.lab, self.scenery), area, area.top)
        top = self._row([controls.overlay_choice(self.lab)], area, top)
        self._right_room = LRBT(area.left, area.right, area.bottom, top)
        self._place(self.legend, self._left_room)
        self._place(self.findings, self._right_room)

    def _place_legend(self) -> None:
        """On the left if there is room, so that the findings have the right to themselves."""
        left, right = self._left_room, self._right_room
        height = self.legend.needed_height(left.width)
        home = left if height + LEAST_HINT <= left.height else right
        if home is right:
            height = min(self.legend.needed_height(right.width), right.height / 2)
        line = home.top - height
        rest = LRBT(home.left, home.right, home.bottom, line - 4)
        places = {
            self.legend: LRBT(home.left, home.right, line, home.top),
            self.hint_box: rest if home is left else left,
            self.findings: rest if home is right else right,
        }
        for widget, rect in places.items():
            if widget.rect != rect:
                widget.rect = rect

    def _arrange_transport(self, area: Rect) -> None:
        buttons, slider = controls.playback_controls(self.lab)
        x = area.left
        for button, width in zip(buttons, (148, 68, 68), strict=True):
            self._place(button, LBWH(x, area.bottom, width, CONTROL))
            x += width + GAP
        end = area.right - 160
        self._place(slider, LBWH(x + 8, area.bottom, end - x - 12, CONTROL))
        self._place(readouts.Position(self.lab), LBWH(end, area.bottom, 160, CONTROL))
        facts = readouts.TileFacts(self.lab, self.pointer)
        self._place(facts, LRBT(area.left, area.right, area.bottom + CONTROL + 4, area.top + 2))

    def _panel(self, rect: Rect) -> Rect:
        """Returns the area inside its margins."""
        self._place(Readout(), rect)
        return LRBT(rect.left + PAD, rect.right - PAD, rect.bottom + 8, rect.top - 8)

    def _row(self, row: Sequence[Widget], area: Rect, top: float) -> float:
        """Share a row evenly. Returns the top of the next."""
        width = (area.width + GAP) // len(row) - GAP
        height, gap = (HEADING, 0) if isinstance(row[0], Heading) else (CONTROL, GAP)
        for place, widget in enumerate(row):
            left = area.right - width if place else area.left
            self._place(widget, LBWH(left, top - height, width, height))
        return top - height - gap

    def _place(self, widget: UIWidget, rect: Rect | None = None) -> None:
        if rect is not None:
            widget.rect = rect
        if isinstance(widget, Widget):
            widget.canvas = self.canvas
            self.widgets.append(widget)
        if isinstance(widget, Choice):
            widget.open_menu = self._open_menu
        self.ui.add(widget)

    # Popups

    def _remove(self, *widgets: Widget) -> None:
        for widget in widgets:
            self.widgets.remove(widget)
            self.ui.remove(widget)

    def _open_menu(self, choice: Choice) -> None:
        self.menu = Menu(choice, self.window.rect, self._close_menu)
        self._place(self.menu)

    def _close_menu(self) -> None:
        if self.menu:
            self._remove(self.menu)
            self.menu = None

    def _update_popups(self) -> None:
        lab = self.lab
        text, is_error = wording.message(lab)
        if self.banner and self.banner.text != text:
            self._remove(self.banner)
            self.banner = None
        if text and not self.banner and not self.menu:
            self.banner = Banner(text, is_error, self._map_area)
            self._place(self.banner)
        if self.dialog and self.dialog.question is not lab.question:
            self._remove(self.dialog, *self.dialog.buttons)
            self.dialog = None
        if lab.question and not self.dialog:
            self._close_menu()
            self.pointer.release()
            self.dialog = Dialog(lab, lab.question, self._map_area)
            for widget in (self.dialog, *self.dialog.buttons):
                self._place(widget)
