"""The kernels that work on a row's levels.

Most take a run: `count` bytes of `buf`, which are `step` apart from `at` on. Where CircuitPython has `ulab`, that
fills and copies long runs. It leaves a little garbage, so short runs are looped over, as all are elsewhere.
"""

from .._ports import CIRCUITPYTHON, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from .._types import Readable, Writable

_LONG = const(96)  # bytes in a run: all the channels of 32 chips
_MIRRORED = b"\x00\x08\x04\x0c\x02\x0a\x06\x0e\x01\x09\x05\x0d\x03\x0b\x07\x0f"  # any four bits, backwards

numpy: "Any" = None
if CIRCUITPYTHON:
    try:
        from ulab import numpy  # type: ignore[no-redef]
    except ImportError:  # a small build
        pass


def _view(at: int, count: int, buf: "Readable", step: int) -> "Any":
    """A run that is not empty, as an array of `ulab`'s that shares its bytes."""
    stop = at + count * step
    return numpy.frombuffer(buf, dtype=numpy.uint8)[at : stop if stop >= 0 else None : step]


def fill(at: int, count: int, buf: "Writable", step: int, value: int) -> None:
    """Store one value."""
    if count >= _LONG and numpy:
        _view(at, count, buf, step)[:] = value
        return
    for _ in range(count):
        buf[at] = value
        at += step


def copy(
    at: int, source_at: int, count: int, buf: "Writable", source: "Readable", step: int, source_step: int, keep: int
) -> None:
    """Store `keep` 256ths of another run, rounding down. That may also be this very run."""
    if count >= _LONG and numpy and keep == 256:
        _view(at, count, buf, step)[:] = _view(source_at, count, source, source_step)
        return
    for _ in range(count):
        buf[at] = (source[source_at] * keep) >> 8
        source_at += source_step
        at += step


def fade(
    at: int, count: int, buf: "Writable", step: int, start: "Readable", position: int, goal: int, part: int
) -> None:
    """Store the values `part` of the way, in 65536ths, from those in `start` to `goal`."""
    kept = 0x10000 - part
    added = goal * part + 0x8000
    for i in range(position, position + count):
        buf[at] = (start[i] * kept + added) >> 16
        at += step


def paint(
    at: int, count: int, buf: "Writable", step: int, indexes: "Readable", position: int, palette: "Readable", part: int
) -> None:
    """Store byte `part` of each index's three in the palette. The indexes start at `position`."""
    for i in range(position, position + count):
        buf[at] = palette[3 * (indexes[i] & 0xFF) + part]
        at += step


def gradient(at: int, count: int, buf: "Writable", step: int, stops: "Readable", spans: int) -> None:
    """Straight lines through `spans + 1` evenly spaced stops, from the run's first byte to its last."""
    last = max(count - 1, 1)
    for i in range(count):
        span = i * spans // last
        part = i * spans % last
        value = stops[span]
        if part:
            value = (value * (last - part) + stops[span + 1] * part + last // 2) // last
        buf[at + i * step] = value


def unpack(data: bytearray, colors: "Iterable[Sequence[int]]", seen: int) -> int:
    """Store the low byte of each part of each colour. Return them all or-ed into `seen`, which shows any out of range.

    What is not three ints raises `TypeError` or `ValueError`.
    """
    at = 0
    for r, g, b in colors:
        seen |= r | g | b
        data[at] = r & 0xFF
        data[at + 1] = g & 0xFF
        data[at + 2] = b & 0xFF
        at += 3
    return seen


def pack(size: int, pwm: "Readable", data: "Writable", lsb_first: bool) -> None:
    """Order an M13551 chain's PWM values for a back end, which sends each byte bit 0 first."""
    if not lsb_first:  # the last chip first, of each OUT1 first, and every byte mirrored
        for i in range(size):
            value = pwm[size - 3 - i + 2 * (i % 3)]
            data[i] = _MIRRORED[value & 0x0F] << 4 | _MIRRORED[value >> 4]
    elif size >= _LONG and numpy:  # the last chip first, and of each OUT3 first
        _view(0, size, data, 1)[:] = _view(size - 1, size, pwm, -1)
    else:
        last = size - 1
        for i in range(size):
            data[i] = pwm[last - i]
