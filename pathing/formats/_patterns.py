"""Regular expressions from users' files, which must not be able to hang a command."""

import math
import re
import time
from collections.abc import Iterator
from typing import Any

from pathing.formats._files import quote

_MOST_SECONDS = 1.0
_SECONDS_A_TEXT = 2e-4
_SECONDS_A_CHARACTER = 2e-6
_MOST_REPEATS = 100_000
_COUNTED_REPEAT = re.compile(r"\{(\d+)")


class PatternError(ValueError):
    """A pattern is malformed or too slow."""


class Pattern:
    """A pattern with an allowance of time, which each text tops up by far more than it needs.

    A limit on each search alone would let thousands of slow ones add up.
    """

    def __init__(self, source: str) -> None:
        import regex  # unlike re, it can give up on a search. Slow to load, and seldom needed

        # Compiling writes out each counted repeat.
        counts = (float(count) or 1 for count in _COUNTED_REPEAT.findall(source))
        if math.prod(counts) > _MOST_REPEATS and re.search(r"\)\{|\{\d{6}", source):
            raise PatternError(f"{quote(source)} repeats more than {_MOST_REPEATS:,} times")
        try:
            self._compiled = regex.compile(source)
        except (regex.error, ValueError, KeyError, RecursionError, OverflowError) as error:
            raise PatternError(f"{quote(source)} is not a regular expression: {error}") from None
        self.source = source
        self._seconds_left = _MOST_SECONDS

    @property
    def group_count(self) -> int:
        return int(self._compiled.groups)

    @property
    def group_names(self) -> list[str]:
        """Their numbers, which serve as names too, and the names that the pattern gives."""
        return [*map(str, range(1, self.group_count + 1)), *self._compiled.groupindex]

    def matches(self, text: str) -> Iterator[dict[str, str]]:
        """The groups of each match in the text, by name and by number."""
        earned = _SECONDS_A_TEXT + _SECONDS_A_CHARACTER * len(text)
        allowed = min(self._seconds_left, _MOST_SECONDS) + earned
        started = time.thread_time()
        try:
            found: list[Any] = list(self._compiled.finditer(text, timeout=allowed))
        except (TimeoutError, MemoryError):
            raise PatternError(
                f"{quote(self.source)} takes too long on {quote(text)}. "
                "Avoid a repeat inside a repeat, as in (a+)+"
            ) from None
        self._seconds_left = max(allowed - (time.thread_time() - started), 0)
        for match in found:
            groups = {str(n): group for n, group in enumerate(match.groups(), 1)}
            groups |= match.groupdict()
            yield {name: group for name, group in groups.items() if group is not None}
