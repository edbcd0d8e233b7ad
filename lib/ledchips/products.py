"""Boards that carry these chips, with their lights by name. The maps are from the vendors' libraries.

Each is its chip, so it takes that chip's arguments and has all its members. Reading a name gives
a view, for indexes and effects. Assigning to it fills that view: `glow.red = 64`.
"""

from micropython import const

from .channels import Channels
from .is31fl3193 import SN3193
from .pixels import Pixels
from .sn3218 import SN3218

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def _part(make: "Callable[[Any], Any]", assign: str = "fill") -> "Any":
    """A property whose view is made when it is first read. Assigning calls the view's method `assign`."""

    def get(chip: "Any") -> "Any":
        if not hasattr(chip, "_parts"):
            chip._parts = {}
        if make not in chip._parts:
            chip._parts[make] = make(chip)
        return chip._parts[make]

    def put(chip: "Any", value: "Any") -> None:
        getattr(get(chip), assign)(value)

    return property(get, put) if assign else property(get)


def _lights(*numbers: int) -> "Any":
    return _part(lambda chip: Channels(chip, numbers))


def _pixel(start: int) -> "Any":
    return _part(lambda chip: Pixels(chip, [(start, start + 1, start + 2)]))


def _all_pixels(chip: "Any") -> "Any":
    return chip.pixels


_LEGS = (6, 7, 8, 5, 4, 9), (17, 16, 15, 13, 11, 10), (0, 1, 2, 3, 14, 12)


class PiGlow(SN3218):
    """Pimoroni's PiGlow: three legs of six. A leg runs red, orange, yellow, green, blue, white, and so do the rings."""

    legs = _part(lambda chip: tuple(Channels(chip, leg) for leg in _LEGS), "")
    rings = _part(lambda chip: tuple(Channels(chip, ring) for ring in zip(*_LEGS)), "")
    red, orange, yellow, green, blue, white = (_lights(*ring) for ring in zip(*_LEGS))


class DisplayOTron3000(SN3218):
    """Pimoroni's Display-o-Tron 3000. `backlight` is three pixels, left to right; `bar` takes a fraction.

    The first batch has green and blue swapped: give it `swap_green_blue=True`.
    """

    backlight = _part(_all_pixels)
    bar = _part(lambda chip: Channels(chip, range(9, 18)), "bar")

    def __init__(self, i2c: "Any", *, swap_green_blue: bool = False, **options: "Any") -> None:
        self._layout = [(r, r + 2, r + 1) if swap_green_blue else (r, r + 1, r + 2) for r in (6, 3, 0)]
        super().__init__(i2c, **options)


class DisplayOTronHAT(SN3218):
    """Pimoroni's Display-o-Tron HAT. `backlight` is six pixels, left to right. Its bar graph is on another chip."""

    _layout = "BGR"
    backlight = _part(_all_pixels)


class GFXHAT(SN3218):
    """Pimoroni's GFX HAT. `backlight` is six pixels, left to right."""

    _layout = tuple((b + 2, b + 1, b) for b in (6, 3, 0, 15, 12, 9))
    backlight = _part(_all_pixels)


class AutomationHAT(SN3218):
    """Pimoroni's Automation HAT: its lights by their labels."""

    adc1, adc2, adc3 = map(_lights, (0, 1, 2))
    output1, output2, output3 = map(_lights, (3, 4, 5))
    relay1_no, relay1_nc, relay2_no, relay2_nc, relay3_no, relay3_nc = map(_lights, range(6, 12))
    input1, input2, input3 = map(_lights, (14, 13, 12))
    warn, comms, power = map(_lights, (15, 16, 17))


class Trilobot(SN3218):
    """Pimoroni's Trilobot. `underlights` is six pixels, and each has a name too."""

    underlights = _part(_all_pixels)
    front_right, front_left, middle_left, rear_left, rear_right, middle_right = map(_pixel, range(0, 18, 3))


class WaveshareLCD1602(SN3193):
    """The backlight of Waveshare's LCD1602 I2C module: one level."""

    backlight = _lights(0)

    def __init__(self, i2c: "Any", *, address: int = 0x6B, current: float = 42, **options: "Any") -> None:
        super().__init__(i2c, address=address, current=current, **options)
