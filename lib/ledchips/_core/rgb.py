"""Any way of writing a colour, as 0xRRGGBB."""

from micropython import const

from .checks import level

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .checks import Unchecked
    from .row import Row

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


def packed(color: "Unchecked") -> int:
    """A colour as 0xRRGGBB. An int, a tuple of ints or a name as `NAMES` has it allocates nothing."""
    if type(color) is int and 0 <= color <= 0xFFFFFF:
        return color
    if type(color) is tuple and len(color) == 3:
        r, g, b = color
        if type(r) is int and type(g) is int and type(b) is int and 0 <= r | g | b <= 255:
            return r << 16 | g << 8 | b
    if type(color) is str and color in NAMES:
        return NAMES[color]
    from .color_forms import parse

    return parse(color, NAMES)


def value_for(row: "Row", value: "Unchecked") -> int:
    """A level, or on `Pixels` a colour. None is the brightest."""
    if getattr(row, "_holds_colors", False):
        return 0xFFFFFF if value is None else packed(value)
    return 255 if value is None else level(value)


def mix(start: int, end: int, part: int) -> int:
    """The colour `part` of the way, in 65536ths, from one to another. A level mixes as a colour with only blue does."""
    mixed = 0
    for shift in (0, 8, 16):
        low = (start >> shift) & 0xFF
        rise = ((end >> shift) & 0xFF) - low
        mixed |= (low + ((rise * part + 0x8000) >> 16)) << shift
    return mixed
