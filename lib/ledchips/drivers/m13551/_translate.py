"""What the `spi` back end has in place of `_pack`."""

_NIBBLES = b"\x00\x08\x04\x0c\x02\x0a\x06\x0e\x01\x09\x05\x0d\x03\x0b\x07\x0f"  # any four bits, backwards
_MIRRORED = bytes(low << 4 | high for high in _NIBBLES for low in _NIBBLES)


def translate(size: int, pwm: bytearray, data: bytearray, lsb_first: bool) -> None:
    """Order a chain's PWM values for a bus, which sends each byte bit 7 first. An RP2's can do no other."""
    if lsb_first:  # the last chip first, of each OUT3 first, and every byte mirrored
        last, mirrored = size - 1, _MIRRORED
        for i in range(size):
            data[i] = mirrored[pwm[last - i]]
    else:  # the last chip first, and of each OUT1 first
        for i in range(size):
            data[i] = pwm[size - 3 - i + 2 * (i % 3)]
