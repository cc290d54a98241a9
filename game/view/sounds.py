"""Sound, from the CC0 effects that come with Arcade. Without a sound device there is silence."""

import time

import arcade

from ..rules.events import Happening
from ..rules.units import tiles_between
from ..rules.world import World

_EARSHOT_TILES = 22
_SHORTEST_GAP_SECONDS = 0.08
_EFFECTS = {
    Happening.SHOT: ("hit3", 0.3),
    Happening.ENEMY_SHOT: ("hit1", 0.2),
    Happening.SHELL_BOUNCED: ("hit2", 0.3),
    Happening.BLOCK_BROKEN: ("rockHit2", 0.35),
    Happening.BLAST: ("explosion1", 0.6),
    Happening.TANK_DESTROYED: ("explosion2", 0.5),
    Happening.BUG_SQUASHED: ("hit4", 0.15),
    Happening.PLAYER_HURT: ("hurt3", 0.5),
    Happening.SPOTTED: ("error5", 0.4),
    Happening.BARRICADE: ("hit5", 0.45),
    Happening.REFUSED: ("error2", 0.25),
    Happening.SWITCH: ("secret2", 0.4),
    Happening.FLAG: ("coin1", 0.5),
    Happening.PICKUP: ("upgrade1", 0.4),
    Happening.WON: ("upgrade5", 0.6),
    Happening.LOST: ("gameover3", 0.6),
}


class Sounds:
    def __init__(self) -> None:
        self._played_at: dict[Happening, float] = {}
        try:
            self._sounds = {
                what: arcade.Sound(f":resources:sounds/{name}.wav")
                for what, (name, _) in _EFFECTS.items()
            }
        except Exception:  # each audio driver fails in its own way
            self._sounds = {}

    def follow(self, world: World) -> None:
        """Play what happened in the world's last frame, more softly the further off it was."""
        for what, point in world.events:
            nearness = 1 - tiles_between(world.player.point, point) / _EARSHOT_TILES
            fresh = time.monotonic() - self._played_at.get(what, 0) > _SHORTEST_GAP_SECONDS
            if what in self._sounds and nearness > 0 and fresh:
                self._played_at[what] = time.monotonic()
                try:
                    self._sounds[what].play(_EFFECTS[what][1] * nearness)
                except Exception:  # the device has gone
                    self._sounds = {}
