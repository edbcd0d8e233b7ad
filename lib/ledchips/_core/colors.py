"""Colours from a program: each becomes a `0xRRGGBB` int, or is refused with what is allowed."""

from .._ports import const
from .checks import integer, level, refuse_effect, take

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Color
    from .checks import Unchecked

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

# A tuple's ints are frozen as long ones, whose arithmetic allocates. This gives each as a small one.
SMALL_INTS = range(0x1000000)


def _from_text(text: str) -> int:
    lower = text.strip().lower()
    digits = lower[1:]
    if lower[:1] == "#" and len(digits) in (3, 6) and not digits.strip("0123456789abcdef"):
        return int(digits if len(digits) == 6 else "".join([digit * 2 for digit in digits]), 16)
    name = "_".join(lower.replace("-", " ").split())
    for spelling in (name, lower):
        if spelling in NAMES:
            return NAMES[spelling]
    for known in NAMES:
        if name == known.replace("_", ""):
            return NAMES[known]
    raise ValueError('a colour must be "#rrggbb", "#rgb" or one of %s, not %r' % (", ".join(sorted(NAMES)), text))


def from_bytes(data: "bytes | bytearray") -> "Color":
    """What bytes from a socket or a UART mean to a verb: the colour that they spell, or else red, green and blue."""
    try:
        text = str(data, "utf-8")
        _from_text(text)
        return text
    except ValueError:
        if len(data) != 3:
            raise
    return tuple(data)


def _from_object(color: "Unchecked") -> int:
    if color is True:
        return 0xFFFFFF
    refuse_effect(color)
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
        return SMALL_INTS[color]
    if type(color) is tuple and len(color) == 3:
        r, g, b = color
        if type(r) is int and type(g) is int and type(b) is int and 0 <= r | g | b <= 255:
            return r << 16 | g << 8 | b
    if isinstance(color, str):
        return NAMES[color] if color in NAMES else _from_text(color)
    return _from_object(color)


def color_order(name: str, order: str) -> str:
    """An order of three colours, such as "GRB"."""
    if sorted(order.upper()) != ["B", "G", "R"]:
        raise ValueError('%s must be an order of "R", "G" and "B", not %r' % (name, order))
    return order.upper()


def mix(start: int, end: int, part: int) -> int:
    """The colour `part` of the way, in 65536ths, from one to another. A level mixes as a colour with only blue does."""
    mixed = 0
    for shift in (0, 8, 16):
        low = (start >> shift) & 0xFF
        rise = ((end >> shift) & 0xFF) - low
        mixed |= (low + ((rise * part + 0x8000) >> 16)) << shift
    return mixed
