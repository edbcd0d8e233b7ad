"""Colours as `0xRRGGBB` ints, and palettes of them. Given ints, only `palette` allocates."""

from ._core.checks import integer, is_color, level, rounded, take
from ._ports import NO_NATIVE_CODE, const

try:
    from ._kernels.row_viper import gradient
except NO_NATIVE_CODE:
    from ._kernels.row import gradient

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._core.checks import Unchecked
    from ._types import Color, Level

NAMES = {
    "black": 0x000000,
    "off": 0x000000,
    "gray": 0x808080,
    "grey": 0x808080,
    "white": 0xFFFFFF,
    "warm_white": 0xFFAE59,
    "cool_white": 0xE3E7FF,
    "red": 0xFF0000,
    "orange": 0xFF8000,
    "amber": 0xFFBF00,
    "yellow": 0xFFFF00,
    "green": 0x00FF00,
    "teal": 0x008080,
    "cyan": 0x00FFFF,
    "blue": 0x0000FF,
    "purple": 0x8000FF,
    "magenta": 0xFF00FF,
    "pink": 0xFF69B4,
}

# A black body from 1000 K to 12000 K, in steps of 500: Planck's law, seen by the CIE 1931 observer, as sRGB.
_BLACK_BODY = (
    0xFF2F00, 0xFF6A00, 0xFF8D15, 0xFFA64A, 0xFFB96E, 0xFFC88C, 0xFFD4A5, 0xFFDEBC,
    0xFFE7D0, 0xFFEEE1, 0xFFF4F1, 0xFFF9FE, 0xF4F2FF, 0xEBECFF, 0xE3E7FF, 0xDCE3FF,
    0xD6DFFF, 0xD1DCFF, 0xCDD9FF, 0xC9D7FF, 0xC6D4FF, 0xC3D2FF, 0xC0D1FF,
)  # fmt: skip

# For each 60 degrees of hue, the shift of the part that is full, and of the part that rises or falls.
_FULL_SHIFTS = b"\x10\x08\x08\x00\x00\x10"
_RAMP_SHIFTS = b"\x08\x10\x00\x08\x10\x00"


def _from_text(text: str) -> int:
    name = "_".join(text.lower().replace("-", " ").split())
    for known in NAMES:
        if name in (known, known.replace("_", "")) or text.lower() == known:
            return NAMES[known]
    digits = name[1:]
    if name[:1] == "#" and len(digits) in (3, 6) and not digits.strip("0123456789abcdef"):
        return int(digits if len(digits) == 6 else "".join([digit * 2 for digit in digits]), 16)
    raise ValueError('a colour must be "#rrggbb", "#rgb" or one of %s, not %r' % (", ".join(sorted(NAMES)), text))


def _from_object(color: "Unchecked") -> int:
    given: Unchecked = getattr(color, "rgb_bytes", color)  # colorzero's colours are also tuples, but of fractions
    error: type[Exception] = ValueError
    try:
        try:
            parts = iter(given)  # first, since an array of ulab's or NumPy's also does arithmetic
        except TypeError:
            value = integer(given)
        else:
            r, g, b = take("", parts, 3, 3, None)
            value = level(r) << 16 | level(g) << 8 | level(b)
        if 0 <= value <= 0xFFFFFF:
            return value
    except TypeError:
        error = TypeError
    except ValueError:
        pass
    raise error('a colour must be (r, g, b), each 0 to 255, or 0 to 0xFFFFFF, "#rrggbb" or a name, not %r' % (color,))


def rgb(color: "Color") -> int:
    """Any colour as `0xRRGGBB`: a tuple, an int, `"#ff8800"`, `"#f80"`, one of `NAMES`, or one with `rgb_bytes`."""
    if type(color) is int and 0 <= color <= 0xFFFFFF:
        return color
    if type(color) is tuple and len(color) == 3:
        r, g, b = color
        if type(r) is int and type(g) is int and type(b) is int and 0 <= r | g | b <= 255:
            return r << 16 | g << 8 | b
    if isinstance(color, str):
        return NAMES[color] if color in NAMES else _from_text(color)
    return _from_object(color)


def _mix(start: int, end: int, part: int) -> int:
    """The colour `part` of the way, in 65536ths, from one to another. A level mixes as a colour with only blue does."""
    mixed = 0
    for shift in (0, 8, 16):
        low = (start >> shift) & 0xFF
        rise = ((end >> shift) & 0xFF) - low
        mixed |= (low + ((rise * part + 0x8000) >> 16)) << shift
    return mixed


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
    return _mix(rgb(start), rgb(end), part * 257 + (part >> 7))  # 255 is 65536


def kelvin(temperature: float) -> int:
    """The white of a colour temperature, from 1000 to 12000 K. A candle is 1900, a bulb 2700 and daylight 6500."""
    above = rounded("temperature, in kelvin,", temperature, 1000, 12000) - 1000
    step = min(above // 500, len(_BLACK_BODY) - 2)
    return _mix(_BLACK_BODY[step], _BLACK_BODY[step + 1], ((above - 500 * step) << 16) // 500)


def _one_by_one(name: str, what: str, arguments: "tuple[object, ...]") -> None:
    """Refuse a list that was given to a function of `*arguments`."""
    if len(arguments) == 1 and isinstance(arguments[0], (list, tuple)):
        raise TypeError("%s takes %s one by one: write %s(a, b), or %s(*%s)" % (name, what, name, name, what))


def _stops(name: str, colors: "tuple[Color, ...]") -> "list[bytes]":
    """The reds, the greens and the blues of a gradient's colours."""
    if not colors:
        raise ValueError("a gradient takes 1 colour or more")
    try:
        values = [rgb(color) for color in colors]
    except (TypeError, ValueError):
        if isinstance(colors[0], (list, tuple)) and any(map(is_color, colors[0])):
            _one_by_one(name, "colors", colors)
        raise
    return [bytes((value >> shift) & 0xFF for value in values) for shift in (16, 8, 0)]


def palette(*colors: "Color") -> bytes:
    """256 colours for `Pixels.paint`, which pass evenly through these. An entry is three bytes: red, green, blue."""
    entries = bytearray(3 * 256)
    for part, stops in enumerate(_stops("palette", colors)):
        gradient(part, 256, entries, 3, stops, len(stops) - 1)
    return bytes(entries)
