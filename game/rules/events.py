"""What happened in a frame, for sound and effects to follow."""

from enum import Enum, auto
from typing import NamedTuple

from .units import Point


class Happening(Enum):
    SHOT = auto()
    ENEMY_SHOT = auto()
    SHELL_BURST = auto()
    SHELL_BOUNCED = auto()
    BLOCK_BROKEN = auto()
    BLAST = auto()
    TANK_DESTROYED = auto()
    BUG_SQUASHED = auto()
    PLAYER_HURT = auto()
    ENEMY_ARRIVED = auto()
    SPOTTED = auto()
    BARRICADE = auto()
    REFUSED = auto()
    SWITCH = auto()
    GATE_MOVED = auto()
    FLAG = auto()
    PICKUP = auto()
    WON = auto()
    LOST = auto()


class Event(NamedTuple):
    what: Happening
    point: Point
