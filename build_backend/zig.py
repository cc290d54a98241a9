"""Compiling with the Clang, linker and C library headers that the `ziglang` package holds."""

import os
import platform
import subprocess
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

from setuptools.errors import CompileError

REQUIREMENT = "ziglang>=0.15.1,<0.18"

_WINDOWS_PROCESSORS = {"win-amd64": "x86_64", "win-arm64": "aarch64", "win32": "x86"}
_MACOS_PROCESSORS = {"x86_64": "x86_64", "arm64": "aarch64"}
_OLDEST_MACOS = 13
_LINUX_PROCESSORS = {"x86_64", "i686", "aarch64", "armv7l", "ppc64le", "s390x", "riscv64"}


def target() -> str | None:
    """Zig's name for this Python's platform. None where `ziglang` has no wheel."""
    machine = platform.machine()
    if sys.platform == "win32" and sysconfig.get_platform() in _WINDOWS_PROCESSORS:
        return f"{_WINDOWS_PROCESSORS[sysconfig.get_platform()]}-windows-gnu"
    if sys.platform == "darwin" and machine in _MACOS_PROCESSORS:
        is_recent = int(platform.mac_ver()[0].partition(".")[0]) >= _OLDEST_MACOS
        return f"{_MACOS_PROCESSORS[machine]}-macos.{_OLDEST_MACOS}.0" if is_recent else None
    return "native" if sys.platform == "linux" and machine in _LINUX_PROCESSORS else None


def can_build_here() -> bool:
    """To ask for a package that cannot be had would fail the whole install."""
    return target() is not None and Path(sysconfig.get_path("include"), "Python.h").is_file()


def is_ready() -> bool:
    return can_build_here() and find_spec("ziglang") is not None


def build(source: Path, extension: Path, flags: list[str], cache: Path) -> None:
    """Compile and link one C file. Zig's own by-products go in `cache`."""
    headers = dict.fromkeys(map(sysconfig.get_path, ("include", "platinclude")))
    # Zig leaves an import library beside a DLL, which must not end up in the wheel.
    draft = source.with_name(extension.name)
    command = [
        *(sys.executable, "-m", "ziglang", "cc", "-shared", "-s", "-DNDEBUG", *flags),
        # The baseline processor, since pip may keep the wheel and a frozen game will travel.
        *("-target", str(target()), "-mcpu=baseline"),
        *(f"-I{folder}" for folder in headers),
        *(str(source), "-o", str(draft), *_platform_flags()),
    ]
    caches = dict.fromkeys(("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"), str(cache.resolve()))
    if status := subprocess.run(command, env=os.environ | caches).returncode:
        raise CompileError(f"zig cc failed with exit status {status}")
    extension.parent.mkdir(parents=True, exist_ok=True)
    draft.replace(extension)


def _platform_flags() -> list[str]:
    if sys.platform == "darwin":
        return ["-undefined", "dynamic_lookup"]
    if sys.platform != "win32":
        return []
    name = f"python{sys.version_info.major}{sys.version_info.minor}"
    # Windows' pyconfig.h does not say which kind of build it belongs to.
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        return ["-DPy_GIL_DISABLED=1", str(Path(sys.base_prefix, "libs", f"{name}t.lib"))]
    return [str(Path(sys.base_prefix, "libs", f"{name}.lib"))]
