"""Journeys across a world: the `areas` that warps join, and the `graph` of one walker's ways."""
