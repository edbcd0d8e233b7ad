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
    lines = text.getvalue().splitlines()
    return "".join(line + "\n" for line in lines if "_agent.py" not in line and "_circuitpython.py" not in line)


def uncaught(error: Exception) -> None:
    """A callback raised this. A board prints it, and carries on."""
    print(describe(error), end="")
