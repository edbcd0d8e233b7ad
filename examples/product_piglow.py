"""A PiGlow's rings and legs."""

import wiring

from ledchips.effects import Breathe
from ledchips.products import PiGlow

glow = PiGlow(wiring.i2c)
glow.blue = 64
glow.legs[0].fill(128)
Breathe(glow.white, period=1, count=1).run()
