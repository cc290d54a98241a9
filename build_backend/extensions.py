"""Builds the kernels: with the system's compiler, or else with Zig, or else not at all."""

import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension
from setuptools.command.build_ext import build_ext

from . import system_compiler, zig
from .joining import extended_packages, joined_kernels

# Without cpow, `x**0.5` goes through complex numbers, which not every C library has.
_DIRECTIVES = "language_level=3,cdivision=True,cpow=True,auto_pickle=False,binding=False"
# Fused multiply-adds, the default on ARM, would round costs unlike the interpreted kernels.
_GCC_FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-Wno-sign-compare"]
# Zig gets none of Python's own flags, so it is given the cautious ones. Other compilers may not be.
_PYTHON_FLAGS = ["-fwrapv", "-fno-strict-aliasing"]


def kernel_extensions() -> list[Extension]:
    """Their C is written when they are built. Without them, the kernels run interpreted."""
    names = (".".join([*package.parts, "_compiled"]) for package in extended_packages())
    return [Extension(name, sources=[], optional=True) for name in names]


def write_c(name: str) -> Path:
    """Translate an extension's kernels, unless they are as they were."""
    package = Path(*name.split(".")[:-1])
    source, joined = joined_kernels(package), Path("build", *package.parts[1:], "_compiled.pyx")
    if not joined.exists() or joined.read_text("utf-8") != source:
        joined.parent.mkdir(parents=True, exist_ok=True)
        joined.write_text(source, "utf-8")
    c_file = joined.with_suffix(".c")
    if not _is_up_to_date(c_file, joined):
        # A process of its own, as Cython cannot be run from several threads.
        cython = [sys.executable, "-m", "cython", "--module-name", name, "-X", _DIRECTIVES]
        if subprocess.run([*cython, joined]).returncode:
            c_file.unlink(missing_ok=True)
            raise SystemExit(f"Cython could not translate {joined}")
    return c_file


def _is_up_to_date(product: Path, source: Path) -> bool:
    """This folder's files count as sources too, as they hold the flags."""
    sources = [source, *Path(__file__).parent.glob("*.py")]
    changed = max(file.stat().st_mtime_ns for file in sources)
    return product.exists() and product.stat().st_mtime_ns >= changed


def _copy(file: Path, to: Path) -> None:
    to.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy2(file, to)


class BuildKernels(build_ext):  # type: ignore[misc]
    """Builds the extensions side by side, and only those whose kernels have changed."""

    parallel: int | None

    def build_extensions(self) -> None:
        self._uses_zig = not system_compiler.works()
        if self._uses_zig and not zig.is_ready():
            self.warn("there is no C compiler, so the kernels will run interpreted")
            return
        if not self._uses_zig and not getattr(self.compiler, "initialized", True):
            self.compiler.initialize()  # MSVC finds its tools on first use, unsafely for threads
        self.parallel = self.parallel or True
        super().build_extensions()

    def build_extension(self, ext: Extension) -> None:
        source, built = write_c(ext.name), Path(self.get_ext_fullpath(ext.name))
        # A copy, since `pip install -e` builds in a new folder every time.
        kept = source.parent / self.plat_name / built.name
        if not self.force and _is_up_to_date(kept, source):
            _copy(kept, built)
            return
        built.unlink(missing_ok=True)
        self._compile(ext, source, built)
        _copy(built, kept)

    def _compile(self, ext: Extension, source: Path, built: Path) -> None:
        if self._uses_zig:
            zig.build(source, built, _GCC_FLAGS + _PYTHON_FLAGS, cache=Path("build", "zig"))
        else:
            ext.sources = [source.as_posix()]
            ext.extra_compile_args = [] if self.compiler.compiler_type == "msvc" else _GCC_FLAGS
            super().build_extension(ext)
