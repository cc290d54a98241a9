"""What the kernels need from C, in Python. The build uses native.pxi in place of this file."""

import math
from typing import Any, TypeAlias

Index: TypeAlias = int  # signed, 64 bits
Word: TypeAlias = int  # unsigned, 64 bits
Flag: TypeAlias = bool
# Compiled, this is an int: unlike void it can signal MemoryError without taking the GIL.
Void: TypeAlias = None

# Pointers into a buffer. They do not keep it alive, so their holder keeps the buffer too.
Bytes: TypeAlias = "memoryview[int]"
Halves: TypeAlias = "memoryview[int]"  # unsigned, 32 bits
Indexes: TypeAlias = "memoryview[int]"
Words: TypeAlias = "memoryview[int]"
Floats: TypeAlias = "memoryview[float]"
Doubles: TypeAlias = "memoryview[float]"


def bytes_of(buffer: Any) -> Bytes:
    return memoryview(buffer).cast("B")


def halves_of(buffer: Any) -> Halves:
    return bytes_of(buffer).cast("I")


def indexes_of(buffer: Any) -> Indexes:
    return bytes_of(buffer).cast("q")


def words_of(buffer: Any) -> Words:
    return bytes_of(buffer).cast("Q")


def floats_of(buffer: Any) -> Floats:
    return bytes_of(buffer).cast("f")


def doubles_of(buffer: Any) -> Doubles:
    return bytes_of(buffer).cast("d")


def lowest_bit(word: Word) -> Index:
    return (word & -word).bit_length() - 1


def highest_bit(word: Word) -> Index:
    return word.bit_length() - 1


def prefetch(items: "memoryview[Any]", position: Index) -> Void:
    """Start loading an item that will soon be read."""


def whole(number: float) -> Word:
    """Round down a number from 0 to 2**63."""
    return int(number)


def square_root(number: float) -> float:
    return math.sqrt(number)


def cells_of(tiles: Halves, first: Index, end: Index, stride: Index) -> tuple[tuple[int, int], ...]:
    return tuple((tile % stride, tile // stride) for tile in tiles[first:end])
