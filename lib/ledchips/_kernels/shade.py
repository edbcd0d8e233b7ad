"""The kernels behind brightness, trim and the current limit, in plain Python. `_shade_viper` is their twin."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def shade(size: int, levels: bytes, pwm: bytearray, scale: int, gamma: bytes, trim: "Any") -> None:
    """Levels to PWM values. `scale` is in 65536ths, and `trim` is a factor for each channel, or 0 for none."""
    for i in range(size):
        value = gamma[(levels[i] * scale + 0xFFFF) >> 16]  # rounded up, so that what is lit stays lit
        pwm[i] = value * (trim[i] + 1) >> 8 if trim else value


def total(size: int, pwm: bytes, mask: int) -> int:
    """The sum of the values whose bit is set in `mask`. A mask of -1 has them all."""
    counts = 0
    for i in range(size):
        counts += pwm[i] * (mask & 1)
        mask >>= 1
    return counts


def limit(size: int, pwm: bytearray, mask: int, budget: int, counts: int) -> None:
    """Scale the values in `mask`, whose total is `counts`, to at most `budget`.

    Rounding down loses up to a count a channel. Where that could be over 3% of the budget, each
    channel's remainder is carried on to the next, and the budget is met exactly.
    """
    carrying = size * 32 > budget
    rest = 0
    for i in range(size):
        if mask & 1:
            rest += pwm[i] * budget
            pwm[i] = value = rest // counts
            rest = rest - value * counts if carrying else 0
        mask >>= 1
