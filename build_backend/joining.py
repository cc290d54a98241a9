"""Joins the kernels of one extension into one Cython source."""

import ast
import re
import runpy
from graphlib import TopologicalSorter
from pathlib import Path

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
    first, end = statement.lineno - 1, statement.end_lineno or statement.lineno
    lines[first:end] = [text] + [""] * (end - first - 1)


def needs_error_value(function: ast.FunctionDef) -> bool:
    decorators = {ast.unparse(decorator).partition("(")[0] for decorator in function.decorator_list}
    return (
        bool(decorators & {"cython.cfunc", "cython.ccall"})
        and "cython.exceptval" not in decorators
        and function.returns is not None
        and ast.unparse(function.returns) in NUMBER_TYPES
    )


def joined_kernels(package: Path) -> str:
    """The kernels that a package imports, as one module: the C compiler can inline across them."""
    imports: dict[Path, list[Path]] = {}
    waiting = imported_kernels(package / "__init__.py")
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


def extended_packages() -> list[Path]:
    """A package of kernels that imports `_compiled` gets that extension.

    The outermost comes first: it takes longest, so the others are built meanwhile.
    """
    files = sorted(KERNELS.rglob("__init__.py"), key=lambda file: (len(file.parts), file))
    return [file.parent for file in files if b"_compiled" in file.read_bytes()]
