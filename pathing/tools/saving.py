"""Writing results to files, without harm to those that are there."""

import itertools
import os
import re
from collections.abc import Iterable
from pathlib import Path

from pathing.tools.terminal import CommandError


def write_file(file: Path, data: bytes, keep: Iterable[Path] = ()) -> None:
    """Write a file whole or not at all, and never over one of those to `keep`."""
    if file.exists() and any(source.exists() and file.samefile(source) for source in keep):
        raise CommandError(f"{file}: the level was read from this file. Choose another name")
    draft = file.parent / f".{file.name}.{os.getpid()}.part"
    try:
        if file.exists() and not file.is_file():  # a pipe or a device must not be replaced
            file.write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            draft.replace(file.resolve())
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CommandError(f"{file}: cannot be written: {error.strerror}") from None


def write_new(level_file: Path, ending: str, data: bytes) -> Path:
    """Write beside the level, or in the current folder if that fails. Never replaces a file."""
    stem = re.sub(r"-sketch(-\d+)?$", "", level_file.stem)
    try:
        return _create(level_file.with_name(f"{stem}-{ending}").absolute(), data)
    except OSError:
        return _create(Path(f"{stem}-{ending}").absolute(), data)


def create_file(file: Path, data: bytes) -> None:
    """Write a new file whole or not at all. Raises `FileExistsError` rather than replace one."""
    stream = file.open("xb")
    try:
        with stream:
            stream.write(data)
    except OSError:
        file.unlink()
        raise


def _create(wanted: Path, data: bytes) -> Path:
    file, numbers = wanted, itertools.count(2)
    while True:
        try:
            create_file(file, data)
        except FileExistsError:
            file = wanted.with_stem(f"{wanted.stem}-{next(numbers)}")
        else:
            return file
