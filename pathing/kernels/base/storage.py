"""Containers of 64-bit words that can be used without the GIL."""

from typing import Any

import cython
import numpy as np

from .native import Index, Void, Word, Words, copy_of_words, free_words, new_words, resized_words


@cython.final
@cython.cclass
class Stack:
    """A growable array. Growing moves `items`, so read it afresh after adding."""

    items: Words
    size = cython.declare(Index, visibility="readonly")
    capacity: Index

    def __init__(self) -> None:
        self.size = 0
        self.capacity = 32
        self.items = new_words(self.capacity)

    def __dealloc__(self) -> None:
        free_words(self.items)

    @cython.cfunc
    @cython.nogil
    def grow(self, needed: Index) -> Void:
        # Copying a large array would cost a frame, and room that is never used costs nothing.
        growth: Index = 16 if 1 << 13 <= self.capacity < 1 << 21 else 2
        capacity: Index = max(needed, growth * self.capacity)
        self.items = resized_words(self.items, capacity)
        self.capacity = capacity

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def extend(self, count: Index) -> Index:
        """Add `count` unset words, and return the position of the first."""
        first: Index = self.size
        if first + count > self.capacity:
            self.grow(first + count)
        self.size = first + count
        return first

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def push(self, word: Word) -> Void:
        position: Index = self.extend(1)
        self.items[position] = word

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def pop(self) -> Word:
        self.size -= 1
        return self.items[self.size]

    @cython.cfunc
    @cython.nogil
    def reverse_from(self, first: Index) -> Void:
        last: Index = self.size - 1
        while first < last:
            self.items[first], self.items[last] = self.items[last], self.items[first]
            first += 1
            last -= 1

    def to_array(self) -> Any:
        return np.frombuffer(copy_of_words(self.items, self.size), np.uint64)

    def to_list(self) -> list[int]:
        return [self.items[position] for position in range(self.size)]


NEXT = cython.declare(Index, 0)


@cython.final
@cython.cclass
class Records:
    """A pool of records of equal width, chained into lists through their first field, NEXT.

    A record is known by its position, and 0 means none.
    """

    words: Stack
    width: Index
    first_free: Index

    def __init__(self, width: Index) -> None:
        self.words = Stack()
        self.width = width
        self.first_free = 0
        self.words.extend(width)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def get(self, record: Index, field: Index) -> Word:
        return self.words.items[record + field]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def put(self, record: Index, field: Index, word: Word) -> Void:
        self.words.items[record + field] = word

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def add(self, following: Index) -> Index:
        record: Index = self.first_free
        if record:
            self.first_free = self.words.items[record]
        else:
            record = self.words.extend(self.width)
        self.words.items[record] = following
        return record

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def release(self, record: Index) -> Index:
        """Free a record, and return the one that followed it."""
        following: Index = self.words.items[record]
        self.words.items[record] = self.first_free
        self.first_free = record
        return following

    @cython.cfunc
    @cython.nogil
    def release_list(self, record: Index) -> Void:
        while record:
            record = self.release(record)

    @cython.cfunc
    @cython.nogil
    def clear(self) -> Void:
        self.words.size = self.width
        self.first_free = 0
