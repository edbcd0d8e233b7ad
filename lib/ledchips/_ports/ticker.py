"""The alarm for background effects on the ESP32 family, where a timer must not be started often.

From MicroPython 1.26 to 1.28 each `Timer.init` raises an 8-bit count that nothing lowers, and when that wraps, the
board's clock stops.
"""

import sys

from machine import Timer

from . import const, get_ident, heap_is_locked
from .clock import TICKS, ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

    from .._types import Animation

_PERIOD_MS = const(11)  # about half a frame. Few programs would choose it, so a timer's `repr` shows whose it is
_DITHER_PERIOD_MS = const(4)
_ROOMY_STACK = const(8192)  # bytes

_VERSION = sys.implementation.version[:2]
_IS_C3 = "C3" in sys.implementation._machine
# From 1.25 on, a number that the processor lacks is refused. Before, it reboots the board.
if _VERSION >= (1, 25):
    _NUMBERS: "tuple[int, ...]" = 0, 1, 2, 3
elif not (_IS_C3 or "C6" in sys.implementation._machine):
    _NUMBERS = 0, 2, 1, 3  # first one of each of the two groups
elif _VERSION == (1, 24) and _IS_C3:
    _NUMBERS = 0, 1
else:
    _NUMBERS = 0, 2
if _VERSION >= (1, 29):
    _NUMBERS = (-1,) + _NUMBERS  # a virtual one, which is new each time

# Before 1.24, a C3's default thread has no room for a frame, and finding that out by an exception can reboot the board.
_CHECKS_STACKS = _VERSION >= (1, 24) or not _IS_C3
_FIRST_THREAD = get_ident()
if not _CHECKS_STACKS:
    from _thread import stack_size


def _timers() -> "Iterator[Timer]":
    for number in _NUMBERS:
        try:
            timer = Timer(number)
        except ValueError:
            continue
        yield timer


def _is_stopped(timer: Timer) -> bool:
    """A `deinit()` leaves the `repr` as it was. Before 1.26 there is no way to ask."""
    try:
        if _VERSION >= (1, 26):
            timer.value()  # type: ignore[attr-defined]
    except ValueError:
        return True
    return False


def _free_timer() -> "Timer | None":
    """The first that has never been started, or else the last that has been stopped."""
    stopped = None
    for timer in _timers():
        settings = repr(timer)  # in whole milliseconds, so a fast timer also says `period=0`
        if settings.startswith("Timer(-1") or settings.endswith("mode=ONE_SHOT, period=0)"):
            return timer
        if _is_stopped(timer) and not settings.endswith("period=0)"):  # a UART's `IRQ_RXIDLE` rests like that
            stopped = timer
    return stopped


class Ticker:
    """A periodic timer that is started once, and left running. Setting the alarm only notes a time."""

    def __init__(self, timer: object, callback: "Callable[[object], None]") -> None:
        self.given = timer  # by the program, or None to choose one
        self._timer: Any = timer
        self._callback = callback
        self._period_ms = _PERIOD_MS
        self._as_started = ""  # the timer's `repr`, as we left it
        self._set_at = self._rung_at = 0
        self._ms = -1  # until it is due, if it is set

    def set(self, ms: int) -> None:
        self._set_at, self._ms = ticks_ms(), ms

    def cancel(self) -> None:
        self._ms = -1

    def is_due(self) -> bool:
        """The callback asks this first, since the timer rings whether the alarm is set or not."""
        now = self._rung_at = ticks_ms()
        if not _CHECKS_STACKS and get_ident() != _FIRST_THREAD:
            size = stack_size()  # asking also sets it to the default
            stack_size(size)
            if size < _ROOMY_STACK:
                return False
        return 0 <= self._ms <= (now - self._set_at) & TICKS

    def keep_running(self, effects: "Iterable[Animation]", may_take: bool) -> None:
        """Start the timer at first, if the program has taken or stopped it, and once more for dither.

        One that the program has taken is taken back only with `may_take`, and if we cannot move to another.
        """
        if heap_is_locked():
            return
        dithering = any(chip.dither for effect in effects for chip in effect._chips)
        if repr(self._timer) == self._as_started:
            if self._is_running() and not (dithering and self._period_ms > _DITHER_PERIOD_MS):
                return
        elif self.given is None and (free := _free_timer()):
            self._timer = free
        elif may_take:
            self._timer = self._timer or list(_timers())[-1]  # programs and UARTs mostly take the first
        else:
            return
        if dithering:
            self._period_ms = _DITHER_PERIOD_MS
        self._timer.init(mode=self._timer.PERIODIC, period=self._period_ms, callback=self._callback)
        self._as_started = repr(self._timer)
        self._rung_at = ticks_ms()

    def close(self) -> None:
        """Stop the timer, unless the program has taken it."""
        if repr(self._timer) == self._as_started:
            self._timer.deinit()

    def _is_running(self) -> bool:
        if _VERSION < (1, 26):  # a needless start does no harm there
            return (ticks_ms() - self._rung_at) & TICKS <= 2 * _PERIOD_MS
        return not _is_stopped(self._timer)
