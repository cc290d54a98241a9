"""When enemies enter the map, and when they come back."""

import math
from collections import deque

from .mission import Post
from .units import FRAME

_SECONDS_APART = 0.08


class Barracks:
    """Sends out one post's enemies, on a clock that starts once the player has enough flags."""

    def __init__(self, post: Post) -> None:
        self.post = post
        self._clock = 0.0
        self._due = deque(post.delay + n * _SECONDS_APART for n in range(post.count))

    @property
    def has_hatch(self) -> bool:
        """Whether enemies appear here during play, so that the place should be marked."""
        post = self.post
        return bool(post.flags or post.delay or post.respawn or post.count > 1)

    def is_due(self, flags_held: int) -> bool:
        """Let a frame pass. True if an enemy is waiting to come out."""
        if flags_held < self.post.flags:
            return False
        self._clock += FRAME
        return self._clock >= (self._due[0] if self._due else math.inf)

    def note_departure(self) -> None:
        self._due.popleft()

    def note_loss(self) -> None:
        if self.post.respawn:
            self._due.append(self._clock + self.post.respawn)
