"""Open ground that no NPC can reach."""

from __future__ import annotations

import numpy as np

from pathing.tools.check.ground import Ground
from pathing.tools.check.network import Indexes, Mask, components, groups


class Coverage:
    """Gathers, one kind of walker at a time, the tiles that NPCs can get to."""

    def __init__(self, plain: Ground) -> None:
        self._plain = plain
        self._reached = np.zeros_like(plain.open)
        self._fits_someone = np.zeros_like(plain.open)

    def add(self, ground: Ground, positions: Indexes) -> None:
        """Count all that this walker can reach from these positions."""
        self._reached |= ground.covered(ground.reached_from(positions))
        self._fits_someone |= ground.covered(ground.open)

    def islands(self) -> list[Indexes]:
        """The tiles of each island, largest first. With no NPC, all but the largest ground."""
        if not self._reached.any():
            return self._pieces(self._plain.open)[1:]
        left_over = self._plain.open & ~self._reached
        if not left_over.any():
            return []
        # A nook that is merely too small for every NPC is no island; a room behind one is.
        cut_off = ~self._plain.reached_from(np.flatnonzero(self._reached))
        counts = cut_off | self._fits_someone
        return [tiles for tiles in self._pieces(left_over) if counts[tiles].any()]

    def _pieces(self, mask: Mask) -> list[Indexes]:
        network, tiles = self._plain.network(within=mask), np.flatnonzero(mask)
        piece = components(network.count, network.edges)[network.nodes(tiles)]
        return sorted((tiles[places] for places in groups(piece)), key=len, reverse=True)
