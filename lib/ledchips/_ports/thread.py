"""The alarm for background effects where there is no `machine.Timer`, as on Linux."""

import _thread
import sys

from . import CPYTHON, const, in_forked_child
from .clock import TICKS, sleep_ms, ticks_ms

if CPYTHON:
    import atexit

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_GUARD_MS = const(1000)
_NAP_MS = const(4)


class ThreadAlarm:
    """One thread, which waits while there is nothing to do, and does not keep the program alive."""

    _due: "tuple[int, int] | None"  # a time, and the milliseconds after it
    _started: bool
    _bell: "Any"

    def __init__(self, callback: "Callable[[object], None]") -> None:
        self._callback = callback
        self._forget_thread()
        if CPYTHON:
            atexit.register(self._finish)
        in_forked_child(self._forget_thread)

    def set(self, ms: int) -> None:
        self._due = ticks_ms(), ms
        if not self._started:
            self._started = True
            _thread.start_new_thread(self._run, ())
        try:
            self._bell.release()
        except RuntimeError:  # it has been rung already
            pass

    def cancel(self) -> None:
        self._due = None

    def _forget_thread(self) -> None:
        self._due = None
        self._started = False
        self._bell = _thread.allocate_lock()
        self._calling = _thread.allocate_lock()

    def _run(self) -> None:
        while True:
            due = self._due
            if due is None:
                self._bell.acquire()
            elif (left := due[1] - ((ticks_ms() - due[0]) & TICKS)) <= 0:
                self._call()
            elif CPYTHON:
                self._bell.acquire(True, left / 1000)
            else:  # MicroPython's locks have no timeout
                sleep_ms(min(left, _NAP_MS))

    def _call(self) -> None:
        with self._calling:
            if self._due:
                self._due = ticks_ms(), _GUARD_MS  # in case the callback fails to set another
                try:
                    self._callback(self)
                except Exception as error:  # a board's timer also prints it and carries on
                    print("ledchips: in the background: %r" % error, file=sys.stderr)

    def _finish(self) -> None:
        """Let the frame in hand go out whole before the interpreter ends."""
        with self._calling:
            self.cancel()
