"""The twin of `fade`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def fade(at: int, count: int, buf: ptr8, step: int, start: ptr8, position: int, goal: int, part: int):
    kept = 0x10000 - part
    added = goal * part + 0x8000
    while count:
        buf[at] = (start[position] * kept + added) >> 16
        position += 1
        at += step
        count -= 1
