"""The strips of text and figures round the map."""

from __future__ import annotations

from pathing.tools.lab import colours, wording
from pathing.tools.lab.pointer import Pointer
from pathing.tools.lab.solid import SolidWalk
from pathing.tools.lab.state import Lab
from pathing.tools.lab.ui import theme
from pathing.tools.lab.ui.canvas import Canvas, keycap_width, measure
from pathing.tools.lab.ui.widgets import Readout, Widget

MAP_KEYS = (
    ("Right-drag", "or"),
    ("Arrows", "pan"),
    ("Wheel", "or"),
    ("+  -", "zoom"),
    ("S", "start to the pointer"),
    ("G", "goal to the pointer"),
    ("Shift", "with a list's key goes back"),
    ("PgUp  PgDn", "other maps"),
    ("F5", "reload"),
    ("Ctrl+Q", "quit"),
)


class Title(Widget):
    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self._lab = lab

    def look(self) -> tuple[str, str]:
        """A map from a file is named by the picker beside this."""
        name = "" if self._lab.maps else "Sandbox"
        unsaved = "Unsaved painting  ·  " * self._lab.sketch.unsaved
        return name, unsaved + wording.level_facts(self._lab)

    def paint(self, canvas: Canvas) -> None:
        (name, facts), middle = self.look(), self.height / 2
        self.hint = wording.level_facts(self._lab)  # in full, where the bar is too short
        width = canvas.text(name, 0, middle, size=theme.LARGE, bold=True)
        canvas.text(facts, width + 14 * bool(name), middle + 1, theme.MUTED)


class Results(Readout):
    """Above a pane: its set-up, how the route turned out, and the figures."""

    def __init__(self, lab: Lab, index: int) -> None:
        super().__init__()
        self._lab, self._index = lab, index

    def look(self) -> tuple[str, tuple[str, bool], list[tuple[str, str]], tuple[str, str] | None]:
        lab, index = self._lab, self._index
        if lab.shows_side_view:
            return "The player", *wording.side_view_results(lab), None
        if isinstance(lab.crowd, SolidWalk) and not lab.comparing:
            return "All NPCs:  one to a tile", ("", False), wording.queue_figures(lab.crowd), None
        other = lab.setups[1 - index if lab.comparing else index]
        name = wording.setup_name(lab.setups[index], other)
        name = f"{'AB'[index] if lab.comparing else wording.trip_name(lab.trip)}:  {name}"
        repair = None if lab.comparing else wording.repair_figures(lab)
        return name, wording.verdict(lab, index), wording.figures(lab, index), repair

    def paint(self, canvas: Canvas) -> None:
        name, (verdict, is_bad), figures, repair = self.look()
        right = self.width - theme.PAD
        colour = theme.WARNING if is_bad else theme.GOOD
        taken = canvas.text(verdict, right, 15, colour, align="right", bold=is_bad)
        canvas.text(name, theme.PAD, 15, bold=True, room=right - taken - 2 * theme.PAD)
        x: float = theme.PAD
        for label, value in figures:
            width = canvas.text(label, x, 36, theme.MUTED, size=theme.SMALL)
            x += max(width + 20, canvas.text(value, x, 54, size=theme.LARGE) + 16, 72)
        if repair:
            for label, value, colour in (
                ("Fresh search", repair[1], theme.TEXT),
                ("Repair touched", repair[0], colours.TOUCHED),
            ):
                canvas.text(value, right, 54, colour, size=theme.LARGE, align="right")
                right -= 20 + canvas.text(
                    label, right, 36, theme.MUTED, size=theme.SMALL, align="right"
                )


class TileFacts(Readout):
    def __init__(self, lab: Lab, pointer: Pointer) -> None:
        super().__init__()
        self._lab, self._pointer = lab, pointer

    def look(self) -> list[str]:
        pointer = self._pointer
        if pointer.cell is None:
            return []
        return wording.tile_facts(self._lab, pointer.cell, pointer.pane, pointer.npc)

    def paint(self, canvas: Canvas) -> None:
        facts, middle = self.look(), self.height / 2
        if not facts:
            canvas.text("Point at a tile to see its numbers.", 0, middle, theme.MUTED)
            return
        width = canvas.text(facts[0], 0, middle, bold=True)
        canvas.text("  ·  ".join(facts[1:]), max(width + 14, 84), middle)


class Position(Readout):
    def __init__(self, lab: Lab) -> None:
        super().__init__()
        self._lab = lab

    def look(self) -> str:
        return wording.playback_position(self._lab)

    def paint(self, canvas: Canvas) -> None:
        canvas.text(self.look(), self.width, self.height / 2, theme.MUTED, align="right")


class KeyStrip(Readout):
    """The keys that have no button to stand on."""

    backing = theme.BACKDROP

    def paint(self, canvas: Canvas) -> None:
        x, middle = float(theme.PAD), self.height / 2
        for key, meaning in MAP_KEYS:
            x += canvas.keycap(key, x + keycap_width(key), middle, theme.RAISED) + 6
            canvas.text(meaning, x, middle, theme.MUTED, size=theme.SMALL)
            x += measure(meaning, theme.SMALL) + (6 if meaning == "or" else 20)
