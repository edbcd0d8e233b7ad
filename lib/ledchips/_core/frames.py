"""Whole frames that a program hands to pixels: what is assigned to a slice, and what is painted."""

from micropython import const

from .._ports import NO_NATIVE_CODE
from .._ports.buffers import is_bytes
from .checks import level, take
from .indexing import locate
from .messages import type_name
from .rgb import packed

try:
    from .._kernels.unpack_viper import unpack
except NO_NATIVE_CODE:
    from .._kernels.unpack import unpack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Readable
    from .checks import Unchecked
    from .layout import Layout

_SEQUENCES = list, tuple


def assign(layout: "Layout", index: "Unchecked", value: "Unchecked") -> None:
    """`pixels[index] = value`, for a slice or a mistake. The whole of `value` is checked before any is stored."""
    at = locate(layout.size, index)
    if isinstance(at, int):
        layout[at] = packed(value)
    elif _is_one_color(value):
        layout.select(at).fill(packed(value))
    else:
        data = _in_threes(value, len(at))
        part = layout.select(at)
        for plane in range(3):
            part.write(plane, data, plane, 3)


def paintable(palette: "Unchecked", indexes: "Unchecked", size: int) -> "Readable":
    """The indexes as the `paint` kernel takes them, or an error if it cannot safely take these two."""
    if not is_bytes(palette) or len(palette) != 3 * 256:
        raise ValueError("palette must be 768 bytes, as color.palette() makes them")
    data = memoryview(indexes) if hasattr(indexes, "dtype") and len(indexes.shape) == 1 else indexes  # ulab or NumPy
    if not is_bytes(data):
        raise TypeError("indexes must be a buffer of bytes, such as a bytearray, not a %s" % type_name(indexes))
    if len(data) < size:
        raise ValueError("indexes must have a byte for each of %d pixels, not %d" % (size, len(data)))
    return data


def _is_one_color(value: "Unchecked") -> bool:
    if isinstance(value, (str, int)) or hasattr(value, "rgb_bytes"):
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
                return data
        except (TypeError, ValueError, OverflowError):
            pass
    for i, color in enumerate(take("this slice", colors, count, count, packed)):
        data[3 * i] = color >> 16
        data[3 * i + 1] = (color >> 8) & 0xFF
        data[3 * i + 2] = color & 0xFF
    return data
