"""The clock of CircuitPython's `supervisor`."""

import _time


def ticks_ms() -> int:
    return _time.monotonic_ns() // 1_000_000 & 0x1FFFFFFF
