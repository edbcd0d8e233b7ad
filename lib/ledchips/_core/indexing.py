"""Indexes and slices, as a list has them. Everything is checked before anything is stored."""

from micropython import const

from .checks import integer, level, take

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import TypeVar

    from .._types import Indexed
    from .checks import Unchecked
    from .chip import Chip

    _Item = TypeVar("_Item")

_SIZED = list, tuple, bytes, bytearray  # what `bytes()` takes item by item, or whose items are bytes
_NOT_BYTES = TypeError, ValueError, OverflowError  # what it raises for a float, or an int out of range
_NO_SHORT_WAY = _NOT_BYTES + (NotImplementedError,)  # a board cannot assign to a slice that runs backwards
# Each is found 7 us sooner than a built-in is.
_type, _slice, _range, _len, _bytes = type, slice, range, len, bytes


def locate(size: int, index: "Unchecked") -> "int | range":
    """A position from 0, or for a slice a range of them."""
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


def levels(values: "Unchecked", count: int) -> bytes:
    """`count` levels, from any iterable."""
    if isinstance(values, _SIZED) and len(values) == count:
        try:
            return bytes(values)  # this checks and converts a whole list of ints at once
        except _NOT_BYTES:
            pass
    return bytes(take("this slice", values, count, count, level))


def write(chip: "Chip", index: "Unchecked", value: "Unchecked") -> None:
    """`chip[index] = value`, for a slice, a float or a mistake."""
    if _type(index) is _slice and _type(value) in _SIZED and chip._live:  # a whole frame of ints has a short way
        try:
            if _len(_range(chip._size)[index]) == _len(value) == _len(chip.buf) == chip._size:  # type: ignore[arg-type]
                chip.buf[index] = _bytes(value)
                return
        except _NO_SHORT_WAY:
            pass
    _write_carefully(chip, index, value)


def _write_carefully(chip: "Chip", index: "Unchecked", value: "Unchecked") -> None:
    chip._check()
    at = locate(chip._size, index)
    if isinstance(at, int):
        chip.buf[at] = level(value)
    elif at.step == 1:
        chip.buf[at.start : at.stop] = levels(value, len(at))
    else:  # a board cannot assign to a slice with a step
        for channel, checked in zip(at, levels(value, len(at))):
            chip.buf[channel] = checked
