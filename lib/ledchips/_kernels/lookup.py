"""The one kernel that every frame goes through."""

from micropython import const

from .._ports.buffers import FAST_SLICES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Writable


def lookup(size: int, levels: "Readable", pwm: "Writable", gamma: "Readable") -> int:
    """Put `levels`, through a table, into `pwm`. Return a bit for each channel that changed, or -1 for many.

    A register alone takes three bytes on the bus, so many is over a third. In a row of 30 or more, one is many.
    """
    room = size if size < 30 else 0
    if FAST_SLICES and not room:
        values = bytes(levels[:size]).translate(gamma)
        same = values == bytes(pwm[:size])
        pwm[:size] = values
        return 0 if same else -1
    changed = 0
    for i in range(size):
        value = gamma[levels[i]]
        if pwm[i] != value:
            pwm[i] = value
            room -= 3
            changed = changed | 1 << i if room >= 0 else -1
    return changed
