"""Everything that needs a window: drawing, sound, input and screens."""
