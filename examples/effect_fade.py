"""Fade to a colour, and then two channels on to a level."""

import wiring

from ledchips import SN3218
from ledchips.effects import Fade

leds = SN3218(wiring.i2c)
Fade(leds.pixels, "#ff8800", 0.5).run()
Fade(leds, 255, 0.5, channels=(2, 5)).run()
