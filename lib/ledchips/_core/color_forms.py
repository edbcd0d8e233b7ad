"""The rarer ways of writing a colour: any spelling of a name, hex digits, sequences and colour objects."""

from micropython import const

from .checks import integer, level, take

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .checks import Unchecked


def parse(color: "Unchecked", names: "dict[str, int]") -> int:
    """A colour as 0xRRGGBB."""
    return _from_text(color, names) if isinstance(color, str) else _from_object(color)


def _from_text(text: str, names: "dict[str, int]") -> int:
    name = "_".join(text.lower().replace("-", " ").split())
    for known in names:
        if name in (known, known.replace("_", "")) or text.lower() == known:
            return names[known]
    digits = name[1:]
    if name[:1] == "#" and len(digits) in (3, 6) and not digits.strip("0123456789abcdef"):
        return int(digits if len(digits) == 6 else "".join([digit * 2 for digit in digits]), 16)
    raise ValueError('a colour must be "#rrggbb", "#rgb" or one of %s, not %r' % (", ".join(sorted(names)), text))


def _from_object(color: "Unchecked") -> int:
    given: Unchecked = getattr(color, "rgb_bytes", color)  # colorzero's colours are also tuples, but of fractions
    error: type[Exception] = ValueError
    try:
        try:
            parts = iter(given)  # first, since an array of ulab's or NumPy's also does arithmetic
        except TypeError:
            value = integer(given)
        else:
            r, g, b = take("", parts, 3, 3, level)
            value = r << 16 | g << 8 | b
        if 0 <= value <= 0xFFFFFF:
            return value
    except TypeError:
        error = TypeError
    except ValueError:
        pass
    raise error('a colour must be (r, g, b), each 0 to 255, or 0 to 0xFFFFFF, "#rrggbb" or a name, not %r' % (color,))
