"""What the benchmark runs on CircuitPython. Times are milliseconds for one operation."""

import gc
import time

from adafruit_pixelbuf import PixelBuf
from rainbowio import colorwheel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ROUNDS = 3
_LATCHED = 0.015  # seconds, by which a frame of 300 chips has latched


class _Unwired(PixelBuf):  # type: ignore[misc]
    def _transmit(self, buffer: bytearray) -> None:
        pass


def mean(call: "Any", prepare: "Any" = lambda: None) -> "tuple[float, int]":
    """The time of a call, and the bytes that it allocates. `prepare` comes before each, and is not measured."""
    took = 0
    gc.collect()
    for _ in range(_ROUNDS):
        prepare()
        start = time.monotonic_ns()
        call()
        took += time.monotonic_ns() - start
    prepare()  # a call of its own, since the clock allocates
    gc.collect()  # so that none falls inside it
    before = gc.mem_alloc()  # type: ignore[attr-defined]
    call()
    allocated = gc.mem_alloc() - before  # type: ignore[attr-defined]
    return took / _ROUNDS / 1e6, allocated


def shows(chain: "Any") -> "tuple[float, int]":
    """Frames in which every level changes, each once the last has latched."""

    def change() -> None:
        chain.fill(255 - chain[0])
        time.sleep(_LATCHED)

    return mean(chain.show, change)


def steps(effect: "Any") -> "tuple[float, int]":
    effect.step()
    return mean(effect.step, lambda: time.sleep(_LATCHED))


def peer_rainbow(n: int) -> float:
    """The usual loop over the built-in modules."""
    pixels = _Unwired(n, byteorder="BGR", auto_write=False)
    start = time.monotonic_ns()
    for frame in range(_ROUNDS):
        for i in range(n):
            pixels[i] = colorwheel((i * 256 // n + frame) & 255)
        pixels.show()
    return (time.monotonic_ns() - start) / _ROUNDS / 1e6
