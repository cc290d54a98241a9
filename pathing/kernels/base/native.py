"""What the kernels need from C, in Python. The build uses native.pxi in place of this file."""

import math
import struct
import threading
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

Mutex: TypeAlias = "threading.Lock"  # any thread may unlock it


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


def new_words(count: Index) -> Words:
    """Zeroed memory that can be resized without the GIL. Its owner must free it."""
    return words_of(bytearray(8 * count))


def resized_words(words: Words, count: Index) -> Words:
    larger = new_words(count)
    larger[: len(words)] = words
    return larger


def free_words(words: Words) -> Void:
    pass


def copy_of_words(words: Words, count: Index) -> bytearray:
    return bytearray(words[:count])


def new_mutex() -> Mutex:
    return threading.Lock()


def lock_within(mutex: Mutex, microseconds: Index) -> Flag:
    """With a negative time, it waits for as long as it takes."""
    return mutex.acquire(timeout=microseconds / 1e6 if microseconds >= 0 else -1)


def unlock(mutex: Mutex) -> Void:
    mutex.release()


def free_mutex(mutex: Mutex) -> Void:
    pass


def check_signals() -> Void:
    """Raise KeyboardInterrupt if Ctrl-C has been pressed."""


def lowest_bit(word: Word) -> Index:
    return (word & -word).bit_length() - 1


def highest_bit(word: Word) -> Index:
    return word.bit_length() - 1


def prefetch(items: "memoryview[Any]", position: Index) -> Void:
    """Start loading an item that will soon be read."""


def bits_of(number: float) -> Word:
    """A double's representation."""
    return int.from_bytes(struct.pack("<d", number), "little")


def whole(number: float) -> Word:
    """Round down a number from 0 to 2**63."""
    return int(number)


def square_root(number: float) -> float:
    return math.sqrt(number)


def cells_of(tiles: Halves, first: Index, end: Index, stride: Index) -> tuple[tuple[int, int], ...]:
    return tuple((tile % stride, tile // stride) for tile in tiles[first:end])
