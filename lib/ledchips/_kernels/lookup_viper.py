"""The twin of `_lookup`. Viper checks no bounds: callers do."""

import micropython


@micropython.viper
def lookup(size: int, buf: ptr8, data: ptr8, gamma: ptr8, index: ptr8) -> int:
    count = 0
    while size:
        size -= 1
        value = gamma[buf[size]]
        if data[size] ^ value:  # `!=` costs viper six more cycles
            data[size] = value
            index[count] = size
            count += 1
            if count == 7:
                break
    while size:
        size -= 1
        data[size] = gamma[buf[size]]
    return count
