"""The goals that routes have, numbered, with a count of the routes to each."""

from typing import Any

import cython

from ..base.native import Flag, Index, Void
from ..base.storage import Stack
from ..searches.tree import Tree


@cython.final
@cython.cclass
class Goals:
    numbers: dict[Any, int]
    cells: list[Any]
    counts: Stack
    is_taken: Stack  # a task is using its trees
    has_trees: Stack
    crowd_trees: list[Tree | None]  # the latest that a crowd was answered from
    unused: Stack
    abandoned = cython.declare(list, visibility="readonly")  # cells whose trees can go

    def __init__(self) -> None:
        self.numbers, self.cells, self.crowd_trees, self.abandoned = {}, [], [], []
        self.counts = Stack()
        self.is_taken = Stack()
        self.has_trees = Stack()
        self.unused = Stack()

    @cython.cfunc
    def join(self, cell: Any) -> Index:
        number: Index = self.numbers.get(cell, -2)
        if number < 0:
            if self.unused.size == 0:
                self.unused.push(len(self.cells))
                self.cells.append(None)
                self.crowd_trees.append(None)
                self.counts.push(0)
                self.is_taken.push(False)
                self.has_trees.push(False)
            number = self.unused.pop()
            self.numbers[cell] = number
            self.cells[number] = cell
        self.counts.items[number] = self.counts.items[number] + 1
        return number

    @cython.cfunc
    def leave(self, number: Index) -> Void:
        self.counts.items[number] = self.counts.items[number] - 1
        self.free_if_unwanted(number)

    def set_taken(self, number: Index, is_taken: Flag) -> None:
        self.is_taken.items[number] = is_taken
        self.has_trees.items[number] = self.has_trees.items[number] or not is_taken
        self.free_if_unwanted(number)

    @cython.cfunc
    def free_if_unwanted(self, number: Index) -> Void:
        if self.counts.items[number] == 0 and not self.is_taken.items[number]:
            del self.numbers[self.cells[number]]
            if self.has_trees.items[number]:
                self.abandoned.append(self.cells[number])
            self.has_trees.items[number] = False
            self.crowd_trees[number] = None
            self.unused.push(number)

    def set_crowd_tree(self, number: Index, tree: Tree) -> None:
        self.crowd_trees[number] = tree

    def cell_of(self, number: Index) -> Any:
        return self.cells[number]

    @cython.ccall
    def count_of(self, number: Index) -> Index:
        return self.counts.items[number]
