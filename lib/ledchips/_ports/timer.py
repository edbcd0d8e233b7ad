"""The alarm that wakes background effects: a `machine.Timer`, or where there is none, a thread."""

import sys

from . import CPYTHON, const
from .clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .._types import Alarm, Timer

    _Callback = Callable[[object], None]

_GUARD_MS = const(1000)
_SLACK_MS = const(4)
_NO_LIMIT = const(0x3FFFFFFF)
_MOST_CALLS = const(64)  # a stack with room for these is not a small board's
_SMALLEST_MAIN_STACK = const(5000)
_MUST_STOP_FIRST = sys.platform == "zephyr"  # whose `init` makes the kernel's timer anew, without stopping it

try:
    from machine import Timer as _Timer
except ImportError:
    _Timer = None  # type: ignore[assignment, misc]
    try:
        from .thread import ThreadAlarm
    except ImportError:
        ThreadAlarm = None  # type: ignore[assignment, misc]
if sys.platform == "esp32" and _Timer:
    from .ticker import Ticker


def _descend(calls: int) -> None:
    """Note how far the stack goes. An `if` would be a branch, where a callback could land with no room and no heap."""
    global STACK_LIMIT
    STACK_LIMIT = stack_use()
    _ONWARD[calls > 0](calls - 1)


_ONWARD: "tuple[Any, Any]" = int, _descend


# A callback runs on the stack of the code that it interrupts, and only Python calls check that for room. C code, such
# as an I2C write, runs on past an RP2's narrow margin, and into the heap. The firmware does not tell its limit.
stack_use: "Callable[[], int]" = int
STACK_LIMIT = _NO_LIMIT
if not CPYTHON and sys.platform != "esp32":  # whose margin is wide, and whose default threads have no room to spare
    import micropython

    if hasattr(micropython, "stack_use"):
        stack_use = micropython.stack_use
        try:
            from machine import disable_irq, enable_irq
        except ImportError:
            disable_irq = enable_irq = int  # type: ignore[assignment]
        try:
            state = disable_irq()  # a hard interrupt would find no room either
            micropython.heap_lock()  # or the exception could start a collection there, which is C code too
            try:
                _descend(_MOST_CALLS)
            finally:
                micropython.heap_unlock()
                enable_irq(state)
            STACK_LIMIT = _NO_LIMIT
        except RuntimeError:
            if STACK_LIMIT < _SMALLEST_MAIN_STACK:  # this is being imported on a thread
                STACK_LIMIT = _NO_LIMIT


def _virtual_timer() -> "Any":
    """A timer that takes no hardware, or None."""
    if not hasattr(_Timer, "init"):  # as on nRF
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
            if not ms + _SLACK_MS < left <= ms + _GUARD_MS:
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
        if _MUST_STOP_FIRST:
            timer.deinit()
        if self._takes_hard:
            try:
                timer.init(mode=mode, period=ms, callback=self._callback, hard=False)
                return
            except TypeError:  # firmware from before `hard`, where every one is soft
                self._takes_hard = False
        timer.init(mode=mode, period=ms, callback=self._callback)


def alarm_for(timer: "Timer | None", callback: "_Callback") -> "Alarm | None":
    """An alarm on a program's timer, or with None on this runtime's own. None if that has no timer or thread."""
    if timer is not None and not (hasattr(timer, "init") and hasattr(timer, "PERIODIC")):
        raise TypeError("timer must be a machine.Timer, not %r" % (timer,))
    if sys.platform == "esp32" and _Timer:
        return Ticker(timer, callback)
    if timer is None:
        if _Timer is None:
            return None if ThreadAlarm is None else ThreadAlarm(callback)
        timer = _virtual_timer()
    return None if timer is None else _TimerAlarm(timer, callback)
