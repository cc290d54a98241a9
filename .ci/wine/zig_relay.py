"""`python -m ziglang` under Wine 8, where zig.exe cannot run: hands the call to the host's Zig.

The build names its target outright, so Zig for Linux makes the same Windows DLL from it.
"""

import ctypes
import os
import sys


def on_host(argument):
    """Wine shows the host's root as drive Z."""
    return os.fsencode(argument.replace("Z:\\", "/").replace("\\", "/"))


if __name__ == "__main__":
    command = ["/usr/bin/env", "--chdir", os.getcwd(), os.environ["ZIG"], *sys.argv[1:]]
    arguments = (ctypes.c_char_p * (len(command) + 1))(*map(on_host, command), None)
    # Unlike subprocess, this can wait for a program of the host's, and gives its exit status.
    sys.exit(ctypes.windll.ntdll["__wine_unix_spawnvp"](arguments, True))
