"""Making a message safe to show."""


def printable(message: str) -> str:
    """One line, with control characters spelt out, as a file's name or contents may hold them."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in message)
