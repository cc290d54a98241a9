"""What comes and goes on top of the rest: menus, messages, and the question before a loss."""

from __future__ import annotations

from collections.abc import Callable

from arcade import LBWH, Rect
from arcade.gui import (
    UIEvent,
    UIMouseEvent,
    UIMouseMovementEvent,
    UIMousePressEvent,
    UIMouseScrollEvent,
)

from pathing.tools.lab.state import Lab, Question
from pathing.tools.lab.ui import theme
from pathing.tools.lab.ui.canvas import Canvas, measure, wrap
from pathing.tools.lab.ui.widgets import Button, Choice, Picker, Readout, Widget


class Menu(Widget):
    """A choice's options. The wheel scrolls a long list, and a click elsewhere closes it."""

    ROW = 24
    MOST_ROWS = 14
    backing = theme.HOVERED

    def __init__(self, choice: Choice, window: Rect, close: Callable[[], None]) -> None:
        super().__init__()
        self._all = list(choice.options())
        self._choice, self._close = choice, close
        self.is_searchable = isinstance(choice, Picker)
        self._room = min(len(self._all), self.MOST_ROWS)
        self._head = 4 + self.is_searchable * (self.ROW + 4)
        self._search("")
        width, height = choice.width - choice.indent, self._room * self.ROW + self._head + 4
        # Beside the control if it would not fit below, so that the hint box stays in view.
        if isinstance(choice, Picker):
            left, top, width = choice.left, choice.bottom - 2, 400
        elif choice.left < window.width / 2:
            left, top = choice.right + 6, max(choice.top, height + 34)
            width = max(width, min(max(measure(each.text) for each in self.options) + 36, 360))
        else:
            left, top = choice.left, choice.bottom - 2
        self.rect = LBWH(left, top - height, width, height)

    def look(self) -> object:
        return self._first, self._pointed, self._typed

    def row_middle(self, index: int) -> float:
        """How far an option is below the top."""
        return self._head + (index - self._first + 0.5) * self.ROW

    def on_event(self, event: UIEvent) -> bool | None:
        if not isinstance(event, UIMouseEvent):
            return None
        if isinstance(event, UIMouseScrollEvent):
            self._scroll(-3 * self.notches(event))
        row = int(self.top - self._head - event.y) // self.ROW
        inside = self.rect.point_in_rect(event.pos) and 0 <= row < self._rows
        self._point(self._first + row if inside else None)
        if isinstance(event, UIMousePressEvent):
            self._finish()
        return inside or not isinstance(event, UIMouseMovementEvent)

    def paint(self, canvas: Canvas) -> None:
        canvas.box(1, 1, self.width - 2, self.height - 2, theme.PANEL, 0)
        for index in range(self._first, self._first + self._rows):
            middle = self.row_middle(index)
            if index in (self._chosen, self._pointed):
                fill = theme.ACCENT if index == self._chosen else theme.HOVERED
                canvas.box(4, middle - self.ROW / 2, self.width - 8, self.ROW, fill, 4)
            option, right = self.options[index], self.width - 12
            taken = canvas.text(option.badge, right, middle, option.badge_colour, align="right")
            canvas.text(option.text, 12, middle, room=right - 12 - taken - 8 * bool(taken))
        if self.is_searchable:
            canvas.box(4, 4, self.width - 8, self.ROW, theme.BACKDROP, 4)
            colour = theme.TEXT if self._typed else theme.FAINT
            canvas.text(self._typed or "Type to search", 12, 4 + self.ROW / 2, colour)
        if self._rows < len(self.options):
            share = (self.height - 20) / len(self.options)
            canvas.box(self.width - 5, self._first * share, 3, self._rows * share + 20, theme.MUTED)

    def type(self, text: str) -> None:
        if text.isprintable():
            self._search(self._typed + text)

    def press(self, key: str) -> None:
        """Takes the names of the keys that work a searchable list."""
        if key == "Backspace":
            self._search(self._typed[:-1])
        elif key == "Enter":
            self._finish()
        elif key in ("Esc", self._choice.key):
            self._close()
        elif key in ("Up", "Down") and self.options:
            index = self._chosen if self._pointed is None else self._pointed
            index = min(max(index + (1 if key == "Down" else -1), 0), len(self.options) - 1)
            self._point(index)
            self._scroll(min(index - self._first, 0) + max(index - self._first - self._rows + 1, 0))

    def _search(self, typed: str) -> None:
        self._typed = typed
        self.options = [each for each in self._all if typed.casefold() in each.text.casefold()]
        self._rows = min(len(self.options), self._room)
        values, chosen = [option.value for option in self.options], self._choice.current().value
        self._chosen = values.index(chosen) if chosen in values else -1
        self._first = 0
        self._scroll(0 if typed else self._chosen - self._rows // 2)
        self._point(0 if typed and self.options else None)

    def _point(self, index: int | None) -> None:
        self._pointed = index
        self.hint = self._choice.hint if index is None else self.options[index].hint

    def _finish(self) -> None:
        self._close()
        if self._pointed is not None:
            self._choice.choose(self.options[self._pointed].value)

    def _scroll(self, rows: int) -> None:
        self._first = min(max(self._first + rows, 0), len(self.options) - self._rows)


class Banner(Readout):
    """A message along the bottom of `area`."""

    def __init__(self, text: str, is_error: bool, area: Rect) -> None:
        super().__init__()
        self.text = text
        self.backing = theme.ERROR_FILL if is_error else theme.ACCENT
        self._lines = wrap(text, area.width - 2 * theme.PAD, most=5)
        self.rect = LBWH(area.left, area.bottom, area.width, len(self._lines) * theme.LINE + 14)

    def paint(self, canvas: Canvas) -> None:
        canvas.lines(self._lines, theme.PAD, 7, theme.TEXT)


class Dialog(Widget):
    """Takes all input until it is answered."""

    backing = theme.GOOD

    def __init__(self, lab: Lab, question: Question, area: Rect) -> None:
        super().__init__()
        self.question = question
        self.rect = LBWH(int(area.x) - 250, int(area.y) - 64, 500, 128)
        self.buttons = [
            Button("Save sketch", lambda: lab.reply(save=True), "Enter", lit=lambda: True),
            Button("Discard painting", lab.reply),
            Button(question.refusal, lambda: lab.reply(proceed=False), "Esc"),
        ]
        for place, button in enumerate(self.buttons):
            button.rect = LBWH(self.left + 18 + 157 * place, self.bottom + 18, 150, 30)

    def on_event(self, event: UIEvent) -> bool | None:
        return isinstance(event, UIMouseEvent)

    def paint(self, canvas: Canvas) -> None:
        canvas.box(1, 1, self.width - 2, self.height - 2, theme.PANEL, 0)
        canvas.text("Unsaved painting", 18, 28, size=theme.LARGE, bold=True)
        canvas.lines(wrap(self.question.text, self.width - 36, most=2), 18, 44)
