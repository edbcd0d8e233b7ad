"""The twin of `stages`, which says what each kernel does."""

from .._ports import require_native

require_native()


@micropython.viper
def shade(size: int, levels: ptr8, pwm: ptr8, curve: ptr16, gain: int, trim: ptr8, bias: int):
    factor = gain
    while size:
        size -= 1
        if uint(trim):
            factor = ((gain * trim[size] * 257 - 1) >> 16) + 1
        value = (((curve[levels[size]] * factor) >> 14) + bias) >> 8
        if not value and levels[size] == 255 and curve[255] * factor:
            value = 1
        pwm[size] = value


@micropython.viper
def total(size: int, pwm: ptr8, mask: int) -> int:
    counts = 0
    if mask == -1:
        while size:
            size -= 1
            counts += pwm[size]
    while size:
        size -= 1
        counts += pwm[size] * ((mask >> size) & 1)
    return counts


@micropython.viper
def limit(i: int, pwm: ptr8, mask: int, size: int, budget: int, counts: int):
    carried = int(size * 32 > budget)
    rest = 0
    while i ^ size:  # `<` costs viper six more cycles
        if mask & 1:
            rest += pwm[i] * budget
            value = rest // counts
            pwm[i] = value
            rest = (rest - value * counts) * carried
        mask >>= 1
        i += 1


@micropython.viper
def blend(at: int, count: int, mask: ptr8, step: int, top: ptr8, levels: ptr8, position: int) -> int:
    found = 0
    while count:
        opacity = mask[at]
        if opacity:
            found = 1
            level = levels[position]
            levels[position] = level + (((top[at] - level) * (opacity + (opacity >> 7)) + 128) >> 8)
        position += 1
        at += step
        count -= 1
    return found
