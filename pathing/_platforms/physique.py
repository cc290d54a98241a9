"""A body, and how it moves."""

from dataclasses import dataclass

from .._map.cells import as_number
from .scenery import FARTHEST, Outline

FRAMES_A_SECOND = 60
FASTEST = 100  # pixels a frame
SLOWEST = 0.01
_LONGEST_JUMP = 20 * FRAMES_A_SECOND


@dataclass(frozen=True)
class Physique:
    """`outline` is the hit box round the centre. The rest are in pixels and frames."""

    outline: Outline
    gravity: float
    jump_speed: float
    run_speed: float

    def __post_init__(self) -> None:
        check_physics(self.gravity, self.jump_speed, self.run_speed)
        if len(self.outline) < 3 or not all(1 <= side <= FARTHEST for side in self.size):
            raise ValueError("the body's hit box must be at least a pixel wide and a pixel high")

    @property
    def size(self) -> tuple[float, float]:
        xs, ys = zip(*self.outline, strict=True)
        return max(xs) - min(xs), max(ys) - min(ys)

    @property
    def feet(self) -> float:
        """How far the bottom of the hit box is above the centre, so usually less than 0."""
        return min(y for _, y in self.outline)


def check_gravity(gravity: float) -> float:
    return as_number("gravity, in pixels a frame each frame,", gravity, SLOWEST, FASTEST)


def check_physics(gravity: float, jump_speed: float, run_speed: float) -> None:
    """Raise if these make no sense together, as when one of them is in pixels a second."""
    gravity = check_gravity(gravity)
    as_number("run_speed, in pixels a frame,", run_speed, SLOWEST, FASTEST)
    jump_speed = as_number("jump_speed, in pixels a frame,", jump_speed, 0, FASTEST)
    if 0 < jump_speed <= gravity:
        raise ValueError(
            f"a jump_speed of {jump_speed:g} never leaves the ground under a gravity of "
            f"{gravity:g}. Raise it, or use 0 for a body that does not jump"
        )
    if 2 * jump_speed / gravity > _LONGEST_JUMP:
        raise ValueError(
            f"a jump_speed of {jump_speed:g} under a gravity of {gravity:g} stays in the air for "
            f"over {_LONGEST_JUMP // FRAMES_A_SECOND} seconds. Both are in pixels and frames"
        )
