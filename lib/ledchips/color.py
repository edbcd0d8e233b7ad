"""Colours as `0xRRGGBB` ints, and palettes of them. Given ints, only `palette` allocates."""

from ._core import colors as _colors
from ._core.checks import rounded
from ._core.colors import NAMES as NAMES
from ._core.colors import rgb as rgb
from ._core.sequences import stops_of as _stops_of
from ._ports import NO_NATIVE_CODE, const

try:
    from ._kernels.row_viper import gradient
except NO_NATIVE_CODE:
    from ._kernels.row import gradient

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._types import Color, Level

# A black body from 1000 K to 12000 K, in steps of 500: Planck's law, seen by the CIE 1931 observer, as sRGB.
# Each is three bytes, since the ints of a frozen tuple are long ones, whose arithmetic allocates.
_BLACK_BODY = (
    b"\xff\x2f\x00\xff\x6a\x00\xff\x8d\x15\xff\xa6\x4a\xff\xb9\x6e\xff\xc8\x8c\xff\xd4\xa5\xff\xde\xbc"
    b"\xff\xe7\xd0\xff\xee\xe1\xff\xf4\xf1\xff\xf9\xfe\xf4\xf2\xff\xeb\xec\xff\xe3\xe7\xff\xdc\xe3\xff"
    b"\xd6\xdf\xff\xd1\xdc\xff\xcd\xd9\xff\xc9\xd7\xff\xc6\xd4\xff\xc3\xd2\xff\xc0\xd1\xff"
)

# For each 60 degrees of hue, the shift of the part that is full, and of the part that rises or falls.
_FULL_SHIFTS = b"\x10\x08\x08\x00\x00\x10"
_RAMP_SHIFTS = b"\x08\x10\x00\x08\x10\x00"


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
    return _colors.mix(rgb(start), rgb(end), part * 257 + (part >> 7))  # 255 is 65536


def _black_body(step: int) -> int:
    return _BLACK_BODY[3 * step] << 16 | _BLACK_BODY[3 * step + 1] << 8 | _BLACK_BODY[3 * step + 2]


def kelvin(temperature: float) -> int:
    """The white of a colour temperature, from 1000 to 12000 K. A candle is 1900, a bulb 2700 and daylight 6500."""
    above = rounded("temperature, in kelvin,", temperature, 1000, 12000) - 1000
    step = min(above // 500, len(_BLACK_BODY) // 3 - 2)
    return _colors.mix(_black_body(step), _black_body(step + 1), ((above - 500 * step) << 16) // 500)


def palette(*colors: "Color") -> bytes:
    """256 colours for `Pixels.paint`, which pass evenly through these. An entry is three bytes: red, green, blue."""
    entries = bytearray(3 * 256)
    for part, stops in enumerate(_stops_of("palette", colors)):
        gradient(part, 256, entries, 3, stops, len(stops) - 1)
    return bytes(entries)
