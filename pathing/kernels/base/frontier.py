"""The open list of every search: a priority queue of tiles, ordered by key and then by tie.

Keys just ahead of the smallest go unsorted into a ring of narrow buckets, and a bucket is
sorted onto a short stack when its turn comes. Whatever fits neither goes into a binary heap, so
any sequence of keys is served in order, and the usual one in constant time. Among equals the
newest mostly comes first, which makes a search dive towards its goal.
"""

import cython

from .native import Flag, Halves, Index, Void, Word, Words, halves_of, lowest_bit, words_of
from .storage import Records, Stack
from .units import ALL_BITS, NEVER, ONE

RING = cython.declare(Index, 4096)
# An entry is a key and a label. The label holds the tile, and above it the tie.
TILE_BITS = cython.declare(Index, 27)
TILE_MASK = cython.declare(Word, 0x7FF_FFFF)
LARGEST_TIE = cython.declare(Word, 0xF_FFFF_FFFF)
ENTRY_KEY = cython.declare(Index, 1)
ENTRY_LABEL = cython.declare(Index, 2)
DEEPEST_INSERT = cython.declare(Index, 32)  # in words, two to an entry


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def precedes(key: Word, label: Word, other_key: Word, other_label: Word) -> Flag:
    return key < other_key or (key == other_key and label | TILE_MASK < other_label)


