"""Compiles the kernels, and lays out the two packages. Everything else is in pyproject.toml."""

import ast
import os
import re
import runpy
from graphlib import TopologicalSorter
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

KERNELS = Path("pathing/kernels")
JOINED = Path("build/kernels/_compiled.pyx")
NUMBER_TYPES = {"Void", "Index", "Word", "Flag", "float"}
CONSTANT = re.compile(r"([A-Z_]+) = cython\.declare\((Index|Word), (.+)\)")


def read_kernel(file: Path) -> tuple[str, list[str]]:
    """A kernel's source, made ready to join, and the kernels that it imports."""
    source = file.read_text("utf-8")
    lines = source.splitlines()
    imported = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and (node.level or node.module == "__future__"):
            imported += [node.module] if node.level and node.module != "native" else []
            replace(lines, node, "")
        elif isinstance(node, ast.FunctionDef) and needs_error_value(node):
            # Left to itself, Cython takes the GIL after every call to look for an exception.
            decorator = " " * node.col_offset + "@cython.exceptval(-1, check=True)\n"
            lines[node.lineno - 1] = decorator + lines[node.lineno - 1]
        elif isinstance(node, ast.Assign) and (found := CONSTANT.fullmatch(ast.unparse(node))):
            # A literal, unlike a variable, is folded into the machine code.
            name, kind, value = found.groups()
            literal = f"({value}{'ULL' if kind == 'Word' else 'LL'})"
            replace(lines, node, f'cdef extern from *:\n    const {kind} {name} "{literal}"')
    return f"# {file.name}\n" + "\n".join(lines), imported


def replace(lines: list[str], statement: ast.stmt, text: str) -> None:
    first, end = statement.lineno - 1, statement.end_lineno
    lines[first:end] = [text] + [""] * (end - first - 1)


def needs_error_value(function: ast.FunctionDef) -> bool:
    decorators = {ast.unparse(decorator).partition("(")[0] for decorator in function.decorator_list}
    return (
        bool(decorators & {"cython.cfunc", "cython.ccall"})
        and "cython.exceptval" not in decorators
        and ast.unparse(function.returns) in NUMBER_TYPES
    )


def joined_kernels() -> str:
    """All kernels as one module, so that the C compiler can inline across their files."""
    bodies, imports = {}, {}
    for file in sorted(KERNELS.glob("[a-z]*.py")):
        if file.stem != "native":
            bodies[file.stem], imports[file.stem] = read_kernel(file)
    digest = runpy.run_path(str(KERNELS.resolve() / "_digest.py"))["source_digest"]()
    parts = [(KERNELS / "native.pxi").read_text("utf-8"), f"SOURCE_DIGEST = {digest}"]
    parts += [bodies[name] for name in TopologicalSorter(imports).static_order()]
    return "\n".join(parts) + "\n"


def kernel_extension() -> Extension:
    source = joined_kernels()
    if not JOINED.exists() or JOINED.read_text("utf-8") != source:
        JOINED.parent.mkdir(parents=True, exist_ok=True)
        JOINED.write_text(source, "utf-8")
    # Fused multiply-adds, the default on ARM, would round costs unlike the interpreted kernels.
    flags = [] if os.name == "nt" else ["-O3", "-g0", "-ffp-contract=off", "-Wno-sign-compare"]
    (extension,) = cythonize(
        Extension("pathing.kernels._compiled", [JOINED.as_posix()], extra_compile_args=flags),
        compiler_directives={
            "language_level": 3,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
        },
    )
    extension.optional = True  # with no C compiler, the kernels run interpreted
    return extension


setup(
    ext_modules=[kernel_extension()],
    packages=[
        *find_packages(include=["pathing", "pathing.*"]),
        "pathing_game",
        *(f"pathing_game.{name}" for name in find_packages("game")),
        "pathing_game.levels",
    ],
    package_dir={"pathing_game": "game", "pathing_game.levels": "levels"},
    include_package_data=False,
    package_data={"": ["**/*"]},
    exclude_package_data={"": ["*.pyc", "*.so", "*.pyd", "*.tiled-session"]},
)
