"""Imports run one way: game and tools, then arcade, formats, the core and the kernels."""

import ast
import re
from functools import cache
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
# The package's front door hands these on from the level readers, when they are first asked for.
HANDED_ON = {
    f"pathing.{name}": f"pathing.formats.{name}"
    for name in ("Level", "LevelError", "World", "load_level", "load_world")
}
JUMP_MODEL = "pathing._platforms"  # shared by side-view followers and the check
CROWD_MODEL = "pathing._solids"  # shared by Crowd and solid followers
GRAPHICS = ("arcade", "pyglet")
MAY_DRAW = ("pathing.arcade", "pathing.tools.lab.ui", "pathing_game")


def is_within(name, packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def layer_of(name):
    return next((layer for layer in LAYERS if is_within(name, [layer])), None)


@cache
def imports(module):
    """The dotted name of everything that a module imports, in functions and for types too."""
    file = MODULES[module]
    package = module if file.name == "__init__.py" else module.rpartition(".")[0]
    names = []
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{source}.{alias.name}" for alias in node.names]
    return [HANDED_ON.get(name, name) for name in names]


def imports_across_layers():
    for module in MODULES:
        for name in imports(module):
            if layer_of(name) not in (None, layer_of(module)):
                yield module, name


def test_no_layer_imports_one_above_or_beside_it():
    upwards = {
        (module, name)
        for module, name in imports_across_layers()
        if LAYERS[layer_of(name)] >= LAYERS[layer_of(module)]
        and not (module == "pathing" and name in HANDED_ON.values())
    }
    assert not upwards


@pytest.mark.parametrize(
    ("part", "above"),
    [
        ("pathing.tools.check", ["pathing.tools.lab", "pathing.arcade"]),
        ("pathing_game.rules", ["pathing_game.view"]),
    ],
)
def test_what_runs_without_a_window_imports_nothing_that_needs_one(part, above):
    inside = [module for module in MODULES if is_within(module, [part])]
    assert inside
    assert not {(each, name) for each in inside for name in imports(each) if is_within(name, above)}


def test_only_what_draws_imports_arcade():
    others = [module for module in MODULES if not is_within(module, MAY_DRAW)]
    found = {(each, name) for each in others for name in imports(each) if is_within(name, GRAPHICS)}
    assert not found


def test_only_the_core_uses_its_private_names_and_the_game_uses_nobodys():
    def is_private(name):
        return layer_of(name) == "pathing.kernels" or re.search(r"\._[a-zA-Z]", name)

    def moves_sprites(module, name):
        movers = ["pathing.kernels.agents", CROWD_MODEL]
        return layer_of(module) == "pathing.arcade" and is_within(name, movers)

    private = {
        (module, name)
        for module, name in imports_across_layers()
        if is_private(name)
        and not moves_sprites(module, name)
        and not (is_within(name, [JUMP_MODEL]) and layer_of(module) != "pathing_game")
        and layer_of(module) != "pathing"
        and (LAYERS[layer_of(name)] <= LAYERS["pathing"] or layer_of(module) == "pathing_game")
    }
    assert not private


def test_no_modules_import_each_other_in_a_circle():
    def needs(module):
        names = filter(layer_of, imports(module))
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
