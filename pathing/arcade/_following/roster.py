"""A navigator's live followers, and the callbacks that they are owed."""

from __future__ import annotations

from collections import deque
from typing import Any, Generic, Literal, Protocol, TypeVar

from arcade import BasicSprite

Event = Literal["on_arrive", "on_stuck", "on_reroute"]


class _Member(Protocol):
    @property
    def sprite(self) -> BasicSprite: ...
    def remove(self) -> None: ...


Member = TypeVar("Member", bound=_Member)


class Roster(Generic[Member]):
    def __init__(self) -> None:
        self._by_sprite: dict[BasicSprite, Member] = {}
        self.events: deque[tuple[Any, Event]] = deque()

    @property
    def followers(self) -> tuple[Member, ...]:
        return tuple(self._by_sprite.values())

    def __contains__(self, follower: Member) -> bool:
        return self._by_sprite.get(follower.sprite) is follower

    def add(self, follower: Member) -> None:
        if follower.sprite in self._by_sprite:  # two followers would fight over it
            self._by_sprite[follower.sprite].remove()
        self._by_sprite[follower.sprite] = follower

    def discard(self, follower: Member) -> None:
        del self._by_sprite[follower.sprite]

    def call_back(self) -> None:
        """Callbacks end the frame, so they may do anything. If one raises, the rest wait."""
        while self.events:
            follower, event = self.events.popleft()
            if (callback := getattr(follower, event)) is not None and follower in self:
                callback(follower)
