"""The kernels that work on a row's levels. Most take a span, as `frame.fill` does."""

from .._ports import const
from .frame import LONG, numpy, view
from .frame import fill as fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from .._types import Readable, Writable


def copy(
    at: int, source_at: int, count: int, buf: "Writable", source: "Readable", step: int, source_step: int, keep: int
) -> None:
    """Store `keep` 256ths of another span, rounding down. That may also be this very span."""
    if count >= LONG and numpy and keep == 256:
        view(at, count, buf, step)[:] = view(source_at, count, source, source_step)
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


def gradient(at: int, count: int, buf: "Writable", step: int, stops: "Readable", lines: int) -> None:
    """Straight lines through `lines + 1` evenly spaced stops, from the span's first byte to its last."""
    last = max(count - 1, 1)
    for i in range(count):
        line = i * lines // last
        part = i * lines % last
        value = stops[line]
        if part:
            value = (value * (last - part) + stops[line + 1] * part + last // 2) // last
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
