"""Numbers and sequences from a program: each is converted, or refused with its allowed range.

Callers take whole numbers in range themselves, so many programs never load this.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias, TypeVar

    Unchecked: TypeAlias = Any  # whatever a program gave
    _Item = TypeVar("_Item")

COLOR_TYPES = tuple, list, str  # what is never a level
_ROUNDING_ERROR = 0.00005  # about what a thousand sums of a board's floats gather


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
    """A level, 0 to 255."""
    if isinstance(value, COLOR_TYPES):
        from .messages import not_a_level

        raise not_a_level(value)
    return rounded("a level", value, 0, 255)


def take(name: str, items: "Unchecked", fewest: int, most: int, parse: "Callable[[Unchecked], _Item]") -> "list[_Item]":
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
    from .messages import wrong_length

    raise error(wrong_length(name, fewest, most))


def positions(name: str, items: "Unchecked", size: int) -> "list[int]":
    """Some of the positions in a row of `size`."""
    return take(name, items, 1, size, lambda item: whole("a channel", item, 0, size - 1))


def _converted(
    name: str, value: "Unchecked", low: float, high: float, convert: "Callable[[Unchecked], float]", slack: float
) -> float:
    error: type[Exception] = ValueError
    try:
        number = convert(value + 0)  # adding refuses the strings that `float` would parse
        if low - slack <= number <= high + slack:
            return number
    except TypeError:
        error = TypeError
    except (ValueError, OverflowError):  # NaN, infinity
        pass
    from .messages import out_of_range

    raise error(out_of_range(name, value, low, high, convert is integer))
