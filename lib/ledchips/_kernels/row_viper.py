"""The twin of `row`, which says what each kernel does."""

from .._ports import require_native
from .frame_viper import fill as fill

require_native()


@micropython.viper
def copy(at: int, source_at: int, count: int, buf: ptr8, source: ptr8, step: int, source_step: int, keep: int):
    while count:
        buf[at] = (source[source_at] * keep) >> 8
        source_at += source_step
        at += step
        count -= 1


@micropython.viper
def fade(at: int, count: int, buf: ptr8, step: int, start: ptr8, position: int, goal: int, part: int):
    kept = 0x10000 - part
    added = goal * part + 0x8000
    while count:
        buf[at] = (start[position] * kept + added) >> 16
        position += 1
        at += step
        count -= 1


@micropython.viper
def paint(at: int, count: int, buf: ptr8, step: int, indexes: ptr8, position: int, palette: ptr8, part: int):
    while count:
        buf[at] = palette[3 * indexes[position] + part]
        position += 1
        at += step
        count -= 1


@micropython.viper
def gradient(at: int, count: int, buf: ptr8, step: int, stops: ptr8, lines: int):
    last = count - 1 if count > 1 else 1
    along = 0
    while count:
        line = along // last
        part = along - line * last
        value = stops[line]
        if part:
            value = (value * (last - part) + stops[line + 1] * part + (last >> 1)) // last
        buf[at] = value
        along += lines
        at += step
        count -= 1


@micropython.viper
def unpack(data: ptr8, colors, seen):
    at = 0
    # `seen` is an int of Python's, since a machine word would lose the high bits of a large one.
    for r, g, b in colors:
        seen = seen | r | g | b
        data[at] = int(r)
        data[at + 1] = int(g)
        data[at + 2] = int(b)
        at += 3
    return seen
