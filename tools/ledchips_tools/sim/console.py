"""What `ledchips run` and `ledchips repl` do with a session."""

import contextlib
import os
import select
import signal
import sys
from collections.abc import Callable, Iterator
from functools import partial

from . import statements
from .display import Lines, Panel
from .hosted import Hosted
from .idler import Idler
from .session import GuestError, Session

Display = Lines | Panel

_EFFECTS_RUN = "print(bool(getattr(__import__('sys').modules.get('ledchips._core'), 'background', None)))"


class _TimeUp(Exception):
    pass


def run(session: Session, display: Display, code: str, name: str, seconds: float | None, linger: bool = False) -> int:
    """Run a program, and return its exit status.

    It gets exactly `seconds` of virtual time if that is given. If not, `linger` lets what it leaves running go on.
    """
    rig, end = session.rig, session.rig.now + round((seconds or 0) * 1e9)

    def check_time() -> None:
        if rig.now >= end:
            raise _TimeUp

    if seconds is not None:
        rig.on_time.append(check_time)
    if not isinstance(session, Hosted):  # a child process reads our standard input itself
        rig.on_time.append(_Keyboard(session))
    try:
        status = _run_to_its_end(session, display, code, name)
        if status == 0 and seconds is not None:
            session.idle(seconds)
        elif status == 0 and linger and _still_going(session):
            _linger(session, display)
    except _TimeUp:
        return 0
    return status


def _run_to_its_end(session: Session, display: Display, code: str, name: str) -> int:
    try:
        with _ctrl_c_goes_to(session):
            session.run(code, name)
    except GuestError as error:
        if error.kind == "SystemExit" and error.message.isdigit():
            return int(error.message)
        if error.kind == "KeyboardInterrupt":
            return 130
        display.warn(str(error))
        return 1
    return 0


def _still_going(session: Session) -> bool:
    """Whether a chip breathes, or an effect or a timer runs."""
    breathing = any(model.changing(session.rig.now) for model in session.rig.models().values())
    return breathing or session.ask(_EFFECTS_RUN).split() == ["True"] or session.timer_running()


def _linger(session: Session, display: Display) -> None:
    if isinstance(display, Lines):
        display.warn(
            "ledchips: the program ended with an effect, a timer or a breath going. Add --seconds N to see it."
        )
        return
    with contextlib.suppress(KeyboardInterrupt):
        display.warn("The program has ended, and what it started goes on. Press Ctrl-C to leave.")
        while True:
            session.idle(1)


def repl(session: Session, display: Display) -> int:
    """Read statements here, and run them there. On a terminal, time passes while the prompt waits."""
    read: Callable[[], str] = partial(_read_plainly, session, display)
    if isinstance(display, Panel) and sys.stdin.isatty():
        from .editor import Editor

        read = Editor(session, display).read
    while True:
        try:
            source = read()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return 0
        if not statements.is_complete(source):
            display.warn("SyntaxError: the input ended inside a statement")
            return 1
        try:
            with _ctrl_c_goes_to(session):
                session.run(statements.echoing(source))
        except GuestError as error:
            if error.kind == "SystemExit":
                return 0
            display.print(f"{error}\n")
        display.draw()


def _read_plainly(session: Session, display: Display) -> str:
    """The next statement of the standard input, or as much of it as there is."""
    lines: list[str] = []
    while not (lines and statements.is_complete("\n".join(lines))):
        try:
            with Idler(session) if isinstance(display, Panel) else contextlib.nullcontext():
                lines.append(input(("... " if lines else ">>> ") if sys.stdin.isatty() else ""))
        except (EOFError, KeyboardInterrupt) as error:
            display.print("\n" * sys.stdin.isatty())
            if lines and isinstance(error, EOFError):
                return "\n".join(lines) + "\n\n"
            raise
    return "\n".join(lines)


@contextlib.contextmanager
def _ctrl_c_goes_to(session: Session) -> Iterator[None]:
    """Ctrl-C interrupts the program. The third in one run leaves the simulator."""
    presses = 0

    def press(*_: object) -> None:
        nonlocal presses
        presses += 1
        if presses > 2:
            raise KeyboardInterrupt
        session.interrupt()

    previous = signal.signal(signal.SIGINT, press)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


class _Keyboard:
    """Passes what is typed to an emulated board's serial port."""

    def __init__(self, session: Session) -> None:
        self._send = session.send  # type: ignore[attr-defined]
        self._open = True

    def __call__(self) -> None:
        if self._open and select.select([0], [], [], 0)[0]:
            typed = os.read(0, 64)
            self._open = bool(typed)
            self._send(typed.replace(b"\n", b"\r"))
