"""Tracebacks, on either interpreter."""

import io
import sys


def describe(error: BaseException) -> str:
    """The error's traceback, without the simulator's frame that caught it."""
    if sys.implementation.name != "micropython":
        below = error.__traceback__
        if below and below.tb_frame.f_code.co_filename.endswith(("_agent.py", "_link.py")):
            below = below.tb_next
        return "".join(__import__("traceback").format_exception(type(error), error, below))
    text = io.StringIO()
    sys.print_exception(error, text)  # type: ignore[attr-defined]
    lines = text.getvalue().splitlines()
    return "".join(line + "\n" for line in lines if "_agent.py" not in line and "_circuitpython.py" not in line)


def uncaught(error: Exception) -> None:
    """A callback or a task raised this. A board prints it, and carries on."""
    print(describe(error), end="")
