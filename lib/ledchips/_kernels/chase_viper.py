"""The twin of `chase`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def trail(at: int, count: int, buf: ptr8, step: int, behind: int, size: int, reach: int, faded: ptr16, value: int):
    while count:
        buf[at] = value + ((0x8000 - value * faded[behind]) >> 16) if behind < reach else 0
        if not behind:
            behind = size
        behind -= 1
        at += step
        count -= 1
