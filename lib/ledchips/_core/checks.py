"""The careful paths: slices, floats, sequences, and saying what was wrong.

Callers take whole numbers in range themselves, so many programs never load this.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_EIO = const(5)
_EBUSY = const(16)


def within(name: str, value: "Any", low: float, high: float, convert: "Callable[[Any], Any]" = float) -> "Any":
    """`convert(value)` if that is a number from `low` to `high`; otherwise an error that says so."""
    error: type[Exception] = ValueError
    try:
        number = convert(value + 0)  # adding refuses the strings that `float` would parse
        if low <= number <= high:
            return number
    except TypeError:
        error = TypeError
    except (ValueError, OverflowError):  # NaN, infinity
        pass
    kind = "a whole number, " if convert is whole else ""
    raise error("%s must be %s%s to %s, not %r" % (name, kind, low, high, value))


def whole(value: int) -> int:
    """For `within`, where a float makes no sense."""
    return int(value | 0)


def level(value: "Any") -> int:
    if isinstance(value, (tuple, list, str)):
        raise TypeError("a level must be 0 to 255, not %r: colours go to .pixels" % (value,))
    return int(within("a level", value, 0, 255, round))


def take(name: str, items: "Any", fewest: int, most: int, parse: "Callable[[Any], Any]" = level) -> "list[Any]":
    """Parse every item of an iterable of bounded length. An endless one is refused too."""
    error: type[Exception] = ValueError
    try:
        items = iter(items)
    except TypeError:
        error = TypeError
    else:
        values = [parse(item) for _, item in zip(range(most + 1), items)]
        if fewest <= len(values) <= most:
            return values
    raise error("%s takes a sequence of %s%d values" % (name, "%d to " % fewest if fewest < most else "", most))


def locate(size: int, index: "Any") -> "Any":
    """A position from 0, or for a slice a range of them."""
    error: type[Exception] = IndexError
    try:
        if isinstance(index, slice):
            return range(*index.indices(size))
        if -size <= whole(index) < size:
            return whole(index) % size
    except TypeError:
        error = TypeError
    except OverflowError:
        pass
    raise error("an index must be 0 to %d, or -1 to -%d from the end, not %r" % (size - 1, size, index))


def read(row: "Any", index: "Any") -> "Any":
    at = locate(len(row), index)
    return row[at] if type(at) is int else [row[i] for i in at]


def write(row: "Any", index: "Any", value: "Any", parse: "Any" = level, put: "Any" = None) -> None:
    """Check everything, and only then store it: in `row.buf`, or through `put`."""
    row._check()
    at = locate(len(row), index)
    pairs = [(at, parse(value))] if type(at) is int else zip(at, take("this slice", value, len(at), len(at), parse))
    for i, item in pairs:
        if put:
            put(i, item)
        else:
            row.buf[i] = item


def resized(chip: "Any") -> ValueError:
    return ValueError("buf must keep its length of %d, not %d" % (len(chip), len(chip.buf)))


def unanswered(chip: "Any", error: OSError) -> OSError:
    """A bus error, with the chip's name and address and what to check."""
    args = error.args
    errno = args[0] if args and type(args[0]) is int else _EIO
    if errno == _EBUSY and len(args) > 1:
        why = args[1]
    else:
        why = "no answer: check its power, SDA, SCL, pull-ups, address and SDB"
    return OSError(errno, "%s at 0x%02X: %s" % (type(chip).__name__, chip._address, why))
