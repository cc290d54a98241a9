"""The package's public names that need Arcade itself."""

from pathing.arcade._following.follower import Follower
from pathing.arcade._navigator import Navigator
from pathing.arcade._paths import AStarBarrierList, astar_calculate_path
from pathing.arcade._side_view.follower import PlatformFollower
from pathing.arcade._side_view.navigator import PlatformNavigator
from pathing.arcade._sight import has_line_of_sight

__all__ = [
    "AStarBarrierList",
    "Follower",
    "Navigator",
    "PlatformFollower",
    "PlatformNavigator",
    "astar_calculate_path",
    "has_line_of_sight",
]
