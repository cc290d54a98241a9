"""arcade.gui widgets that read the lab's state each frame, and redraw when it has changed."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from arcade.gui import (
    Surface,
    UIEvent,
    UIInteractiveWidget,
    UIMouseDragEvent,
    UIMousePressEvent,
    UIMouseScrollEvent,
    UIOnClickEvent,
)

from pathing.tools.lab.ui import theme
from pathing.tools.lab.ui.canvas import Canvas, wrap
from pathing.tools.lab.ui.pen import Style
from pathing.tools.picture import Colour


class Widget(UIInteractiveWidget):
    """`look` returns all that `paint` depends on. `hint` is shown while the pointer is over it."""

    canvas: Canvas
    hint = ""
    backing: Colour = theme.PANEL
    _painted: object = None
    _scrolled = 0.0

    def look(self) -> object:
        return None

    def paint(self, canvas: Canvas) -> None:
        pass

    def refresh(self, force: bool = False) -> bool:
        """Returns whether it will be drawn again."""
        look = self.look(), self.hovered, self.pressed
        changed, self._painted = look != self._painted, look
        if changed or force:
            self.trigger_render()  # type: ignore[no-untyped-call]
        return changed

    def notches(self, event: UIMouseScrollEvent) -> int:
        """Whole turns of the wheel. A touchpad sends fractions, which add up."""
        self._scrolled, whole = math.modf(self._scrolled + event.scroll_y)
        return int(whole)

    def do_render(self, surface: Surface) -> None:
        self.prepare_render(surface)  # type: ignore[no-untyped-call]
        surface.clear((*self.backing, 255))
        self.canvas.begin(self.width, self.height)
        self.paint(self.canvas)


class Readout(Widget):
    """Only shows things, so the pointer passing over it changes nothing."""

    def on_event(self, event: UIEvent) -> bool | None:
        return None


class Heading(Readout):
    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def paint(self, canvas: Canvas) -> None:
        canvas.text(self.text.upper(), 0, self.height / 2, theme.MUTED, size=theme.SMALL, bold=True)


class Paragraph(Readout):
    def __init__(self, text: Callable[[], str]) -> None:
        super().__init__()
        self._text = text

    def look(self) -> str:
        return self._text()

    def paint(self, canvas: Canvas) -> None:
        canvas.fill(theme.BACKDROP)
        canvas.lines(wrap(self.look(), self.width - 20, int(self.height - 12) // theme.LINE), 10, 6)


class Button(Widget):
    """`key` names its shortcut. It is lit while `lit()` holds, and greyed unless `enabled()`."""

    def __init__(
        self,
        text: str | Callable[[], str],
        action: Callable[[], object],
        key: str = "",
        hint: str = "",
        lit: Callable[[], bool] = lambda: False,
        enabled: Callable[[], bool] = lambda: True,
    ) -> None:
        super().__init__()
        self._text, self.action, self.key, self.hint = text, action, key, hint
        self._lit, self._enabled = lit, enabled

    @property
    def text(self) -> str:
        return self._text if isinstance(self._text, str) else self._text()

    def look(self) -> object:
        return self.text, self._lit(), self._enabled()

    def on_click(self, event: UIOnClickEvent) -> None:
        self.trigger()

    def trigger(self) -> None:
        if self._enabled():
            self.action()

    def paint(self, canvas: Canvas) -> None:
        enabled, middle = self._enabled(), self.height / 2
        raised = theme.HOVERED if self.hovered and enabled else theme.RAISED
        canvas.fill(theme.ACCENT if self._lit() else raised)
        colour = theme.TEXT if enabled else theme.FAINT
        if self.key:
            cap = canvas.keycap(self.key, self.width - 5, middle, theme.PANEL)
            canvas.text(self.text, 9, middle, colour, room=self.width - cap - 16)
        else:
            canvas.text(self.text, self.width / 2, middle, colour, align="center")


class Option(NamedTuple):
    value: Any
    text: str
    hint: str = ""
    badge: str = ""  # at the right of its row
    badge_colour: Colour = theme.MUTED


class Choice(Widget):
    """Shows what is chosen. A click asks `open_menu` for the list, and `key` takes the next."""

    LABEL_WIDTH = 70
    open_menu: Callable[[Choice], None]

    def __init__(
        self,
        label: str,
        options: Callable[[], Sequence[Option]],
        current: Callable[[], Option],
        choose: Callable[[Any], object],
        key: str = "",
        hint: str = "",
    ) -> None:
        super().__init__()
        self.label, self.key, self.hint = label, key, hint
        self.options, self.current, self.choose = options, current, choose
        self.indent = self.LABEL_WIDTH if label else 0

    def look(self) -> object:
        return self.current().text

    def on_click(self, event: UIOnClickEvent) -> None:
        self.open_menu(self)

    def trigger(self, step: int = 1) -> None:
        values, value = [option.value for option in self.options()], self.current().value
        self.choose(values[(values.index(value) + step) % len(values) if value in values else 0])

    def paint(self, canvas: Canvas) -> None:
        middle, right = self.height / 2, self.width - 24
        canvas.text(self.label, 0, middle, theme.MUTED)
        fill = theme.HOVERED if self.hovered else theme.RAISED
        canvas.box(self.indent, 0, self.width - self.indent, self.height, fill)
        tip = right + 11, middle + 2
        chevron = [(right + 7, middle - 2, *tip), (*tip, right + 15, middle - 2)]
        canvas.pen.stroke(chevron, Style(theme.MUTED, 0.8))
        if self.key:
            right -= canvas.keycap(self.key, right, middle, theme.PANEL) + 2
        canvas.text(self.current().text, self.indent + 9, middle, room=right - self.indent - 6)


class Picker(Choice):
    """A choice among many. Its key opens the list, which typing then narrows."""

    def trigger(self, step: int = 1) -> None:
        self.open_menu(self)

    def turn(self, step: int) -> None:
        super().trigger(step)


class Slider(Widget):
    """Runs from 0 to 1."""

    KNOB = 7

    def __init__(
        self, value: Callable[[], float], move: Callable[[float], None], hint: str
    ) -> None:
        super().__init__()
        self._value, self._move, self.hint = value, move, hint

    def look(self) -> float:
        return round(self.KNOB + self._value() * (self.width - 2 * self.KNOB))

    def on_event(self, event: UIEvent) -> bool | None:
        handled = super().on_event(event)
        if self.pressed and isinstance(event, UIMousePressEvent | UIMouseDragEvent):
            share = (event.x - self.left - self.KNOB) / (self.width - 2 * self.KNOB)
            self._move(min(max(share, 0), 1))
            return True
        return handled

    def paint(self, canvas: Canvas) -> None:
        middle, knob = self.height / 2, self.look()
        canvas.box(0, middle - 2, self.width, 4, theme.HOVERED)
        canvas.box(0, middle - 2, knob, 4, theme.GOOD)
        canvas.dot(knob, middle, Style(theme.TEXT, self.KNOB - (not self.hovered)))
