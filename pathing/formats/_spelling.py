"""Guessing the word that somebody meant to type."""

from bisect import bisect
from collections.abc import Collection, Iterable
from difflib import get_close_matches

from pathing.formats._files import fold, quote

_SHORT_WORD = 4  # letters: changing one of so few mostly makes another word, as goal and coal
_NEIGHBOURS = 15  # on each side, in alphabetical order


class Names:
    """Many names, to be asked about many times. Comparing a word with all would take too long."""

    def __init__(self, names: Iterable[str]) -> None:
        names = list(names)
        self._orders = {
            step: sorted((fold(name)[::step], name) for name in names) for step in (1, -1)
        }

    def like(self, word: str) -> list[str]:
        """Those that begin or end most as the word does: a slip leaves one of its ends whole."""
        found = []
        for step, order in self._orders.items():
            place = bisect(order, (fold(word)[::step], ""))
            found += [name for _, name in order[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]]
        return found


def advice(word: str, known: Collection[str]) -> str:
    """What to say of a word that is certainly wrong: the likely one, or else all of them."""
    likely = likely_word(word, known)
    return f"Did you mean {quote(likely)}?" if likely else f"Use {', '.join(known)}"


def suggestion(word: str, known: Collection[str]) -> str:
    """A second sentence that names the likely word, if there is one."""
    likely = likely_word(word, known)
    return f". Did you mean {quote(likely)}?" if likely else ""


def likely_word(word: str, known: Collection[str]) -> str | None:
    by_fold = {fold(each): each for each in known}
    word = fold(word)[:200]
    close = [each for each in by_fold if is_slip_for(word, each)]
    close = close or get_close_matches(word, by_fold, 1, cutoff=0.7)
    return by_fold[close[0]] if close else None


def is_slip_for(word: str, meant: str) -> bool:
    """Is it one letter too many, too few, out of order or wrong? For words that may be right."""
    if word == meant or abs(len(word) - len(meant)) > 1:
        return False
    pairs = enumerate(zip(word, meant, strict=False))
    same = next((index for index, (a, b) in pairs if a != b), min(len(word), len(meant)))
    typed, wanted = word[same:], meant[same:]
    if typed[1::-1] + typed[2:] == wanted:
        return True
    is_changed = typed[1:] == wanted[1:] and len(meant) > _SHORT_WORD
    return same > 0 and (typed[1:] == wanted or typed == wanted[1:] or is_changed)
