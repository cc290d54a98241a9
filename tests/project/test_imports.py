"""Imports run one way: game and tools, then arcade, formats, the core and the kernels."""

import ast
import re
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.project import modules, run_python

MODULES = modules()
LAYERS = {
    "pathing_game": 4,
    "pathing.tools": 4,
    "pathing.arcade": 3,
    "pathing.formats": 2,
    "pathing.kernels": 0,
    "pathing": 1,
}


def layer_of(name):
    return next((layer for layer in LAYERS if f"{name}.".startswith(f"{layer}.")), None)


def imports(module, statements=ast.walk):
    """The dotted name of everything that a module imports from this project."""
    file = MODULES[module]
    package = module if file.name == "__init__.py" else module.rpartition(".")[0]
    names = []
    for node in statements(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{source}.{alias.name}" for alias in node.names]
    return [name for name in names if layer_of(name)]


def imports_across_layers():
    for module in MODULES:
        for name in imports(module):
            if layer_of(name) != layer_of(module):
                yield module, name


def test_no_layer_imports_one_above_or_beside_it():
    upwards = {
        (module, name)
        for module, name in imports_across_layers()
        if LAYERS[layer_of(name)] >= LAYERS[layer_of(module)]
        # The package's front door hands on the level loader, when it is first asked for.
        and (module, layer_of(name)) != ("pathing", "pathing.formats")
    }
    assert not upwards


def test_only_the_core_uses_its_private_names_and_the_game_uses_nobodys():
    def is_private(name):
        return layer_of(name) == "pathing.kernels" or re.search(r"\._[a-zA-Z]", name)

    private = {
        (module, name)
        for module, name in imports_across_layers()
        if is_private(name)
        and layer_of(module) != "pathing"
        and (LAYERS[layer_of(name)] <= LAYERS["pathing"] or layer_of(module) == "pathing_game")
    }
    assert not private


def test_no_modules_import_each_other_in_a_circle():
    def needs(module):
        names = imports(module, statements=lambda tree: tree.body)
        return {name if name in MODULES else name.rpartition(".")[0] for name in names} - {module}

    assert set(TopologicalSorter({name: needs(name) for name in MODULES}).static_order())


@pytest.mark.parametrize(
    ("statement", "unwanted"),
    [
        ("import pathing", {"arcade", "pyglet", "PIL", "pathing.formats", "pathing.tools"}),
        ("from pathing import load_level", {"arcade", "pyglet"}),
        ("import pathing; pathing.graph.astar", {"arcade", "pyglet"}),
    ],
)
def test_the_library_needs_no_display_and_loads_no_arcade(statement, unwanted):
    result = run_python("-c", f"{statement}; import sys; print(*sys.modules)", DISPLAY=None)
    assert not unwanted & set(result.stdout.split())
