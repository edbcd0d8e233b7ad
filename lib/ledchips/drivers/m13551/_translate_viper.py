"""The twin of `_translate`, which says what it does."""


@micropython.viper
def translate(size: int, pwm: ptr8, data: ptr8, lsb_first: bool):
    i = 0
    if lsb_first:
        while size:
            size -= 1
            value = pwm[size]
            value = (value & 0x0F) << 4 | value >> 4
            value = (value & 0x33) << 2 | (value >> 2) & 0x33
            data[i] = (value & 0x55) << 1 | (value >> 1) & 0x55
            i += 1
    else:
        while size:
            size -= 3
            data[i] = pwm[size]
            data[i + 1] = pwm[size + 1]
            data[i + 2] = pwm[size + 2]
            i += 3
