"""A gamma table in more bits than the chip has, so that brightness and trim round only once."""

from array import array

from micropython import const

from . import DEFAULT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .._types import Words

_UNITY = const(1 << 14)  # a gain of 1
_COUNT = const(256)  # a curve's values are in 256ths of a count
_DEFAULT_EXPONENT = 1.8

# The latest table, its exponent and its curve. Chips mostly share one, and `brightness` changes far more often.
_latest: "tuple[bytes | bytearray, float, Words] | None" = None


def curve_for(gamma: "bytes | bytearray", brightness: float, keep_lit: bool) -> "tuple[Words, int]":
    """A curve and a gain, whose product is each level's PWM value. With `keep_lit`, no lit level goes dark."""
    global _latest
    latest = _latest
    if not latest or latest[0] != gamma:
        exponent = _DEFAULT_EXPONENT if gamma is DEFAULT else _exponent_of(gamma)
        values = (round(255 * _COUNT * (level / 255) ** exponent) for level in range(256 if exponent else 0))
        latest = _latest = gamma, exponent, array("H", values)
    _, exponent, curve = latest
    if not exponent:
        return _between_entries(gamma, brightness), _UNITY
    if keep_lit:
        curve = array("H", (max(curve[level], _COUNT // 4) if gamma[level] else 0 for level in range(256)))
    # On a power curve, scaling the levels is the same as scaling the values.
    gain = round(_UNITY * brightness**exponent)
    return curve, max(gain, 1) if brightness else 0


def _exponent_of(gamma: "bytes | bytearray") -> float:
    """The exponent of the power curve that a table was rounded from, or 0 if it follows none.

    A table has lost just the dim end that matters here: by default, levels 1 to 14 are all 1.
    """
    levels = [level for level in range(3, 255, 6) if gamma[level] > 1]
    wanted = sum(gamma[level] for level in levels)
    low, high = 0.09, 11.0
    while high - low > 0.002:
        middle = (low + high) / 2
        if sum(255 * (level / 255) ** middle for level in levels) > wanted:
            low = middle
        else:
            high = middle
    # The nearest round figure first, which gives an exponent that a person chose exactly.
    for exponent in (round(low * 10) / 10, low):
        if gamma[0] == 0 and gamma[255] == 255 and all(_fits(gamma, level, exponent) for level in range(1, 255)):
            return exponent
    return 0


def _fits(gamma: "bytes | bytearray", level: int, exponent: float) -> bool:
    return abs(max(1, 255 * (level / 255) ** exponent) - max(1, gamma[level])) < 0.8


def _between_entries(gamma: "bytes | bytearray", brightness: float) -> "Words":
    """Any table at some brightness, with straight lines between its entries."""
    scale = round(brightness * 0x10000)
    curve = array("H", range(256))
    for level in range(256):
        below, part = divmod(level * scale, 0x10000)
        rise = gamma[min(below + 1, 255)] - gamma[below]
        curve[level] = gamma[below] * _COUNT + ((rise * part) >> 8)
    if brightness and gamma[255]:  # `shade` keeps a full level lit, unless its value is exactly 0
        curve[255] = max(curve[255], 1)
    return curve
