"""What makes a search cheap: islands, the coarse grid and waypoint tables."""
