"""Boards that carry these chips, with their lights by name. The maps are from the vendors' libraries.

Each is its chip, so it takes that chip's arguments and has all its members. Reading a name gives
a view, for indexes and effects. Assigning to it fills that view: `glow.red = 64`.
"""

from ._core.checks import type_name
from ._core.colors import NAMES, rgb
from ._core.layout import Layout, layout_of
from ._core.row import HELP
from ._core.view import View
from ._ports import const
from .channels import Channels
from .is31fl3193 import SN3193
from .pixels import Pixels
from .sn3218 import SN3218

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from typing_extensions import Never, Unpack

    from ._core.chip import Chip
    from ._core.layout import Span
    from ._core.row import Row
    from ._types import Bus, ChipOptions, Color, Level, Part, SN3218Options

    _View = TypeVar("_View")
    _Value = TypeVar("_Value")


def _part(make: "Callable[[Chip], _View]", assign: "Callable[[_View, _Value], None]") -> "Part[_View, _Value]":
    """A property whose view is made when it is first read, and to which a value can be assigned."""

    def get(chip: "Chip") -> "_View":
        """Some of the product's lights. Assigning to the name lights them."""
        if not hasattr(chip, "_parts"):
            chip._parts = {}  # type: ignore[attr-defined]
        parts: dict[object, _View] = chip._parts  # type: ignore[attr-defined]
        if make not in parts:
            parts[make] = make(chip)
        return parts[make]

    def put(chip: "Chip", value: "_Value") -> None:
        assign(get(chip), value)

    return property(get, put)


def _lights(*numbers: int) -> "Part[Channels, Level | Color]":
    return _part(lambda chip: Channels(chip, numbers), Channels.fill)


def _bar(*numbers: int) -> "Part[Channels, float]":
    return _part(lambda chip: Channels(chip, numbers), Channels.bar)


def _pixel(start: int) -> "Part[Pixels, Color]":
    return _part(lambda chip: Pixels(chip, [(start, start + 1, start + 2)]), Pixels.fill)


def _all_pixels() -> "Part[Pixels, Color]":
    return _part(lambda chip: chip.pixels, Pixels.fill)


def _rows(*rows: "tuple[int, ...]") -> "Part[tuple[Channels, ...], Never]":
    return _part(lambda chip: tuple(Channels(chip, row) for row in rows), _refuse)


def _refuse(rows: object, value: "Never") -> None:
    raise AttributeError("this is several rows: fill one of them, as in glow.legs[0].fill(64)")


def _find_leds(product: "Chip", row: "Row", color: "Color") -> "tuple[Row, int]":
    """What a colour means on a row with plain LEDs in it: those of that colour are lit, and the others dark.

    A span takes one byte of the colour. For a lit LED that is a full one, and for a dark one the empty fourth.
    """
    value = rgb(color)
    full_byte = 16 if value >> 16 == 0xFF else 8 if value >> 8 == 0xFF else 0
    spans: list[Span] = []
    names, in_pixels = set(), []
    for owner, _, first, at, step, count in layout_of(row).spans:
        led_colors = owner._chips[0]._led_colors
        for i in range(count):
            name = led_colors[at + i * step] if led_colors else ""
            if name:
                names.add(name)
                spans.append((owner, full_byte if NAMES[name] == value else 24, first + i, at + i * step, 1, 1))
            else:
                in_pixels.append(first + i)
    if not names or (in_pixels and getattr(row, "_beneath", row) is product):  # a colour is for its RGB pixels
        return row.pixels, value
    if len(in_pixels) >= 3:
        spans += Channels(row, in_pixels).pixels._layout.spans  # type: ignore[arg-type]
    elif value and value not in [NAMES[name] for name in names]:
        inherited = dir(SN3218) + dir(SN3193)
        parts = sorted(name for name in dir(type(product)) if name[0] != "_" and name not in inherited)
        raise ValueError(
            "these LEDs are %s: give a level or such a colour, not %r. The %s has %s"
            % (", ".join(sorted(names)), color, type_name(product), ", ".join(parts))
        )
    return View(Layout(len(row), [tuple(spans)])), value


