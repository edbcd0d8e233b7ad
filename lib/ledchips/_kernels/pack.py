"""The kernel that puts an M13551 chain's frame in the order of the wire."""

from micropython import const

from .._ports.buffers import FAST_SLICES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Writable


def pack(size: int, pwm: "Readable", data: "Writable", lsb_first: bool) -> None:
    """Order the PWM values for a back end, which sends each byte bit 0 first."""
    if FAST_SLICES and lsb_first:
        data[:size] = pwm[size - 1 :: -1]
        return
    for i in range(size):
        if lsb_first:  # the last chip first, and of each OUT3 first
            value = pwm[size - 1 - i]
        else:  # the last chip first, of each OUT1 first, and every byte mirrored
            value = pwm[size - 3 - i + 2 * (i % 3)]
            value = (value & 0x0F) << 4 | value >> 4
            value = (value & 0x33) << 2 | (value >> 2) & 0x33
            value = (value & 0x55) << 1 | (value >> 1) & 0x55
        data[i] = value
