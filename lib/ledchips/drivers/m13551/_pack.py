"""The one loop over a frame's bytes."""

from ._board import CIRCUITPYTHON, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_LONG = const(96)  # bytes. `ulab` leaves a little garbage, so a shorter chain is looped over
_MIRRORED = b"\x00\x08\x04\x0c\x02\x0a\x06\x0e\x01\x09\x05\x0d\x03\x0b\x07\x0f"  # any four bits, backwards

numpy: "Any" = None
if CIRCUITPYTHON:
    try:
        from ulab import numpy  # type: ignore[no-redef]
    except ImportError:  # a small build
        pass


def pack(size: int, pwm: bytearray, data: bytearray, lsb_first: bool) -> None:
    """Order a chain's PWM values for a back end, which sends each byte bit 0 first."""
    if not lsb_first:  # the last chip first, of each OUT1 first, and every byte mirrored
        for i in range(size):
            value = pwm[size - 3 - i + 2 * (i % 3)]
            data[i] = _MIRRORED[value & 0x0F] << 4 | _MIRRORED[value >> 4]
    elif size >= _LONG and numpy:  # the last chip first, and of each OUT3 first
        packed = numpy.frombuffer(data, dtype=numpy.uint8)
        packed[:] = 0  # and add, since `ulab` would copy the whole frame to the heap to assign it
        packed += numpy.frombuffer(pwm, dtype=numpy.uint8)[::-1]
    else:
        last = size - 1
        for i in range(size):
            data[i] = pwm[last - i]
