"""Tracebacks, on either interpreter."""

import io
import sys


def describe(error: BaseException) -> str:
    """The error's traceback, without the frame that caught it."""
    if sys.implementation.name != "micropython":
        below = error.__traceback__ and error.__traceback__.tb_next
        return "".join(__import__("traceback").format_exception(type(error), error, below))
    text = io.StringIO()
    sys.print_exception(error, text)  # type: ignore[attr-defined]
    return "".join(line + "\n" for line in text.getvalue().splitlines() if "_agent.py" not in line)
