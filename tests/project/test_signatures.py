"""Every call that 0.1.0 took still means the same: parameters may only be added, with defaults."""

import inspect
import pkgutil
from pathlib import Path

RELEASED = (Path(__file__).parent / "signatures-0.1.0.txt").read_text("utf-8").splitlines()


def parameters(function):
    """The positional ones in order, and the keyword-only ones, each with any default."""
    positional, keywords = [], []
    for each in inspect.signature(function).parameters.values():
        shown = str(each.replace(annotation=each.empty)).replace(" ", "")
        (keywords if each.kind is each.KEYWORD_ONLY else positional).append(shown)
    return [shown for shown in positional if shown != "self"], keywords


def still_fits(old, new):
    return new == old or new.startswith(f"{old}=")


def breaks(line):
    name, *old = line.partition(" * ")[0].split()
    old_keywords = line.partition(" * ")[2].split()
    positional, keywords = parameters(pkgutil.resolve_name(name))
    added = positional[len(old) :] + keywords
    return (
        len(positional) < len(old)
        or not all(map(still_fits, old, positional))
        or not all(any(still_fits(was, now) for now in added) for was in old_keywords)
        or any("=" not in now and now not in old_keywords for now in added)
    )


def test_no_signature_of_0_1_0_is_broken():
    assert [line for line in RELEASED if breaks(line)] == []


def test_a_break_would_be_noticed():
    assert not breaks("pathing.Walker size=1 costs=None")
    assert breaks("pathing.Walker costs=None size=1")
    assert breaks("pathing.Walker size=2 costs=None")
    assert breaks("pathing.Walker size=1 costs=None * speed=1")
    assert breaks("pathing.Grid.block")
