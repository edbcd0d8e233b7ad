"""Time, on three runtimes that each name it differently.

`ticks_ms()` counts milliseconds. `stamp()` is the finest clock that allocates nothing, and only `us_since` reads it.
`sleep_us` is for short, exact waits. `sleep_ms` lets other threads and callbacks run.
"""

import time

from . import CIRCUITPYTHON, const

# Differences of ticks are taken under this mask, which is right across a wrap on every runtime.
TICKS = const(0x1FFFFFFF)

# MicroPython's. A test suite on CPython may have added some of them.
if all(hasattr(time, name) for name in ("ticks_ms", "ticks_us", "sleep_ms", "sleep_us")):
    ticks_ms = time.ticks_ms
    stamp = time.ticks_us
    sleep_ms = time.sleep_ms
    sleep_us = time.sleep_us

    def us_since(start: int) -> int:
        """No more than the microseconds that have passed since `stamp()` gave `start`."""
        return max(0, ((stamp() - start) & TICKS) - 1)

else:

    def sleep_ms(ms: int) -> None:
        time.sleep(ms / 1000)

    if CIRCUITPYTHON:
        from microcontroller import delay_us as sleep_us  # type: ignore[no-redef]
        from supervisor import ticks_ms  # type: ignore[no-redef]

        stamp = ticks_ms  # its finer clock allocates

        def us_since(start: int) -> int:
            ms = min((stamp() - start) & TICKS, 100_000)  # so that the microseconds fit a small int
            return max(0, ms - 2) * 1000  # a tick is 1/1024 s, so the count can step by two

    else:

        def ticks_ms() -> int:
            return time.monotonic_ns() // 1_000_000  # type: ignore[attr-defined]

        def stamp() -> int:
            return time.monotonic_ns()  # type: ignore[attr-defined]

        def us_since(start: int) -> int:
            return (stamp() - start) // 1000

        def sleep_us(us: int) -> None:
            if us >= 400:
                time.sleep(us / 1e6)
                return
            start = stamp()  # `sleep` would overshoot by enough to latch an M13551
            while us_since(start) < us:
                pass
