"""A rainbow across a Display-o-Tron HAT's backlight."""

import wiring

from ledchips.effects import Rainbow
from ledchips.products import DisplayOTronHAT

Rainbow(DisplayOTronHAT(wiring.i2c).backlight, period=1, count=1).run()
