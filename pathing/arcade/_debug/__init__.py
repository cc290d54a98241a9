"""Drawing what a navigator knows over the game."""
