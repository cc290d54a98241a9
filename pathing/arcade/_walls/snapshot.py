"""Finding the few sprites of a long list that have changed, without visiting the others.

A SpriteList gives each sprite a slot in flat arrays of positions, angles and sizes. They are
private to Arcade. Without them every sprite is a suspect, which is only slower.
"""

from __future__ import annotations

from collections.abc import Reversible
from itertools import takewhile
from typing import Any

import numpy as np
from arcade import BasicSprite, SpriteSequence

_FLOATS_IN_A_SLOT = {"_sprite_pos_angle_data": 4, "_sprite_size_data": 2}


class Snapshot:
    """A sprite list as it was when last compared; at first, an empty one."""

    def __init__(self) -> None:
        self._slots: dict[BasicSprite, int] = {}
        self._owners: dict[int, BasicSprite] = {}
        self._arrays = dict.fromkeys(_FLOATS_IN_A_SLOT, b"")

    def compare(
        self, sprites: SpriteSequence[BasicSprite]
    ) -> tuple[list[BasicSprite], list[BasicSprite]]:
        """The sprites that are new or may have changed, and those that have left the list."""
        insides: Any = sprites
        try:
            slots: dict[BasicSprite, int] = insides.sprite_slot
            freed: Reversible[int] = insides._sprite_buffer_free_slots
            arrays = {name: getattr(insides, name).tobytes() for name in _FLOATS_IN_A_SLOT}
        except AttributeError:
            before, self._slots = self._slots, dict.fromkeys(sprites, -1)
            return list(self._slots), [sprite for sprite in before if sprite not in self._slots]

        touched, displaced = self._follow_latest(slots, freed)
        if slots != self._slots:
            before, self._slots = self._slots, slots.copy()
            self._owners = dict(zip(slots.values(), slots, strict=True))
            touched += [sprite for sprite, slot in slots.items() if before.get(sprite) != slot]
            displaced += before
        removed = [sprite for sprite in dict.fromkeys(displaced) if sprite not in slots]
        for name, width in _FLOATS_IN_A_SLOT.items():
            changed = _changed_slots(self._arrays[name], arrays[name], width)
            touched += [self._owners[slot] for slot in changed if slot in self._owners]
        self._arrays = arrays
        return touched, removed

    def _follow_latest(
        self, slots: dict[BasicSprite, int], freed: Reversible[int]
    ) -> tuple[list[BasicSprite], list[BasicSprite]]:
        """The sprites that came and those that lost their slots, at a cost of their number.

        Arcade appends to both records, so the news is at their ends. It may not be all the news.
        """
        came = list(takewhile(lambda s: self._slots.get(s) != slots[s], reversed(slots)))[::-1]
        emptied = list(takewhile(self._owners.__contains__, reversed(freed)))
        displaced = []
        for slot in (*emptied, *map(slots.__getitem__, came), *map(self._slots.get, came)):
            if slot in self._owners:
                displaced.append(self._owners.pop(slot))
                del self._slots[displaced[-1]]
        for sprite in came:
            self._slots[sprite], self._owners[slots[sprite]] = slots[sprite], sprite
        return came, displaced


def _changed_slots(before: bytes, now: bytes, width: int) -> list[int]:
    if before == now:
        return []
    count = min(len(before), len(now)) // 4  # slots past the old end hold only new sprites
    old, new = (np.frombuffer(data, np.uint32, count) for data in (before, now))
    return [index // width for index in np.flatnonzero(old != new).tolist()]
