"""The alarm that wakes background effects: a `machine.Timer`, or where there is none, a thread."""

import sys

from . import CPYTHON, const, get_ident
from .clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .._types import Alarm, Timer

    _Callback = Callable[[object], None]

_GUARD_MS = const(1000)
_SLACK_MS = const(4)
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

# An ESP32's stacks have a wide margin, and its default threads, on which frames also run, have no room to spare.
_stack_use: "Callable[[], int] | None" = None
if not CPYTHON and sys.platform != "esp32":
    try:
        from micropython import stack_use as _stack_use
    except ImportError:
        pass
_reached_by = _reached = 0  # a thread, and a depth of its stack that is known to be within the limit


def stack_has_room(size: int) -> bool:
    """Whether the stack of the code that a callback has interrupted can take so many bytes more.

    Only Python calls check that. C code, such as an I2C write, runs on past an RP2's narrow margin, and into the heap.
    """
    global _reached_by, _reached
    if not _stack_use:
        return True
    depth = _stack_use() + size
    if depth > _reached or get_ident() != _reached_by:
        try:
            _descend(_stack_use, depth)  # the firmware does not tell its limit
        except RuntimeError:
            return False
        _reached_by, _reached = get_ident(), depth
    return True


def _descend(stack_use: "Callable[[], int]", depth: int) -> None:
    if stack_use() < depth:
        _descend(stack_use, depth)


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
