"""What `ledchips run` and `ledchips repl` do with a session."""

import ast
import codeop
import contextlib
import os
import select
import signal
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

from ..library import imports
from .display import Lines, Panel
from .hosted import Hosted
from .session import GuestError, Session

Display = Lines | Panel


class _TimeUp(Exception):
    pass


def neighbours(script: Path) -> dict[str, bytes]:
    """The modules and packages beside a script that it imports, directly or not."""
    found: dict[str, bytes] = {}
    pending = imports(script.read_bytes())
    while pending:
        name = pending.pop().partition(".")[0]
        for path in [*script.parent.glob(f"{name}.py"), *script.parent.glob(f"{name}/**/*.py")]:
            relative = path.relative_to(script.parent).as_posix()
            if relative not in found and path != script:
                found[relative] = path.read_bytes()
                pending |= imports(found[relative])
    return found


def run(session: Session, display: Display, code: str, name: str, seconds: float | None) -> int:
    """Run a program, for exactly `seconds` of virtual time if that is given. Return the exit status."""
    rig, end = session.rig, session.rig.now + round((seconds or 0) * 1e9)

    def check_time() -> None:
        if rig.now >= end:
            raise _TimeUp

    if seconds is not None:
        rig.on_time.append(check_time)
    if not isinstance(session, Hosted):  # a child process reads our standard input itself
        rig.on_time.append(_Keyboard(session))
    try:
        with _ctrl_c_goes_to(session):
            session.run(code, name)
        if seconds is not None:
            session.idle(seconds)
    except _TimeUp:
        pass
    except GuestError as error:
        if error.kind == "SystemExit" and error.message.isdigit():
            return int(error.message)
        if error.kind == "KeyboardInterrupt":
            return 130
        display.draw()
        print(error, file=sys.stderr)
        return 1
    return 0


def repl(session: Session, display: Display) -> int:
    """Read statements here, and run them there. On a terminal, time passes while the prompt waits."""
    with contextlib.suppress(ImportError):
        import readline  # noqa: F401 - gives `input` its editing and history
    lines: list[str] = []
    while True:
        try:
            with _idling(session) if isinstance(display, Panel) else contextlib.nullcontext():
                lines.append(input(("... " if lines else ">>> ") if sys.stdin.isatty() else ""))
        except KeyboardInterrupt:
            lines = []
            print()
            continue
        except EOFError:
            if not lines:
                display.print("\n" * sys.stdin.isatty())
                return 0
            lines.append("\n")
            if _prepare("\n".join(lines)) is None:
                print("SyntaxError: the input ended inside a statement", file=sys.stderr)
                return 1
        code = _prepare("\n".join(lines))
        if code is None:
            continue
        lines = []
        try:
            with _ctrl_c_goes_to(session):
                session.run(code)
        except GuestError as error:
            if error.kind == "SystemExit":
                return 0
            display.print(f"{error}\n")
        display.draw()


def _prepare(source: str) -> str | None:
    """A line, made to print its value if it ends in an expression. None while it is incomplete."""
    try:
        if codeop.compile_command(source) is None:
            return None
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return source
    if not (statements and isinstance(statements[-1], ast.Expr)):
        return source
    *before, last = (str(ast.get_source_segment(source, statement)) for statement in statements)
    return "; ".join([*before, f"__value = ({last})"]) + "\nif __value is not None: _ = __value; print(repr(_))"


@contextlib.contextmanager
def _idling(session: Session) -> Iterator[None]:
    done = threading.Event()

    def idle() -> None:
        while not done.is_set():
            session.idle(0.025)

    thread = threading.Thread(target=idle, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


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
