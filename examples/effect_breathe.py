"""The datasheets' breathing: 32 steps for a breath of 1 s, and 64 for one of 2 s."""

import wiring

from ledchips import SN3218
from ledchips.effects import Breathe

leds = SN3218(wiring.i2c, gamma=None)  # so that the steps reach the chip exactly as printed
Breathe(leds, period=1, steps=32, count=1).run()
Breathe(leds, period=2, steps=64, count=1).run()
