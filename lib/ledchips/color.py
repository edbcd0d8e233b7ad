"""Colours as `0xRRGGBB` ints, and palettes of them. Given ints, only `palette` allocates."""

from micropython import const

from ._core.checks import rounded
from ._core.rgb import NAMES as NAMES
from ._core.rgb import mix, packed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Color, Level

# A black body from 1000 K to 12000 K, in steps of 500: Planck's law, seen by the CIE 1931 observer, as sRGB.
_BLACK_BODY = (
    0xFF2F00, 0xFF6A00, 0xFF8D15, 0xFFA64A, 0xFFB96E, 0xFFC88C, 0xFFD4A5, 0xFFDEBC,
    0xFFE7D0, 0xFFEEE1, 0xFFF4F1, 0xFFF9FE, 0xF4F2FF, 0xEBECFF, 0xE3E7FF, 0xDCE3FF,
    0xD6DFFF, 0xD1DCFF, 0xCDD9FF, 0xC9D7FF, 0xC6D4FF, 0xC3D2FF, 0xC0D1FF,
)  # fmt: skip

# For each 60 degrees of hue, the shift of the part that is full, and of the part that rises or falls.
_FULL_SHIFTS = b"\x10\x08\x08\x00\x00\x10"
_RAMP_SHIFTS = b"\x08\x10\x00\x08\x10\x00"


def rgb(color: "Color") -> int:
    """Any colour as `0xRRGGBB`: a tuple, an int, `"#ff8800"`, `"#f80"`, one of `NAMES`, or one with `rgb_bytes`."""
    return packed(color)


def hsv(hue: float, saturation: "Level" = 255, value: "Level" = 255) -> int:
    """`hue` is in degrees, and wraps: red 0, green 120, blue 240. The other two are 0 to 255."""
    degrees = (hue if type(hue) is int else rounded("hue", hue, -0x3FFFFFFF, 0x3FFFFFFF)) % 360
    top = rounded("value", value, 0, 255)
    chroma = (top * rounded("saturation", saturation, 0, 255) + 127) // 255
    ramp = (chroma * (60 - abs(degrees % 120 - 60)) + 30) // 60
    pure = chroma << _FULL_SHIFTS[degrees // 60] | ramp << _RAMP_SHIFTS[degrees // 60]
    return pure + (top - chroma) * 0x010101


def blend(start: "Color", end: "Color", amount: "Level") -> int:
    """The colour that is `amount` of the way, 0 to 255, from `start` to `end`."""
    part = rounded("amount", amount, 0, 255)
    return mix(packed(start), packed(end), part * 257 + (part >> 7))  # 255 is 65536


def kelvin(temperature: float) -> int:
    """The white of a colour temperature, from 1000 to 12000 K. A candle is 1900, a bulb 2700 and daylight 6500."""
    above = rounded("temperature, in kelvin,", temperature, 1000, 12000) - 1000
    step = min(above // 500, len(_BLACK_BODY) - 2)
    return mix(_BLACK_BODY[step], _BLACK_BODY[step + 1], ((above - 500 * step) << 16) // 500)


def palette(*colors: "Color") -> bytes:
    """256 colours for `Pixels.paint`, which pass evenly through these. An entry is three bytes: red, green, blue."""
    from ._core.gradient import entries

    return entries(colors)
