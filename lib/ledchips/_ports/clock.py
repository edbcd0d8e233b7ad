"""Time, on three runtimes that each name it differently."""

import sys
import time

from micropython import const

# Differences of ticks are taken under this mask, which is right across a wrap on every runtime.
TICKS = const(0x1FFFFFFF)

if hasattr(time, "ticks_us"):  # MicroPython
    ticks_ms, stamp, sleep_us = time.ticks_ms, time.ticks_us, time.sleep_us

    def us_since(start: int) -> int:
        """No more than the microseconds that have passed since `stamp()` gave `start`."""
        return max(0, (stamp() - start & TICKS) - 1)

elif sys.implementation.name == "circuitpython":
    from microcontroller import delay_us as sleep_us  # type: ignore[no-redef]
    from supervisor import ticks_ms  # type: ignore[no-redef]

    stamp = ticks_ms  # its finer clock allocates

    def us_since(start: int) -> int:
        return max(0, min(stamp() - start & TICKS, 100_000) - 2) * 1000

else:

    def ticks_ms() -> int:
        return stamp() // 1_000_000

    def stamp() -> int:
        return time.monotonic_ns()  # type: ignore[attr-defined]

    def us_since(start: int) -> int:
        return (stamp() - start) // 1000

    def sleep_us(us: int) -> None:
        if us >= 400:
            return time.sleep(us / 1e6)
        start = stamp()  # `sleep` would overshoot by enough to latch an M13551
        while us_since(start) < us:
            pass
