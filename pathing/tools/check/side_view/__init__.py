"""Can the player of a platformer finish the level?"""

from pathing.tools.check.side_view.checker import check_side_view
from pathing.tools.check.side_view.stage import is_tiled

__all__ = ["check_side_view", "is_tiled"]
