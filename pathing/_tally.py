"""Counting the routes that are up to date, without going through all of them each frame."""

from typing import TYPE_CHECKING

from ._map.view import View

if TYPE_CHECKING:
    from ._convoy import Convoy


class _Sheet:
    """The counts for one version of a view. An edit makes every route pending, and so voids it."""

    def __init__(self, version: int) -> None:
        self.version = version
        self.counts: dict[Convoy, int] = {}
        self.total = 0


class Tally:
    def __init__(self) -> None:
        self._sheets: dict[View, _Sheet] = {}
        self._to_recount: dict[Convoy, None] = {}

    def note_more(self, convoy: "Convoy") -> None:
        self._to_recount[convoy] = None

    def note_fewer(self, convoy: "Convoy") -> None:
        sheet = self._sheets.get(convoy.view)
        if sheet and convoy in sheet.counts:
            self._to_recount[convoy] = None

    def up_to_date(self) -> int:
        sheets = self._sheets = {
            view: sheet
            for view, sheet in self._sheets.items()
            if sheet.version == view.version and sheet.total
        }
        for convoy in self._to_recount:
            view = convoy.view
            sheet = sheets.get(view) or sheets.setdefault(view, _Sheet(view.version))
            sheet.total -= sheet.counts.pop(convoy, 0)
            if count := len(convoy.routes) - convoy.pending_count():
                sheet.counts[convoy] = count
                sheet.total += count
        self._to_recount.clear()
        return sum(sheet.total for sheet in sheets.values())
