"""Fade through the colours of a sunset, and round to the first again."""

import wiring

from ledchips import SN3218, color
from ledchips.effects import Cycle

Cycle(SN3218(wiring.i2c).pixels, (color.kelvin(4000), "orange", "red", "purple"), period=2, count=1).run()
