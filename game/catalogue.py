"""Where the game's own levels are."""

from pathlib import Path

_HERE = Path(__file__).resolve().parent
# Installed, levels/ is inside this package; in a checkout it is beside it.
LEVELS = _HERE / "levels" if (_HERE / "levels").is_dir() else _HERE.parent / "levels"


def level_files() -> list[Path]:
    return sorted(LEVELS.glob("*.tmx"))
