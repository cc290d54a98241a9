"""The rules of the game. They need no window, and count time in frames of 1/60 s."""
