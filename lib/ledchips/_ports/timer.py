"""The alarm that wakes background effects: a `machine.Timer`, or where there is none, a thread."""

import sys

from micropython import const

from . import CPYTHON
from .clock import TICKS, sleep_ms, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .._types import Alarm, Timer

    _Callback = Callable[[object], None]

_GUARD_MS = const(1000)
_NAP_MS = const(4)

try:
    from machine import Timer as _Timer
except ImportError:
    _Timer = None  # type: ignore[assignment, misc]
try:
    import _thread
except ImportError:
    _thread = None  # type: ignore[assignment]
if CPYTHON:
    import atexit
    import os


def in_forked_child(function: "Callable[[], None]") -> None:
    """Have a function called in the child of each `os.fork()`, where there is such a thing."""
    if CPYTHON and hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=function)


def _virtual_timer() -> "Any":
    """A timer that takes no hardware, or None."""
    # The ESP32 family has none, and before 1.25 takes -1 for a hardware one, which may not exist. nRF's has no `init`.
    if sys.platform == "esp32" or not hasattr(_Timer, "init"):
        return None
    try:
        return _Timer(-1)
    except ValueError:
        return None


class _TimerAlarm:
    """A timer that fires once, so that it cannot fill the scheduler's queue during one of the program's long calls.

    A full queue drops its callback, so a slow periodic timer stands guard. With no timer to spare for that, the one
    timer is periodic itself.
    """

    def __init__(self, timer: "Timer", callback: "_Callback") -> None:
        self._timer: Any = timer
        self._callback = callback
        self._guard = _virtual_timer() if hasattr(timer, "ONE_SHOT") else None
        self._guard_ms = 0  # its period, or 0 while it is stopped
        self._guarded_at = 0
        self._takes_hard = True

    def set(self, ms: int) -> None:
        timer, guard = self._timer, self._guard
        self._start(timer, timer.ONE_SHOT if guard else timer.PERIODIC, ms)
        if guard:  # it is kept from firing first, which would end a `lightsleep` for nothing
            left = self._guard_ms - ((ticks_ms() - self._guarded_at) & TICKS)
            if not ms + _NAP_MS < left <= ms + _GUARD_MS:
                self._start(guard, guard.PERIODIC, ms + _GUARD_MS)
                self._guarded_at = ticks_ms()
                self._guard_ms = ms + _GUARD_MS

    def cancel(self) -> None:
        self._timer.deinit()
        if self._guard:
            self._guard.deinit()
            self._guard_ms = 0

    def _start(self, timer: "Timer", mode: int, ms: int) -> None:
        """The callback is a soft interrupt, in which it may allocate and use a bus."""
        if self._takes_hard:
            try:
                timer.init(mode=mode, period=ms, callback=self._callback, hard=False)
                return
            except TypeError:  # firmware from before `hard`, where every one is soft
                self._takes_hard = False
        timer.init(mode=mode, period=ms, callback=self._callback)


class _ThreadAlarm:
    """One thread, which waits while there is nothing to do, and does not keep the program alive."""

    _due: "tuple[int, int] | None"  # a time, and the milliseconds after it
    _started: bool
    _bell: "Any"

    def __init__(self, callback: "_Callback") -> None:
        self._callback = callback
        self._forget_thread()
        in_forked_child(self._forget_thread)
        if CPYTHON:
            atexit.register(self._finish)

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


def alarm_for(timer: "Timer | None", callback: "_Callback") -> "Alarm | None":
    """An alarm on a program's timer, or with None on this runtime's own. None if that has no timer or thread."""
    if timer is None:
        if _Timer is None:
            return _ThreadAlarm(callback) if _thread else None
        timer = _Timer(0) if sys.platform == "esp32" else _virtual_timer()
        if timer is None:
            return None
    if not (hasattr(timer, "init") and hasattr(timer, "PERIODIC")):
        raise TypeError("timer must be a machine.Timer, not %r" % (timer,))
    return _TimerAlarm(timer, callback)
