"""The clock of CircuitPython's `supervisor`."""

import _time


def ticks_ms() -> int:
    return _time.supervisor_ticks(_time.uptime_ns())
