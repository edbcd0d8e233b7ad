"""Kernels over a whole frame of threes, in plain Python. `_frame_viper` is their twin."""


def repeat(size: int, buf: bytearray, first: int, second: int, third: int) -> None:
    """Fill as many whole threes as `size` bytes hold."""
    for i in range(0, size - 2, 3):
        buf[i] = first
        buf[i + 1] = second
        buf[i + 2] = third


def pack(size: int, pwm: bytes, data: bytearray, lsb_first: bool) -> None:
    """Put an M13551 chain's PWM values in the order of the wire, for bytes that are sent bit 0 first."""
    for i in range(size):
        if lsb_first:  # the last chip first, and of each OUT3 first
            value = pwm[size - 1 - i]
        else:  # the last chip first, of each OUT1 first, and every byte mirrored
            value = pwm[size - 3 - i + 2 * (i % 3)]
            value = (value & 0x0F) << 4 | value >> 4
            value = (value & 0x33) << 2 | value >> 2 & 0x33
            value = (value & 0x55) << 1 | value >> 1 & 0x55
        data[i] = value
