"""What every search stands on: the map as arrays, the open list and the node store."""
