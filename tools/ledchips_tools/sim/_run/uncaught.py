"""Notices the exceptions that a board prints before it carries on: those of callbacks and of asyncio's tasks."""

import contextlib

from ...program import Program
from ..hosted import Hosted
from ..session import GuestError, Session

_DEAD_TASK = "Task exception wasn't retrieved"
_TRACEBACK = "Traceback (most recent call last):"
_PRINT_TRACEBACKS = {"print_exception", "print_exc", "format_exception", "exception"}
# asyncio leaves the printing to a program's own handler, if it has set one.
_ANNOUNCE = f"""
from asyncio import Loop
def announcing(context, report=Loop.call_exception_handler):
    if Loop.get_exception_handler():
        print({_DEAD_TASK!r})
    report(context)
Loop.call_exception_handler = announcing
"""


class Uncaught:
    """The stand-ins report them. Stock firmware only prints them, so there they are read from its output."""

    def __init__(self, session: Session, program: Program) -> None:
        self._session = session
        self._printed = False
        if not isinstance(session, Hosted):
            names = program.names()
            if "set_exception_handler" in names:
                with contextlib.suppress(GuestError):  # CircuitPython has no asyncio built in
                    session.run(f"exec({_ANNOUNCE!r}, {{}})")
            self._signs = [_DEAD_TASK] if names & _PRINT_TRACEBACKS else [_DEAD_TASK, _TRACEBACK]
            self._recent = ""
            self._show, session.on_output = session.on_output, self._read

    @property
    def seen(self) -> bool:
        return self._session.controller.uncaught if isinstance(self._session, Hosted) else self._printed

    def _read(self, text: str) -> None:
        self._recent = self._recent[-len(_TRACEBACK) :] + text
        self._printed |= any(sign in self._recent for sign in self._signs)
        if self._show:
            self._show(text)
