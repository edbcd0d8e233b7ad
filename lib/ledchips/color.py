"""Colours as `0xRRGGBB` ints. Given ints, nothing here allocates."""

from micropython import const

from ._core.checks import within
from ._core.rgb import packed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

NAMES = {
    "black": 0x000000,
    "white": 0xFFFFFF,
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


def rgb(color: "Any") -> int:
    """Any colour as `0xRRGGBB`: a tuple, an int, `"#ff8800"` or one of `NAMES` in any letter case."""
    return packed(color)


def hsv(hue: float, saturation: int = 255, value: int = 255) -> int:
    """`hue` is in degrees, and wraps: red 0, green 120, blue 240. The other two are 0 to 255."""
    if type(hue) is not int:
        hue = within("hue", hue, -0x3FFFFFFF, 0x3FFFFFFF, round)
    value = within("value", value, 0, 255, round)
    chroma = (value * within("saturation", saturation, 0, 255, round) + 127) // 255
    return _wheel(int(hue) % 360, chroma) + (value - chroma) * 0x010101


def blend(start: "Any", end: "Any", amount: int) -> int:
    """The colour that is `amount` of the way, 0 to 255, from `start` to `end`."""
    amount = within("amount", amount, 0, 255, round)
    return _mix(packed(start), packed(end), amount * 257 + (amount >> 7))


def _wheel(hue: int, top: int) -> int:
    ramp = (top * (60 - abs(hue % 120 - 60)) + 30) // 60
    return top << b"\x10\x08\x08\x00\x00\x10"[hue // 60] | ramp << b"\x08\x10\x00\x08\x10\x00"[hue // 60]


def _mix(start: int, end: int, part: int) -> int:
    """`part` is in 65536ths. A level mixes as a colour with only blue does."""
    mixed = 0
    for shift in (0, 8, 16):
        low = start >> shift & 0xFF
        mixed |= low + (((end >> shift & 0xFF) - low) * part + 0x8000 >> 16) << shift
    return mixed


def _from_text(text: str) -> int:
    name = text.lower()
    if name in NAMES:
        return NAMES[name]
    if len(name) == 7 and name[0] == "#" and not name[1:].strip("0123456789abcdef"):
        return int(name[1:], 16)
    raise ValueError('a colour must be "#rrggbb" or one of %s, not %r' % (", ".join(sorted(NAMES)), text))
