"""Whether the compiler that setuptools would choose can build an extension."""

import tempfile
from pathlib import Path

from setuptools import Distribution, Extension
from setuptools.errors import BaseError, CCompilerError

_TRIAL = "#include <Python.h>\nPyMODINIT_FUNC PyInit_trial(void) { return PyErr_NoMemory(); }\n"


def works() -> bool:
    """Only a trial tells: a `cc` may be a stub, as on macOS, or lack its headers or linker."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "trial.c")
        source.write_text(_TRIAL, "utf-8")
        project = Distribution({"ext_modules": [Extension("trial", [str(source)])]})
        build = project.get_command_obj("build_ext")
        build.build_lib = build.build_temp = folder
        try:
            project.run_command("build_ext")
        except (BaseError, CCompilerError, OSError):
            return False
    return True
