"""The counts behind `Pathfinder.stats`."""


class Stats:
    """Running totals of a finder's work."""

    __slots__ = ("cache_hits", "expanded", "repairs", "searches")

    def __init__(self) -> None:
        self.searches = 0
        self.cache_hits = 0
        self.repairs = 0
        self.expanded = 0

    def __repr__(self) -> str:
        return (
            f"Stats(searches={self.searches}, cache_hits={self.cache_hits}, "
            f"repairs={self.repairs}, expanded={self.expanded})"
        )
