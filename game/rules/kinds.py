"""The numbers that make each kind of vehicle what it is."""

from dataclasses import dataclass
from functools import cached_property

from pathing import Walker

# Hits that each breakable terrain takes. Only enemies can damage a door.
STRENGTH = {"crate": 1, "barrel": 1, "brick": 3, "barricade": 4, "door": 10}
_DETOUR_PER_HIT = 6

# Eyes and shells cross water.
SIGHT = Walker(costs={"water": 1})


@dataclass(frozen=True)
class Kind:
    """`speed` is in tiles a second on a road, `reach` in tiles and `reload` in seconds."""

    name: str
    speed: float
    armour: int
    reach: float = 0
    reload: float = 0
    damage: int = 1
    size: int = 1
    floats: bool = False

    @cached_property
    def walker(self) -> Walker | None:
        if self.size == 1 and not self.floats:
            return None
        return Walker(size=self.size, costs={"water": 1} if self.floats else {})

    @cached_property
    def breaker(self) -> Walker:
        """The same walker, to whom a breakable block is only dear ground."""
        costs = {name: hits * _DETOUR_PER_HIT for name, hits in STRENGTH.items()}
        return Walker(size=self.size, costs=costs | ({"water": 1} if self.floats else {}))


PLAYER = Kind("player", speed=7.2, armour=10, reach=9, reload=0.4)
HUNTER = Kind("hunter", speed=5.2, armour=3, reach=6, reload=1.5)
GUARD = Kind("guard", speed=5.0, armour=4, reach=7, reload=1.1)
HEAVY = Kind("heavy", speed=4.6, armour=10, reach=5, reload=2.4, damage=2, size=2)
HOVERCRAFT = Kind("hovercraft", speed=4.4, armour=2, reach=5, reload=1.6, floats=True)
COLUMN = Kind("column", speed=5.4, armour=6, reach=3.5, reload=1.5)
SWARM = Kind("swarm", speed=5.0, armour=1)

KINDS = {kind.name: kind for kind in (PLAYER, HUNTER, GUARD, HEAVY, HOVERCRAFT, COLUMN, SWARM)}
