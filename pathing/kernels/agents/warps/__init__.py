"""The search over a world's warps."""

from typing import TYPE_CHECKING

from ..._build import is_usable


def _extension() -> object:
    from . import _compiled  # type: ignore[attr-defined]

    return _compiled


if TYPE_CHECKING or not is_usable(_extension):
    from .search import WarpSearch
    from .table import Table
else:
    from ._compiled import Table, WarpSearch

__all__ = ["Table", "WarpSearch"]
