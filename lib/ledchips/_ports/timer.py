"""The `machine.Timer`, or the thread, that runs background effects."""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from .._types import Timer


def default_timer() -> "Timer | None":
    """A timer for a program that names none, or None if this runtime has none that works."""
    try:
        from machine import Timer
    except ImportError:
        try:
            from .thread_timer import ThreadTimer
        except ImportError:  # it has no threads either
            return None
        return ThreadTimer()
    if not hasattr(Timer, "init"):  # nRF's
        return None
    # The ESP32 family has no virtual timers. Before 1.25 it takes -1 for a hardware one, which may not exist.
    return Timer(0 if sys.platform == "esp32" else -1)


def check_timer(timer: object) -> None:
    """Raise `TypeError` unless `start_timer` can use `timer`."""
    if not (hasattr(timer, "init") and hasattr(timer, "PERIODIC")):
        raise TypeError("timer must be a machine.Timer, not %r" % (timer,))


def start_timer(timer: "Timer", period_ms: int, callback: "Callable[[Timer], None]") -> None:
    """Call `callback` every `period_ms` as a soft interrupt, in which it may allocate and use a bus."""
    try:
        timer.init(mode=timer.PERIODIC, period=period_ms, callback=callback, hard=False)
    except TypeError:  # firmware from before `hard`
        timer.init(mode=timer.PERIODIC, period=period_ms, callback=callback)
