"""The twin of `runs`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def fill(at: int, count: int, buf: ptr8, step: int, value: int):
    while count:
        buf[at] = value
        at += step
        count -= 1


@micropython.viper
def copy(at: int, source_at: int, count: int, buf: ptr8, source: ptr8, step: int, source_step: int, keep: int):
    while count:
        buf[at] = (source[source_at] * keep) >> 8
        source_at += source_step
        at += step
        count -= 1


@micropython.viper
def paint(at: int, count: int, buf: ptr8, step: int, indexes: ptr8, position: int, palette: ptr8, part: int):
    while count:
        buf[at] = palette[3 * indexes[position] + part]
        position += 1
        at += step
        count -= 1
