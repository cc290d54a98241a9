"""The order in which the report and the lab list maps."""

from collections.abc import Iterable

from pathing.tools.check.model import Outcome


def worst_first(outcomes: Iterable[Outcome]) -> list[Outcome]:
    """Unread maps, those with errors, those with warnings, and then those that are only cut off."""

    def rank(outcome: Outcome) -> tuple[bool, bool, bool, bool]:
        check = outcome.check
        return not outcome.error, not check.errors, not check.warnings, outcome.reached is False

    return sorted(outcomes, key=rank)
