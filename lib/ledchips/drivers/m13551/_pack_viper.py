"""The twin of `_pack`, which says what it does."""


@micropython.viper
def pack(size: int, pwm: ptr8, data: ptr8, lsb_first: bool):
    i = 0
    if lsb_first:
        while size:
            size -= 1
            data[i] = pwm[size]
            i += 1
    while size:
        size -= 3
        output = 0
        while output < 3:
            value = pwm[size + output]
            value = (value & 0x0F) << 4 | value >> 4
            value = (value & 0x33) << 2 | (value >> 2) & 0x33
            data[i] = (value & 0x55) << 1 | (value >> 1) & 0x55
            output += 1
            i += 1
