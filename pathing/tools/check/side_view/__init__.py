"""Can the player of a platformer finish the level?"""

from pathing.tools.check.side_view.checker import check_side_view

__all__ = ["check_side_view"]
