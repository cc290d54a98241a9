"""Reading a file as people really save it, within the size limit."""

import codecs
import contextlib
import os
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from pathing.grid import MAX_SIDE, MAX_TILES

TILED_SUFFIXES = (".tmx", ".tmj", ".json")
LEVEL_SUFFIXES = (*TILED_SUFFIXES, ".txt", ".map")
MAX_FILE_BYTES = 256 * 2**20

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)["']""")


class LevelError(ValueError):
    """A level cannot be read. The message is one line that names the file and the place."""


class ProjectError(LevelError):
    """The project file is at fault, so no other map would fare better."""


def error_in(file: Path, problem: str, line: int | None = None) -> LevelError:
    """An error that names its place. Names from the file cannot break it over lines."""
    message = f"{file}: {problem}" if line is None else f"{file}, line {line}: {problem}"
    return LevelError(safe(message))


def safe(text: object) -> str:
    """Text with control characters escaped, so that it cannot steer a terminal or break a line."""
    return "".join(c if c.isprintable() or _is_spacing(c) else repr(c)[1:-1] for c in str(text))


def _is_spacing(character: str) -> bool:
    """Python counts no-break and Japanese spaces as unprintable, and the joiners in some words."""
    return unicodedata.category(character) == "Zs" or character in "\u200c\u200d"


def quote(value: object) -> str:
    """A value from a file, cut short enough for a message."""
    text = str(value)
    mark = '"' if "'" in text and '"' not in text else "'"
    return mark + safe(text if len(text) <= 60 else text[:57] + "...") + mark


@lru_cache(maxsize=4096)  # rules compare the same few names over and over
def fold(name: str) -> str:
    """A name for comparing, whatever its letter case, outer spaces and way of storing accents."""
    return unicodedata.normalize("NFC", name.strip().lower())


def size_problem(width: int, height: int) -> str | None:
    """Why a map cannot have this size, if it cannot."""
    if width < 1 or height < 1:
        return f"a map of {width}x{height} has no tiles"
    if max(width, height) > MAX_SIDE or width * height > MAX_TILES:
        return (
            f"a map of {width}x{height} is too large. "
            f"The limits are {MAX_SIDE:,} tiles a side and {MAX_TILES:,} in all"
        )
    return None


def find_file(folder: Path, name: str) -> Path:
    """The file that another refers to, even if that was saved on Windows or macOS."""
    parts = Path(name.replace("\\", "/")).parts
    found = folder
    for part in parts:
        if not os.path.exists(found / part) and os.path.isdir(found):
            with contextlib.suppress(OSError):
                part = next((n for n in os.listdir(found) if fold(n) == fold(part)), part)
        found /= part
    return found


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, trimmed, with its number."""
    number, counted = 1, 0
    for match in re.finditer(r"\S[^\n]*", text):
        number += text.count("\n", counted, match.start())
        counted = match.end()
        yield number, match[0].rstrip()


def read_text(file: Path) -> str:
    """The file's text with no byte-order mark, and with every line ending as a newline."""
    try:
        if file.is_dir():
            raise error_in(file, "this is a folder, not a file")
        size = file.stat().st_size
        if not file.is_file():
            raise error_in(file, "this is not a regular file")
        if size > MAX_FILE_BYTES:
            raise error_in(file, f"the file has {size:,} bytes; the limit is 256 MB")
        data = file.read_bytes()
    except FileNotFoundError:
        raise error_in(file, "no such file") from None
    except OSError as error:
        raise error_in(file, f"cannot be read: {error.strerror}") from None
    except LevelError:
        raise
    except ValueError:
        raise error_in(file, "this cannot be the name of a file") from None
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except (UnicodeError, LookupError) as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise error_in(file, f"not {encoding} text. Save the file as UTF-8", line) from None
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(data: bytes) -> str:
    """The encoding that the start of a file marks or declares, else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Every format starts with ASCII, so a zero byte gives away unmarked UTF-16.
    if data[:1] == b"\0" and data[1:2].strip(b"\0"):
        return "utf-16-be"
    if data[1:2] == b"\0" and data[:1] != b"\0":
        return "utf-16-le"
    declared = _DECLARED_ENCODING.match(data[:200])
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return "utf-8"
