"""Detour, a top-down tank game that shows what `pathing` does."""
