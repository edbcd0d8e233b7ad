"""The kernels that work on a row's levels.

Most take a run: `count` bytes of `buf`, which are `step` apart from `at` on.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from .._types import Readable, Writable


def fill(at: int, count: int, buf: "Writable", step: int, value: int) -> None:
    """Store one value."""
    for i in range(count):
        buf[at + i * step] = value


def copy(
    at: int, source_at: int, count: int, buf: "Writable", source: "Readable", step: int, source_step: int, keep: int
) -> None:
    """Store `keep` 256ths of another run, rounding down. That may also be this very run."""
    for i in range(count):
        buf[at + i * step] = (source[source_at + i * source_step] * keep) >> 8


def fade(
    at: int, count: int, buf: "Writable", step: int, start: "Readable", position: int, goal: int, part: int
) -> None:
    """Store the values `part` of the way, in 65536ths, from those in `start` to `goal`."""
    kept = 0x10000 - part
    added = goal * part + 0x8000
    for i in range(count):
        buf[at + i * step] = (start[position + i] * kept + added) >> 16


def paint(
    at: int, count: int, buf: "Writable", step: int, indexes: "Readable", position: int, palette: "Readable", part: int
) -> None:
    """Store byte `part` of each index's three in the palette. The indexes start at `position`."""
    for i in range(count):
        buf[at + i * step] = palette[3 * (indexes[position + i] & 0xFF) + part]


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
    for i in range(size):
        if lsb_first:  # the last chip first, and of each OUT3 first
            value = pwm[size - 1 - i]
        else:  # the last chip first, of each OUT1 first, and every byte mirrored
            value = pwm[size - 3 - i + 2 * (i % 3)]
            value = (value & 0x0F) << 4 | value >> 4
            value = (value & 0x33) << 2 | (value >> 2) & 0x33
            value = (value & 0x55) << 1 | (value >> 1) & 0x55
        data[i] = value
