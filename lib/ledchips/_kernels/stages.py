"""The kernels behind layers, brightness, trim, dither and the current limit."""

from .._ports import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Trim, Words, Writable


def shade(size: int, levels: "Readable", pwm: "Writable", curve: "Words", gain: int, trim: "Trim", bias: int) -> None:
    """Levels to PWM values, rounded once. A full level stays lit, unless its value is exactly 0.

    `curve` and `bias` are in 256ths of a count, and `gain` is in 16384ths, so that no product passes 30 bits.
    `trim` has a factor for each channel, or is 0 for none.
    """
    for i in range(size):
        factor = gain
        if trim:
            factor = ((gain * trim[i] * 257 - 1) >> 16) + 1  # gain x trim / 255, rounded up so that it is not lost
        fine = curve[levels[i]] * factor
        value = ((fine >> 14) + bias) >> 8
        pwm[i] = 1 if not value and levels[i] == 255 and fine else value


def total(size: int, pwm: "Readable", mask: int) -> int:
    """The sum of the values whose bit is set in `mask`. A mask of -1 has them all."""
    counts = 0
    for i in range(size):
        counts += pwm[i] * (mask & 1)
        mask >>= 1
    return counts


def limit(first: int, pwm: "Writable", mask: int, size: int, budget: int, counts: int) -> None:
    """Scale the values in `mask` from `first` on, whose total is `counts`, to at most `budget`.

    Rounding down loses up to a count a channel. Where that could be over 3% of the budget, each
    channel's remainder is carried on to the next, and the budget is met exactly.
    """
    carrying = size * 32 > budget
    rest = 0
    for i in range(first, size):
        if mask & 1:
            rest += pwm[i] * budget
            pwm[i] = value = rest // counts
            rest = rest - value * counts if carrying else 0
        mask >>= 1


def blend(at: int, count: int, mask: "Readable", step: int, top: "Readable", levels: "Writable", position: int) -> int:
    """Lay a span of `top` over the `levels` from `position` on. `mask` has its opacity, where 255 hides them.

    Return 0 if it is all transparent.
    """
    found = 0
    for i in range(position, position + count):
        opacity = mask[at]
        if opacity:
            found = 1
            levels[i] += ((top[at] - levels[i]) * (opacity + (opacity >> 7)) + 128) >> 8
        at += step
    return found
