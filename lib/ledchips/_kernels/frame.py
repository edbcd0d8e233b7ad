"""The kernels that every chip needs.

`fill` takes a span: `count` bytes of `buf`, which are `step` apart from `at` on. Where CircuitPython has `ulab`, that
fills and copies long spans. It leaves a little garbage, so short spans are looped over, as all are elsewhere.
"""

from .._ports import CIRCUITPYTHON, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .._types import Readable, Writable

LONG = const(96)  # bytes in a span: all the channels of 32 chips

numpy: "Any" = None
if CIRCUITPYTHON:
    try:
        from ulab import numpy  # type: ignore[no-redef]
    except ImportError:  # a small build
        pass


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


def view(at: int, count: int, buf: "Readable", step: int) -> "Any":
    """A span that is not empty, as an array of `ulab`'s that shares its bytes."""
    stop = at + count * step
    return numpy.frombuffer(buf, dtype=numpy.uint8)[at : stop if stop >= 0 else None : step]


def fill(at: int, count: int, buf: "Writable", step: int, value: int) -> None:
    """Store one value."""
    if count >= LONG and numpy:
        view(at, count, buf, step)[:] = value
        return
    for _ in range(count):
        buf[at] = value
        at += step
