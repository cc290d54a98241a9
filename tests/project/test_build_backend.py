"""The build asks for Zig only where it is needed, and leaves no extension out."""

import os
import shutil
import sys
from importlib import import_module

import pytest

import pathing
from build_backend import hooks, system_compiler, zig
from build_backend.extensions import kernel_extensions
from tests.project import ROOT

needs_cc = pytest.mark.skipif(
    os.name != "posix" or not shutil.which("cc"), reason="needs a compiler that CC chooses"
)


@pytest.fixture(autouse=True)
def as_pip_calls_it(monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.delenv("PATHING_INTERPRETED", raising=False)


@pytest.fixture
def no_compiler(monkeypatch):
    monkeypatch.setattr(system_compiler, "works", lambda: False)


@needs_cc
def test_a_machine_with_a_compiler_downloads_none(monkeypatch):
    monkeypatch.setenv("CC", "cc")
    assert hooks.compiler_requirements() == []


@needs_cc
@pytest.mark.parametrize("compiler", ["no-such-compiler", "false", "cc -nostdinc"])
def test_a_missing_or_broken_compiler_brings_in_zig(monkeypatch, compiler):
    monkeypatch.setenv("CC", compiler)
    assert hooks.compiler_requirements() == [zig.REQUIREMENT]


def test_asking_for_interpreted_kernels_downloads_no_compiler(monkeypatch, no_compiler):
    monkeypatch.setenv("PATHING_INTERPRETED", "1")
    assert hooks.compiler_requirements() == []


def test_zig_is_not_asked_for_without_pythons_headers(monkeypatch, no_compiler, tmp_path):
    monkeypatch.setattr("sysconfig.get_path", lambda _name: str(tmp_path))
    assert hooks.compiler_requirements() == []
    (tmp_path / "Python.h").touch()
    assert hooks.compiler_requirements() == [zig.REQUIREMENT]


@pytest.mark.parametrize(
    ("system", "build", "processor", "macos", "target"),
    [
        ("win32", "win-amd64", "AMD64", "", "x86_64-windows-gnu"),
        ("win32", "win-amd64", "ARM64", "", "x86_64-windows-gnu"),  # an emulated Python
        ("win32", "win-arm64", "ARM64", "", "aarch64-windows-gnu"),
        ("darwin", "macosx-10.13-universal2", "arm64", "15.1", "aarch64-macos.13.0"),
        ("darwin", "macosx-10.13-universal2", "x86_64", "11.7", None),
        ("linux", "linux-aarch64", "aarch64", "", "native"),
        ("linux", "linux-mips64", "mips64", "", None),
        ("freebsd14", "freebsd-14-amd64", "amd64", "", None),
    ],
)
def test_zig_builds_for_this_python_or_not_at_all(
    monkeypatch, system, build, processor, macos, target
):
    with monkeypatch.context() as machine:
        machine.setattr("sysconfig.get_platform", lambda: build)
        machine.setattr("platform.machine", lambda: processor)
        machine.setattr("platform.mac_ver", lambda: (macos, (), processor))
        machine.setattr("sys.platform", system)
        chosen = zig.target()
    assert chosen == target


@pytest.mark.skipif(not pathing.compiled, reason="needs a build")
@pytest.mark.filterwarnings("error")
def test_every_extension_is_built_and_in_use():
    names = [extension.name for extension in kernel_extensions()]
    assert "pathing.kernels._compiled" in names
    for name in names:
        import_module(name.removesuffix("._compiled"))
        assert name in sys.modules
