"""What `ledchips repl` does with a session."""

import contextlib
import sys
from collections.abc import Callable
from functools import partial

from ... import typography
from .. import looks
from .._run import interrupts
from .._terminal.display import Display, Lines, Panel
from ..hosted import Hosted
from ..session import GuestError, Session
from . import statements
from .idler import Idler


def repl(session: Session, display: Display) -> int:
    """Read statements here, and run them there. On a terminal, time passes while the prompt waits."""
    session.run("exit = quit = __import__('sys').exit")  # which a board lacks
    read: Callable[[], str] = partial(_read_plainly, session, display)
    if isinstance(display, Panel) and sys.stdin.isatty():
        from .editor import Editor

        read = Editor(session, display).read
    elif isinstance(display, Lines) and isinstance(session, Hosted):
        session.controller.on_wait = session.interrupt  # nothing else would end a `signal.pause()`
    while True:
        try:
            typed = read()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return 0
        if not statements.is_complete(typed):
            display.warn("SyntaxError: the input ended inside a statement")
            return 1
        for source in statements.unprompted(typed):
            ending = _execute(session, display, source)
            if ending == "SystemExit":
                return 0
            if ending == "KeyboardInterrupt":
                break
        display.draw()


def _execute(session: Session, display: Display, source: str) -> str | None:
    """Run a statement, and return the name of what it raised."""
    if mistake := typography.mistake(source):
        display.print(f"SyntaxError: {mistake}\n")
        return "SyntaxError"
    if source.strip() in ("exit", "quit"):
        return "SystemExit"
    session.rig.products |= looks.named_in([source])
    try:
        with interrupts.ctrl_c_calls(session.interrupt):
            session.run(statements.echoing(source))
    except GuestError as error:
        if error.kind != "SystemExit":
            display.print(f"{error}\n")
        return error.kind
    return None


def _read_plainly(session: Session, display: Display) -> str:
    """The next statement of the standard input, or as much of it as there is. A `>>>` block ends at an empty line."""
    lines: list[str] = []
    while not lines or not statements.is_complete("\n".join(lines)) or (statements.is_pasted(lines[0]) and lines[-1]):
        try:
            with Idler(session) if isinstance(display, Panel) else contextlib.nullcontext():
                lines.append(input(("... " if lines else ">>> ") if sys.stdin.isatty() else ""))
        except (EOFError, KeyboardInterrupt) as error:
            display.print("\n" * sys.stdin.isatty())
            if lines and isinstance(error, EOFError):
                return "\n".join(lines) + "\n\n"
            raise
    return "\n".join(lines)
