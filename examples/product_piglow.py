"""A PiGlow's rings and legs."""

import wiring

from ledchips.products import PiGlow

glow = PiGlow(wiring.i2c)
glow.on("blue")  # the three blue LEDs
glow.legs[0].fill(128)
glow.white.pulse(period=1, count=1, wait=True)
