"""What `ledchips run` and `ledchips demo` do with a session."""

import contextlib
import signal
import sys
from functools import partial

from ...program import Program
from .._terminal import keys
from .._terminal.display import Display, Lines, Panel
from ..hosted import Ended, Hosted
from ..session import GuestError, Session
from . import interrupts
from .linux import Service
from .uncaught import Uncaught

_FOR_LINUX = (signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2)
_SEE_IT = "Add --seconds N to see it."


class _TimeUp(Exception):
    pass


class Runner:
    """One run of a program. It gets `seconds` of virtual time if that is given, whether or not it ends."""

    def __init__(self, session: Session, display: Display, seconds: float | None, linux: bool) -> None:
        self.error: GuestError | None = None  # what the program failed with
        self._session, self._display, self._rig = session, display, session.rig
        self._seconds = seconds
        self._end = session.rig.now + round((seconds or 0) * 1e9)
        self._service = Service(session) if linux and isinstance(session, Hosted) else None
        self._buttons: keys.Buttons | None = None

    def run(self, program: Program, path: str, linger: bool) -> int:
        """Return the exit status. With `linger` and no time limit, what the program leaves running goes on."""
        uncaught = Uncaught(self._session, program)
        status = self._run(program, path, linger)
        if status == 0 and uncaught.seen:
            self._display.warn("ledchips: a task or a callback raised an exception, so the run has failed.")
            return 1
        return status

    def _run(self, program: Program, path: str, linger: bool) -> int:
        with contextlib.ExitStack() as undo:
            self._connect_keyboard(program, undo)
            self._connect_signals(undo)
            self._rig.on_time.append(self._check_time)
            if isinstance(self._session, Hosted):
                self._session.controller.on_wait = self._check_wait
            try:
                status = self._run_to_its_end(program, path)
                if status == 0 and self._seconds is not None:
                    self._idle()
                elif status == 0 and linger and self._still_going():
                    self._linger()
            except _TimeUp:
                return 0
            except Ended as error:
                if not self._service:
                    raise
                return error.status if error.status > 0 else 128 - error.status  # as a shell reports a signal
            return status

    def _connect_keyboard(self, program: Program, undo: contextlib.ExitStack) -> None:
        if isinstance(self._display, Panel) and keys.has_terminal() and not program.names() & {"input", "stdin"}:
            self._buttons = keys.Buttons(self._rig)
            undo.callback(self._buttons.close)
            undo.enter_context(self._display.footed_by(self._buttons.legend))
        elif not isinstance(self._session, Hosted):  # a child process reads our standard input itself
            self._rig.on_time.append(keys.Serial(self._session.send))  # type: ignore[attr-defined]

    def _connect_signals(self, undo: contextlib.ExitStack) -> None:
        undo.enter_context(interrupts.handled(signal.SIGTERM, partial(sys.exit, 128 + signal.SIGTERM)))
        for number in _FOR_LINUX if self._service else ():
            undo.enter_context(interrupts.handled(number, partial(self._pass_on, number)))

    def _pass_on(self, number: int) -> None:
        if not self._service or self._service.gone:
            sys.exit(128 + number)
        self._service.send(number)

    def _run_to_its_end(self, program: Program, path: str) -> int:
        service, status = self._service, 0
        with interrupts.ctrl_c_calls(partial(service.send, signal.SIGINT) if service else self._session.interrupt):
            try:
                if service:
                    service.run(program.source, path, program.name)
                else:
                    self._session.run(program.source, program.name)
            except GuestError as error:
                status = self._report(error)
            if service:
                service.finish()
        return status

    def _report(self, error: GuestError) -> int:
        if error.kind == "SystemExit" and error.message.isdigit():
            return int(error.message)
        if error.kind == "KeyboardInterrupt":
            return 130
        self.error = error
        self._display.warn(str(error))
        return 1

    def _check_time(self) -> None:
        if self._service and self._service.overdue:
            self._display.warn("ledchips: the program went on after SIGTERM, so it was killed.")
            raise _TimeUp
        if self._seconds is not None and self._rig.now >= self._end:
            self._stop()

    def _check_wait(self) -> None:
        """Piped, nothing would ever end a wait for a signal or a pin."""
        if self._seconds is None and isinstance(self._display, Lines) and isinstance(self._session, Hosted):
            self._session.controller.on_wait = None
            self._display.warn(f"ledchips: the program now waits for ever, so it was stopped. {_SEE_IT}")
            self._stop()

    def _stop(self) -> None:
        if not self._service or self._service.gone:
            raise _TimeUp
        self._service.stop()

    def _still_going(self) -> bool:
        """Whether a chip breathes, a key has a handler, or a timer runs, as one does for a background effect."""
        breathing = any(model.changing(self._rig.now) for model in self._rig.models().values())
        return breathing or self._session.timer_running() or bool(self._buttons and self._buttons.awaited())

    def _linger(self) -> None:
        if isinstance(self._display, Lines):
            self._display.warn(f"ledchips: the program ended with an effect, a timer or a breath going. {_SEE_IT}")
            return
        with contextlib.suppress(KeyboardInterrupt):
            self._display.warn("The program has ended, and what it started goes on. Press Ctrl-C to leave.")
            self._idle()

    def _idle(self) -> None:
        """Pass time until something raises."""
        while True:
            self._session.idle(0.05)
            if getattr(self._session, "received", None):  # an emulated board holds what its callbacks have printed
                self._session.run("pass")
