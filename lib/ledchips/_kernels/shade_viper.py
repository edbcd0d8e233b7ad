"""The twin of `_shade`, which says what each kernel does. Viper checks no bounds: callers do."""

import micropython


@micropython.viper
def shade(size: int, levels: ptr8, pwm: ptr8, scale: int, gamma: ptr8, trim: ptr8):
    while size:
        size -= 1
        value = gamma[(levels[size] * scale + 0xFFFF) >> 16]
        if uint(trim):
            value = value * (trim[size] + 1) >> 8
        pwm[size] = value


@micropython.viper
def total(size: int, pwm: ptr8, mask: int) -> int:
    counts = 0
    i = 0
    while i < size:
        counts += pwm[i] * (mask & 1)
        mask >>= 1
        i += 1
    return counts


@micropython.viper
def limit(size: int, pwm: ptr8, mask: int, budget: int, counts: int):
    carrying = size * 32 > budget
    rest = 0
    i = 0
    while i < size:
        if mask & 1:
            rest += pwm[i] * budget
            value = rest // counts
            pwm[i] = value
            rest = rest - value * counts if carrying else 0
        mask >>= 1
        i += 1
