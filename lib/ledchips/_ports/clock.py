"""Milliseconds, on three runtimes that each name them differently. `sleep_ms` lets other threads and callbacks run."""

import time

from . import CIRCUITPYTHON, const

# Differences of ticks are taken under this mask, which is right across a wrap on every runtime.
TICKS = const(0x1FFFFFFF)

if hasattr(time, "ticks_ms") and hasattr(time, "sleep_ms"):  # a test suite on CPython may have added only one
    ticks_ms = time.ticks_ms
    sleep_ms = time.sleep_ms
else:

    def sleep_ms(ms: int) -> None:
        time.sleep(ms / 1000)

    if CIRCUITPYTHON:
        from supervisor import ticks_ms  # type: ignore[no-redef]
    else:

        def ticks_ms() -> int:
            return time.monotonic_ns() // 1_000_000  # type: ignore[attr-defined]