@cython.final
@cython.cclass
class Frontier:
    size: Index
    bucket_shift: Index
    bucket: Word  # the one being served; the ring holds only later ones
    ready: Stack  # sorted, with the first entry on top
    heap: Stack
    ring: Records
    ring_size: Index
    heads: Halves
    occupied: Words  # a bit for each slot of the ring whose head is valid
    buffers: object

    def __init__(self) -> None:
        self.ready = Stack()
        self.heap = Stack()
        self.ring = Records(3)
        heads, occupied = self.buffers = bytearray(4 * RING), bytearray(RING // 8)
        self.heads = halves_of(heads)
        self.occupied = words_of(occupied)
        self.reset(0)

    @cython.cfunc
    @cython.nogil
    def reset(self, step_bits: Index) -> Void:
        """Empty the queue, for keys that grow by about 2**step_bits with each step."""
        word: Index
        for word in range(RING // 64):
            self.occupied[word] = 0
        self.ring.clear()
        self.size = self.ring_size = self.ready.size = self.heap.size = 0
        self.bucket_shift = max(step_bits - 8, 0)
        self.bucket = 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def push(self, key: Word, tie: Word, tile: Index) -> Void:
        self.size += 1
        bucket: Word = key >> self.bucket_shift
        if bucket < self.bucket:
            self.rewind(bucket)
        label: Word = tie << TILE_BITS | tile
        ahead: Word = bucket - self.bucket
        if ahead == 0:
            self.make_ready(key, label)
        elif ahead < RING:
            self.add_to_ring(bucket & (RING - 1), key, label)
        else:
            self.add_to_heap(key, label)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def smallest_key(self) -> Word:
        if self.size == 0:
            return NEVER
        if self.heap_is_first():
            return self.heap.items[0]
        return self.ready.items[self.ready.size - 2]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def peek(self) -> Index:
        if self.heap_is_first():
            return self.heap.items[1] & TILE_MASK
        return self.ready.items[self.ready.size - 1] & TILE_MASK

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def pop(self) -> Index:
        self.size -= 1
        if self.heap_is_first():
            return self.take_from_heap() & TILE_MASK
        self.ready.size -= 2
        return self.ready.items[self.ready.size + 1] & TILE_MASK

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def heap_is_first(self) -> Flag:
        if self.ready.size == 0:
            self.open_next_bucket()
        top: Index = self.ready.size - 2
        if top < 0 or self.heap.size == 0:
            return top < 0
        heap: Words = self.heap.items
        return precedes(heap[0], heap[1], self.ready.items[top], self.ready.items[top + 1])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def add_to_ring(self, slot: Index, key: Word, label: Word) -> Void:
        in_use: Word = self.occupied[slot >> 6] >> (slot & 63) & 1
        entry: Index = self.ring.add(self.heads[slot] * in_use)
        self.ring.put(entry, ENTRY_KEY, key)
        self.ring.put(entry, ENTRY_LABEL, label)
        self.heads[slot] = entry
        self.occupied[slot >> 6] |= ONE << (slot & 63)
        self.ring_size += 1

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def make_ready(self, key: Word, label: Word) -> Void:
        deep: Index = self.ready.size - DEEPEST_INSERT
        ready: Words = self.ready.items
        if deep >= 0 and precedes(ready[deep], ready[deep + 1], key, label):
            self.add_to_heap(key, label)
        else:
            hole: Index = self.ready.extend(2)
            ready = self.ready.items
            while hole and precedes(ready[hole - 2], ready[hole - 1], key, label):
                ready[hole] = ready[hole - 2]
                ready[hole + 1] = ready[hole - 1]
                hole -= 2
            ready[hole] = key
            ready[hole + 1] = label

    @cython.cfunc
    @cython.nogil
    def open_next_bucket(self) -> Void:
        """Move on until something is ready, or until the heap's top comes before the ring."""
        while self.ready.size == 0:
            bucket: Word = self.next_bucket() if self.ring_size else NEVER
            if self.heap.size and self.heap.items[0] >> self.bucket_shift < bucket:
                self.bucket = max(self.bucket, self.heap.items[0] >> self.bucket_shift)
                break
            self.bucket = bucket
            slot: Index = bucket & (RING - 1)
            self.occupied[slot >> 6] ^= ONE << (slot & 63)
            entry: Index = self.heads[slot]
            while entry:
                key: Word = self.ring.get(entry, ENTRY_KEY)
                if key >> self.bucket_shift == bucket:
                    self.make_ready(key, self.ring.get(entry, ENTRY_LABEL))
                else:  # from a later lap, left by a rewind
                    self.add_to_heap(key, self.ring.get(entry, ENTRY_LABEL))
                self.ring_size -= 1
                entry = self.ring.release(entry)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def next_bucket(self) -> Word:
        bucket: Word = self.bucket + 1
        while True:
            later: Word = self.occupied[(bucket & (RING - 1)) >> 6] >> (bucket & 63)
            if later:
                return bucket + lowest_bit(later)
            bucket = (bucket + 64) & (ALL_BITS ^ 63)

    @cython.cfunc
    @cython.nogil
    def rewind(self, bucket: Word) -> Void:
        while self.ready.size:
            label: Word = self.ready.pop()
            self.add_to_heap(self.ready.pop(), label)
        self.bucket = bucket

    @cython.cfunc
    @cython.nogil
    def add_to_heap(self, key: Word, label: Word) -> Void:
        hole: Index = self.heap.extend(2)
        heap: Words = self.heap.items
        while hole:
            above: Index = (hole - 2) >> 2 << 1
            if precedes(heap[above], heap[above + 1], key, label):
                break
            heap[hole] = heap[above]
            heap[hole + 1] = heap[above + 1]
            hole = above
        heap[hole] = key
        heap[hole + 1] = label

    @cython.cfunc
    @cython.nogil
    def take_from_heap(self) -> Word:
        heap: Words = self.heap.items
        first: Word = heap[1]
        label: Word = self.heap.pop()
        key: Word = self.heap.pop()
        hole: Index = 0
        below: Index = 2
        while below < self.heap.size:
            if below + 2 < self.heap.size:
                below += 2 * precedes(
                    heap[below + 2], heap[below + 3], heap[below], heap[below + 1]
                )
            if not precedes(heap[below], heap[below + 1], key, label):
                break
            heap[hole] = heap[below]
            heap[hole + 1] = heap[below + 1]
            hole = below
            below = 2 * hole + 2
        heap[hole] = key
        heap[hole + 1] = label
        return first
