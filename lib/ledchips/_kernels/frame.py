"""The kernels that take a frame from levels to the wire."""

from .._ports import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable, Writable


def lookup(size: int, levels: "Readable", pwm: "Writable", gamma: "Readable") -> int:
    """Put `levels`, through a table, into `pwm`. Return a bit for each channel that changed.

    A row of 30 or more has too many for a small int, and gets -1 for any change.
    """
    changed = 0
    if size < 30:
        for i in range(size):
            value = gamma[levels[i]]
            if pwm[i] != value:
                pwm[i] = value
                changed |= 1 << i
        return changed
    while size:  # a long row is compared only as far as its first change
        size -= 1
        if pwm[size] != gamma[levels[size]]:
            pwm[size] = gamma[levels[size]]
            changed = -1
            break
    while size:
        size -= 1
        pwm[size] = gamma[levels[size]]
    return changed


def gather(changed: int, frame: "Readable", messages: "list[bytearray]") -> bytearray:
    """The write for the highest channel in `changed` and its neighbours, in the one of `messages` that fits it.

    `frame` is the first register's number, and then the values. A new write costs two bytes, so one goes on
    across a gap of up to two channels. `messages[n]` has room for a register's number and n + 1 values.
    """
    last = 0
    while changed >> (last + 1):
        last += 1
    first = channel = last
    while channel and first - channel < 3:
        channel -= 1
        if (changed >> channel) & 1:
            first = channel
    message = messages[last - first]
    message[0] = frame[0] + first
    for i in range(1, len(message)):
        message[i] = frame[first + i]
    return message
