"""Evenly spaced colours, for `Pixels.gradient` and `color.palette`."""

from micropython import const

from .._ports import NO_NATIVE_CODE
from .rgb import packed

try:
    from .._kernels.gradient_viper import gradient
except NO_NATIVE_CODE:
    from .._kernels.gradient import gradient

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Color
    from .layout import Layout


def draw(layout: "Layout", colors: "tuple[Color, ...]", scratch: bytearray) -> None:
    """Store a gradient along a row of pixels. `scratch` has a byte for each."""
    for plane, stops in enumerate(_stops(colors)):
        gradient(0, layout.size, scratch, 1, stops, len(stops) - 1)
        layout.write(plane, scratch)


def entries(colors: "tuple[Color, ...]") -> bytes:
    """A gradient of 256 colours, each as three bytes."""
    palette = bytearray(3 * 256)
    for part, stops in enumerate(_stops(colors)):
        gradient(part, 256, palette, 3, stops, len(stops) - 1)
    return bytes(palette)


def _stops(colors: "tuple[Color, ...]") -> "list[bytes]":
    """The colours' reds, their greens and their blues."""
    if not colors:
        raise ValueError("a gradient takes 1 colour or more")
    values = [packed(color) for color in colors]
    return [bytes((value >> shift) & 0xFF for value in values) for shift in (16, 8, 0)]
