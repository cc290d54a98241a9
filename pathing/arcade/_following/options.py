"""A follower's options: attributes that are checked when assigned, and take effect at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar, overload

from pathing.arcade._checks import as_number

Value = TypeVar("Value")

# Degrees clockwise from up, as Arcade measures angles.
FACES = {"up": 0.0, "right": 90.0, "down": 180.0, "left": 270.0}


class Option(Generic[Value]):
    """Keeps its value in the owner's `_options`, and calls `_option_changed` with its name."""

    def __init__(self, check: Callable[[Any, str], Value], meaning: str) -> None:
        self.check = check
        self.__doc__ = meaning

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, follower: None, owner: type) -> Option[Value]: ...
    @overload
    def __get__(self, follower: object, owner: type) -> Value: ...
    def __get__(self, follower: Any, owner: type) -> Any:
        return self if follower is None else follower._options[self._name]

    def __set__(self, follower: Any, value: Value) -> None:
        value = self.check(value, self._name)
        if value != follower._options[self._name]:
            follower._options[self._name] = value
            follower._option_changed(self._name)


def as_flag(value: object, name: str) -> bool:
    return bool(value)


def as_face(value: str | None, name: str) -> str | None:
    if value is not None and value not in FACES:
        raise ValueError(f"{name} must be one of {', '.join(FACES)}, not {value!r}")
    return value


def as_positive(value: float, name: str) -> float:
    if not as_number(value, name) > 0:
        raise ValueError(f"{name} must be greater than zero, not {value!r}")
    return float(value)


def as_priority(value: float, name: str) -> float:
    if (number := as_number(value, name)) != number:
        raise ValueError(f"{name} must be a number, not NaN")
    return value


def as_callback(value: Callable[[Any], object] | None, name: str) -> Callable[[Any], object] | None:
    if value is not None and not callable(value):
        raise TypeError(f"a callback must be a function of the follower, but {name} is {value!r}")
    return value
