"""What the benchmark runs on CircuitPython."""

import time

import board
from adafruit_pixelbuf import PixelBuf
from rainbowio import colorwheel

from ledchips import M13551, effects

_FRAMES = 3


class _Unwired(PixelBuf):  # type: ignore[misc]
    def _transmit(self, buffer: bytearray) -> None:
        pass


def rainbows(n: int) -> "tuple[float, float]":
    """The milliseconds of a frame: ours with its `show()`, and the usual loop over the built-in modules."""
    rainbow = effects.Rainbow(M13551(board.GP2, n, freq=660_000))
    rainbow.step()
    start = time.monotonic_ns()
    for _ in range(_FRAMES):
        rainbow.step()
    ours = time.monotonic_ns() - start

    pixels = _Unwired(n, byteorder="BGR", auto_write=False)
    start = time.monotonic_ns()
    for frame in range(_FRAMES):
        for i in range(n):
            pixels[i] = colorwheel((i * 256 // n + frame) & 255)
        pixels.show()
    return ours / _FRAMES / 1e6, (time.monotonic_ns() - start) / _FRAMES / 1e6
