"""The twin of `lookup`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def lookup(size: int, levels: ptr8, pwm: ptr8, gamma: ptr8) -> int:
    room = size if size < 30 else 0
    changed = 0
    while size:
        size -= 1
        value = gamma[levels[size]]
        if pwm[size] ^ value:  # `!=` costs viper six more cycles
            pwm[size] = value
            room -= 3
            if room >> 8:  # it has gone below 0
                changed = -1
                break
            changed |= 1 << size
    while size:
        size -= 1
        pwm[size] = gamma[levels[size]]
    return changed
