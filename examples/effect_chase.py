"""Two chases on one chip, with one show() a frame."""

import wiring

from ledchips import SN3218
from ledchips.effects import Chase, Together

leds = SN3218(wiring.i2c)
Together(Chase(leds, channels=range(9), tail=2, count=1), Chase(leds, channels=range(17, 8, -1), count=1)).run()
