"""What makes a search cheap: the cache, islands, the coarse grid and waypoint tables."""
