# The compiled twin of native.py.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytearray cimport PyByteArray_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals as check_signals
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libc.math cimport sqrt as square_root
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

ctypedef int64_t Index
ctypedef uint64_t Word
ctypedef bint Flag
ctypedef int Void

ctypedef uint8_t* Bytes
ctypedef uint32_t* Halves
ctypedef int64_t* Indexes
ctypedef uint64_t* Words
ctypedef float* Floats
ctypedef double* Doubles

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int lowest_bit(unsigned __int64 word) {
        unsigned long bit; _BitScanForward64(&bit, word); return (int)bit;
    }
    static __inline int highest_bit(unsigned __int64 word) {
        unsigned long bit; _BitScanReverse64(&bit, word); return (int)bit;
    }
    #if defined(_M_X64)
    #define prefetch(items, position) _mm_prefetch((const char*)((items) + (position)), _MM_HINT_T0)
    #else
    #define prefetch(items, position) ((void)0)
    #endif
    #else
    #define prefetch(items, position) __builtin_prefetch((items) + (position))
    #define lowest_bit(word) __builtin_ctzll(word)
    #define highest_bit(word) (63 - __builtin_clzll(word))
    #endif
    """
    Index lowest_bit(Word word) noexcept nogil
    Index highest_bit(Word word) noexcept nogil
    void prefetch(...) noexcept nogil
    void PyObject_GC_UnTrack(void* container)
    PyObject* PyTuple_GET_ITEM(object container, Py_ssize_t position)


cdef extern from "Python.h" nogil:
    void* PyMem_RawCalloc(size_t count, size_t size)
    void* PyMem_RawRealloc(void* memory, size_t size)
    void free_words "PyMem_RawFree" (void* memory)

    ctypedef void* Mutex "PyThread_type_lock"
    Mutex PyThread_allocate_lock()
    int PyThread_acquire_lock_timed(Mutex mutex, long long microseconds, int interruptible)
    void PyThread_free_lock(Mutex mutex)
    void unlock "PyThread_release_lock" (Mutex mutex)


cdef void* allocated(void* memory) except NULL nogil:
    if memory == NULL:
        with gil:
            raise MemoryError
    return memory

cdef Words new_words(Index count) except NULL nogil:
    return <Words>allocated(PyMem_RawCalloc(count, 8))

cdef Words resized_words(Words words, Index count) except NULL nogil:
    return <Words>allocated(PyMem_RawRealloc(words, 8 * count))

cdef bytearray copy_of_words(Words words, Index count):
    return PyByteArray_FromStringAndSize(<char*>words, 8 * count)

cdef Mutex new_mutex() except NULL:
    return allocated(PyThread_allocate_lock())

cdef inline bint lock_within(Mutex mutex, Index microseconds) noexcept nogil:
    return PyThread_acquire_lock_timed(mutex, microseconds, 0) == 1

cdef void free_mutex(Mutex mutex) noexcept:
    if mutex != NULL:
        PyThread_free_lock(mutex)


cdef void* address_of(buffer) except? NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(buffer, &view, PyBUF_SIMPLE)
    cdef void* address = view.buf
    PyBuffer_Release(&view)
    return address

cdef Bytes bytes_of(buffer): return <Bytes>address_of(buffer)
cdef Halves halves_of(buffer): return <Halves>address_of(buffer)
cdef Indexes indexes_of(buffer): return <Indexes>address_of(buffer)
cdef Words words_of(buffer): return <Words>address_of(buffer)
cdef Floats floats_of(buffer): return <Floats>address_of(buffer)
cdef Doubles doubles_of(buffer): return <Doubles>address_of(buffer)


cdef inline Word bits_of(double number) noexcept nogil:
    cdef Word bits
    memcpy(&bits, &number, 8)  # reading it through a pointer of another type is undefined
    return bits


cdef inline Word whole(double number) noexcept nogil:
    return <Word><Index>number  # through the signed type, which converts in one instruction


# Every coordinate a grid can have, so that building cells allocates no integers.
cdef tuple COORDINATES = tuple(range(16384))


cdef tuple cells_of(Halves tiles, Index first, Index end, Index stride):
    cdef tuple cells = PyTuple_New(end - first)
    cdef Index position
    for position in range(first, end):
        cell = PyTuple_New(2)
        x = <object>PyTuple_GET_ITEM(COORDINATES, tiles[position] % <uint32_t>stride)
        y = <object>PyTuple_GET_ITEM(COORDINATES, tiles[position] // <uint32_t>stride)
        Py_INCREF(x)
        Py_INCREF(y)
        Py_INCREF(cell)
        PyTuple_SET_ITEM(cell, 0, x)
        PyTuple_SET_ITEM(cell, 1, y)
        PyObject_GC_UnTrack(<void*>cell)  # holds no container, so the collector need not look
        PyTuple_SET_ITEM(cells, position - first, cell)
    PyObject_GC_UnTrack(<void*>cells)
    return cells
