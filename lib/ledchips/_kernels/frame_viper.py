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
def gather(changed: int, frame: ptr8, messages):
    last = 0
    while changed >> (last + 1):
        last += 1
    first = channel = last
    while channel and first - channel < 3:
        channel -= 1
        if (changed >> channel) & 1:
            first = channel
    message = messages[last - first]
    data = ptr8(message)
    data[0] = frame[0] + first
    while last >= first:
        data[last - first + 1] = frame[last + 1]
        last -= 1
    return message
