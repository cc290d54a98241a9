"""Exported names stay and have docstrings, and the examples in docstrings are true."""

import ast
import doctest
import importlib
import inspect
import pkgutil
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path
from types import FunctionType

import pytest

from tests.project import modules

MODULES = modules()
LIBRARY = [
    name
    for name in MODULES
    if not name.startswith(("pathing_game", "pathing.tools", "pathing.kernels"))
    and "._" not in name
]
METHODS = FunctionType, classmethod, staticmethod, property, cached_property
WITH_EXAMPLES = [name for name, file in MODULES.items() if b">>> " in file.read_bytes()]


@cache
def documented_constants():
    """A constant's docstring is the string that follows its assignment."""
    names = set()
    for file in MODULES.values():
        for statement, following in pairwise(ast.parse(file.read_bytes()).body):
            if isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant):
                targets = getattr(statement, "targets", [getattr(statement, "target", None)])
                names |= {target.id for target in targets if isinstance(target, ast.Name)}
    return names


def lacking_docstrings(name, value):
    if inspect.isclass(value) and value.__module__.startswith("pathing"):
        # A dataclass or a named tuple without one is given its signature instead.
        if not value.__doc__ or value.__doc__.startswith(f"{value.__name__}("):
            yield name
        for attribute, member in vars(value).items():
            if isinstance(member, METHODS) and attribute[0] != "_" and not member.__doc__:
                yield f"{name}.{attribute}"
    elif inspect.isroutine(value) or inspect.ismodule(value):
        if not value.__doc__:
            yield name
    elif name not in documented_constants():
        yield name


@pytest.mark.parametrize("name", LIBRARY)
def test_every_exported_name_has_a_docstring(name):
    module = importlib.import_module(name)
    assert module.__doc__
    assert hasattr(module, "__all__"), "list what it exports, or make the module private"
    exported = [(export, getattr(module, export)) for export in module.__all__]
    assert not [lacking for export in exported for lacking in lacking_docstrings(*export)]


@pytest.mark.parametrize("name", ["pathing", "pathing.formats", "pathing.arcade"])
def test_a_package_lists_the_names_that_it_loads_on_first_use(name):
    package = importlib.import_module(name)
    assert set(package.__all__) <= set(dir(package))
    assert not hasattr(package, "Misspelt")


def test_every_public_name_of_0_1_0_is_still_there():
    gone = []
    for line in (Path(__file__).parent / "exports-0.1.0.txt").read_text().splitlines():
        owner, _, names = line.partition(": ")
        value = pkgutil.resolve_name(owner)
        members = [*dir(value), *getattr(value, "__dataclass_fields__", ())]
        public = value.__all__ if inspect.ismodule(value) else members
        gone += [f"{owner}.{name}" for name in names.split() if name not in public]
    assert not gone


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_in_docstrings(name):
    module, names = importlib.import_module(name), vars(importlib.import_module("pathing"))
    failed, tried = doctest.testmod(module, globs=names | vars(module))
    assert tried
    assert not failed
