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
NATIVE = KERNELS / "base" / "native.py"
NUMBER_TYPES = {"Void", "Index", "Word", "Flag", "float"}
CONSTANT = re.compile(r"([A-Z_]+) = cython\.declare\((Index|Word), (.+)\)")


def imported_kernels(file: Path) -> list[Path]:
    imported = [
        file.parents[node.level - 1].joinpath(*node.module.split(".")).with_suffix(".py")
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.ImportFrom) and node.level and node.module
    ]
    return [kernel for kernel in imported if kernel != NATIVE and kernel.name[0] != "_"]


def read_kernel(file: Path) -> str:
    """A kernel's source, made ready to join."""
    source = file.read_text("utf-8")
    lines = source.splitlines()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and (node.level or node.module == "__future__"):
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
    return f"# {file.name}\n" + "\n".join(lines)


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


def joined_kernels(package: Path) -> str:
    """The kernels that a package imports, as one module: the C compiler can inline across them."""
    imports, waiting = {}, imported_kernels(package / "__init__.py")
    while waiting:
        if (file := waiting.pop()) not in imports:
            imports[file] = imported_kernels(file)
            waiting += imports[file]
    files = list(TopologicalSorter(dict(sorted(imports.items()))).static_order())
    header = NATIVE.with_suffix(".pxi")
    names = [file.relative_to(KERNELS).as_posix() for file in [header, *files]]
    digest = runpy.run_path(str(KERNELS.resolve() / "_build.py"))["source_digest"](names)
    parts = [header.read_text("utf-8"), f"SOURCE_FILES = {names}", f"SOURCE_DIGEST = {digest}"]
    return "\n".join([*parts, *map(read_kernel, files)]) + "\n"


def kernel_extension(package: Path) -> Extension:
    source, joined = joined_kernels(package), Path("build", *package.parts[1:], "_compiled.pyx")
    if not joined.exists() or joined.read_text("utf-8") != source:
        joined.parent.mkdir(parents=True, exist_ok=True)
        joined.write_text(source, "utf-8")
    name = ".".join([*package.parts, "_compiled"])
    # Fused multiply-adds, the default on ARM, would round costs unlike the interpreted kernels.
    flags = [] if os.name == "nt" else ["-O3", "-g0", "-ffp-contract=off", "-Wno-sign-compare"]
    (extension,) = cythonize(
        Extension(name, [joined.as_posix()], extra_compile_args=flags),
        compiler_directives={
            "language_level": 3,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
        },
    )
    extension.optional = True  # with no C compiler, the kernels run interpreted
    return extension


PACKAGES = sorted(KERNELS.rglob("__init__.py"))
# A package of kernels that imports `_compiled` gets that extension.
EXTENDED = [file.parent for file in PACKAGES if b"_compiled" in file.read_bytes()]

setup(
    ext_modules=[kernel_extension(package) for package in EXTENDED],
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