_WHITE = ("white",) * 18
_RINGS = "red", "orange", "yellow", "green", "blue", "white"
_LEGS = (6, 7, 8, 5, 4, 9), (17, 16, 15, 13, 11, 10), (0, 1, 2, 3, 14, 12)


class PiGlow(SN3218):
    """Pimoroni's PiGlow: three legs of six. A leg runs red, orange, yellow, green, blue, white, and so do the rings."""

    _help = HELP
    _led_colors = [_RINGS[leg.index(channel)] for channel in range(18) for leg in _LEGS if channel in leg]
    _find_leds = _find_leds
    legs = _rows(*_LEGS)
    rings = _rows(*zip(*_LEGS))
    red, orange, yellow, green, blue, white = (_lights(*ring) for ring in zip(*_LEGS))


class DisplayOTron3000(SN3218):
    """Pimoroni's Display-o-Tron 3000. `backlight` is three pixels, left to right; `bar` takes a fraction.

    The first batch has green and blue swapped: give it `swap_green_blue=True`.
    """

    _help = HELP
    _led_colors = ("",) * 9 + _WHITE[9:]
    _find_leds = _find_leds
    backlight = _all_pixels()
    bar = _bar(*range(9, 18))

    def __init__(self, i2c: "Bus", *, swap_green_blue: bool = False, **options: "Unpack[SN3218Options]") -> None:
        self._color_order = [(r, r + 2, r + 1) if swap_green_blue else (r, r + 1, r + 2) for r in (6, 3, 0)]
        super().__init__(i2c, **options)


class DisplayOTronHAT(SN3218):
    """Pimoroni's Display-o-Tron HAT. `backlight` is six pixels, left to right. Its bar graph is on another chip."""

    _help = HELP
    _color_order = "BGR"
    backlight = _all_pixels()


class GFXHAT(SN3218):
    """Pimoroni's GFX HAT. `backlight` is six pixels, left to right."""

    _help = HELP
    _color_order = tuple((b + 2, b + 1, b) for b in (6, 3, 0, 15, 12, 9))
    backlight = _all_pixels()


class AutomationHAT(SN3218):
    """Pimoroni's Automation HAT: its lights by their labels."""

    _help = HELP
    _led_colors = _WHITE
    _find_leds = _find_leds
    adc1, adc2, adc3 = map(_lights, (0, 1, 2))
    output1, output2, output3 = map(_lights, (3, 4, 5))
    relay1_no, relay1_nc, relay2_no, relay2_nc, relay3_no, relay3_nc = map(_lights, range(6, 12))
    input1, input2, input3 = map(_lights, (14, 13, 12))
    warn, comms, power = map(_lights, (15, 16, 17))


class Trilobot(SN3218):
    """Pimoroni's Trilobot. `underlights` is six pixels, and each has a name too."""

    _help = HELP
    underlights = _all_pixels()
    front_right, front_left, middle_left, rear_left, rear_right, middle_right = map(_pixel, range(0, 18, 3))


class SpeakerPHAT(SN3218):
    """Pimoroni's Speaker pHAT. `bar` is its ten lights, and takes a fraction."""

    _help = HELP
    _led_colors = _WHITE
    _find_leds = _find_leds
    bar = _bar(0, 1, 2, 4, 6, 8, 10, 12, 14, 16)


class DFRobotLCD1602(SN3193):
    """The backlight of DFRobot's RGB LCD1602 V1.1: one pixel. Its chip is inferred, from its registers."""

    _help = HELP
    _color_order = "BGR"
    backlight = _all_pixels()

    def __init__(
        self, i2c: "Bus", *, address: int = 0x6B, current: float = 10, **options: "Unpack[ChipOptions]"
    ) -> None:
        super().__init__(i2c, address=address, current=current, **options)


class WaveshareLCD1602(SN3193):
    """The backlight of Waveshare's LCD1602 I2C module: one level."""

    _help = HELP
    _led_colors = _WHITE
    _find_leds = _find_leds
    backlight = _lights(0)

    def __init__(
        self, i2c: "Bus", *, address: int = 0x6B, current: float = 42, **options: "Unpack[ChipOptions]"
    ) -> None:
        super().__init__(i2c, address=address, current=current, **options)
