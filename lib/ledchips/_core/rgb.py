"""Any way of writing a colour, as 0xRRGGBB."""

from micropython import const

from .row import load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


def packed(color: "Any") -> int:
    if type(color) is int and not color >> 24:
        return color
    if type(color) is tuple and len(color) == 3:
        r, g, b = color
        if type(r) is type(g) is type(b) is int and not (r | g | b) >> 8:
            return r << 16 | g << 8 | b
    return _carefully(color)


def _carefully(color: "Any") -> int:
    if isinstance(color, str):
        return load("color")._from_text(color)
    checks = load("_core.checks")
    error: type[Exception] = ValueError
    try:
        try:
            value: int = checks.whole(color)
        except TypeError:
            r, g, b = checks.take("", color, 3, 3)
            value = r << 16 | g << 8 | b
        if not value >> 24:
            return value
    except TypeError:
        error = TypeError
    except ValueError:
        pass
    raise error('a colour must be (r, g, b), each 0 to 255, or 0 to 0xFFFFFF, "#rrggbb" or a name, not %r' % (color,))
