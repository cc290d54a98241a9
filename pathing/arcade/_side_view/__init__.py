"""Followers that run, jump and climb in side-view games."""
