"""Followers that the steering kernel moves: what their orders mean, and what drives them."""
