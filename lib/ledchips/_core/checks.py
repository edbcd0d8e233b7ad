"""Numbers, indexes and sequences from a program: each is converted, or refused with what is allowed."""

from .._ports import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias, TypeVar

    from .._types import Indexed

    Unchecked: TypeAlias = Any  # whatever a program gave
    _Item = TypeVar("_Item")

_ROUNDING_ERROR = 0.00005  # about what a thousand sums of a board's floats gather
_COLOR_TYPES = tuple, list, str
BYTE_STRINGS = bytes, bytearray
SIZED = list, tuple, bytes, bytearray  # what `bytes()` takes item by item, or whose items are bytes


def type_name(value: object) -> str:
    """The name of an object's class. Small CircuitPython builds have no `__name__`."""
    return str(type(value)).split("'")[1].split(".")[-1]


def is_color(value: object) -> bool:
    """Whether this can only be meant as a colour, and never as a level."""
    return isinstance(value, _COLOR_TYPES) or hasattr(value, "rgb_bytes")


def refuse_effect(value: object) -> None:
    """An effect can be iterated, for `await`. To take one for a sequence of values would run it."""
    if hasattr(value, "_timing"):
        raise TypeError("a %s is no value: to fade into it, call crossfade(), and then start() it" % type_name(value))


def within(name: str, value: "Unchecked", low: float, high: float) -> float:
    """A number from `low` to `high`, as a float. One that misses a limit by rounding error is that limit."""
    number = _converted(name, value, low, high, float, _ROUNDING_ERROR)
    for limit in (low, high):
        if 1 + abs(number - limit) / 64 == 1:  # within 32 of the runtime's smallest steps
            return float(limit)
    return float(min(max(number, low), high))


def rounded(name: str, value: "Unchecked", low: int, high: int) -> int:
    """A number that rounds to `low` to `high`, as an int."""
    return int(_converted(name, value, low, high, round, 0))


def whole(name: str, value: "Unchecked", low: int, high: int) -> int:
    """A whole number from `low` to `high`, where a float makes no sense."""
    return int(_converted(name, value, low, high, integer, 0))


def integer(value: "Unchecked") -> int:
    """An int, a bool or one of NumPy's ints as a plain int. Anything else is a `TypeError`."""
    return int(value | 0)


def level(value: "Unchecked") -> int:
    """A level, 0 to 255. True is 255."""
    if type(value) is int and 0 <= value <= 255:
        return value
    if value is True:
        return 255
    refuse_effect(value)
    hint = "a level must be 0 to 255, not %r: colours go to .pixels"
    if is_color(value):
        raise TypeError(hint % (value,))
    if type(value) is int and 0xFFF < value <= 0xFFFFFF:
        raise ValueError(hint % value)
    return rounded("a level", value, 0, 255)


def take(
    name: str, items: "Unchecked", fewest: int, most: int, parse: "Callable[[Unchecked], Unchecked] | None"
) -> "list[Unchecked]":
    """An iterable's items, parsed or as they are. An endless one is refused, and so is a string."""
    refuse_effect(items)
    wanted = "%s takes a sequence of %s%d values" % (name, "%d to " % fewest if fewest < most else "", most)
    try:
        if isinstance(items, str):
            raise TypeError
        iterator = iter(items)
    except TypeError:
        raise TypeError("%s, not %r" % (wanted, items))
    values = []
    for _, item in zip(range(most + 1), iterator):
        values.append(parse(item) if parse else item)
    if not fewest <= len(values) <= most:
        raise ValueError(wanted)
    return values


def locate(size: int, index: "Unchecked") -> "int | range":
    """An index as a list takes it: a position from 0, or for a slice a range of them."""
    error: type[Exception] = IndexError
    try:
        if isinstance(index, slice):
            return range(size)[index]  # small ports have no `slice.indices`
        if -size <= integer(index) < size:
            return integer(index) % size
    except TypeError:
        error = TypeError
    except OverflowError:
        pass
    raise error("an index must be 0 to %d, or -1 to -%d from the end, not %r" % (size - 1, size, index))


def read(row: "Indexed[_Item]", index: "Unchecked") -> "_Item | list[_Item]":
    """`row[index]`, for an index that is not a plain int in range."""
    at = locate(len(row), index)
    return row[at] if isinstance(at, int) else [row[i] for i in at]


def _converted(
    name: str, value: "Unchecked", low: float, high: float, convert: "Callable[[Unchecked], float]", slack: float
) -> float:
    if type(value) is int and low <= value <= high:
        return value
    error: type[Exception] = ValueError
    try:
        number = convert(value + 0)  # adding refuses the strings that `float` would parse
        if low - slack <= number <= high + slack:
            return number
    except TypeError:
        error = TypeError
    except (ValueError, OverflowError):  # NaN, infinity
        pass
    kind = "a whole number, " if convert is integer else ""
    raise error("%s must be %s%s to %s, not %r" % (name, kind, low, high, value))
