"""The twin of `rainbow`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def rainbow(at: int, count: int, buf: ptr8, step: int, hues: ptr16, position: int, wheel: ptr8, turn: int):
    while count:
        buf[at] = wheel[hues[position] + turn]
        position += 1
        at += step
        count -= 1
