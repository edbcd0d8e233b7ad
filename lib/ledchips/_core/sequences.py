"""Several values from a program, for a slice or a gradient. All are checked before any is stored."""

from .._ports import NO_NATIVE_CODE, const
from .checks import SIZED, is_color, level, take
from .colors import rgb

try:
    from .._kernels.row_viper import unpack
except NO_NATIVE_CODE:
    from .._kernels.row import unpack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Color
    from .checks import Unchecked
    from .layout import Layout

_SEQUENCES = list, tuple


def _with_trues(data: bytearray, values: "Unchecked", in_threes: bool) -> bytearray:
    """A True means the brightest, but has been stored as 1. Only the 1s are looked at, since most frames have few."""
    stored, at = bytes(data), -1
    while (at := stored.find(b"\x01", at + 1)) >= 0:
        if (values[at // 3][at % 3] if in_threes else values[at]) is True:
            data[at] = 255
    return data


def levels(values: "Unchecked", count: int) -> "bytes | bytearray":
    """`count` levels, from any iterable."""
    if isinstance(values, str):
        level(values)  # which says where colours go
    if isinstance(values, SIZED) and len(values) == count:
        try:
            return _with_trues(bytearray(bytes(values)), values, False)  # `bytes` checks a whole list at once
        except (TypeError, ValueError, OverflowError):
            pass
    return bytes(take("this slice", values, count, count, level))


def store_levels(buf: bytearray, channels: range, values: "Unchecked") -> None:
    """Store a level in each of some of a chip's channels."""
    checked = levels(values, len(channels))
    if channels.step == 1:
        buf[channels.start : channels.stop] = checked
    else:  # a board cannot assign to a slice with a step
        for channel, value in zip(channels, checked):
            buf[channel] = value


def _is_one_color(value: "Unchecked") -> bool:
    if isinstance(value, (str, int, bool)) or hasattr(value, "rgb_bytes"):
        return True
    if not isinstance(value, tuple) or len(value) != 3:
        return False
    try:
        take("", value, 3, 3, level)
    except (TypeError, ValueError):  # three colours, then
        return False
    return True


def _in_threes(colors: "Unchecked", count: int) -> bytearray:
    """The red, green and blue of each of `count` colours."""
    data = bytearray(3 * count)
    if isinstance(colors, _SEQUENCES) and len(colors) == count > 0 and type(colors[0]) in _SEQUENCES:
        try:
            if 0 <= unpack(data, colors, 0) <= 255:
                return _with_trues(data, colors, True)
        except (TypeError, ValueError, OverflowError):
            pass
    for i, color in enumerate(take("this slice", colors, count, count, rgb)):
        data[3 * i] = color >> 16
        data[3 * i + 1] = (color >> 8) & 0xFF
        data[3 * i + 2] = color & 0xFF
    return data


def store_colors(pixels: "Layout", colors: "Unchecked") -> None:
    """Store one colour in all of some pixels, or one in each."""
    if _is_one_color(colors):
        pixels.fill(rgb(colors))
    else:
        data = _in_threes(colors, pixels.size)
        for plane in range(3):
            pixels.write(plane, data, plane, 3)


def one_by_one(name: str, what: str, arguments: "tuple[object, ...]") -> None:
    """Refuse a list that was given to a function of `*arguments`."""
    if len(arguments) == 1 and isinstance(arguments[0], (list, tuple)):
        raise TypeError("%s takes %s one by one: write %s(a, b), or %s(*%s)" % (name, what, name, name, what))


def stops_of(name: str, colors: "tuple[Color, ...]") -> "list[bytes]":
    """The reds, the greens and the blues of a gradient's colours."""
    if not colors:
        raise ValueError("a gradient takes 1 colour or more")
    try:
        values = [rgb(color) for color in colors]
    except (TypeError, ValueError):
        if isinstance(colors[0], (list, tuple)) and any(map(is_color, colors[0])):
            one_by_one(name, "colors", colors)
        raise
    return [bytes((value >> shift) & 0xFF for value in values) for shift in (16, 8, 0)]
