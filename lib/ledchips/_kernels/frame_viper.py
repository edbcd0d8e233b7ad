"""The twin of `frame`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def lookup(size: int, levels: ptr8, pwm: ptr8, gamma: ptr8) -> int:
    changed = 0
    if size < 30:
        while size:
            size -= 1
            value = gamma[levels[size]]
            if pwm[size] ^ value:  # `!=` costs viper six more cycles
                pwm[size] = value
                changed |= 1 << size
    while size:  # a long row is compared only as far as its first change
        if pwm[size - 1] ^ gamma[levels[size - 1]]:
            changed = -1
            break
        size -= 1
    while size:
        size -= 1
        pwm[size] = gamma[levels[size]]
    return changed


@micropython.viper
def fill(at: int, count: int, buf: ptr8, step: int, value: int):
    while count:
        buf[at] = value
        at += step
        count -= 1
